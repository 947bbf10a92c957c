/* A scale with 2^step_bits equal steps to each octave: the twin of ug_octave.v. */
#pragma once

#include "arithmetic.h"

/* The logarithm of the length of the step that holds `value`. */
static inline int ug_step_shift(int value, int step_bits)
{
    return ug_max(31 - __builtin_clz(value | 1) - step_bits, 0);
}

static inline int ug_step_of(int value, int step_bits)
{
    const int shift = ug_step_shift(value, step_bits);
    return (shift << step_bits) + (value >> shift);
}
