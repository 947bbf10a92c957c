/* A gain that follows the geometric mean, and a highlight shoulder. */
#include "exposure.h"

#include <stdlib.h>

UG_VALUES(exposure_statistics, frame, gain, level);

enum {
    PEDESTAL = 8, /* keeps noise near black from weighing on the logarithm */
    DEAD_BAND = 3,
};

size_t exposure_scratch_bytes(const ug_frame *frame)
{
    (void)frame;
    return (EXPOSURE_BRIGHTEST + 1) * sizeof(uint16_t);
}

/* Every other green of a row. */
void exposure_meter(const ug_frame *frame, const ug_step *step)
{
    const ug_shape shape = frame->in[0];
    const uint16_t *in = step->in[0]->plane[0];
    uint16_t *level_of = step->scratch;
    for (int green = 0; step->first && green <= EXPOSURE_BRIGHTEST; green++)
        level_of[green] = ug_log2(green + PEDESTAL);

    int levels = 0;
    for (int x = ug_first_green(&shape, step->y); x < shape.width; x += 4)
        levels += level_of[ug_min(ug_rescale(in[x], shape.bits, 10), EXPOSURE_BRIGHTEST)];
    exposure_tally *tally = step->tally;
    tally->levels += levels;
    tally->samples += (shape.width + 2) / 4;
}

static void exposure_row(const ug_frame *frame, const ug_step *step)
{
    const ug_shape shape = frame->in[0];
    const uint16_t *in = step->in[0]->plane[0];
    uint16_t *out = step->out[0].plane[0];
    const int gain = exposure_applied(frame), half = 1 << (shape.bits - 1);
    for (int x = 0; x < shape.width; x++)
        out[x] = ug_min(ug_amplified(in[x], gain, shape.bits), half + (in[x] >> 1));
    exposure_meter(frame, step);
}

static int steered(const exposure_words *words, int stops, int level)
{
    const int wish = ug_clamp(words->target - level, 0, words->max_gain);
    const int distance = abs(wish - stops);
    /* Noise in the mean must not make the gain flutter, but 1x is reached exactly. */
    if (distance <= DEAD_BAND && wish != 0)
        return stops;
    const int stride = ug_min((distance + 3) >> 2, words->slew);
    return wish > stops ? stops + stride : stops - stride;
}

static void exposure_finish(const ug_frame *frame, const void *counted, void *kept,
                            void *statistics)
{
    const exposure_words *words = frame->words;
    const exposure_tally *tally = counted;
    exposure_state *state = kept;
    const int level = (int)(tally->levels / tally->samples);
    if (words->enable)
        state->stops = steered(words, (uint8_t)state->stops, level);
    state->frame = ug_next_frame(state->frame);
    *(exposure_statistics *)statistics = (exposure_statistics){
        .frame = state->frame,
        .gain = exposure_gain(words, state),
        .level = level,
    };
}

UG_BLOCK(exposure, .inputs = 1, .outputs = 1, .words = &exposure_words_layout,
         .state = &exposure_state_layout, .statistics = &exposure_statistics_layout,
         .tally_bytes = sizeof(exposure_tally), .finish = exposure_finish);
UG_KERNEL(exposure, UG_PLAIN, .scratch_bytes = exposure_scratch_bytes, .row = exposure_row);
