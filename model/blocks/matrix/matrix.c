/* A 3x3 colour matrix with offsets. */
#include "block.h"

UG_WORDS(matrix_words, bypass, rr, rg, rb, gr, gg, gb, br, bg, bb, offset_r, offset_g, offset_b);

enum { WEIGHT_BITS = 14, FRACTION_BITS = 10, ONE = 1 << FRACTION_BITS };

/* The weights of red, green and blue, and the offset. */
UG_INLINE void mix(uint16_t *restrict out, const ug_row *in, const int32_t words[4], ug_shape shape)
{
    const int16_t of_red = ug_signed(words[0], WEIGHT_BITS);
    const int16_t of_green = ug_signed(words[1], WEIGHT_BITS);
    const int16_t of_blue = ug_signed(words[2], WEIGHT_BITS);
    const int offset = ug_signed(words[3], shape.bits + 1) * ONE;
    const uint16_t *restrict red = in->plane[UG_RED], *restrict green = in->plane[UG_GREEN];
    const uint16_t *restrict blue = in->plane[UG_BLUE];
    for (int x = 0; x < shape.width; x++) {
        const int sum = red[x] * of_red + green[x] * of_green + blue[x] * of_blue + offset;
        out[x] = ug_saturate(ug_round_shift(sum, FRACTION_BITS), shape.bits);
    }
}

UG_INLINE void matrix_row(const ug_frame *frame, const ug_step *step)
{
    static const int32_t identity[3][4] = {{ONE}, {0, ONE}, {0, 0, ONE}};
    const matrix_words *w = frame->words;
    const int32_t rows[3][4] = {
        {w->rr, w->rg, w->rb, w->offset_r},
        {w->gr, w->gg, w->gb, w->offset_g},
        {w->br, w->bg, w->bb, w->offset_b},
    };
    for (int colour = 0; colour < 3; colour++)
        mix(step->out[0].plane[colour], step->in[0], (w->bypass ? identity : rows)[colour],
            frame->in[0]);
}

UG_BLOCK(matrix, .inputs = 1, .outputs = 1, .words = &matrix_words_layout);
UG_KERNELS(matrix, matrix_row);
