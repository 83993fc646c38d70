/* Vector passes over small items, which mark them in words of 64 bits.
 *
 * An item is small if its profit and weight are from 1 to 2^31. There is no portable version: the
 * caller's code for numbers of any size gives the same marks. A pass has at most 2^30 items. */
#ifndef KNAPFAST_SIEVE_H
#define KNAPFAST_SIEVE_H

#include <stdint.h>

#include "cpu.h"

/* The items from `begin`, a multiple of 64, up to `end`. Marks are by the items' indices. */
typedef struct {
    const int64_t *profits, *weights;
    int64_t begin, end;
} kf_stretch;

/* A small item, with the marks and the totals of those that are more efficient than it, or as
 * efficient and of a lower index. Its weight or its profit may be 0. */
typedef struct {
    int64_t weight, profit, index;
    uint64_t *marks;
    int64_t total_weight, total_profit;
} kf_edge;

typedef struct {
    /* Whether all are small, and none weighs over `heaviest`. Adds to the totals if so. */
    int (*add_up)(kf_stretch items, int64_t heaviest, int64_t *weight, int64_t *profit);
    /* Set the marks of two edges, and add to their totals. */
    void (*mark_ahead)(kf_stretch items, kf_edge *first, kf_edge *second);
    /* Mark the items with |profit * run - weight * rise| <= most, which is under 2^62. */
    void (*mark_near)(kf_stretch items, int64_t run, int64_t rise, int64_t most, uint64_t *marks);
} kf_sieve_kernels;

/* The kernels with this number, which are null if there are none or they cannot run here. */
kf_sieve_kernels kf_find_sieve_kernels(int number);

#endif
