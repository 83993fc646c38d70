#include "dense.h"

#include <stddef.h>

static void row_portable(int32_t *out, uint8_t *choices, const int32_t *kept,
                         const int32_t *moved, int32_t gain, int64_t groups) {
    for (int64_t group = 0; group < groups; group++, out += 8, kept += 8, moved += 8) {
        unsigned bits = 0;
        for (int i = 0; i < 8; i++) {
            int32_t stay = kept[i], move = moved[i] + gain;
            out[i] = move > stay ? move : stay;
            bits |= (unsigned)(move > stay) << i;
        }
        choices[group] = (uint8_t)bits;
    }
}

#ifdef KF_BUILDS_AVX2
KF_TARGET_AVX2
static void row_avx2(int32_t *out, uint8_t *choices, const int32_t *kept, const int32_t *moved,
                     int32_t gain, int64_t groups) {
    const __m256i gains = _mm256_set1_epi32(gain);
    for (int64_t group = 0; group < groups; group++, out += 8, kept += 8, moved += 8) {
        __m256i stay = _mm256_loadu_si256((const __m256i *)kept);
        __m256i move = _mm256_add_epi32(_mm256_loadu_si256((const __m256i *)moved), gains);
        __m256i better = _mm256_cmpgt_epi32(move, stay);
        _mm256_storeu_si256((__m256i *)out, _mm256_max_epi32(stay, move));
        choices[group] = (uint8_t)_mm256_movemask_ps(_mm256_castsi256_ps(better));
    }
}
#endif

#ifdef KF_BUILDS_NEON
static void row_neon(int32_t *out, uint8_t *choices, const int32_t *kept, const int32_t *moved,
                     int32_t gain, int64_t groups) {
    static const uint32_t places[8] = {1, 2, 4, 8, 16, 32, 64, 128};
    const uint32x4_t low_places = vld1q_u32(places), high_places = vld1q_u32(places + 4);
    const int32x4_t gains = vdupq_n_s32(gain);
    for (int64_t group = 0; group < groups; group++, out += 8, kept += 8, moved += 8) {
        int32x4_t low_stay = vld1q_s32(kept), high_stay = vld1q_s32(kept + 4);
        int32x4_t low_move = vaddq_s32(vld1q_s32(moved), gains);
        int32x4_t high_move = vaddq_s32(vld1q_s32(moved + 4), gains);
        uint32x4_t low_bits = vandq_u32(vcgtq_s32(low_move, low_stay), low_places);
        uint32x4_t high_bits = vandq_u32(vcgtq_s32(high_move, high_stay), high_places);
        vst1q_s32(out, vmaxq_s32(low_stay, low_move));
        vst1q_s32(out + 4, vmaxq_s32(high_stay, high_move));
        choices[group] = (uint8_t)vaddvq_u32(vorrq_u32(low_bits, high_bits));
    }
}
#endif

kf_row_kernel kf_find_kernel(int number) {
    if (!kf_can_run(number)) return NULL;
#ifdef KF_BUILDS_AVX2
    if (number == KF_AVX2) return row_avx2;
#endif
#ifdef KF_BUILDS_NEON
    if (number == KF_NEON) return row_neon;
#endif
    return row_portable;
}
