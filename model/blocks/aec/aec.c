/* Automatic exposure: meters the raw stream, and gives a gain for the next frame. */
#include "aec.h"

UG_VALUES(aec_state, gain, smoothed, p98, frame);
UG_VALUES(aec_statistics, frame, state, gain, p02, p50, p98, over, under);

enum { IDLE, LIFT, CLAMP, BOTH, CUT };

typedef struct {
    int state, target;
} decision;

static void aec_row(const ug_frame *frame, const ug_step *step)
{
    const aec_words *words = frame->words;
    const ug_shape *shape = &frame->in[0];
    aec_tally *tally = step->tally;
    for (int x = 0; x < shape->width; x++) {
        const int raw = step->in[0]->plane[0][x];
        if (ug_is_green(ug_site_at(shape, x, step->y)))
            tally->greens[ug_top_byte(raw, shape->bits)]++;
        tally->over += raw >= words->over_level;
        tally->under += raw <= words->under_level;
    }
}

static int64_t pixels_of(const ug_frame *frame)
{
    return (int64_t)frame->in[0].width * frame->in[0].height;
}

static int percentile(const aec_tally *tally, int64_t greens, int percent)
{
    int bin = 0;
    int64_t cumulative = tally->greens[0];
    while (bin < 255 && 100 * cumulative < percent * greens)
        cumulative += tally->greens[++bin];
    return bin;
}

static decision decide(const ug_frame *frame, int g, int p02, int p98, int64_t over)
{
    const aec_words *words = frame->words;
    const int low = ug_max(0, p02 - ug_top_byte(words->black, frame->in[0].bits));
    const int safe = ug_min(words->max_gain, words->highlight_limit * 64 / ug_max(p98, 1));
    const int lift = ug_min(words->max_gain, words->shadow_target * 64 / ug_max(low, 1));
    const bool dark = low <= words->noise_floor;

    if (over > pixels_of(frame) >> 7)
        return (decision){CUT, ug_min(g, (3 * safe) >> 2)};
    if (p98 > words->highlight_limit)
        return (decision){dark ? BOTH : CLAMP, ug_min(g, safe)};
    if (dark)
        return (decision){LIFT, ug_max(g, ug_min(lift, safe))};
    return (decision){IDLE, g};
}

static void steer(const aec_words *words, decision wish, aec_state *state)
{
    const int target = ug_clamp(wish.target, words->min_gain, words->max_gain) << 4;
    const int s = state->smoothed, g = state->gain;
    state->smoothed = wish.state == CUT ? target : s + ((target - s) >> 2);
    state->gain = g + ug_clamp(ug_round_shift(state->smoothed, 4) - g, -words->slew, words->slew);
}

static void aec_finish(const ug_frame *frame, const void *counted, void *kept, void *statistics)
{
    const aec_words *words = frame->words;
    const aec_tally *tally = counted;
    aec_state *state = kept;
    const int64_t greens = pixels_of(frame) / 2;
    const int p02 = percentile(tally, greens, 2), p98 = percentile(tally, greens, 98);
    const decision wish = decide(frame, state->gain, p02, p98, tally->over);

    if (words->enable)
        steer(words, wish, state);
    else
        state->gain = words->gain;
    state->p98 = p98;
    state->frame = ug_next_frame(state->frame);

    *(aec_statistics *)statistics = (aec_statistics){
        .frame = state->frame,
        .state = wish.state,
        .gain = state->gain,
        .p02 = p02,
        .p50 = percentile(tally, greens, 50),
        .p98 = p98,
        .over = tally->over,
        .under = tally->under,
    };
}

UG_BLOCK(aec, .inputs = 1, .words = &aec_words_layout, .state = &aec_state_layout,
         .statistics = &aec_statistics_layout, .tally_bytes = sizeof(aec_tally),
         .finish = aec_finish);
UG_KERNEL(aec, UG_PLAIN, .row = aec_row);
