/* exposure's gain and shoulder in 16-bit lanes. */
#include "exposure.h"
#include "x86.h"

#if UG_X86

UG_USES_AVX2 static void exposure_row(const ug_frame *frame, const ug_step *step)
{
    const ug_shape shape = frame->in[0];
    const uint16_t *in = step->in[0]->plane[0];
    uint16_t *out = step->out[0].plane[0];
    const __m256i gain = ug_splat(exposure_applied(frame)), half = ug_splat(1 << (shape.bits - 1));
    for (int x = 0; x < shape.width; x += UG_LANES) {
        const __m256i light = ug_load(in + x);
        const __m256i shoulder = _mm256_add_epi16(half, _mm256_srli_epi16(light, 1));
        const __m256i lifted = ug_amplify(light, gain, ug_full_scale(shape.bits));
        ug_store(out + x, _mm256_min_epu16(lifted, shoulder));
    }
    exposure_meter(frame, step);
}

UG_KERNEL(exposure, UG_AVX2, .scratch_bytes = exposure_scratch_bytes, .row = exposure_row);

#endif
