#include "mipi.h"

/* A group sends each sample's top byte, and then all the low bits as one little-endian number. */
static inline void unpack_groups(uint16_t *to, const uint8_t *from, int count, int bits)
{
    const int group = ug_mipi_group(bits), low_bits = bits - 8, bytes = group * bits / 8;
    for (int x = 0; x < count; x += group, from += bytes) {
        uint32_t low = 0;
        for (int i = group; i < bytes; i++)
            low |= (uint32_t)from[i] << 8 * (i - group);
        for (int i = 0; i < group; i++)
            to[x + i] = (uint16_t)(from[i] << low_bits |
                                   (low >> i * low_bits & ug_full_scale(low_bits)));
    }
}

void ug_unpack_mipi(uint16_t *to, const uint8_t *from, int count, int bits, ug_path path)
{
    if (path >= UG_AVX2) {
#if UG_X86
        const int done = ug_unpack_mipi_avx2(to, from, count, bits);
        to += done;
        from += done * bits / 8;
        count -= done;
#endif
    }
    /* A constant depth lets the compiler unroll the group. */
    if (bits == 10)
        unpack_groups(to, from, count, 10);
    else if (bits == 12)
        unpack_groups(to, from, count, 12);
    else
        unpack_groups(to, from, count, 14);
}
