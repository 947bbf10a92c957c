/* Black level and white balance on the mosaic. */
#include "balance.h"

static void balance_row(const ug_frame *frame, const ug_step *step)
{
    const ug_shape shape = frame->in[0];
    const uint16_t *in = step->in[0]->plane[0];
    uint16_t *out = step->out[0].plane[0];
    for (int first = 0; first < 2; first++) {
        const balance_site site = balance_at(frame, first, step->y);
        for (int x = first; x < shape.width; x += 2)
            out[x] = ug_amplified(ug_max(in[x] - site.black, 0), site.gain, shape.bits);
    }
}

UG_BLOCK(balance, .inputs = 1, .outputs = 1, .words = &balance_words_layout);
UG_KERNEL(balance, UG_PLAIN, .row = balance_row);
