/* Splits a frame into bands, runs them on threads, and finishes each block's statistics. */
#include "engine.h"

#include <pthread.h>
#include <stdlib.h>

#include "band.h"

typedef struct {
    ug_band *band;
    pthread_t thread;
    bool started, sound;
} worker;

static void *work(void *argument)
{
    worker *self = argument;
    self->sound = ug_band_run(self->band);
    return NULL;
}

static bool run_all(worker *workers, int count)
{
    for (int i = 1; i < count; i++)
        workers[i].started = pthread_create(&workers[i].thread, NULL, work, &workers[i]) == 0;
    /* This thread takes the first band, and any for which the system refused a thread. */
    bool sound = true;
    for (int i = 0; i < count; i++) {
        if (workers[i].started)
            pthread_join(workers[i].thread, NULL);
        else
            work(&workers[i]);
        sound &= workers[i].sound;
    }
    return sound;
}

/* Adds all of a node's tallies into the first. */
static const int64_t *total_tally(const worker *workers, int count, int node, size_t counters)
{
    int64_t *total = ug_band_tallies(workers[0].band, node);
    for (int i = 0; i < count; i++) {
        const int64_t *banks = ug_band_tallies(workers[i].band, node);
        for (int bank = i == 0; bank < UG_TALLY_BANKS; bank++)
            for (size_t counter = 0; counter < counters; counter++)
                total[counter] += banks[bank * counters + counter];
    }
    return total;
}

static ug_outcome run_bands(const ug_graph *graph, worker *workers, int count)
{
    for (int i = 0; i < count; i++)
        if (!(workers[i].band = ug_band_new(graph, i, count)))
            return UG_OUT_OF_MEMORY;
    if (!run_all(workers, count))
        return UG_SAMPLE_TOO_LARGE;

    for (int index = 1; index < graph->node_count; index++) {
        const ug_node *node = &graph->nodes[index];
        const size_t counters = node->block->tally_bytes / sizeof(int64_t);
        const void *counted = ug_is_from_top(node)
                                  ? ug_band_scratch(workers[count - 1].band, index)
                                  : total_tally(workers, count, index, counters);
        if (node->block->finish)
            node->block->finish(&node->frame, counted, node->state, node->statistics);
    }
    return UG_DONE;
}

ug_outcome ug_run(const ug_graph *graph, int threads)
{
    const int count = ug_clamp(threads, 1, graph->streams[0].shape.height);
    worker *workers = calloc(count, sizeof *workers);
    if (!workers)
        return UG_OUT_OF_MEMORY;
    const ug_outcome outcome = run_bands(graph, workers, count);
    for (int i = 0; i < count; i++)
        ug_band_free(workers[i].band);
    free(workers);
    return outcome;
}
