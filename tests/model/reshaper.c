/* A block with all that the engine offers and `classic` does not use: two ports each way, windows
 * of its own, another size at the outputs, and statistics beside pictures. It turns one input
 * upside down at half the height, and adds two far-apart rows of the other. */
#include "block.h"

UG_VALUES(reshaper_statistics, rows, total);

static ug_span window(const ug_frame *frame, int port, int y)
{
    const int flipped = frame->in[0].height - 1 - 2 * y;
    return port == 0 ? (ug_span){flipped, flipped} : (ug_span){2 * y - 3, 2 * y + 4};
}

static void row(const ug_frame *frame, const ug_step *step)
{
    reshaper_statistics *tally = step->tally;
    const uint16_t *top = step->in[1][0].plane[0], *bottom = step->in[1][7].plane[0];
    tally->rows++;
    for (int x = 0; x < frame->out[0].width; x++) {
        tally->total += step->out[0].plane[0][x] = step->in[0]->plane[0][x];
        step->out[1].plane[0][x] = (top[x - 2] + bottom[x + 2]) / 2;
    }
}

static void finish(const ug_frame *frame, const void *tally, void *state, void *statistics)
{
    (void)frame, (void)state;
    *(reshaper_statistics *)statistics = *(const reshaper_statistics *)tally;
}

UG_BLOCK(reshaper, .inputs = 2, .outputs = 2, .statistics = &reshaper_statistics_layout,
         .window = window, .reach_x = 2, .border = UG_MIRROR,
         .tally_bytes = sizeof(reshaper_statistics), .finish = finish);
UG_KERNEL(reshaper, UG_PLAIN, .row = row);
