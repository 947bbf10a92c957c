/* gamma by gathers. Even and odd samples go apart, which takes no shuffle to undo. */
#include "gamma.h"
#include "x86.h"

#if UG_X86

UG_USES_AVX2 static void gamma_row(const ug_frame *frame, const ug_step *step)
{
    const int32_t *curve = ((const gamma_words *)frame->words)->curve;
    const ug_shape shape = frame->in[0];
    for (int colour = UG_RED; colour <= UG_BLUE; colour++) {
        const uint16_t *in = step->in[0]->plane[colour];
        uint16_t *out = step->out[0].plane[colour];
        for (int x = 0; x < shape.width; x += UG_LANES) {
            const __m256i index = ug_top_bits(ug_load(in + x), shape.bits, GAMMA_INDEX_BITS);
            const __m256i low = _mm256_and_si256(index, ug_splat_pair(0xFFFF, 0));
            const __m256i even = _mm256_i32gather_epi32(curve, low, 4);
            const __m256i odd = _mm256_i32gather_epi32(curve, _mm256_srli_epi32(index, 16), 4);
            ug_store(out + x, _mm256_or_si256(even, _mm256_slli_epi32(odd, 16)));
        }
    }
}

UG_KERNEL(gamma, UG_AVX2, .row = gamma_row);

#endif
