/* wb_gamma by byte shuffles, which are as fast as a good gather and never as slow as a bad one.
 *
 * A shuffle looks up 16 entries, and gives 0 for a negative index. So with the index lowered by 16
 * at each step, slices 0 to index / 16 answer and the rest are silent. Each slice is stored XORed
 * with the one before, so the answers XOR to the entry. A signed byte spans half a table. */
#include "wb_gamma.h"
#include "x86.h"

#if UG_X86

enum { SLICE = 16, HALF = 128, ENTRIES = 256 };

static size_t scratch_bytes(const ug_frame *frame)
{
    return frame->in[0].channels * ENTRIES;
}

static void slice_table(uint8_t *slices, const int32_t *table)
{
    for (int i = 0; i < ENTRIES; i++)
        slices[i] = table[i] ^ (i % HALF < SLICE ? 0 : table[i - SLICE]);
}

UG_USES_AVX2 static inline __m256i look_up(const uint8_t *slices, __m256i index)
{
    __m256i rest = _mm256_and_si256(index, _mm256_set1_epi8(HALF - 1));
    __m256i low = _mm256_setzero_si256(), high = low;
    for (int i = 0; i < HALF; i += SLICE) {
        low = _mm256_xor_si256(low, _mm256_shuffle_epi8(ug_load_twice(slices + i), rest));
        high = _mm256_xor_si256(high, _mm256_shuffle_epi8(ug_load_twice(slices + HALF + i), rest));
        rest = _mm256_subs_epi8(rest, _mm256_set1_epi8(SLICE));
    }
    return _mm256_blendv_epi8(low, high, index);
}

UG_USES_AVX2 static void wb_gamma_row(const ug_frame *frame, const ug_step *step)
{
    const ug_shape shape = frame->in[0];
    for (int colour = UG_RED; colour <= UG_BLUE; colour++) {
        uint8_t *slices = (uint8_t *)step->scratch + colour * ENTRIES;
        if (step->first)
            slice_table(slices, wb_gamma_table(frame->words, colour));

        const uint16_t *in = step->in[0]->plane[colour];
        uint16_t *out = step->out[0].plane[colour];
        /* Two vectors share the lanes as low and high bytes, which takes no shuffle to undo. */
        for (int x = 0; x < shape.width; x += 2 * UG_LANES) {
            const __m256i a = ug_top_bytes(ug_load(in + x), shape.bits);
            const __m256i b = ug_top_bytes(ug_load(in + x + UG_LANES), shape.bits);
            const __m256i entries = look_up(slices, _mm256_or_si256(a, _mm256_slli_epi16(b, 8)));
            ug_store(out + x, _mm256_and_si256(entries, ug_splat(0xFF)));
            ug_store(out + x + UG_LANES, _mm256_srli_epi16(entries, 8));
        }
    }
}

UG_KERNEL(wb_gamma, UG_AVX2, .scratch_bytes = scratch_bytes, .row = wb_gamma_row);

#endif
