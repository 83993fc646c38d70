/* Exact 128-bit products of 64-bit integers. Define KNAPFAST_PORTABLE to force plain C99. */
#ifndef KNAPFAST_WIDE_H
#define KNAPFAST_WIDE_H

#include <stdint.h>

#if defined(__SIZEOF_INT128__) && !defined(KNAPFAST_PORTABLE) && !defined(_MSC_VER)
#define KF_NATIVE_WIDE 1
#else
#define KF_NATIVE_WIDE 0
#endif

#if KF_NATIVE_WIDE

typedef __int128 kf_wide;

static inline kf_wide kf_product(int64_t a, int64_t b) { return (kf_wide)a * b; }
static inline kf_wide kf_add(kf_wide a, kf_wide b) { return a + b; }
static inline kf_wide kf_subtract(kf_wide a, kf_wide b) { return a - b; }
static inline int kf_less(kf_wide a, kf_wide b) { return a < b; }
static inline uint64_t kf_low_half(kf_wide a) { return (uint64_t)a; }

/* floor(a / d) for a >= 0 and d > 0, or INT64_MAX if that is smaller. */
static inline int64_t kf_quotient(kf_wide a, int64_t d) {
    if (a >> 63 >= d) return INT64_MAX;
    if ((a | d) >> 32 == 0) return (uint32_t)a / (uint32_t)d; /* much the faster on older x86 */
    if (a >> 64 == 0) return (int64_t)((uint64_t)a / (uint64_t)d);
    return (int64_t)((unsigned __int128)a / (uint64_t)d);
}

#else

#if defined(_MSC_VER) && !defined(KNAPFAST_PORTABLE)
#include <intrin.h>
#endif

/* Two's complement. */
typedef struct { uint64_t low, high; } kf_wide;

static inline uint64_t kf_high_half(uint64_t a, uint64_t b) {
#if defined(_MSC_VER) && (defined(_M_X64) || defined(_M_ARM64)) && !defined(KNAPFAST_PORTABLE)
    return __umulh(a, b);
#else
    uint64_t a0 = (uint32_t)a, a1 = a >> 32, b0 = (uint32_t)b, b1 = b >> 32;
    uint64_t first = a1 * b0 + (a0 * b0 >> 32), second = a0 * b1 + (uint32_t)first;
    return a1 * b1 + (first >> 32) + (second >> 32);
#endif
}

static inline kf_wide kf_product(int64_t a, int64_t b) {
    uint64_t x = (uint64_t)a, y = (uint64_t)b;
    kf_wide result = {x * y, kf_high_half(x, y) - (a < 0 ? y : 0) - (b < 0 ? x : 0)};
    return result;
}

static inline kf_wide kf_add(kf_wide a, kf_wide b) {
    kf_wide result = {a.low + b.low, a.high + b.high + (a.low + b.low < a.low)};
    return result;
}

static inline kf_wide kf_subtract(kf_wide a, kf_wide b) {
    kf_wide result = {a.low - b.low, a.high - b.high - (a.low < b.low)};
    return result;
}

static inline int kf_less(kf_wide a, kf_wide b) {
    return a.high == b.high ? a.low < b.low : (int64_t)a.high < (int64_t)b.high;
}

static inline uint64_t kf_low_half(kf_wide a) { return a.low; }

static inline int64_t kf_quotient(kf_wide a, int64_t d) {
    uint64_t divisor = (uint64_t)d, rest = a.high << 1 | a.low >> 63, quotient = 0;
    if (rest >= divisor) return INT64_MAX;
    if (a.high == 0) return (int64_t)(a.low / divisor);
    for (int bit = 62; bit >= 0; bit--) {
        rest = rest << 1 | (a.low >> bit & 1);
        quotient = quotient << 1 | (rest >= divisor);
        if (rest >= divisor) rest -= divisor;
    }
    return (int64_t)quotient;
}

#endif

/* Whether a * b < c * d. */
static inline int kf_product_less(int64_t a, int64_t b, int64_t c, int64_t d) {
    return kf_less(kf_product(a, b), kf_product(c, d));
}

/* floor(a * b / d) and ceil(a * b / d) for a, b >= 0 and d > 0, at most INT64_MAX. */
static inline int64_t kf_scale_down(int64_t a, int64_t b, int64_t d) {
    return kf_quotient(kf_product(a, b), d);
}

static inline int64_t kf_scale_up(int64_t a, int64_t b, int64_t d) {
    return kf_quotient(kf_add(kf_product(a, b), kf_product(d - 1, 1)), d);
}

#endif
