/* The one entry point of the model: runs a frame through a graph of blocks. */
#pragma once

#include "block.h"

typedef struct {
    ug_shape shape;
    int maker;     /* the node that writes it */
    void *picture; /* NULL, or where it goes: interleaved, in bytes if it has 8 bits */
} ug_stream;

typedef struct {
    const ug_block *block;
    const ug_kernel *kernel;
    ug_frame frame;
    int inputs, outputs;
    int in[UG_MAX_PORTS], out[UG_MAX_PORTS]; /* streams; those in `out` have one height */
    void *state, *statistics;
} ug_node;

static inline bool ug_is_from_top(const ug_node *node)
{
    return node->block->from_top && node->block->from_top(&node->frame);
}

/* Node 0 is the entrance: it has no block, and makes stream 0 from `samples`. Every other node
 * comes after those that it reads. */
typedef struct {
    ug_node *nodes;
    ug_stream *streams;
    int node_count, stream_count;
    const char *samples; /* interleaved uint16, at any alignment */
    ptrdiff_t row_stride;
    ug_path path;
} ug_graph;

typedef enum { UG_DONE, UG_SAMPLE_TOO_LARGE, UG_OUT_OF_MEMORY } ug_outcome;

/* State and statistics change only if the outcome is UG_DONE. */
ug_outcome ug_run(const ug_graph *graph, int threads);

/* Moves all that this library has registered into another's registry. */
typedef void ug_handover(void (*add_block)(ug_block *), void (*add_kernel)(ug_kernel *));
ug_handover ug_hand_over;

ug_path ug_best_path(void);
const ug_block *ug_find_block(const char *name);
const ug_kernel *ug_find_kernel(const ug_block *block, ug_path limit, int bits);
