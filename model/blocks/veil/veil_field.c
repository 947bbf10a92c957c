/* Adds up the lamps' halos along a line. */
#include "veil.h"

#include <string.h>

enum {
    BRIGHTEST = (VEIL_BITS + VEIL_FRACTION) * UG_OCTAVE - 1,
    SHOT_NOISE = 2,
    SUM_BITS = 21, /* the three colours' sums share one word */
};

typedef enum { AS_SEEN, AS_EXPECTED } moment;

static void draw_profile(const veil_lamp *lamp, uint64_t profile[VEIL_DISTANCES])
{
    for (int distance = 0; distance < VEIL_DISTANCES; distance++) {
        profile[distance] = 0;
        for (int colour = 0; colour < VEIL_COLOURS; colour++) {
            const int level = lamp->power[colour] - veil_falloff(lamp->slope, distance);
            profile[distance] |= (uint64_t)ug_exp2(ug_clamp(level, 0, BRIGHTEST))
                                 << colour * SUM_BITS;
        }
    }
}

/* Fills `sums` at every `stride`th node of line y. */
static void add_halos(const veil_memory *last, moment when, int y, int spans, int stride,
                      const veil_nodes *nodes)
{
    uint64_t *sums = nodes->sums;
    memset(sums, 0, spans * sizeof *sums);
    for (int n = 0; n < last->count; n++) {
        const veil_lamp *lamp = &last->lamps[n];
        const uint64_t *profile = nodes->profiles + n * VEIL_DISTANCES;
        const int x = lamp->x + (when == AS_EXPECTED ? lamp->speed_x : 0);
        const int dy = y - lamp->y - (when == AS_EXPECTED ? lamp->speed_y : 0);
        if (when == AS_SEEN && lamp->missed)
            continue;
        for (int span = 0; span < spans; span += stride) {
            const int dx = (span + 1) * VEIL_SPAN - x;
            sums[span] += profile[ug_log2(dx * dx + dy * dy)];
        }
    }
}

static int veil_of(uint64_t sums, int colour)
{
    const int sum = sums >> colour * SUM_BITS & ((1 << SUM_BITS) - 1);
    return ug_min(sum >> VEIL_FRACTION, VEIL_WHITE);
}

static void step_down(const veil_memory *last, int y, int spans, veil_nodes *nodes)
{
    add_halos(last, AS_EXPECTED, y, spans, 1, nodes);
    for (int colour = 0; colour < VEIL_COLOURS; colour++) {
        int16_t *below = nodes->above[colour];
        nodes->above[colour] = nodes->below[colour];
        nodes->below[colour] = below;
        for (int span = 0; span < spans; span++)
            below[span] = veil_of(nodes->sums[span], colour);
    }
}

/* What the floor would have been without the lamps; a little less, since the scene moves. */
static void unveil(const veil_memory *last, int y, int spans, veil_nodes *nodes)
{
    const veil_cell *cells = last->map + y / VEIL_CELL * last->columns;
    add_halos(last, AS_SEEN, y + VEIL_SPAN, spans, 2, nodes);
    for (int span = 0; span < spans; span += 2) {
        for (int colour = 0; colour < VEIL_COLOURS; colour++) {
            const int veil = veil_of(nodes->sums[span], colour);
            const int scene = ug_max(0, cells[span / 2].floor[colour] - veil);
            const int sure = ug_max(0, scene - (scene >> 4) - SHOT_NOISE);
            nodes->scene[colour][span] = nodes->scene[colour][span + 1] = sure;
        }
    }
}

void veil_start_band(const veil_memory *last, int y, int spans, veil_nodes *nodes)
{
    if (y == 0) {
        for (int n = 0; n < last->count; n++)
            draw_profile(&last->lamps[n], nodes->profiles + n * VEIL_DISTANCES);
        step_down(last, 0, spans, nodes);
    }
    step_down(last, y + VEIL_SPAN, spans, nodes);
    if (y % VEIL_CELL == 0)
        unveil(last, y, spans, nodes);
}
