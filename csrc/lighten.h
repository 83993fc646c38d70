/* One item added to Chan's table, in a portable and in vector versions that agree bit for bit. */
#ifndef KNAPFAST_LIGHTEN_H
#define KNAPFAST_LIGHTEN_H

#include <stdint.h>

#include "cpu.h"

/* For all i < 8 * octets at once: weights[i] = min(weights[i], weights[i - shift] + weight), and
 * bit i % 8 of choices[i / 8] says whether the second is strictly less. The shift is positive, and
 * every number and sum is between 0 and INT64_MAX. */
typedef void (*kf_lighten_kernel)(int64_t *weights, uint8_t *choices, int64_t shift,
                                  int64_t weight, int64_t octets);

/* The kernel with this number, or NULL if this processor cannot run it. */
kf_lighten_kernel kf_find_lighten_kernel(int number);

#endif
