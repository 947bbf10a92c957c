/* Black level, rescaling to full range, and sums over the optical black. */
#include "by_site.h"

UG_WORDS(black_words, bypass, reflect, level_r, level_gr, level_gb, level_b, gain_r, gain_gr,
         gain_gb, gain_b, left, top, right, bottom);
UG_VALUES(black_state, frame);
UG_VALUES(black_statistics, frame, count_r, count_b, sum_r, sum_gr, sum_gb, sum_b);

typedef struct {
    int64_t sum[4], count[4];
} black_tally;

enum { FRACTION_BITS = 10, ENOUGH_PAIRS = 1 << 15 };

static void meter(const ug_frame *frame, const ug_step *step)
{
    const black_words *w = frame->words;
    const int left = w->left & ~1, right = ug_min(w->right & ~1, frame->in[0].width);
    const int pairs = (right - left) / 2, earlier_lines = (step->y - w->top + 1) / 2;
    if (step->y < w->top || step->y >= w->bottom || earlier_lines * pairs >= ENOUGH_PAIRS)
        return;
    black_tally *tally = step->tally;
    for (int x = left; x < right; x++) {
        const ug_site site = ug_site_at(&frame->in[0], x, step->y);
        tally->sum[site] += step->in[0]->plane[0][x];
        tally->count[site]++;
    }
}

UG_INLINE void black_row(const ug_frame *frame, const ug_step *step)
{
    const black_words *w = frame->words;
    const ug_shape shape = frame->in[0];
    const int levels[] = {w->level_r, w->level_gr, w->level_gb, w->level_b};
    const int gains[] = {w->gain_r, w->gain_gr, w->gain_gb, w->gain_b};
    uint16_t level[UG_RUN], gain[UG_RUN];
    ug_by_site(level, &shape, step->y, w->bypass ? (const int[4]){0} : levels);
    ug_by_site(gain, &shape, step->y, w->bypass ? UG_AT_EVERY_SITE(1 << FRACTION_BITS) : gains);

    const uint16_t *restrict in = step->in[0]->plane[0];
    uint16_t *restrict out = step->out[0].plane[0];
    const uint16_t mirrored = w->reflect ? 0xFFFF : 0;
    for (int x = 0; x < shape.width; x += UG_RUN)
        for (int at = 0; at < UG_RUN; at++) {
            const uint16_t raw = in[x + at], black = level[at];
            const uint16_t light = raw > black ? raw - black : (black - raw) & mirrored;
            out[x + at] = ug_scaled(light, gain[at], FRACTION_BITS, shape.bits);
        }
    meter(frame, step);
}

static void black_finish(const ug_frame *frame, const void *counted, void *kept, void *statistics)
{
    (void)frame;
    const black_tally *t = counted;
    black_state *state = kept;
    state->frame = ug_next_frame(state->frame);
    *(black_statistics *)statistics = (black_statistics){
        state->frame, t->count[UG_SITE_R], t->count[UG_SITE_B], t->sum[UG_SITE_R],
        t->sum[UG_SITE_GR], t->sum[UG_SITE_GB], t->sum[UG_SITE_B],
    };
}

UG_BLOCK(black, .inputs = 1, .outputs = 1, .words = &black_words_layout,
         .state = &black_state_layout, .statistics = &black_statistics_layout,
         .tally_bytes = sizeof(black_tally), .finish = black_finish);
UG_KERNELS(black, black_row);
