/* A knee: samples above a level rise more slowly. */
#include "block.h"

UG_WORDS(knee_words, bypass, level, slope);

static void knee_row(const ug_frame *frame, const ug_step *step)
{
    const knee_words *words = frame->words;
    const uint16_t *in = step->in[0]->plane[0];
    uint16_t *out = step->out[0].plane[0];
    for (int x = 0; x < frame->in[0].width; x++) {
        const int excess = in[x] - words->level;
        out[x] = words->bypass || excess <= 0 ? in[x] : words->level + (excess * words->slope >> 6);
    }
}

UG_BLOCK(knee, .inputs = 1, .outputs = 1, .words = &knee_words_layout);
UG_KERNEL(knee, UG_PLAIN, .row = knee_row);
