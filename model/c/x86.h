/* What vector kernels share. Where UG_X86 is 0, their files compile to nothing. */
#pragma once

#include "block.h"

#if UG_X86
#include <immintrin.h>

/* Only functions marked so use the wider instructions, so one build serves every x86 processor. */
#define UG_USES_AVX2 __attribute__((target("avx2")))
#define UG_USES_AVX512 __attribute__((target("avx512f,avx512bw")))

enum { UG_LANES = 16 }; /* samples in an AVX2 vector */

UG_USES_AVX2 static inline __m256i ug_load(const void *from)
{
    return _mm256_loadu_si256(from);
}

UG_USES_AVX2 static inline void ug_store(void *to, __m256i samples)
{
    _mm256_storeu_si256(to, samples);
}

UG_USES_AVX2 static inline __m256i ug_splat(int sample)
{
    return _mm256_set1_epi16((short)sample);
}

/* One value for the even columns and another for the odd. */
UG_USES_AVX2 static inline __m256i ug_splat_pair(int even, int odd)
{
    return _mm256_unpacklo_epi16(ug_splat(even), ug_splat(odd));
}

UG_USES_AVX2 static inline int ug_sum_lanes(__m256i unsigned_lanes)
{
    uint16_t lanes[UG_LANES];
    ug_store(lanes, unsigned_lanes);
    int sum = 0;
    for (int lane = 0; lane < UG_LANES; lane++)
        sum += lanes[lane];
    return sum;
}

/* ug_amplified. */
UG_USES_AVX2 static inline __m256i ug_amplify(__m256i samples, __m256i gains, int full)
{
    const __m256i low = _mm256_mullo_epi16(samples, gains);
    const __m256i high = _mm256_mulhi_epu16(samples, gains);
    const __m256i rounded = _mm256_avg_epu16(_mm256_srli_epi16(low, 7), _mm256_setzero_si256());
    const __m256i overflow = _mm256_cmpgt_epi16(high, ug_splat(0xFF));
    const __m256i product = _mm256_adds_epu16(_mm256_slli_epi16(high, 8), rounded);
    return _mm256_min_epu16(_mm256_or_si256(product, overflow), ug_splat(full));
}

/* The same 16 bytes in both halves, since a byte shuffle stays within its half. */
UG_USES_AVX2 static inline __m256i ug_load_twice(const void *from)
{
    return _mm256_broadcastsi128_si256(_mm_loadu_si128(from));
}

/* ug_rescale, to a constant depth. Aligning the sample by a multiply leaves the shuffle port free,
 * which a shift by a variable count does not. Whatever a lane holds, the result fits in `kept`. */
UG_USES_AVX2 static inline __m256i ug_top_bits(__m256i samples, int bits, int kept)
{
    return _mm256_srli_epi16(_mm256_mullo_epi16(samples, ug_splat(1 << (16 - bits))), 16 - kept);
}

UG_USES_AVX2 static inline __m256i ug_top_bytes(__m256i samples, int bits)
{
    return ug_top_bits(samples, bits, 8);
}
#endif
