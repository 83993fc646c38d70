/* One row of the dense table, in a portable and in vector versions that agree bit for bit. */
#ifndef KNAPFAST_DENSE_H
#define KNAPFAST_DENSE_H

#include <stdint.h>

#include "cpu.h"

/* For i < 8 * groups: out[i] = max(kept[i], moved[i] + gain), and bit i % 8 of choices[i / 8]
 * says whether the second is strictly larger. The sums must not overflow. */
typedef void (*kf_row_kernel)(int32_t *out, uint8_t *choices, const int32_t *kept,
                              const int32_t *moved, int32_t gain, int64_t groups);

/* The kernel with this number, or NULL if this processor cannot run it. */
kf_row_kernel kf_find_kernel(int number);

#endif
