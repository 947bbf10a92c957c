/* Fits the strongest power law that stays under the floors round a lamp. */
#include "veil.h"

#include <limits.h>
#include <stdlib.h>

enum {
    REACH = 8, /* steps from the centre of the survey to its rim */
    FAR_CORNER = 7,
    LOG2_PI = 106,
    NEAR_CORE = 640, /* such a floor may lie in the waist between two lamps */
    NOISE = 8,       /* the least of many noisy samples is about this far below their mean */
    FAR_HALO = 16,   /* the most of the least floor that is put down to the lamp */
    EVEN_ENOUGH = 32,
    SMALL_AREA = 512,
    /* Slopes, in quarters */
    FLATTEST = 8,
    USUAL = 10,
    STEEPEST = 12,
    /* Logarithms */
    LOYALTY = 8,
    SAME_COLOUR = 8,
    ODDNESS = 6, /* for each step flatter than usual, since the scene can only flatten a halo */
    MOST_UNEVEN = 24,
    CROWDED = 12,
    FAINT_EDGE = 7 * UG_OCTAVE,
    NO_HALO = 2 * UG_OCTAVE, /* below that */
};

typedef struct {
    int edge, ring; /* of the clipped core; of the first ring round it */
    int rim_sum;    /* of green */
    bool crowded;   /* another lamp lies beyond the ring */
    int count;
    struct {
        int distance;
        const veil_cell *cell;
    } cells[(2 * REACH + 1) * (2 * REACH + 1)];
} survey;

/* The least floors within the ring, within twice its radius, and of all. */
typedef struct {
    int inner, middle, outer;
} surround;

static void make_survey(survey *found, const veil_memory *frame, int x, int y, int area)
{
    const int stride = area < 4096 ? 1 : area < 16384 ? 2 : 4;
    found->edge = ug_log2(area) - LOG2_PI;
    found->ring = ug_log2(area + 1024);
    found->count = found->rim_sum = 0;
    found->crowded = false;
    for (int down = -REACH; down <= REACH; down++) {
        for (int across = -REACH; across <= REACH; across++) {
            const int column = x / VEIL_CELL + across * stride, row = y / VEIL_CELL + down * stride;
            if (column < 0 || row < 0 || column >= frame->columns || row >= frame->rows)
                continue;
            const veil_cell *cell = &frame->map[row * frame->columns + column];
            const int dx = abs(column * VEIL_CELL + VEIL_CELL / 2 - x) + FAR_CORNER;
            const int dy = abs(row * VEIL_CELL + VEIL_CELL / 2 - y) + FAR_CORNER;
            const int distance = ug_log2(dx * dx + dy * dy);
            for (int colour = 0; colour < VEIL_COLOURS; colour++)
                found->crowded |= distance > found->ring && cell->floor[colour] >= NEAR_CORE;
            found->cells[found->count].distance = distance;
            found->cells[found->count++].cell = cell;
            if (abs(down) == REACH || abs(across) == REACH)
                found->rim_sum += ug_min(cell->floor[UG_GREEN], VEIL_DUSK);
        }
    }
}

static int least_floor(const survey *around, int colour, int within)
{
    int least = VEIL_WHITE;
    for (int n = 0; n < around->count; n++)
        if (around->cells[n].distance <= within)
            least = ug_min(least, around->cells[n].cell->floor[colour]);
    return least;
}

static int drop(surround floors)
{
    return floors.inner - floors.middle;
}

static int power_under(const survey *around, surround floors, int colour, int slope)
{
    /* A halo must show as a fall: from the ring outwards, and from the clipped core to the ring. */
    int least =
        ug_min(ug_log2(5 * drop(floors) >> 2) + veil_falloff(slope, around->ring),
               ug_log2(3 * (VEIL_WHITE - floors.inner) >> 1) + veil_falloff(slope, around->edge));
    const int scene = ug_max(5 * floors.outer >> 3, floors.outer - FAR_HALO);
    for (int n = 0; n < around->count; n++) {
        const int floor = around->cells[n].cell->floor[colour];
        if (floor < NEAR_CORE)
            least = ug_min(least, ug_log2(floor - scene + NOISE) +
                                      veil_falloff(slope, around->cells[n].distance));
    }
    return least;
}

/* Green, unless another colour has clearly more of a halo. */
static int leading_colour(const surround floors[VEIL_COLOURS])
{
    const int green = drop(floors[UG_GREEN]);
    const int rival = drop(floors[UG_BLUE]) > drop(floors[UG_RED]) ? UG_BLUE : UG_RED;
    return drop(floors[rival]) > green + (green >> 2) ? rival : UG_GREEN;
}

static int best_slope(const survey *around, surround floors, int colour, int old_slope)
{
    int best = FLATTEST, best_score = INT_MIN;
    for (int slope = FLATTEST; slope <= STEEPEST; slope++) {
        const int score = power_under(around, floors, colour, slope) -
                          veil_falloff(slope, around->ring) - ODDNESS * ug_max(0, USUAL - slope) +
                          (slope == old_slope ? LOYALTY : 0);
        if (score >= best_score) {
            best = slope;
            best_score = score;
        }
    }
    return best;
}

void veil_fit(const veil_memory *frame, int area, int old_slope, veil_lamp *lamp)
{
    survey around;
    surround floors[VEIL_COLOURS];
    make_survey(&around, frame, lamp->x, lamp->y, area);
    for (int colour = 0; colour < VEIL_COLOURS; colour++)
        floors[colour] = (surround){
            least_floor(&around, colour, around.ring),
            least_floor(&around, colour, around.ring + 2 * UG_OCTAVE),
            least_floor(&around, colour, INT_MAX),
        };

    const int lead = leading_colour(floors);
    const int slope = lamp->slope = best_slope(&around, floors[lead], lead, old_slope);
    const int leading = power_under(&around, floors[lead], lead, slope);
    /* On an uneven scene, such as a sunset over the sea, the brighter part passes for halo. */
    const int uneven = around.rim_sum / (8 * REACH) - floors[UG_GREEN].outer - EVEN_ENOUGH;
    /* A glow that is faint at the core's edge belongs to a bright surface, and not to a lamp. */
    const int faint = FAINT_EDGE - (leading - veil_falloff(slope, around.edge));
    const int doubt =
        ug_clamp(uneven, 0, MOST_UNEVEN) + (around.crowded ? CROWDED : 0) + 2 * ug_max(faint, 0);
    /* A small spot among bright things is a glint or a road marking. */
    const bool is_lamp = faint < NO_HALO && !(around.crowded && area < SMALL_AREA);
    for (int colour = 0; colour < VEIL_COLOURS; colour++) {
        const int own = power_under(&around, floors[colour], colour, slope);
        const int power = abs(own - leading) <= SAME_COLOUR ? leading : own;
        lamp->power[colour] = is_lamp ? ug_max(0, power + VEIL_FRACTION * UG_OCTAVE - doubt) : 0;
    }
}
