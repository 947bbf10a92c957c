/* An interpolated table for each colour, worked out once for every input. */
#include "block.h"
#include "look_up.h"
#include "octave.h"

UG_WORDS(curves_words, bypass, red[256], green[256], blue[256]);

enum { STEP_BITS = 4 };

static size_t curves_scratch_bytes(const ug_frame *frame)
{
    return frame->in[0].channels * sizeof(uint16_t) << frame->in[0].bits;
}

static int interpolated(const int32_t *segments, int x, int bits)
{
    const uint32_t segment = segments[ug_step_of(x, STEP_BITS)];
    const int start = segment & ug_full_scale(bits), rise = ug_signed(segment >> bits, bits);
    const int shift = ug_step_shift(x, STEP_BITS);
    return ug_saturate(start + ug_round_shift(rise * (x & ug_full_scale(shift)), shift), bits);
}

static void curves_row(const ug_frame *frame, const ug_step *step)
{
    const curves_words *words = frame->words;
    const ug_shape shape = frame->in[0];
    const int32_t *tables[] = {shape.channels == 1 ? words->green : words->red, words->green,
                               words->blue};
    for (int channel = 0; channel < shape.channels; channel++) {
        uint16_t *curve = (uint16_t *)step->scratch + (channel << shape.bits);
        for (int x = 0; step->first && x < 1 << shape.bits; x++)
            curve[x] = words->bypass ? x : interpolated(tables[channel], x, shape.bits);
        ug_look_up(step->out[0].plane[channel], step->in[0]->plane[channel], curve, shape.width);
    }
}

UG_BLOCK(curves, .inputs = 1, .outputs = 1, .words = &curves_words_layout);
UG_KERNEL(curves, UG_PLAIN, .scratch_bytes = curves_scratch_bytes, .row = curves_row);
