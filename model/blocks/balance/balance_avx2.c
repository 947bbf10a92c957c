/* balance in 16-bit lanes. */
#include "balance.h"
#include "x86.h"

#if UG_X86

UG_USES_AVX2 static void balance_row(const ug_frame *frame, const ug_step *step)
{
    const ug_shape shape = frame->in[0];
    const balance_site even = balance_at(frame, 0, step->y), odd = balance_at(frame, 1, step->y);
    const __m256i black = ug_splat_pair(even.black, odd.black);
    const __m256i gain = ug_splat_pair(even.gain, odd.gain);
    const uint16_t *in = step->in[0]->plane[0];
    uint16_t *out = step->out[0].plane[0];
    for (int x = 0; x < shape.width; x += UG_LANES) {
        const __m256i light = _mm256_subs_epu16(ug_load(in + x), black);
        ug_store(out + x, ug_amplify(light, gain, ug_full_scale(shape.bits)));
    }
}

UG_KERNEL(balance, UG_AVX2, .row = balance_row);

#endif
