/* One item added to Chan's table, in a portable and in vector versions that agree bit for bit. */
#ifndef KNAPFAST_LIGHTEN_H
#define KNAPFAST_LIGHTEN_H

#include <stdint.h>

#include "cpu.h"

enum { KF_SEGMENT = 64 }; /* entries: one for each bit of a word */

typedef struct {
    int64_t segment;
    uint64_t bits; /* which of its entries got strictly lighter */
} kf_change;

/* For every entry i of the segments from `begin` up to `end`, all at once:
 * weights[i] = min(weights[i], weights[i - shift] + weight). Lists the segments that changed, the
 * highest first, and returns their number. The weights must not fall as i grows, the shift is
 * positive, and every number and sum is between 0 and INT64_MAX. */
typedef int64_t (*kf_lighten_kernel)(int64_t *weights, int64_t shift, int64_t weight,
                                     int64_t begin, int64_t end, kf_change *changes);

/* The kernel with this number, or NULL if this processor cannot run it. */
kf_lighten_kernel kf_find_lighten_kernel(int number);

#endif
