/* Checks on every line that the veil is still there, and subtracts less below where it is not. */
#include "veil.h"

enum {
    FAINT = 2,     /* a veil below this is not checked */
    STERNNESS = 4, /* trust lost for each 64th of an octave that the light falls short */
    SPREAD = 16,   /* the most that trust exceeds its own or its neighbours' on the line above */
    FALL = 32,     /* the most that it falls in a line */
};

static void start_frame(veil_nodes *nodes, int spans, int strength)
{
    for (int span = -1; span <= spans; span++)
        nodes->trust[span] = nodes->next_trust[span] = strength;
    for (int level = 0; level <= VEIL_WHITE + 1; level++)
        nodes->log2_of[level] = ug_log2(level);
}

static void interpolate(const veil_nodes *nodes, int colour, int down, int spans, uint16_t *removed)
{
    const uint16_t *above = nodes->above[colour], *below = nodes->below[colour];
    const int16_t *trust = nodes->trust;
    uint16_t *modelled = nodes->modelled;
    for (int span = 0; span < spans; span++)
        modelled[span] = (above[span] * (VEIL_SPAN - down) + below[span] * down) / VEIL_SPAN;
    for (int span = 0; span < spans; span++)
        removed[span] = modelled[span] * trust[span] >> 8;
    modelled[-1] = modelled[0];
    removed[-1] = removed[0];
}

static void check(const veil_nodes *nodes, const uint16_t *floor, const uint16_t *scene, int spans,
                  int strength)
{
    for (int span = 0; span < spans; span++) {
        const int veil = ug_min(nodes->modelled[span - 1], nodes->modelled[span]);
        const int light = ug_max(0, floor[span] - scene[span]) + 1;
        if (veil < FAINT || light >= veil)
            continue;
        const int shortfall = nodes->log2_of[veil] - nodes->log2_of[light];
        nodes->support[span] = ug_clamp(strength - STERNNESS * shortfall, 0, nodes->support[span]);
    }
}

static void revise(veil_nodes *nodes, int spans)
{
    int16_t *trust = nodes->trust, *next = nodes->next_trust;
    const int16_t *support = nodes->support;
    for (int span = 0; span < spans; span++) {
        const int nearby = ug_min(trust[span], ug_min(trust[span - 1], trust[span + 1]));
        const int earned = ug_min(nearby + SPREAD, ug_min(support[span], support[span + 1]));
        next[span] = ug_max(trust[span] - FALL, earned);
    }
    nodes->trust = next;
    nodes->next_trust = trust;
}

void veil_weigh(veil_nodes *nodes, const veil_line *line, int y, int spans, int strength)
{
    if (y == 0)
        start_frame(nodes, spans, strength);
    for (int span = 0; span <= spans; span++)
        nodes->support[span] = strength;
    for (int parity = 0; parity < 2; parity++) {
        const int colour = line->colour[parity];
        interpolate(nodes, colour, y % VEIL_SPAN, spans, line->removed[parity]);
        check(nodes, line->floor[parity], nodes->scene[colour], spans, strength);
    }
    revise(nodes, spans);
}
