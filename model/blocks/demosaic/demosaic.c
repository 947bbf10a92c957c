/* Bilinear demosaic on 3x3. */
#include "block.h"

static void demosaic_row(const ug_frame *frame, const ug_step *step)
{
    const ug_shape *shape = &frame->in[0];
    const ug_row *window = step->in[0];
    const uint16_t *up = window[0].plane[0], *row = window[1].plane[0], *down = window[2].plane[0];

    for (int x = 0; x < shape->width; x++) {
        const int own = row[x];
        const int beside = ug_round_shift(row[x - 1] + row[x + 1], 1);
        const int upright = ug_round_shift(up[x] + down[x], 1);
        const int cross = ug_round_shift(row[x - 1] + row[x + 1] + up[x] + down[x], 2);
        const int corners = ug_round_shift(up[x - 1] + up[x + 1] + down[x - 1] + down[x + 1], 2);
        const int rgb_at[4][3] = {
            [UG_SITE_R] = {own, cross, corners},
            [UG_SITE_GR] = {beside, own, upright},
            [UG_SITE_GB] = {upright, own, beside},
            [UG_SITE_B] = {corners, cross, own},
        };
        for (int colour = UG_RED; colour <= UG_BLUE; colour++)
            step->out[0].plane[colour][x] = rgb_at[ug_site_at(shape, x, step->y)][colour];
    }
}

UG_BLOCK(demosaic, .inputs = 1, .outputs = 1, .reach_x = 1, .reach_y = 1, .border = UG_MIRROR);
UG_KERNEL(demosaic, UG_PLAIN, .row = demosaic_row);
