/* Fewer bits, by rounding or with a dither. */
#include "block.h"

UG_WORDS(quantise_words, bypass, method);

enum { ROUND, ORDERED, FLOYD_STEINBERG };
enum { FRACTION_BITS = 8, HALF = 128, RUN = 32 };

/* The sample in output codes, with FRACTION_BITS more. Full scale stays full scale. */
UG_INLINE int in_codes(int sample, int from, int to)
{
    return (sample - (sample >> to)) << (FRACTION_BITS - (from - to));
}

/* Bayer's matrix of 8x8. */
static int threshold(int x, int y)
{
    int rank = 0;
    for (int bit = 0; bit < 3; bit++)
        rank = rank << 2 | ((x ^ y) >> bit & 1) << 1 | (y >> bit & 1);
    return 4 * rank + 2;
}

static bool diffuses(const ug_frame *frame)
{
    const quantise_words *words = frame->words;
    return !words->bypass && words->method == FLOYD_STEINBERG;
}

/* A row of errors for each channel, with a zero after it. */
static size_t quantise_scratch_bytes(const ug_frame *frame)
{
    return (size_t)frame->in[0].channels * (frame->in[0].width + 1);
}

static void diffuse(uint16_t *out, const uint16_t *in, int8_t *errors, const ug_frame *frame)
{
    for (int x = 0, left = 0, above_left = 0; x < frame->in[0].width; x++) {
        const int passed = 7 * left + above_left + 5 * errors[x] + 3 * errors[x + 1];
        const int wanted =
            in_codes(in[x], frame->in[0].bits, frame->out[0].bits) + ug_round_shift(passed, 4);
        out[x] = ug_round_shift(wanted, FRACTION_BITS);
        above_left = errors[x];
        errors[x] = left = wanted - (out[x] << FRACTION_BITS);
    }
}

UG_INLINE void quantise_row(const ug_frame *frame, const ug_step *step)
{
    const quantise_words *words = frame->words;
    const int width = frame->in[0].width, from = frame->in[0].bits, to = frame->out[0].bits;
    int nudge[RUN];
    for (int x = 0; x < RUN; x++)
        nudge[x] = words->method == ORDERED ? threshold(x, step->y) : HALF;

    for (int channel = 0; channel < frame->in[0].channels; channel++) {
        const uint16_t *restrict in = step->in[0]->plane[channel];
        uint16_t *restrict out = step->out[0].plane[channel];
        if (words->bypass)
            for (int x = 0; x < width; x++)
                out[x] = in[x] >> (from - to);
        else if (diffuses(frame))
            diffuse(out, in, (int8_t *)step->scratch + channel * (width + 1), frame);
        else
            for (int x = 0; x < width; x += RUN)
                for (int at = 0; at < RUN; at++)
                    out[x + at] = (in_codes(in[x + at], from, to) + nudge[at]) >> FRACTION_BITS;
    }
}

UG_BLOCK(quantise, .inputs = 1, .outputs = 1, .words = &quantise_words_layout,
         .from_top = diffuses);
UG_KERNELS(quantise, quantise_row, .scratch_bytes = quantise_scratch_bytes);
