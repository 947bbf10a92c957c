/* A row through a table that has an entry for every sample. */
#pragma once

#include <stdint.h>

static inline void ug_look_up(uint16_t *restrict out, const uint16_t *restrict in,
                              const uint16_t *restrict table, int width)
{
#pragma GCC unroll 8
    for (int x = 0; x < width; x++)
        out[x] = table[in[x]];
}
