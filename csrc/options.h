/* Scans of groups of small numbers, in a portable and a vector version that agree bit for bit.
 *
 * An option's height is profit * run - weight * rise. All four must fit in 32 bits with their
 * signs, and height * 2^shift in 62 bits, where 2^shift is at least the size of any group. */
#ifndef KNAPFAST_OPTIONS_H
#define KNAPFAST_OPTIONS_H

#include <stdint.h>

#include "cpu.h"

typedef struct {
    const int64_t *profits, *weights;
    const int64_t *groups; /* four numbers for each, of which the first two are its begin and end */
    int64_t run, rise;
    int shift;
} kf_scan;

typedef struct {
    /* For each group g among the numbers, set best[g] to the first of its highest options. */
    void (*highest)(const kf_scan *scan, const int64_t *numbers, int64_t count, int64_t *best);
    /* The first group g from `first` on in which an option other than bases[g] is at most `margin`
     * lower than it, or `end` if there is none before that. The margin is under 2^62. */
    int64_t (*contested)(const kf_scan *scan, const int64_t *bases, int64_t first, int64_t end,
                         int64_t margin);
} kf_scan_kernels;

/* The kernels with this number if this processor can run them, or else the portable ones. */
kf_scan_kernels kf_find_scan_kernels(int number);

#endif
