/* Vector look-ups in a table of 256 bytes, each with the form in which it wants the table. */
#pragma once

#include "x86.h"

#if UG_X86

enum { UG_BYTE_ENTRIES = 256, UG_SLICE = 16 };

/* Byte shuffles are as fast as a good gather, and never as slow as a bad one.
 *
 * A shuffle looks up 16 entries, and gives 0 for a negative index. So with the index lowered by 16
 * at each step, slices 0 to index / 16 answer and the rest are silent. Each slice is stored XORed
 * with the one before, so the answers XOR to the entry. A signed byte spans half a table. */
static inline void ug_slice_entries(uint8_t *slices, const int32_t entries[UG_BYTE_ENTRIES])
{
    for (int i = 0; i < UG_BYTE_ENTRIES; i++)
        slices[i] = entries[i] ^ (i % 128 < UG_SLICE ? 0 : entries[i - UG_SLICE]);
}

/* Stores the entries for two vectors of indices. */
UG_USES_AVX2 static inline void ug_look_up_slices(uint16_t *out, __m256i first, __m256i second,
                                                  const uint8_t *slices)
{
    /* The two share the lanes as low and high bytes, which takes no shuffle to undo. */
    const __m256i index = _mm256_or_si256(first, _mm256_slli_epi16(second, 8));
    __m256i rest = _mm256_and_si256(index, _mm256_set1_epi8(127));
    __m256i low = _mm256_setzero_si256(), high = low;
    for (int i = 0; i < 128; i += UG_SLICE) {
        low = _mm256_xor_si256(low, _mm256_shuffle_epi8(ug_load_twice(slices + i), rest));
        high = _mm256_xor_si256(high, _mm256_shuffle_epi8(ug_load_twice(slices + 128 + i), rest));
        rest = _mm256_subs_epi8(rest, _mm256_set1_epi8(UG_SLICE));
    }
    const __m256i entries = _mm256_blendv_epi8(low, high, index);
    ug_store(out, _mm256_and_si256(entries, ug_splat(0xFF)));
    ug_store(out + UG_LANES, _mm256_srli_epi16(entries, 8));
}

/* Looks up the low bytes of `index` in 256 entries of 8 bits. Lane i of the four vectors holds
 * entry i in its low byte and entry i + 128 in its high byte. */
UG_USES_AVX512 static inline __m512i ug_look_up_pairs(__m512i index, const __m512i pairs[4])
{
    const __mmask32 second_quarter = _mm512_test_epi16_mask(index, _mm512_set1_epi16(64));
    const __mmask32 second_half = _mm512_test_epi16_mask(index, _mm512_set1_epi16(128));
    const __m512i pair = _mm512_mask_blend_epi16(
        second_quarter, _mm512_permutex2var_epi16(pairs[0], index, pairs[1]),
        _mm512_permutex2var_epi16(pairs[2], index, pairs[3]));
    const __m512i low = _mm512_and_si512(pair, _mm512_set1_epi16(0xFF));
    return _mm512_mask_srli_epi16(low, second_half, pair, 8);
}

static inline void ug_pair_entries(uint16_t pairs[128], const int32_t entries[UG_BYTE_ENTRIES])
{
    for (int i = 0; i < 128; i++)
        pairs[i] = entries[i] | entries[128 + i] << 8;
}

#endif
