/* Fixed-point numbers in 128 bits. Every platform gives the same results. */
#ifndef KNAPFAST_FIXED_H
#define KNAPFAST_FIXED_H

#include "wide.h"

#if KF_NATIVE_WIDE
static inline uint64_t kf_top_half(kf_wide a) { return (uint64_t)((unsigned __int128)a >> 64); }
static inline kf_wide kf_join(uint64_t high, uint64_t low) {
    return (kf_wide)((unsigned __int128)high << 64 | low);
}
static inline kf_wide kf_times(kf_wide a, int64_t b) { return a * b; }
#else
static inline uint64_t kf_top_half(kf_wide a) { return a.high; }
static inline kf_wide kf_join(uint64_t high, uint64_t low) {
    kf_wide result = {low, high};
    return result;
}
/* a * b, which must fit. */
static inline kf_wide kf_times(kf_wide a, int64_t b) {
    uint64_t y = (uint64_t)b;
    return kf_join(a.high * y + kf_high_half(a.low, y) - (b < 0 ? a.low : 0), a.low * y);
}
#endif

static inline int kf_is_negative(kf_wide a) { return (int)(kf_top_half(a) >> 63); }
static inline kf_wide kf_negate(kf_wide a) { return kf_subtract(kf_join(0, 0), a); }

/* a / 2**bits rounded towards 0, for 0 <= bits < 128; at most 2**62 in magnitude. */
static inline int64_t kf_shift_down(kf_wide a, int bits) {
    kf_wide size = kf_is_negative(a) ? kf_negate(a) : a;
    uint64_t high = kf_top_half(size), low = kf_low_half(size), most = (uint64_t)1 << 62;
    if (bits >= 64) {
        low = high >> (bits - 64), high = 0;
    } else if (bits > 0) {
        low = low >> bits | high << (64 - bits), high >>= bits;
    }
    if (high || low > most) low = most;
    return kf_is_negative(a) ? -(int64_t)low : (int64_t)low;
}

/* x rounded towards 0, for |x| < 2**126. */
static inline kf_wide kf_from_double(double x) {
    double size = x < 0 ? -x : x, word = 18446744073709551616.0;
    uint64_t high = (uint64_t)(size / word);
    kf_wide result = kf_join(high, (uint64_t)(size - (double)high * word));
    return x < 0 ? kf_negate(result) : result;
}

static inline double kf_to_double(kf_wide a) {
    kf_wide size = kf_is_negative(a) ? kf_negate(a) : a;
    double x = (double)kf_top_half(size) * 18446744073709551616.0 + (double)kf_low_half(size);
    return kf_is_negative(a) ? -x : x;
}

#endif
