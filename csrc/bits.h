/* The position of the lowest set bit of a word that is not 0. */
#ifndef KNAPFAST_BITS_H
#define KNAPFAST_BITS_H

#include <stdint.h>

static inline int kf_lowest_bit(uint64_t word) {
#if defined(__GNUC__) && !defined(KNAPFAST_PORTABLE)
    return __builtin_ctzll(word);
#else
    /* Count the bits under it, in fields of 2, 4 and 8. */
    word = ~word & (word - 1);
    word -= word >> 1 & 0x5555555555555555u;
    word = (word & 0x3333333333333333u) + (word >> 2 & 0x3333333333333333u);
    return (int)(((word + (word >> 4)) & 0x0f0f0f0f0f0f0f0fu) * 0x0101010101010101u >> 56);
#endif
}

#endif
