/* demosaic in 16-bit lanes: every mean is taken at every column, and blends pick by the site. */
#include "block.h"
#include "x86.h"

#if UG_X86

enum { MAX_BITS = 14 }; /* four samples and the rounding must add up within a lane */

/* A row, one vector at a time. Neighbours come by shuffles, as loads that straddle two cache lines
 * are slower. */
typedef struct {
    __m256i left, centre, right;
    __m256i next, seam; /* `seam` is the upper half of `centre`, then the lower half of `next` */
} slider;

UG_USES_AVX2 static inline slider slide(slider from, __m256i next)
{
    const __m256i centre = from.next, seam = _mm256_permute2x128_si256(centre, next, 0x21);
    return (slider){_mm256_alignr_epi8(centre, from.seam, 14), centre,
                    _mm256_alignr_epi8(seam, centre, 2), next, seam};
}

UG_USES_AVX2 static inline __m256i mean_of_four(__m256i two, __m256i other_two)
{
    return _mm256_srli_epi16(_mm256_add_epi16(_mm256_add_epi16(two, other_two), ug_splat(2)), 2);
}

UG_USES_AVX2 static inline __m256i by_site(int first_green, __m256i at_green, __m256i elsewhere)
{
    return first_green ? _mm256_blend_epi16(elsewhere, at_green, 0xAA)
                       : _mm256_blend_epi16(elsewhere, at_green, 0x55);
}

UG_USES_AVX2 static void demosaic_row(const ug_frame *frame, const ug_step *step)
{
    const ug_shape shape = frame->in[0];
    const ug_row *window = step->in[0];
    const uint16_t *up = window[0].plane[0], *row = window[1].plane[0], *down = window[2].plane[0];
    const int first_green = ug_first_green(&shape, step->y);
    const bool red_row = ug_site_at(&shape, first_green, step->y) == UG_SITE_GR;
    uint16_t *present = step->out[0].plane[red_row ? UG_RED : UG_BLUE];
    uint16_t *absent = step->out[0].plane[red_row ? UG_BLUE : UG_RED];
    uint16_t *green = step->out[0].plane[UG_GREEN];

    slider own = {0}, upright = {0}; /* the row, and the sum of those above and below it */
    for (int x = -2 * UG_LANES; x < shape.width; x += UG_LANES) {
        const int ahead = x + UG_LANES;
        own = slide(own, ug_load(row + ahead));
        upright = slide(upright, _mm256_add_epi16(ug_load(up + ahead), ug_load(down + ahead)));
        if (x < 0)
            continue;
        const __m256i beside = _mm256_avg_epu16(own.left, own.right);
        const __m256i vertical = _mm256_avg_epu16(upright.centre, _mm256_setzero_si256());
        const __m256i cross = mean_of_four(_mm256_add_epi16(own.left, own.right), upright.centre);
        const __m256i corners = mean_of_four(upright.left, upright.right);
        ug_store(present + x, by_site(first_green, beside, own.centre));
        ug_store(green + x, by_site(first_green, own.centre, cross));
        ug_store(absent + x, by_site(first_green, vertical, corners));
    }
}

UG_KERNEL(demosaic, UG_AVX2, .max_bits = MAX_BITS, .row = demosaic_row);

#endif
