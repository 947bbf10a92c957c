/* Adds up the lamps' halos along a line. */
#include "veil.h"

#include <stdlib.h>

enum { BRIGHTEST = (VEIL_BITS + VEIL_FRACTION) * UG_OCTAVE - 1, SHOT_NOISE = 2 };

typedef enum { AS_SEEN, AS_EXPECTED } moment;

static veil_cell veil_at(const veil_memory *last, moment when, int x, int y)
{
    int sums[VEIL_COLOURS] = {0};
    for (const veil_lamp *lamp = last->lamps; lamp < last->lamps + last->count; lamp++) {
        const bool dark = when == AS_SEEN && lamp->missed;
        const uint32_t dx = abs(x - lamp->x - (when == AS_EXPECTED ? lamp->speed_x : 0));
        const uint32_t dy = abs(y - lamp->y - (when == AS_EXPECTED ? lamp->speed_y : 0));
        const int falloff = lamp->slope * ug_log2(dx * dx + dy * dy) >> 3;
        for (int colour = 0; colour < VEIL_COLOURS; colour++)
            sums[colour] += ug_exp2(dark ? 0 : ug_clamp(lamp->power[colour] - falloff, 0, BRIGHTEST));
    }
    veil_cell veil;
    for (int colour = 0; colour < VEIL_COLOURS; colour++)
        veil.floor[colour] = ug_min(sums[colour] >> VEIL_FRACTION, VEIL_WHITE);
    return veil;
}

static void step_down(const veil_memory *last, int y, int spans, veil_nodes *nodes)
{
    for (int span = 0; span < spans; span++) {
        const veil_cell veil = veil_at(last, AS_EXPECTED, (span + 1) * VEIL_SPAN, y);
        for (int colour = 0; colour < VEIL_COLOURS; colour++) {
            nodes->above[colour][span] = nodes->below[colour][span];
            nodes->below[colour][span] = veil.floor[colour];
        }
    }
}

/* What the floor would have been without the lamps; a little less, since the scene moves. */
static void unveil(const veil_memory *last, int y, int spans, veil_nodes *nodes)
{
    const veil_cell *cells = last->map + y / VEIL_CELL * last->columns;
    for (int span = 0; span < spans; span += 2) {
        const veil_cell veil = veil_at(last, AS_SEEN, (span + 1) * VEIL_SPAN, y + VEIL_SPAN);
        for (int colour = 0; colour < VEIL_COLOURS; colour++) {
            const int scene = ug_max(0, cells[span / 2].floor[colour] - veil.floor[colour]);
            const int sure = ug_max(0, scene - (scene >> 4) - SHOT_NOISE);
            nodes->scene[colour][span] = nodes->scene[colour][span + 1] = sure;
        }
    }
}

void veil_start_band(const veil_memory *last, int y, int spans, veil_nodes *nodes)
{
    if (y == 0)
        step_down(last, 0, spans, nodes);
    step_down(last, y + VEIL_SPAN, spans, nodes);
    if (y % VEIL_CELL == 0)
        unveil(last, y, spans, nodes);
}
