#include "sieve.h"

#ifdef KF_BUILDS_AVX2
/* Each kernel takes four items at a time, and the last few one by one. */

KF_TARGET_AVX2
static inline __m256i four_from(const int64_t *numbers) {
    return _mm256_loadu_si256((const __m256i *)numbers);
}

KF_TARGET_AVX2
static inline int64_t sum_of(__m256i four) {
    __m128i two = _mm_add_epi64(_mm256_castsi256_si128(four), _mm256_extracti128_si256(four, 1));
    return _mm_cvtsi128_si64(_mm_add_epi64(two, _mm_unpackhi_epi64(two, two)));
}

KF_TARGET_AVX2
static inline uint64_t signs_of(__m256i four) {
    return (uint64_t)_mm256_movemask_pd(_mm256_castsi256_pd(four));
}

KF_TARGET_AVX2
static int add_up_avx2(kf_stretch items, int64_t heaviest, int64_t *weight, int64_t *profit) {
    const int64_t most = (int64_t)1 << 31, limit = heaviest < most ? heaviest : most;
    const __m256i one = _mm256_set1_epi64x(1), limits = _mm256_set1_epi64x(limit);
    __m256i bits = _mm256_setzero_si256(), weights = bits, profits = bits;
    int64_t k = items.begin;
    for (; k + 4 <= items.end; k += 4) {
        __m256i w = four_from(items.weights + k), p = four_from(items.profits + k);
        __m256i both = _mm256_or_si256(_mm256_sub_epi64(w, one), _mm256_sub_epi64(p, one));
        bits = _mm256_or_si256(bits, _mm256_or_si256(both, _mm256_sub_epi64(limits, w)));
        weights = _mm256_add_epi64(weights, w), profits = _mm256_add_epi64(profits, p);
    }
    if (!_mm256_testz_si256(bits, _mm256_set1_epi64x(-most))) return 0;
    *weight += sum_of(weights), *profit += sum_of(profits);
    for (; k < items.end; k++) {
        int64_t w = items.weights[k], p = items.profits[k];
        if (w < 1 || w > limit || p < 1 || p > most) return 0;
        *weight += w, *profit += p;
    }
    return 1;
}

typedef struct {
    __m256i weight, profit, index, total_weight, total_profit;
} wide_edge;

KF_TARGET_AVX2
static inline wide_edge widened(const kf_edge *edge) {
    wide_edge wide = {_mm256_set1_epi64x(edge->weight), _mm256_set1_epi64x(edge->profit),
                      _mm256_set1_epi64x(edge->index), _mm256_setzero_si256(),
                      _mm256_setzero_si256()};
    return wide;
}

KF_TARGET_AVX2
static inline uint64_t four_ahead(wide_edge *edge, __m256i w, __m256i p, __m256i indices) {
    __m256i ours = _mm256_sub_epi64(_mm256_mul_epu32(p, edge->weight),
                                    _mm256_cmpgt_epi64(edge->index, indices));
    __m256i ahead = _mm256_cmpgt_epi64(ours, _mm256_mul_epu32(w, edge->profit));
    edge->total_weight = _mm256_add_epi64(edge->total_weight, _mm256_and_si256(ahead, w));
    edge->total_profit = _mm256_add_epi64(edge->total_profit, _mm256_and_si256(ahead, p));
    return signs_of(ahead);
}

KF_TARGET_AVX2
static inline void finish_edge(kf_stretch items, const wide_edge *wide, kf_edge *edge) {
    edge->total_weight += sum_of(wide->total_weight);
    edge->total_profit += sum_of(wide->total_profit);
    for (int64_t k = items.end & ~(int64_t)3; k < items.end; k++) {
        int64_t w = items.weights[k], p = items.profits[k];
        if (p * edge->weight + (k < edge->index) <= w * edge->profit) continue;
        edge->marks[k / 64] |= (uint64_t)1 << k % 64;
        edge->total_weight += w, edge->total_profit += p;
    }
}

/* The last four of a word's items that the vectors take. Words are filled from the top. */
static inline int64_t last_four(kf_stretch items, int64_t begin) {
    return (begin + 64 <= items.end ? begin + 64 : items.end & ~(int64_t)3) - 4;
}

KF_TARGET_AVX2
static void mark_ahead_avx2(kf_stretch items, kf_edge *first, kf_edge *second) {
    wide_edge one = widened(first), other = widened(second);
    for (int64_t begin = items.begin; begin < items.end; begin += 64) {
        int64_t k = last_four(items, begin);
        __m256i indices = _mm256_add_epi64(_mm256_set1_epi64x(k), _mm256_set_epi64x(3, 2, 1, 0));
        uint64_t ones = 0, others = 0;
        for (; k >= begin; k -= 4) {
            __m256i w = four_from(items.weights + k), p = four_from(items.profits + k);
            ones = ones << 4 | four_ahead(&one, w, p, indices);
            others = others << 4 | four_ahead(&other, w, p, indices);
            indices = _mm256_sub_epi64(indices, _mm256_set1_epi64x(4));
        }
        first->marks[begin / 64] = ones, second->marks[begin / 64] = others;
    }
    finish_edge(items, &one, first);
    finish_edge(items, &other, second);
}

KF_TARGET_AVX2
static void mark_near_avx2(kf_stretch items, int64_t run, int64_t rise, int64_t most,
                           uint64_t *marks) {
    const __m256i runs = _mm256_set1_epi64x(run), rises = _mm256_set1_epi64x(rise);
    const __m256i mosts = _mm256_set1_epi64x(most);
    for (int64_t begin = items.begin; begin < items.end; begin += 64) {
        uint64_t close = 0;
        for (int64_t k = last_four(items, begin); k >= begin; k -= 4) {
            __m256i h = _mm256_sub_epi64(_mm256_mul_epu32(four_from(items.profits + k), runs),
                                         _mm256_mul_epu32(four_from(items.weights + k), rises));
            __m256i off = _mm256_or_si256(_mm256_sub_epi64(mosts, h), _mm256_add_epi64(mosts, h));
            close = close << 4 | (signs_of(off) ^ 15);
        }
        marks[begin / 64] = close;
    }
    for (int64_t k = items.end & ~(int64_t)3; k < items.end; k++) {
        int64_t h = items.profits[k] * run - items.weights[k] * rise;
        marks[k / 64] |= (uint64_t)(-most <= h && h <= most) << k % 64;
    }
}
#endif

kf_sieve_kernels kf_find_sieve_kernels(int number) {
    kf_sieve_kernels kernels = {0, 0, 0};
#ifdef KF_BUILDS_AVX2
    if (number == KF_AVX2 && kf_can_run(number)) {
        kernels.add_up = add_up_avx2;
        kernels.mark_ahead = mark_ahead_avx2;
        kernels.mark_near = mark_near_avx2;
    }
#else
    (void)number;
#endif
    return kernels;
}
