/* wb_gamma with a whole table in four registers. A lane holds entry i in its low byte and entry
 * i + 128 in its high byte, and one permute of two registers looks up 64 such lanes. */
#include "wb_gamma.h"
#include "x86.h"

#if UG_X86

enum { LANES = 32, HALF = 128 };

static size_t scratch_bytes(const ug_frame *frame)
{
    return frame->in[0].channels * HALF * sizeof(uint16_t);
}

UG_USES_AVX512 static void look_up(uint16_t *out, const uint16_t *in, ug_shape shape,
                                   const __m512i *pairs)
{
    const __m512i a = pairs[0], b = pairs[1], c = pairs[2], d = pairs[3];
    const __m512i shift = _mm512_set1_epi16(shape.bits - 8);
    for (int x = 0; x < shape.width; x += LANES) {
        const __m512i index = _mm512_srlv_epi16(_mm512_load_si512(in + x), shift);
        const __mmask32 second_quarter = _mm512_test_epi16_mask(index, _mm512_set1_epi16(HALF / 2));
        const __mmask32 second_half = _mm512_test_epi16_mask(index, _mm512_set1_epi16(HALF));
        const __m512i pair =
            _mm512_mask_blend_epi16(second_quarter, _mm512_permutex2var_epi16(a, index, b),
                                    _mm512_permutex2var_epi16(c, index, d));
        const __m512i low = _mm512_and_si512(pair, _mm512_set1_epi16(0xFF));
        _mm512_store_si512(out + x, _mm512_mask_srli_epi16(low, second_half, pair, 8));
    }
}

static void wb_gamma_row(const ug_frame *frame, const ug_step *step)
{
    for (int colour = UG_RED; colour <= UG_BLUE; colour++) {
        const int32_t *table = wb_gamma_table(frame->words, colour);
        uint16_t *pairs = (uint16_t *)step->scratch + colour * HALF;
        for (int i = 0; step->first && i < HALF; i++)
            pairs[i] = table[i] | table[HALF + i] << 8;
        look_up(step->out[0].plane[colour], step->in[0]->plane[colour], frame->in[0],
                (const __m512i *)pairs);
    }
}

UG_KERNEL(wb_gamma, UG_AVX512, .scratch_bytes = scratch_bytes, .row = wb_gamma_row);

#endif
