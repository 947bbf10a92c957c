/* gamma by shuffles in the curve's first quarter, where most of a night picture lies, and by
 * gathers elsewhere. */
#include "byte_table.h"
#include "gamma.h"

#if UG_X86

static size_t scratch_bytes(const ug_frame *frame)
{
    (void)frame;
    return UG_BYTE_ENTRIES;
}

/* Even and odd samples go apart, which takes no shuffle to undo. */
UG_USES_AVX2 static inline __m256i gather(const int32_t *curve, __m256i index)
{
    const __m256i low = _mm256_and_si256(index, ug_splat_pair(0xFFFF, 0));
    const __m256i even = _mm256_i32gather_epi32(curve, low, 4);
    const __m256i odd = _mm256_i32gather_epi32(curve, _mm256_srli_epi32(index, 16), 4);
    return _mm256_or_si256(even, _mm256_slli_epi32(odd, 16));
}

UG_USES_AVX2 static void gamma_row(const ug_frame *frame, const ug_step *step)
{
    const int32_t *curve = ((const gamma_words *)frame->words)->curve;
    const ug_shape shape = frame->in[0];
    if (step->first)
        ug_slice_entries(step->scratch, curve);
    for (int colour = UG_RED; colour <= UG_BLUE; colour++) {
        const uint16_t *in = step->in[0]->plane[colour];
        uint16_t *out = step->out[0].plane[colour];
        for (int x = 0; x < shape.width; x += 2 * UG_LANES) {
            const __m256i a = ug_top_bits(ug_load(in + x), shape.bits, GAMMA_INDEX_BITS);
            const __m256i b = ug_top_bits(ug_load(in + x + UG_LANES), shape.bits, GAMMA_INDEX_BITS);
            if (_mm256_testz_si256(_mm256_or_si256(a, b), ug_splat(-UG_BYTE_ENTRIES))) {
                ug_look_up_slices(out + x, a, b, step->scratch);
            } else {
                ug_store(out + x, gather(curve, a));
                ug_store(out + x + UG_LANES, gather(curve, b));
            }
        }
    }
}

UG_KERNEL(gamma, UG_AVX2, .scratch_bytes = scratch_bytes, .row = gamma_row);

#endif
