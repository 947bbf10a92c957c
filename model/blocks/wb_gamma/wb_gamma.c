/* White balance and gamma, as one table for each colour. */
#include "wb_gamma.h"

static void wb_gamma_row(const ug_frame *frame, const ug_step *step)
{
    const ug_shape *shape = &frame->in[0];
    for (int colour = UG_RED; colour <= UG_BLUE; colour++) {
        const int32_t *table = wb_gamma_table(frame->words, colour);
        const uint16_t *in = step->in[0]->plane[colour];
        uint16_t *out = step->out[0].plane[colour];
        for (int x = 0; x < shape->width; x++)
            out[x] = table[ug_top_byte(in[x], shape->bits)];
    }
}

UG_BLOCK(wb_gamma, .inputs = 1, .outputs = 1, .words = &wb_gamma_words_layout);
UG_KERNEL(wb_gamma, UG_PLAIN, .row = wb_gamma_row);
