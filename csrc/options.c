#include "options.h"

static inline int64_t height_of(const kf_scan *scan, int64_t option) {
    return scan->profits[option] * scan->run - scan->weights[option] * scan->rise;
}

/* A key is a height with the distance to the group's last option in its low bits. */
static inline int64_t option_of(const kf_scan *scan, int64_t end, int64_t key) {
    return end - 1 - (key & (((int64_t)1 << scan->shift) - 1));
}

static inline int64_t highest_in(const kf_scan *scan, int64_t begin, int64_t end) {
    const int64_t run = scan->run << scan->shift, rise = scan->rise << scan->shift;
    int64_t top = INT64_MIN;
    for (int64_t k = begin; k < end; k++) {
        int64_t key = scan->profits[k] * run - scan->weights[k] * rise + (end - 1 - k);
        top = key > top ? key : top;
    }
    return option_of(scan, end, top);
}

static inline int64_t count_over(const kf_scan *scan, int64_t begin, int64_t end, int64_t level) {
    int64_t count = 0;
    for (int64_t k = begin; k < end; k++) count += height_of(scan, k) > level;
    return count;
}

static void highest_portable(const kf_scan *shared, const int64_t *numbers, int64_t count,
                             int64_t *best) {
    const kf_scan scan = *shared; /* so that the stores do not force reloads */
    for (int64_t i = 0; i < count; i++) {
        const int64_t *group = scan.groups + 4 * numbers[i];
        best[numbers[i]] = highest_in(&scan, group[0], group[1]);
    }
}

static int64_t contested_portable(const kf_scan *scan, const int64_t *bases, int64_t first,
                                  int64_t end, int64_t margin) {
    for (; first < end; first++) {
        const int64_t *group = scan->groups + 4 * first;
        if (count_over(scan, group[0], group[1], height_of(scan, bases[first]) - margin - 1) > 1)
            break;
    }
    return first;
}

#ifdef KF_BUILDS_AVX2
/* A group's last four options are read together, even if some have been read before. */

KF_TARGET_AVX2
static inline __m256i heights_from(const kf_scan *scan, int64_t option) {
    __m256i profits = _mm256_loadu_si256((const __m256i *)(scan->profits + option));
    __m256i weights = _mm256_loadu_si256((const __m256i *)(scan->weights + option));
    return _mm256_sub_epi64(_mm256_mul_epi32(profits, _mm256_set1_epi64x(scan->run)),
                            _mm256_mul_epi32(weights, _mm256_set1_epi64x(scan->rise)));
}

KF_TARGET_AVX2
static inline __m256i keys_from(const kf_scan *scan, int64_t option, __m256i distances) {
    __m256i shift = _mm256_set1_epi64x(scan->shift);
    return _mm256_add_epi64(_mm256_sllv_epi64(heights_from(scan, option), shift), distances);
}

/* AVX2 has no maximum of 64-bit integers. But keys raised by 2^62 are the bits of normal positive
 * doubles, which are in the same order. */
KF_TARGET_AVX2
static inline __m256i larger(__m256i a, __m256i b) {
    return _mm256_castpd_si256(_mm256_max_pd(_mm256_castsi256_pd(a), _mm256_castsi256_pd(b)));
}

KF_TARGET_AVX2
static inline int64_t highest_in_avx2(const kf_scan *scan, int64_t begin, int64_t end) {
    const __m256i four = _mm256_set1_epi64x(4);
    const int64_t raised = (int64_t)1 << 62;
    __m256i distances = _mm256_set_epi64x(raised, raised + 1, raised + 2, raised + 3);
    __m256i top = keys_from(scan, end - 4, distances);
    __m256i other = keys_from(scan, begin,
                              _mm256_add_epi64(distances, _mm256_set1_epi64x(end - 4 - begin)));
    for (int64_t k = end - 8; k > begin; k -= 4) { /* two chains of maxima take turns */
        distances = _mm256_add_epi64(distances, four);
        __m256i next = larger(other, keys_from(scan, k, distances));
        other = top, top = next;
    }
    top = larger(top, other);
    top = larger(top, _mm256_permute4x64_epi64(top, 0x4e));
    top = larger(top, _mm256_shuffle_epi32(top, 0x4e));
    return option_of(scan, end, _mm_cvtsi128_si64(_mm256_castsi256_si128(top)));
}

KF_TARGET_AVX2
static void highest_avx2(const kf_scan *shared, const int64_t *numbers, int64_t count,
                         int64_t *best) {
    const kf_scan scan = *shared;
    for (int64_t i = 0; i < count; i++) {
        int64_t begin = scan.groups[4 * numbers[i]], end = scan.groups[4 * numbers[i] + 1];
        best[numbers[i]] =
            end - begin < 4 ? highest_in(&scan, begin, end) : highest_in_avx2(&scan, begin, end);
    }
}

KF_TARGET_AVX2
static inline int64_t count_over_avx2(const kf_scan *scan, int64_t begin, int64_t end,
                                      int64_t level) {
    const __m256i levels = _mm256_set1_epi64x(level);
    __m256i unread = _mm256_cmpgt_epi64(_mm256_set1_epi64x((end - begin) & 3),
                                        _mm256_set_epi64x(0, 1, 2, 3));
    __m256i sum = _mm256_and_si256(unread, _mm256_cmpgt_epi64(heights_from(scan, end - 4), levels));
    for (int64_t k = begin; k + 4 <= end; k += 4)
        sum = _mm256_add_epi64(sum, _mm256_cmpgt_epi64(heights_from(scan, k), levels));
    __m128i half = _mm_add_epi64(_mm256_castsi256_si128(sum), _mm256_extracti128_si256(sum, 1));
    return -_mm_cvtsi128_si64(_mm_add_epi64(half, _mm_unpackhi_epi64(half, half)));
}

KF_TARGET_AVX2
static int64_t contested_avx2(const kf_scan *scan, const int64_t *bases, int64_t first, int64_t end,
                              int64_t margin) {
    for (; first < end; first++) {
        int64_t from = scan->groups[4 * first], to = scan->groups[4 * first + 1];
        int64_t level = height_of(scan, bases[first]) - margin - 1;
        if ((to - from < 4 ? count_over(scan, from, to, level)
                           : count_over_avx2(scan, from, to, level)) > 1)
            break;
    }
    return first;
}
#endif

kf_scan_kernels kf_find_scan_kernels(int number) {
    kf_scan_kernels kernels = {highest_portable, contested_portable};
#ifdef KF_BUILDS_AVX2
    if (number == KF_AVX2 && kf_can_run(number))
        kernels.highest = highest_avx2, kernels.contested = contested_avx2;
#else
    (void)number;
#endif
    return kernels;
}
