/* gamma by permutes, a quarter of the curve at a time. Most of a night picture is in the first. */
#include "gamma.h"
#include "byte_table.h"

#if UG_X86

enum { LANES = 32, QUARTERS = 4, QUARTER = 256, VECTORS = QUARTER / 2 / LANES };

static size_t scratch_bytes(const ug_frame *frame)
{
    (void)frame;
    return QUARTERS * QUARTER;
}

UG_USES_AVX512 static void look_up(uint16_t *out, const uint16_t *in, ug_shape shape,
                                   const __m512i *pairs)
{
    const __m512i darkest[] = {pairs[0], pairs[1], pairs[2], pairs[3]};
    const __m512i spare_bits = _mm512_set1_epi16(16 - shape.bits);
    for (int x = 0; x < shape.width; x += LANES) {
        const __m512i aligned = _mm512_sllv_epi16(_mm512_load_si512(in + x), spare_bits);
        const __m512i index = _mm512_srli_epi16(aligned, 16 - GAMMA_INDEX_BITS);
        __m512i values = ug_look_up_pairs(index, darkest);
        for (int quarter = 1; quarter < QUARTERS; quarter++) {
            const __mmask32 brighter =
                _mm512_cmpge_epu16_mask(index, _mm512_set1_epi16(quarter * QUARTER));
            if (!brighter)
                break;
            const __m512i found = ug_look_up_pairs(index, pairs + quarter * VECTORS);
            values = _mm512_mask_mov_epi16(values, brighter, found);
        }
        _mm512_store_si512(out + x, values);
    }
}

static void gamma_row(const ug_frame *frame, const ug_step *step)
{
    const gamma_words *words = frame->words;
    uint16_t *pairs = step->scratch;
    for (int first = 0; step->first && first < QUARTERS * QUARTER; first += QUARTER)
        ug_pair_entries(pairs + first / 2, words->curve + first);
    for (int colour = UG_RED; colour <= UG_BLUE; colour++)
        look_up(step->out[0].plane[colour], step->in[0]->plane[colour], frame->in[0],
                step->scratch);
}

UG_KERNEL(gamma, UG_AVX512, .scratch_bytes = scratch_bytes, .row = gamma_row);

#endif
