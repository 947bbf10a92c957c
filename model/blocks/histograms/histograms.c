/* Histograms of luma and of each colour, for the frame and for a region. */
#include "block.h"
#include "octave.h"

UG_WORDS(histograms_words, scale, left, top, right, bottom);
UG_VALUES(histograms_state, frame);
UG_VALUES(histograms_statistics, frame, luma[64], red[64], green[64], blue[64], region_luma[64],
          region_red[64], region_green[64], region_blue[64]);

enum { LINEAR, OCTAVES };
enum { LEVEL_BITS = 10, LEVELS = 1 << LEVEL_BITS, STEP_BITS = 3, LUMA = 3, KINDS = 4 };

/* Every level is counted, and they are put into bins once for the frame. */
typedef int64_t level_counts[LEVELS][KINDS];
typedef struct {
    level_counts outside, inside;
} histograms_tally;

static size_t histograms_scratch_bytes(const ug_frame *frame)
{
    return frame->in[0].width * sizeof(uint16_t[KINDS]);
}

static void count(level_counts counts, uint16_t (*levels)[KINDS], int from, int to)
{
    for (int x = from; x < to; x++)
        for (int kind = 0; kind < KINDS; kind++)
            counts[levels[x][kind]][kind]++;
}

UG_INLINE void histograms_row(const ug_frame *frame, const ug_step *step)
{
    const histograms_words *w = frame->words;
    const int width = frame->in[0].width, bits = frame->in[0].bits;
    const int up = ug_max(LEVEL_BITS - bits, 0), down = ug_max(bits - LEVEL_BITS, 0);
    const uint16_t *restrict red = step->in[0]->plane[UG_RED];
    const uint16_t *restrict green = step->in[0]->plane[UG_GREEN];
    const uint16_t *restrict blue = step->in[0]->plane[UG_BLUE];
    uint16_t(*restrict levels)[KINDS] = step->scratch;
    for (int x = 0; x < width; x++) {
        const int luma = ug_round_shift(27 * red[x] + 92 * green[x] + 9 * blue[x], 7);
        levels[x][UG_RED] = red[x] << up >> down;
        levels[x][UG_GREEN] = green[x] << up >> down;
        levels[x][UG_BLUE] = blue[x] << up >> down;
        levels[x][LUMA] = luma << up >> down;
    }

    const bool crosses = w->top <= step->y && step->y < w->bottom;
    const int left = ug_min(w->left, width), right = crosses ? ug_clamp(w->right, left, width) : left;
    histograms_tally *tally = step->tally;
    count(tally->outside, levels, 0, left);
    count(tally->inside, levels, left, right);
    count(tally->outside, levels, right, width);
}

static void histograms_finish(const ug_frame *frame, const void *counted, void *kept, void *found)
{
    const histograms_words *words = frame->words;
    const histograms_tally *tally = counted;
    histograms_state *state = kept;
    histograms_statistics *s = found;
    state->frame = ug_next_frame(state->frame);
    *s = (histograms_statistics){.frame = state->frame};

    int64_t *whole[KINDS] = {s->red, s->green, s->blue, s->luma};
    int64_t *region[KINDS] = {s->region_red, s->region_green, s->region_blue, s->region_luma};
    for (int level = 0; level < LEVELS; level++) {
        const int bin = words->scale == LINEAR ? level >> 4 : ug_step_of(level, STEP_BITS);
        for (int kind = 0; kind < KINDS; kind++) {
            whole[kind][bin] += tally->inside[level][kind] + tally->outside[level][kind];
            region[kind][bin] += tally->inside[level][kind];
        }
    }
}

UG_BLOCK(histograms, .inputs = 1, .outputs = 0, .words = &histograms_words_layout,
         .state = &histograms_state_layout, .statistics = &histograms_statistics_layout,
         .tally_bytes = sizeof(histograms_tally), .finish = histograms_finish);
UG_KERNELS(histograms, histograms_row, .scratch_bytes = histograms_scratch_bytes);
