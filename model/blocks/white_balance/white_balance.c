/* A gain for each site, and the loop that finds them. */
#include "by_site.h"
#include "follow.h"
#include "logarithm.h"

UG_WORDS(white_balance_words, bypass, enable, method, percentile, floor, ceiling, inertia,
         favour_gray, gain_r, gain_gr, gain_gb, gain_b);
UG_VALUES(white_balance_state, red, blue, found, frame);
UG_VALUES(white_balance_statistics, frame, gain_red, gain_green, gain_blue);

enum { GRAY_WORLD, PERCENTILE };
enum { STRIDE = 8, BINS = 256, GREEN = 64, NEAR = UG_OCTAVE / 4 };

typedef struct {
    int64_t sum[4], count[4][BINS];
} white_balance_tally;

typedef struct {
    int red, green, blue;
} gains;

/* The least is 1, so that clipped white stays white. */
static gains gains_of(const white_balance_state *state)
{
    const int red = (uint8_t)state->red, blue = (uint8_t)state->blue;
    const int lift = 8 * UG_OCTAVE - ug_min(GREEN, ug_min(red, blue));
    return (gains){ug_exp2(red + lift), ug_exp2(GREEN + lift), ug_exp2(blue + lift)};
}

static bool looks_gray(int colour, int green, int stops)
{
    const int tint = ug_log2(colour) - ug_log2(green) + stops - GREEN;
    return -NEAR <= tint && tint < NEAR;
}

static void meter(const ug_frame *frame, const ug_step *step)
{
    const white_balance_words *w = frame->words;
    const white_balance_state *state = frame->state;
    const ug_shape *shape = &frame->in[0];
    const int green_at = ug_first_green(shape, step->y), of_green = step->y >> 1 & 1;
    const int own_site = ug_site_at(shape, !green_at, step->y);
    const int stops = (uint8_t)(own_site == UG_SITE_R ? state->red : state->blue);
    const bool choosy = w->favour_gray && state->found;
    const uint16_t *in = step->in[0]->plane[0];
    white_balance_tally *tally = step->tally;
    int64_t sums[2] = {0}, *counts = tally->count[own_site ^ of_green];
    for (int x = 0; x < shape->width; x += STRIDE) {
        const int colour = in[x + !green_at], green = in[x + green_at];
        const bool any = !choosy || x / STRIDE % 16 == step->y / 2 % 16;
        const bool fit = ug_max(colour, green) >= w->floor && ug_max(colour, green) <= w->ceiling;
        const bool taken = fit & (any | looks_gray(colour, green, stops));
        const int level = ug_log2(of_green ? green : colour) - (shape->bits - 8) * UG_OCTAVE;
        sums[0] += taken * colour;
        sums[1] += taken * green;
        counts[ug_max(level, 0) / 2] += taken;
    }
    tally->sum[own_site] += sums[0];
    tally->sum[own_site ^ 1] += sums[1];
}

UG_INLINE void white_balance_row(const ug_frame *frame, const ug_step *step)
{
    const white_balance_words *w = frame->words;
    const white_balance_state *state = frame->state;
    const ug_shape shape = frame->in[0];
    const gains own = gains_of(state);
    const int by_loop[] = {own.red, own.green, own.green, own.blue};
    const int by_hand[] = {w->gain_r, w->gain_gr, w->gain_gb, w->gain_b};
    const int *chosen = w->enable && state->found ? by_loop : by_hand;
    uint16_t gain[UG_RUN];
    ug_by_site(gain, &shape, step->y, w->bypass ? UG_AT_EVERY_SITE(256) : chosen);

    const uint16_t *restrict in = step->in[0]->plane[0];
    uint16_t *restrict out = step->out[0].plane[0];
    for (int x = 0; x < shape.width; x += UG_RUN)
        for (int at = 0; at < UG_RUN; at++)
            out[x + at] = ug_amplified(in[x + at], gain[at], shape.bits);
    meter(frame, step);
}

/* Two logarithms of the site's mean or percentile, good only for differences. 0 if it saw nothing. */
static int level_of(const white_balance_words *words, const white_balance_tally *tally, int site)
{
    const int64_t sum = tally->sum[site], *counts = tally->count[site];
    const int by_mean = sum >> 32 ? ug_log2(sum >> 16) + 16 * UG_OCTAVE : ug_log2(sum);
    int64_t rank = 0;
    for (int bin = 0; bin < BINS; bin++)
        rank += counts[bin] * words->percentile;
    int bin = 0;
    for (int64_t below = counts[0]; 256 * below < rank; bin++)
        below += counts[bin + 1];
    return (words->method == PERCENTILE ? 2 * bin : by_mean) +
           (words->method == GRAY_WORLD ? by_mean : 2 * bin);
}

static int followed(const white_balance_words *words, bool found, int now, int error)
{
    const int wish = ug_clamp(GREEN + (error >> 1), 0, 255);
    return found ? ug_followed(now, wish, words->inertia) : wish;
}

static void white_balance_finish(const ug_frame *frame, const void *tally, void *kept,
                                 void *statistics)
{
    const white_balance_words *words = frame->words;
    white_balance_state *state = kept;
    const int r = level_of(words, tally, UG_SITE_R), gr = level_of(words, tally, UG_SITE_GR);
    const int b = level_of(words, tally, UG_SITE_B), gb = level_of(words, tally, UG_SITE_GB);
    if (r && gr && gb && b) {
        state->red = followed(words, state->found, (uint8_t)state->red, gr - r);
        state->blue = followed(words, state->found, (uint8_t)state->blue, gb - b);
        state->found = 1;
    }
    state->frame = ug_next_frame(state->frame);
    const gains own = gains_of(state);
    *(white_balance_statistics *)statistics =
        (white_balance_statistics){state->frame, own.red, own.green, own.blue};
}

UG_BLOCK(white_balance, .inputs = 1, .outputs = 1, .words = &white_balance_words_layout,
         .state = &white_balance_state_layout, .statistics = &white_balance_statistics_layout,
         .tally_bytes = sizeof(white_balance_tally), .finish = white_balance_finish);
UG_KERNELS(white_balance, white_balance_row);
