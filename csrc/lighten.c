/* Every version works downwards, and reads entries before writing them, so no source is yet new. */
#include "lighten.h"

#include <stddef.h>

/* The kernel `name`, given a function that lightens one segment and returns its bits. A segment is
 * skipped if not even its lightest source would help its heaviest entry. */
#define DEFINE_KERNEL(name, lighten_segment)                                                       \
    static int64_t name(int64_t *weights, int64_t shift, int64_t weight, int64_t begin,            \
                        int64_t end, kf_change *changes) {                                         \
        int64_t count = 0;                                                                         \
        for (int64_t segment = end - 1; segment >= begin; segment--) {                             \
            int64_t *entries = weights + KF_SEGMENT * segment;                                     \
            if (entries[-shift] + weight >= entries[KF_SEGMENT - 1]) continue;                     \
            changes[count].segment = segment;                                                      \
            changes[count].bits = lighten_segment(entries, shift, weight);                         \
            count += changes[count].bits != 0;                                                     \
        }                                                                                          \
        return count;                                                                              \
    }

static inline uint64_t segment_portable(int64_t *entries, int64_t shift, int64_t weight) {
    uint64_t bits = 0;
    for (int i = KF_SEGMENT - 1; i >= 0; i--) {
        int64_t stay = entries[i], move = entries[i - shift] + weight;
        entries[i] = move < stay ? move : stay;
        bits = 2 * bits + (move < stay);
    }
    return bits;
}

DEFINE_KERNEL(lighten_portable, segment_portable)

#ifdef KF_BUILDS_AVX2
#define LOAD_FOUR(entries) _mm256_loadu_si256((const __m256i *)(entries))

/* AVX2 has no 64-bit minimum, but it can choose by the sign of a difference. Most segments do not
 * change, which it takes a third as long to find out. */
KF_TARGET_AVX2
static inline uint64_t segment_avx2(int64_t *entries, int64_t shift, int64_t weight) {
    const __m256i extra = _mm256_set1_epi64x(weight);
    __m256i signs = _mm256_setzero_si256();
    uint64_t bits = 0;
    for (int i = KF_SEGMENT - 4; i >= 0; i -= 4) {
        __m256i move = _mm256_add_epi64(LOAD_FOUR(entries + i - shift), extra);
        signs = _mm256_or_si256(signs, _mm256_sub_epi64(move, LOAD_FOUR(entries + i)));
    }
    if (!_mm256_movemask_pd(_mm256_castsi256_pd(signs))) return 0;
    for (int i = KF_SEGMENT - 4; i >= 0; i -= 4) {
        __m256i stay = LOAD_FOUR(entries + i);
        __m256i move = _mm256_add_epi64(LOAD_FOUR(entries + i - shift), extra);
        __m256d lighter = _mm256_castsi256_pd(_mm256_sub_epi64(move, stay));
        __m256d least =
            _mm256_blendv_pd(_mm256_castsi256_pd(stay), _mm256_castsi256_pd(move), lighter);
        _mm256_storeu_si256((__m256i *)(entries + i), _mm256_castpd_si256(least));
        bits = bits << 4 | (uint64_t)_mm256_movemask_pd(lighter);
    }
    return bits;
}

KF_TARGET_AVX2
DEFINE_KERNEL(lighten_avx2, segment_avx2)
#endif

#ifdef KF_BUILDS_NEON
static inline uint64_t segment_neon(int64_t *entries, int64_t shift, int64_t weight) {
    static const uint64_t places[2] = {1, 2};
    const int64x2_t extra = vdupq_n_s64(weight);
    uint64x2_t bits = vdupq_n_u64(0);
    for (int i = KF_SEGMENT - 2; i >= 0; i -= 2) {
        int64x2_t stay = vld1q_s64(entries + i);
        int64x2_t move = vaddq_s64(vld1q_s64(entries + i - shift), extra);
        uint64x2_t lighter = vcltq_s64(move, stay);
        vst1q_s64(entries + i, vbslq_s64(lighter, move, stay));
        bits = vorrq_u64(vshlq_n_u64(bits, 2), vandq_u64(lighter, vld1q_u64(places)));
    }
    return vaddvq_u64(bits);
}

DEFINE_KERNEL(lighten_neon, segment_neon)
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
