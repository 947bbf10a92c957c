/* A loop's value, a step nearer to its wish: the twin of ug_follow.v. */
#pragma once

#include <stdlib.h>

#include "arithmetic.h"

static inline int ug_followed(int value, int wish, int inertia)
{
    const int distance = abs(wish - value), dead_band = 2;
    const int stride = distance > dead_band ? ug_max(distance >> inertia, 1) : 0;
    return wish > value ? value + stride : value - stride;
}
