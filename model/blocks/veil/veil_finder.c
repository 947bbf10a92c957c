/* Finds the lamps: the largest blobs of clipped cells.
 *
 * A run is a stretch of lit cells in one row. It takes over the sums of each run above that it is
 * the first to touch. A run that none takes over is a finished blob, so no labels are needed. */
#include "veil.h"

enum { LIT_AREA = 32 };

static void offer(veil_finder *finder, veil_blob blob, int min_area)
{
    if (blob.area < min_area)
        return;
    if (finder->count < VEIL_LAMPS) {
        finder->largest[finder->count++] = blob;
        return;
    }
    veil_blob *least = finder->largest;
    for (int slot = 1; slot < VEIL_LAMPS; slot++)
        if (finder->largest[slot].area < least->area)
            least = &finder->largest[slot];
    if (blob.area > least->area)
        *least = blob;
}

static veil_blob joined(veil_blob a, veil_blob b)
{
    return (veil_blob){a.area + b.area, a.x + b.x, a.y + b.y};
}

void veil_find(veil_finder *finder, const uint16_t *areas, int columns, int row, int min_area)
{
    veil_blob above = {0}, run = {0};
    bool was_lit_above = false, was_lit = false, unclaimed = false;
    int start = 0;
    for (int column = 0; column <= columns; column++) {
        const int64_t area = areas && column < columns ? areas[column] : 0;
        const bool lit = area >= LIT_AREA, lit_above = finder->lit[column];
        if (lit_above && !was_lit_above) {
            above = finder->runs[column];
            unclaimed = true;
        }
        if (unclaimed && !lit_above) {
            offer(finder, above, min_area);
            unclaimed = false;
        }
        if (lit && !was_lit) {
            run = (veil_blob){0};
            start = column;
        }
        if (lit) {
            run = joined(run, (veil_blob){area, area * column, area * row});
            if (unclaimed)
                run = joined(run, above);
            unclaimed = false;
            finder->runs[start] = run;
        }
        was_lit = finder->lit[column] = lit;
        was_lit_above = lit_above;
    }
}
