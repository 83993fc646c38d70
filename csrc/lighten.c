/* Every version works downwards, and reads an octet before writing it, so no source is yet new. */
#include "lighten.h"

#include <stddef.h>

static void lighten_portable(int64_t *weights, uint8_t *choices, int64_t shift, int64_t weight,
                             int64_t octets) {
    for (int64_t octet = octets - 1; octet >= 0; octet--) {
        int64_t *entries = weights + 8 * octet;
        unsigned bits = 0;
        for (int i = 7; i >= 0; i--) {
            int64_t stay = entries[i], move = entries[i - shift] + weight;
            entries[i] = move < stay ? move : stay;
            bits = 2 * bits + (move < stay);
        }
        choices[octet] = (uint8_t)bits;
    }
}

#ifdef KF_BUILDS_AVX2
/* Four entries. AVX2 has no 64-bit minimum, but it can choose by the sign of a difference. */
KF_TARGET_AVX2
static inline int lighten_four(int64_t *entries, int64_t shift, __m256i extra) {
    __m256i stay = _mm256_loadu_si256((const __m256i *)entries);
    __m256i move = _mm256_add_epi64(_mm256_loadu_si256((const __m256i *)(entries - shift)), extra);
    __m256d lighter = _mm256_castsi256_pd(_mm256_sub_epi64(move, stay));
    __m256d least = _mm256_blendv_pd(_mm256_castsi256_pd(stay), _mm256_castsi256_pd(move), lighter);
    _mm256_storeu_si256((__m256i *)entries, _mm256_castpd_si256(least));
    return _mm256_movemask_pd(lighter);
}

KF_TARGET_AVX2
static void lighten_avx2(int64_t *weights, uint8_t *choices, int64_t shift, int64_t weight,
                         int64_t octets) {
    const __m256i extra = _mm256_set1_epi64x(weight);
    for (int64_t octet = octets - 1; octet >= 0; octet--) {
        int high = lighten_four(weights + 8 * octet + 4, shift, extra);
        int low = lighten_four(weights + 8 * octet, shift, extra);
        choices[octet] = (uint8_t)(high << 4 | low);
    }
}
#endif

#ifdef KF_BUILDS_NEON
static void lighten_neon(int64_t *weights, uint8_t *choices, int64_t shift, int64_t weight,
                         int64_t octets) {
    static const uint64_t places[8] = {1, 2, 4, 8, 16, 32, 64, 128};
    const int64x2_t extra = vdupq_n_s64(weight);
    for (int64_t octet = octets - 1; octet >= 0; octet--) {
        int64_t *entries = weights + 8 * octet;
        uint64x2_t bits = vdupq_n_u64(0);
        for (int i = 6; i >= 0; i -= 2) {
            int64x2_t stay = vld1q_s64(entries + i);
            int64x2_t move = vaddq_s64(vld1q_s64(entries + i - shift), extra);
            uint64x2_t lighter = vcltq_s64(move, stay);
            vst1q_s64(entries + i, vbslq_s64(lighter, move, stay));
            bits = vorrq_u64(bits, vandq_u64(lighter, vld1q_u64(places + i)));
        }
        choices[octet] = (uint8_t)vaddvq_u64(bits);
    }
}
#endif

kf_lighten_kernel kf_find_lighten_kernel(int number) {
    if (!kf_can_run(number)) return NULL;
#ifdef KF_BUILDS_AVX2
    if (number == KF_AVX2) return lighten_avx2;
#endif
#ifdef KF_BUILDS_NEON
    if (number == KF_NEON) return lighten_neon;
#endif
    return lighten_portable;
}
