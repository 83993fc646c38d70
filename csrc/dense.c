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

#if defined(__x86_64__) || (defined(_M_X64) && !defined(_M_ARM64EC))
#define HAS_AVX2_KERNEL
#include <immintrin.h>
#ifdef _MSC_VER
#include <intrin.h>
#else
#include <cpuid.h>
#endif

#if defined(__GNUC__) || defined(__clang__)
#define TARGET(features) __attribute__((target(features)))
#else
#define TARGET(features)
#endif

static void ask_processor(int leaf, int registers[4]) {
#ifdef _MSC_VER
    __cpuidex(registers, leaf, 0);
#else
    __cpuid_count(leaf, 0, registers[0], registers[1], registers[2], registers[3]);
#endif
}

/* The processor must have AVX2, and the operating system must save the wide registers. */
TARGET("xsave") static int can_run_avx2(void) {
    int registers[4];
    const int avx_and_osxsave = 3 << 27, avx2 = 1 << 5, sse_and_avx_state = 6;
    ask_processor(0, registers);
    if (registers[0] < 7) return 0;
    ask_processor(1, registers);
    if ((registers[2] & avx_and_osxsave) != avx_and_osxsave) return 0;
    if (((int)_xgetbv(0) & sse_and_avx_state) != sse_and_avx_state) return 0;
    ask_processor(7, registers);
    return (registers[1] & avx2) != 0;
}

TARGET("avx2")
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

#if defined(__aarch64__) || defined(_M_ARM64)
#define HAS_NEON_KERNEL
#include <arm_neon.h>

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
#ifdef HAS_AVX2_KERNEL
    if (number == KF_AVX2 && can_run_avx2()) return row_avx2;
#endif
#ifdef HAS_NEON_KERNEL
    if (number == KF_NEON) return row_neon; /* every ARM64 processor has it */
#endif
    return number == KF_PORTABLE ? row_portable : NULL;
}
