/* Logarithms to base 2, in steps of 1 / 64 octave: the twins of ug_log2.v and ug_exp2.v. */
#pragma once

#include <stdint.h>

enum { UG_OCTAVE = 64 };

/* From the leading one and the six bits after it. 0 gives 0. */
static inline int ug_log2(uint32_t value)
{
    /* round(64 * log2(1 + i / 64)) */
    static const uint8_t fraction[UG_OCTAVE] = {
        0,  1,  3,  4,  6,  7,  8,  10, 11, 12, 13, 15, 16, 17, 18, 19, 21, 22, 23, 24, 25, 26,
        27, 28, 29, 30, 31, 32, 34, 35, 35, 36, 37, 38, 39, 40, 41, 42, 43, 44, 45, 46, 47, 47,
        48, 49, 50, 51, 52, 52, 53, 54, 55, 56, 56, 57, 58, 59, 60, 60, 61, 62, 63, 63,
    };
    const int zeros = __builtin_clz(value | 1);
    return UG_OCTAVE * (31 - zeros) + fraction[(value << zeros >> 25) % UG_OCTAVE];
}

/* For `level` from 0 to 22 octaves. It rounds down. */
static inline int ug_exp2(unsigned level)
{
    /* round(256 * 2 ^ (i / 64)) */
    static const uint16_t mantissa[UG_OCTAVE] = {
        256, 259, 262, 264, 267, 270, 273, 276, 279, 282, 285, 288, 292, 295, 298, 301,
        304, 308, 311, 314, 318, 321, 325, 328, 332, 336, 339, 343, 347, 350, 354, 358,
        362, 366, 370, 374, 378, 382, 386, 391, 395, 399, 403, 408, 412, 417, 421, 426,
        431, 435, 440, 445, 450, 454, 459, 464, 470, 475, 480, 485, 490, 496, 501, 506,
    };
    return mantissa[level % UG_OCTAVE] << level / UG_OCTAVE >> 8;
}
