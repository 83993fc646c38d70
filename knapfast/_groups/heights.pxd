"""Passes over groups with one pick, by their options' exact heights over a slope.

Small numbers go through the kernels of csrc/options.c, and others through 128-bit products.
"""

from knapfast._runtime.arithmetic cimport Item, Wide, i64
from knapfast._runtime.problem cimport Problem

cdef struct Scanner:
    const Problem* problem
    int kernel
    int shift  # 2**shift options are at least those of any group
    i64 longest_run  # the most weight that a slope may have for the kernels
    i64 highest_rise  # the most profit

cdef Scanner scanner_for(const Problem* problem, i64 widest, int kernel) noexcept nogil
cdef void admit(Scanner* scanner, i64 begin, i64 end) noexcept nogil
cdef void find_highest(
    const Scanner* scanner, Item slope, const i64* groups, i64 count, i64* best
) noexcept nogil
cdef i64 next_contested(
    const Scanner* scanner, Item slope, const i64* bases, i64 first, i64 end, Wide margin
) noexcept nogil


cdef inline bint is_small(const Scanner* scanner, Item slope) noexcept nogil:
    return slope.weight <= scanner.longest_run and slope.profit <= scanner.highest_rise


cdef inline Item shortened(const Scanner* scanner, Item slope) noexcept nogil:
    """A slope near this one that the kernels take, or else the same."""
    cdef Item short = slope
    while not is_small(scanner, short):
        short.weight, short.profit = short.weight >> 1, short.profit >> 1
        if min(short.weight, short.profit) < 64:
            return slope
    return short
