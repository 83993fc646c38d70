/* Checks csrc/ against its definitions without Python, so that it can be cross-compiled. */
#include <stdio.h>
#include <stdlib.h>

#include "clock.h"
#include "pages.h"
#include "fixed.h"
#include "lighten.h"
#include "wide.h"

#define REQUIRE(holds) ((holds) ? (void)0 : (printf("failed: %s\n", #holds), exit(1)))

enum { GROUPS = 37, CELLS = 8 * GROUPS };

/* A pseudo-random number of 1 to `most_bits` bits. */
static int64_t draw(int most_bits) {
    static uint64_t state = 1;
    int bits;
    state = state * 6364136223846793005u + 1442695040888963407u;
    bits = 1 + (int)(state >> 33) % most_bits;
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (int64_t)(state >> (64 - bits));
}

static int64_t clamped(__int128 value) { return value > INT64_MAX ? INT64_MAX : (int64_t)value; }

static void check_arithmetic(void) {
    int64_t a = draw(63), b = draw(63), c = draw(63), d = draw(63) | 1;
    __int128 product = (__int128)a * b;
    REQUIRE(kf_scale_down(a, b, d) == clamped(product / d));
    REQUIRE(kf_scale_up(a, b, d) == clamped((product + d - 1) / d));
    a = draw(1) ? a : -a;
    d = draw(1) ? d : -d;
    REQUIRE(kf_product_less(a, b, c, d) == ((__int128)a * b < (__int128)c * d));
    REQUIRE(kf_less(kf_subtract(kf_product(a, b), kf_product(c, d)), kf_product(b, d)) ==
            ((__int128)a * b - (__int128)c * d < (__int128)b * d));
}

static __int128 native(kf_wide a) {
    return (__int128)((unsigned __int128)kf_top_half(a) << 64 | kf_low_half(a));
}

static void check_fixed_point(void) {
    int64_t a = draw(1) ? draw(42) : -draw(42), b = draw(42), c = draw(1) ? draw(42) : -draw(42);
    int bits = (int)draw(7) % 127;
    kf_wide wide = kf_times(kf_product(a, b), c);
    __int128 exact = (__int128)a * b * c, most = (__int128)1 << 62;
    __int128 shifted = exact / ((__int128)1 << bits);
    REQUIRE(native(wide) == exact);
    REQUIRE(kf_shift_down(wide, bits) == (shifted > most ? most : shifted < -most ? -most : shifted));
    REQUIRE(native(kf_from_double((double)exact / 8)) == (__int128)((double)exact / 8));
    REQUIRE(kf_to_double(kf_from_double((double)exact)) == (double)exact);
}

static void check_lighten(kf_lighten_kernel kernel) {
    enum { MARGIN = 128, SEGMENTS = 5, ENTRIES = MARGIN + SEGMENTS * KF_SEGMENT };
    int64_t before[ENTRIES] = {0}, after[ENTRIES] = {0};
    kf_change changes[SEGMENTS];
    int64_t end = draw(10) % (SEGMENTS + 1), shift = 1 + draw(7), weight = shift * draw(52);
    for (int i = 1; i < ENTRIES; i++) before[i] = after[i] = before[i - 1] + draw(52);
    int64_t count = kernel(after + MARGIN, shift, weight, 0, end, changes), listed = 0;
    for (int64_t segment = end - 1; segment >= 0; segment--) {
        uint64_t bits = 0;
        for (int k = 0; k < KF_SEGMENT; k++) {
            int64_t i = MARGIN + KF_SEGMENT * segment + k, move = before[i - shift] + weight;
            REQUIRE(after[i] == (move < before[i] ? move : before[i]));
            bits |= (uint64_t)(move < before[i]) << k;
        }
        if (!bits) continue;
        REQUIRE(listed < count && changes[listed].segment == segment);
        REQUIRE(changes[listed++].bits == bits);
    }
    REQUIRE(listed == count);
}

int main(void) {
    const char *names[KF_KERNELS] = {"portable", "AVX2", "NEON"};
    double began = kf_seconds();
    for (int round = 0; round < 1000000; round++) check_arithmetic();
    for (int round = 0; round < 200000; round++) check_fixed_point();
    printf("right: %s arithmetic", KF_NATIVE_WIDE ? "native" : "portable");
    for (int number = 0; number < KF_KERNELS; number++) {
        if (!kf_can_run(number)) continue;
        for (int round = 0; round < 2000; round++) check_lighten(kf_find_lighten_kernel(number));
        printf(", %s kernel", names[number]);
    }
    printf("\n");
    REQUIRE(kf_seconds() > began);
    return 0;
}
