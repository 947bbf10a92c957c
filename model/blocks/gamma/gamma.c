/* One curve of 1,024 entries for all three colours. */
#include "gamma.h"

static void gamma_row(const ug_frame *frame, const ug_step *step)
{
    const gamma_words *words = frame->words;
    const ug_shape shape = frame->in[0];
    for (int colour = UG_RED; colour <= UG_BLUE; colour++) {
        const uint16_t *in = step->in[0]->plane[colour];
        uint16_t *out = step->out[0].plane[colour];
        for (int x = 0; x < shape.width; x++)
            out[x] = words->curve[ug_rescale(in[x], shape.bits, GAMMA_INDEX_BITS)];
    }
}

UG_BLOCK(gamma, .inputs = 1, .outputs = 1, .words = &gamma_words_layout);
UG_KERNEL(gamma, UG_PLAIN, .row = gamma_row);
