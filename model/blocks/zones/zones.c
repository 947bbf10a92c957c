/* Sums of red, green and blue in 7x7 zones, over the quads that lie within limits. */
#include "mesh.h"

enum {
    SIDE = 7,
    ZONES = SIDE * SIDE,
    ZONE = 64, /* on the scale of an axis */
    RATIO_ONE = 64,
    NO_LIMIT = 255,
};

UG_WORDS(zones_words, x_span, y_span, x_start, y_start, min_level, max_level, min_red, max_red,
         min_blue, max_blue);
UG_VALUES(zones_state, frame);
UG_VALUES(zones_statistics, frame, count[49], red[49], green[49], blue[49]);

typedef struct {
    int64_t count[ZONES], red[ZONES], green[ZONES], blue[ZONES];
} zones_tally;

/* The least sample that reaches a level on the 10-bit scale. */
static int sample_at(int level, int bits)
{
    return ((level << bits) + 1023) >> 10;
}

UG_INLINE int within(int colour, int green, int low, int high)
{
    const int spare = high == NO_LIMIT ? 1 << 30 : 0;
    return (RATIO_ONE * colour >= low * green) & (RATIO_ONE * colour <= high * green + spare);
}

/* A quad's red shares its column with the green of blue's line, and the other way round. */
UG_INLINE void add_quads(const zones_words *words, int bits, const uint16_t *red_line,
                         const uint16_t *blue_line, int red_column, int quads, zones_tally *tally,
                         int zone)
{
    const int dark = sample_at(words->min_level, bits);
    const int clipped = sample_at(words->max_level + 1, bits);
    uint32_t count = 0, reds = 0, greens = 0, blues = 0;
    for (int quad = 0; quad < quads; quad++) {
        const int red = red_line[2 * quad + red_column], gr = red_line[2 * quad + !red_column];
        const int gb = blue_line[2 * quad + red_column], blue = blue_line[2 * quad + !red_column];
        const int green = (gr + gb) >> 1, brightest = ug_max(ug_max(red, gr), ug_max(gb, blue));
        const int accepted = -((green >= dark) & (brightest < clipped) &
                               within(red, green, words->min_red, words->max_red) &
                               within(blue, green, words->min_blue, words->max_blue));
        count -= accepted;
        reds += red & accepted;
        greens += green & accepted;
        blues += blue & accepted;
    }
    tally->count[zone] += count;
    tally->red[zone] += reds;
    tally->green[zone] += greens;
    tally->blue[zone] += blues;
}

/* A quad lies where its last pixel does. */
UG_INLINE void zones_row(const ug_frame *frame, const ug_step *step)
{
    const zones_words *words = frame->words;
    const ug_shape shape = frame->in[0];
    const int down = ug_position(ug_axis_of(shape.height, words->y_span), step->y) - words->y_start;
    if (step->y % 2 == 0 || down < 0 || down >= SIDE * ZONE)
        return;

    const ug_axis across = ug_axis_of(shape.width, words->x_span);
    const uint16_t *red_line = step->in[0][shape.bayer / 2].plane[0];
    const uint16_t *blue_line = step->in[0][1 - shape.bayer / 2].plane[0];
    for (int column = 0; column < SIDE; column++) {
        const int first = ug_count_before(across, words->x_start + column * ZONE) / 2;
        const int quads = ug_count_before(across, words->x_start + (column + 1) * ZONE) / 2 - first;
        const uint16_t *reds = red_line + 2 * first, *blues = blue_line + 2 * first;
        const int zone = down / ZONE * SIDE + column;
        /* With the column a constant, the loop is vectorised. */
        if (shape.bayer % 2)
            add_quads(words, shape.bits, reds, blues, 1, quads, step->tally, zone);
        else
            add_quads(words, shape.bits, reds, blues, 0, quads, step->tally, zone);
    }
}

static ug_span zones_window(const ug_frame *frame, int port, int y)
{
    (void)frame, (void)port;
    return (ug_span){y & ~1, y};
}

static int64_t held(int64_t sum)
{
    return sum < UINT32_MAX ? sum : UINT32_MAX;
}

static void zones_finish(const ug_frame *frame, const void *counted, void *kept, void *published)
{
    (void)frame;
    const zones_tally *tally = counted;
    zones_state *state = kept;
    zones_statistics *statistics = published;
    statistics->frame = state->frame = ug_next_frame(state->frame);
    for (int zone = 0; zone < ZONES; zone++) {
        statistics->count[zone] = tally->count[zone];
        statistics->red[zone] = held(tally->red[zone]);
        statistics->green[zone] = held(tally->green[zone]);
        statistics->blue[zone] = held(tally->blue[zone]);
    }
}

UG_BLOCK(zones, .inputs = 1, .outputs = 0, .words = &zones_words_layout,
         .state = &zones_state_layout, .statistics = &zones_statistics_layout,
         .window = zones_window, .tally_bytes = sizeof(zones_tally), .finish = zones_finish);
UG_KERNELS(zones, zones_row);
