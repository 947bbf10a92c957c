/* wb_gamma by byte shuffles. */
#include "wb_gamma.h"
#include "byte_table.h"

#if UG_X86

static size_t scratch_bytes(const ug_frame *frame)
{
    return frame->in[0].channels * UG_BYTE_ENTRIES;
}

UG_USES_AVX2 static void wb_gamma_row(const ug_frame *frame, const ug_step *step)
{
    const ug_shape shape = frame->in[0];
    for (int colour = UG_RED; colour <= UG_BLUE; colour++) {
        uint8_t *slices = (uint8_t *)step->scratch + colour * UG_BYTE_ENTRIES;
        if (step->first)
            ug_slice_entries(slices, wb_gamma_table(frame->words, colour));

        const uint16_t *in = step->in[0]->plane[colour];
        uint16_t *out = step->out[0].plane[colour];
        for (int x = 0; x < shape.width; x += 2 * UG_LANES) {
            const __m256i a = ug_top_bytes(ug_load(in + x), shape.bits);
            const __m256i b = ug_top_bytes(ug_load(in + x + UG_LANES), shape.bits);
            ug_look_up_slices(out + x, a, b, slices);
        }
    }
}

UG_KERNEL(wb_gamma, UG_AVX2, .scratch_bytes = scratch_bytes, .row = wb_gamma_row);

#endif
