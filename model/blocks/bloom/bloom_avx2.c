/* bloom in 16-bit lanes. Column sums run on down the band, so a row reads two rows, not eleven. */
#include <string.h>

#include "bloom.h"
#include "x86.h"

#if UG_X86

/* A rounding multiply, mulhrs(a, b), is (a * b + 2^14) >> 15. It gives each rounded product of the
 * plain model exactly if the factors are first scaled to that shift; 13 bits leave the room. */
enum { MAX_BITS = 13 };

/* Two planes with slack: column sums over the window, and over all of it but the top row. */
static size_t plane_length(const ug_frame *frame)
{
    return (frame->in[0].width / UG_SLACK + 3) * UG_SLACK;
}

static size_t scratch_bytes(const ug_frame *frame)
{
    return 2 * plane_length(frame) * sizeof(uint16_t);
}

/* A shuffle that gives each lane the low byte of column `even` or `odd` of its own pair. */
UG_USES_AVX2 static inline __m256i from_pair(int even, int odd)
{
    const __m256i pair_starts =
        _mm256_set_epi16(12, 12, 8, 8, 4, 4, 0, 0, 12, 12, 8, 8, 4, 4, 0, 0);
    return _mm256_add_epi16(pair_starts, ug_splat_pair(0x8000 + 2 * even, 0x8000 + 2 * odd));
}

/* What it takes to read a row's `fill`. */
typedef struct {
    const uint16_t *samples;
    __m256i greens;
} fill_row;

UG_USES_AVX2 static inline fill_row fill_row_of(const ug_shape *shape, const ug_row *row)
{
    const int green = ug_first_green(shape, row->y);
    return (fill_row){row->plane[0], from_pair(green, green)};
}

UG_USES_AVX2 static inline __m256i fill_at(fill_row row, int x, int bits)
{
    return _mm256_shuffle_epi8(ug_top_bytes(ug_load(row.samples + x), bits), row.greens);
}

UG_USES_AVX2 static void sum_columns(const ug_shape shape, const ug_step *step, uint16_t *sums,
                                     uint16_t *carried)
{
    const ug_row *window = step->in[0];
    for (int i = 0; step->first && i < BLOOM_SIDE - 1; i++) {
        const fill_row row = fill_row_of(&shape, &window[i]);
        for (int x = 0; x < shape.width; x += UG_LANES)
            ug_store(carried + x,
                     _mm256_add_epi16(ug_load(carried + x), fill_at(row, x, shape.bits)));
    }

    const fill_row top = fill_row_of(&shape, &window[0]);
    const fill_row bottom = fill_row_of(&shape, &window[BLOOM_SIDE - 1]);
    for (int x = 0; x < shape.width; x += UG_LANES) {
        const __m256i sum = _mm256_add_epi16(ug_load(carried + x), fill_at(bottom, x, shape.bits));
        ug_store(sums + x, sum);
        ug_store(carried + x, _mm256_sub_epi16(sum, fill_at(top, x, shape.bits)));
    }
    for (int x = 1; x <= BLOOM_REACH; x++) {
        sums[-x] = sums[0];
        sums[shape.width - 1 + x] = sums[shape.width - 1];
    }
}

/* Both columns of a pair hold one sum, so eleven columns are five pairs and one column more:
 * on the left of an even column, on the right of an odd one. */
UG_USES_AVX2 static inline __m256i vsum_at(const uint16_t *sums)
{
    __m256i pairs = ug_load(sums);
    for (int offset = 2; offset < BLOOM_REACH; offset += 2)
        pairs = _mm256_add_epi16(pairs,
                                 _mm256_add_epi16(ug_load(sums - offset), ug_load(sums + offset)));
    const __m256i single =
        _mm256_blend_epi16(ug_load(sums - BLOOM_REACH), ug_load(sums + BLOOM_REACH), 0xAA);
    return _mm256_add_epi16(_mm256_add_epi16(pairs, pairs), single);
}

UG_USES_AVX2 static void bloom_row(const ug_frame *frame, const ug_step *step)
{
    const bloom_words *words = frame->words;
    const ug_shape shape = frame->in[0];
    const uint16_t *in = step->in[0][BLOOM_REACH].plane[0];
    uint16_t *out = step->out[0].plane[0];
    if (words->bypass) {
        memcpy(out, in, shape.width * sizeof *out);
        return;
    }
    uint16_t *sums = (uint16_t *)step->scratch + UG_SLACK;
    sum_columns(shape, step, sums, sums + plane_length(frame));

    const int green = ug_first_green(&shape, step->y);
    const __m256i compared =
        words->compare == BLOOM_COMPARE_GREEN ? from_pair(green, green) : from_pair(0, 1);
    const __m256i core = ug_splat(bloom_core(words));
    const __m256i inverse = ug_splat(bloom_inverse(bloom_core(words)));
    const __m256i dimmed_up_to = words->enable ? core : ug_splat(-1);
    const __m256i global = ug_splat(words->gain << 7);
    const __m256i black = ug_splat_pair(bloom_black(words, ug_site_at(&shape, 0, step->y)),
                                        bloom_black(words, ug_site_at(&shape, 1, step->y)));
    const __m256i full_scale = ug_splat(ug_full_scale(shape.bits));

    for (int x = 0; x < shape.width; x += UG_LANES) {
        const __m256i raw = ug_load(in + x), r8 = ug_top_bytes(raw, shape.bits);
        const __m256i bloom = _mm256_mulhrs_epi16(vsum_at(sums + x), ug_splat(542 / 2));
        const __m256i excess = _mm256_subs_epu16(bloom, _mm256_shuffle_epi8(r8, compared));

        /* (32 * t) >> 8. Below `core`, excess * inverse fits 16 bits. */
        const __m256i ramp = _mm256_srli_epi16(_mm256_mullo_epi16(excess, inverse), 11);
        const __m256i most = _mm256_andnot_si256(_mm256_cmpgt_epi16(core, excess), ug_splat(32));
        const __m256i dimming =
            _mm256_andnot_si256(_mm256_cmpgt_epi16(r8, dimmed_up_to), _mm256_max_epi16(ramp, most));
        const __m256i local = _mm256_sub_epi16(ug_splat(64), dimming);

        const __m256i gain = _mm256_mulhrs_epi16(global, _mm256_slli_epi16(local, 2));
        const __m256i level = _mm256_slli_epi16(_mm256_subs_epu16(raw, black), 2);
        const __m256i scaled = _mm256_mulhrs_epi16(level, _mm256_slli_epi16(gain, 7));
        ug_store(out + x, _mm256_min_epi16(scaled, full_scale));
    }
}

UG_KERNEL(bloom, UG_AVX2, .max_bits = MAX_BITS, .scratch_bytes = scratch_bytes, .row = bloom_row);

#endif
