/* Follows lamps from frame to frame. */
#include "veil.h"

#include <stdlib.h>

enum { FARTHEST = 64, JITTER = 2 }; /* moves in a frame, as |dx| + |dy| */

/* The first nearest of the last frame's lamps, if any is near. It marks all that are. */
static const veil_lamp *match(const veil_memory *last, veil_lamp *lamp, bool seen_again[])
{
    const veil_lamp *nearest = NULL;
    int least = FARTHEST + 1;
    for (int n = 0; n < last->count; n++) {
        const int dx = lamp->x - last->lamps[n].x, dy = lamp->y - last->lamps[n].y;
        const int moved = abs(dx) + abs(dy);
        seen_again[n] |= moved <= FARTHEST;
        if (moved < least) {
            least = moved;
            nearest = &last->lamps[n];
            lamp->speed_x = moved > JITTER ? dx : 0;
            lamp->speed_y = moved > JITTER ? dy : 0;
        }
    }
    return nearest;
}

/* A power rises at once and falls slowly. Trust makes up for too much, but not for too little. */
static void steady(veil_lamp *lamp, const veil_lamp *old)
{
    for (int colour = 0; colour < VEIL_COLOURS; colour++) {
        const int fall = old->power[colour] - lamp->power[colour];
        if (fall > 0)
            lamp->power[colour] = old->power[colour] - ((fall + 3) >> 2);
    }
}

void veil_track(const veil_finder *found, int hold, const veil_memory *last, veil_memory *next)
{
    bool seen_again[VEIL_LAMPS] = {0};
    for (const veil_blob *blob = found->largest; blob < found->largest + found->count; blob++) {
        veil_lamp *lamp = &next->lamps[next->count++];
        lamp->x = (int)(VEIL_CELL * blob->x / blob->area) + VEIL_CELL / 2;
        lamp->y = (int)(VEIL_CELL * blob->y / blob->area) + VEIL_CELL / 2;
        const veil_lamp *old = match(last, lamp, seen_again);
        veil_fit(next, (int)blob->area, old ? old->slope : 0, lamp);
        if (old && old->slope == lamp->slope)
            steady(lamp, old);
    }
    /* An LED may be dark in one frame and lit in the next. But no lamp at all means no veil. */
    for (int n = 0; found->count && n < last->count && next->count < VEIL_LAMPS; n++) {
        if (seen_again[n] || last->lamps[n].missed >= hold)
            continue;
        veil_lamp *lamp = &next->lamps[next->count++];
        *lamp = last->lamps[n];
        lamp->x += lamp->speed_x;
        lamp->y += lamp->speed_y;
        lamp->missed++;
    }
}
