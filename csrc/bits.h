/* Counting and finding the set bits of a word. */
#ifndef KNAPFAST_BITS_H
#define KNAPFAST_BITS_H

#include <stdint.h>

/* In fields of 2, 4 and 8. */
static inline int kf_count_bits(uint64_t word) {
    word -= word >> 1 & 0x5555555555555555u;
    word = (word & 0x3333333333333333u) + (word >> 2 & 0x3333333333333333u);
    return (int)(((word + (word >> 4)) & 0x0f0f0f0f0f0f0f0fu) * 0x0101010101010101u >> 56);
}

/* The position of the lowest, in a word that is not 0. */
static inline int kf_lowest_bit(uint64_t word) {
#if defined(__GNUC__) && !defined(KNAPFAST_PORTABLE)
    return __builtin_ctzll(word);
#else
    return kf_count_bits(~word & (word - 1));
#endif
}

#endif
