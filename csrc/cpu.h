/* Which vector kernels this compiler can build, and which this processor can run.
 *
 * A kernel has a portable version, and may have one under `#ifdef KF_BUILDS_AVX2`, marked
 * KF_TARGET_AVX2, and one under `#ifdef KF_BUILDS_NEON`. This header brings their intrinsics. */
#ifndef KNAPFAST_CPU_H
#define KNAPFAST_CPU_H

enum { KF_PORTABLE, KF_AVX2, KF_NEON, KF_KERNELS };

#if (defined(__x86_64__) || defined(_M_X64)) && !defined(_M_ARM64EC)
#define KF_BUILDS_AVX2
#include <immintrin.h>

#if defined(__clang__) && defined(_MSC_VER)
/* Here immintrin.h leaves out whatever the command line has not switched on. The order matters. */
#include <smmintrin.h>
#include <avxintrin.h>
#include <avx2intrin.h>
#endif

#if defined(__GNUC__) || defined(__clang__)
#define KF_TARGET_AVX2 __attribute__((target("avx2")))

static inline void kf_ask_processor(int leaf, int answer[4]) {
    __asm__("cpuid"
            : "=a"(answer[0]), "=b"(answer[1]), "=c"(answer[2]), "=d"(answer[3])
            : "a"(leaf), "c"(0));
}

static inline int kf_saved_registers(void) {
    int low, high;
    __asm__ volatile("xgetbv" : "=a"(low), "=d"(high) : "c"(0));
    return low;
}
#else
#define KF_TARGET_AVX2
#include <intrin.h>

static inline void kf_ask_processor(int leaf, int answer[4]) { __cpuidex(answer, leaf, 0); }
static inline int kf_saved_registers(void) { return (int)_xgetbv(0); }
#endif

/* The processor must have AVX2, and the operating system must save the wide registers. */
static inline int kf_has_avx2(void) {
    int answer[4];
    const int avx_and_osxsave = 3 << 27, avx2 = 1 << 5, sse_and_avx_state = 6;
    kf_ask_processor(0, answer);
    if (answer[0] < 7) return 0;
    kf_ask_processor(1, answer);
    if ((answer[2] & avx_and_osxsave) != avx_and_osxsave) return 0;
    if ((kf_saved_registers() & sse_and_avx_state) != sse_and_avx_state) return 0;
    kf_ask_processor(7, answer);
    return (answer[1] & avx2) != 0;
}

#elif defined(__aarch64__) || defined(_M_ARM64)
#define KF_BUILDS_NEON
#include <arm_neon.h>
#endif

/* Whether kernels with this number are built and can run here. Asking is slow in a virtual
 * machine, so ask once, at import. */
static inline int kf_can_run(int number) {
#ifdef KF_BUILDS_AVX2
    if (number == KF_AVX2) return kf_has_avx2();
#endif
#ifdef KF_BUILDS_NEON
    if (number == KF_NEON) return 1; /* every ARM64 processor has it */
#endif
    return number == KF_PORTABLE;
}

#endif
