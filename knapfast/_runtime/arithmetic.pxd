"""Sized integers, items, and exact comparisons of products."""

from libc.stdint cimport int64_t, uint8_t, uint64_t

ctypedef int64_t i64
ctypedef uint64_t u64
ctypedef uint8_t u8

cdef struct Item:
    i64 weight
    i64 profit
    i64 index  # what its owner knows it by

cdef extern from "wide.h" nogil:
    const i64 INT64_MAX

    ctypedef struct Wide "kf_wide":
        pass

    Wide product "kf_product"(i64 a, i64 b)
    Wide wide_add "kf_add"(Wide a, Wide b)
    Wide wide_subtract "kf_subtract"(Wide a, Wide b)
    bint wide_less "kf_less"(Wide a, Wide b)
    u64 low_half "kf_low_half"(Wide a)
    i64 quotient "kf_quotient"(Wide a, i64 divisor)
    bint product_less "kf_product_less"(i64 a, i64 b, i64 c, i64 d)
    i64 scale_down "kf_scale_down"(i64 a, i64 b, i64 divisor)
    i64 scale_up "kf_scale_up"(i64 a, i64 b, i64 divisor)

cdef extern from "bits.h" nogil:
    int count_bits "kf_count_bits"(u64 word)
    int lowest_bit "kf_lowest_bit"(u64 word)


cdef inline bint more_efficient(Item a, Item b) noexcept nogil:
    """Whether a has strictly more profit per weight than b."""
    return product_less(b.profit, a.weight, a.profit, b.weight)


cdef inline Wide height(Item slope, i64 x, i64 y) noexcept nogil:
    """How far (x, y) lies above the line through the origin and `slope`, times its weight."""
    return wide_subtract(product(y, slope.weight), product(x, slope.profit))


cdef inline i64 share_of(double eps, i64 value) noexcept nogil:
    """floor(eps * value) for 0 <= eps < 1 and value >= 0, with eps rounded down to 62 bits."""
    return scale_down(value, <i64>(eps * 4611686018427387904.0), (<i64>1) << 62)


cdef inline i64 rounded_down(i64 profit, int precision) noexcept nogil:
    """Keep `precision` bits after the first, which loses under 2**-precision of what is left."""
    cdef i64 cut = profit >> (precision + 1)
    cut |= cut >> 1
    cut |= cut >> 2
    cut |= cut >> 4
    cut |= cut >> 8
    cut |= cut >> 16
    cut |= cut >> 32
    return profit & ~cut


cdef inline i64 gcd(i64 a, i64 b) noexcept nogil:
    """The greatest common divisor of a, b >= 0."""
    while b:
        a, b = b, a % b
    return a
