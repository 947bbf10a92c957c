/* aec's meter, with the two counts in vectors and the histogram spread over the tally's banks. */
#include "aec.h"
#include "x86.h"

#if UG_X86

static size_t scratch_bytes(const ug_frame *frame)
{
    return frame->in[0].width * sizeof(uint16_t);
}

/* Adds 1 to the lanes where a >= b. A row has too few vectors to overflow one. */
UG_USES_AVX2 static inline __m256i count_at_least(__m256i counts, __m256i a, __m256i b)
{
    return _mm256_sub_epi16(counts, _mm256_cmpeq_epi16(a, _mm256_max_epu16(a, b)));
}

UG_USES_AVX2 static void aec_row(const ug_frame *frame, const ug_step *step)
{
    const aec_words words = *(const aec_words *)frame->words;
    const ug_shape shape = frame->in[0];
    const uint16_t *in = step->in[0]->plane[0];
    aec_tally *banks = step->tally;
    uint16_t *bins = step->scratch;

    __m256i over = _mm256_setzero_si256(), under = over;
    int x = 0;
    for (; x + UG_LANES <= shape.width; x += UG_LANES) {
        const __m256i raw = ug_load(in + x);
        over = count_at_least(over, raw, ug_splat(words.over_level));
        under = count_at_least(under, ug_splat(words.under_level), raw);
        ug_store(bins + x, ug_top_bytes(raw, shape.bits));
    }
    banks->over += ug_sum_lanes(over);
    banks->under += ug_sum_lanes(under);
    for (; x < shape.width; x++) {
        banks->over += in[x] >= words.over_level;
        banks->under += in[x] <= words.under_level;
        bins[x] = ug_top_byte(in[x], shape.bits);
    }

    /* Neighbours tend to share a bin, and in one bank each would wait for the last one's store. */
    x = ug_first_green(&shape, step->y);
    for (; x + 2 * UG_TALLY_BANKS <= shape.width; x += 2 * UG_TALLY_BANKS)
        for (int bank = 0; bank < UG_TALLY_BANKS; bank++)
            banks[bank].greens[bins[x + 2 * bank]]++;
    for (; x < shape.width; x += 2)
        banks->greens[bins[x]]++;
}

UG_KERNEL(aec, UG_AVX2, .scratch_bytes = scratch_bytes, .row = aec_row);

#endif
