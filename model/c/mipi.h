/* Unpacks MIPI CSI-2 RAW10, RAW12 and RAW14. */
#pragma once

#include "block.h"

/* Samples in a group: the fewest whose low bits fill whole bytes. */
static inline int ug_mipi_group(int bits)
{
    return bits == 12 ? 2 : 4;
}

/* Unpacks `count` samples, which are whole groups. */
void ug_unpack_mipi(uint16_t *to, const uint8_t *from, int count, int bits, ug_path path);

/* The vector form. It reads nothing beyond the row, and returns how many samples it did. */
int ug_unpack_mipi_avx2(uint16_t *to, const uint8_t *from, int count, int bits);
