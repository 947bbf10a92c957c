/* wb_gamma with a whole table in four registers. */
#include "wb_gamma.h"
#include "byte_table.h"

#if UG_X86

enum { LANES = 32, HALF = 128 };

static size_t scratch_bytes(const ug_frame *frame)
{
    return frame->in[0].channels * HALF * sizeof(uint16_t);
}

UG_USES_AVX512 static void look_up(uint16_t *out, const uint16_t *in, ug_shape shape,
                                   const __m512i *pairs)
{
    const __m512i table[] = {pairs[0], pairs[1], pairs[2], pairs[3]};
    const __m512i shift = _mm512_set1_epi16(shape.bits - 8);
    for (int x = 0; x < shape.width; x += LANES) {
        const __m512i index = _mm512_srlv_epi16(_mm512_load_si512(in + x), shift);
        _mm512_store_si512(out + x, ug_look_up_pairs(index, table));
    }
}

static void wb_gamma_row(const ug_frame *frame, const ug_step *step)
{
    for (int colour = UG_RED; colour <= UG_BLUE; colour++) {
        uint16_t *pairs = (uint16_t *)step->scratch + colour * HALF;
        if (step->first)
            ug_pair_entries(pairs, wb_gamma_table(frame->words, colour));
        look_up(step->out[0].plane[colour], step->in[0]->plane[colour], frame->in[0],
                (const __m512i *)pairs);
    }
}

UG_KERNEL(wb_gamma, UG_AVX512, .scratch_bytes = scratch_bytes, .row = wb_gamma_row);

#endif
