#include "mipi.h"
#include "x86.h"

#if UG_X86

enum { HALF_LANES = UG_LANES / 2, HALF_BYTES = 16, ZERO_BYTE = 0x80 };

/* Each half of a vector takes 8 samples, which lie in `bits` bytes. One shuffle fetches their top
 * bytes. Another fetches the two bytes that hold their low bits, which a multiply then moves to the
 * top of the lane, since AVX2 cannot shift 16-bit lanes by different counts. */
UG_USES_AVX2 int ug_unpack_mipi_avx2(uint16_t *to, const uint8_t *from, int count, int bits)
{
    const int group = ug_mipi_group(bits), low_bits = bits - 8;
    uint16_t top_places[HALF_LANES], low_places[HALF_LANES], factors[HALF_LANES];
    for (int lane = 0; lane < HALF_LANES; lane++) {
        const int start = lane / group * (group * bits / 8), place = lane % group;
        const int low_byte = start + group + place * low_bits / 8;
        top_places[lane] = (uint16_t)(ZERO_BYTE << 8 | (start + place));
        low_places[lane] = (uint16_t)((low_byte + 1) << 8 | low_byte);
        factors[lane] = (uint16_t)(1 << (16 - low_bits - place * low_bits % 8));
    }
    const __m256i tops = ug_load_twice(top_places), lows = ug_load_twice(low_places);
    const __m256i to_top = ug_load_twice(factors), room = ug_splat(1 << low_bits);

    const uint8_t *end = from + count * bits / 8;
    int x = 0;
    for (; end - from >= bits + HALF_BYTES; x += UG_LANES, from += 2 * bits) {
        const __m256i bytes = _mm256_loadu2_m128i((const void *)(from + bits), (const void *)from);
        const __m256i top = _mm256_mullo_epi16(_mm256_shuffle_epi8(bytes, tops), room);
        const __m256i low = _mm256_mullo_epi16(_mm256_shuffle_epi8(bytes, lows), to_top);
        ug_store(to + x, _mm256_or_si256(top, _mm256_mulhi_epu16(low, room)));
    }
    return x;
}

#endif
