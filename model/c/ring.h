/* The eight nearest pixels of a pixel's own colour: the twin of ug_ring.v. */
#pragma once

#include "block.h"

typedef struct {
    const uint16_t *far_up, *up, *own, *down, *far_down;
    int reach;
} ug_ring_rows;

typedef struct {
    uint16_t at[8]; /* four sides, then four corners */
} ug_ring;

/* From a window of five rows. `reach` is 2 for a mosaic and 1 for mono. */
UG_INLINE ug_ring_rows ug_ring_rows_of(const ug_row *window, int reach)
{
    return (ug_ring_rows){
        .far_up = window[2 - reach].plane[0],
        .up = window[1].plane[0],
        .own = window[2].plane[0],
        .down = window[3].plane[0],
        .far_down = window[2 + reach].plane[0],
        .reach = reach,
    };
}

/* It reads both sets of corners, so that a loop over x has no branch. */
UG_INLINE ug_ring ug_ring_at(ug_ring_rows rows, int x, bool green)
{
    const int left = x - rows.reach, right = x + rows.reach;
    const uint16_t near[] = {rows.up[x - 1], rows.up[x + 1], rows.down[x - 1], rows.down[x + 1]};
    const uint16_t far[] = {rows.far_up[left], rows.far_up[right], rows.far_down[left],
                            rows.far_down[right]};
    ug_ring ring = {{rows.own[left], rows.own[right], rows.far_up[x], rows.far_down[x]}};
    for (int corner = 0; corner < 4; corner++)
        ring.at[4 + corner] = green ? near[corner] : far[corner];
    return ring;
}
