# distutils: sources = csrc/options.c
"""Passes over groups with one pick: see heights.pxd."""

from knapfast._runtime.arithmetic cimport (
    INT64_MAX, height, quotient, u64, wide_less, wide_subtract,
)
from knapfast._runtime.problem cimport Group

cdef extern from "options.h" nogil:
    ctypedef struct Scan "kf_scan":
        const i64* profits
        const i64* weights
        const i64* groups
        i64 run
        i64 rise
        int shift

    ctypedef struct Kernels "kf_scan_kernels":
        void (*highest)(const Scan*, const i64*, i64, i64*) noexcept nogil
        i64 (*contested)(const Scan*, const i64*, i64, i64, i64) noexcept nogil

    enum:
        KF_AVX2
        KF_KERNELS
    Kernels find_kernels "kf_find_scan_kernels"(int number)

cdef Kernels kernels[KF_KERNELS]
for number in range(KF_KERNELS):
    kernels[<int>number] = find_kernels(number)


cdef inline int bit_length(u64 value) noexcept nogil:
    cdef int length = 0, step = 32
    while step:
        length += step if value >> length >> step else 0
        step //= 2
    return length + (value != 0)


cdef inline i64 largest_factor(u64 changes, int shift) noexcept nogil:
    """The most that numbers may be multiplied by in the kernels; 0 if they are too large.

    Bit k of `changes` says whether bits k and k - 1 of some number differ.
    """
    cdef int bits = bit_length(changes >> 1)  # the magnitudes are at most 2**bits
    if bits > 31 or bits + shift > 59:
        return 0
    return ((<i64>1) << min(31, 60 - bits - shift)) - 1


cdef Scanner scanner_for(const Problem* problem, i64 widest, int kernel) noexcept nogil:
    """A scanner with the kernels of this number, or the fastest if it is negative."""
    cdef int shift = bit_length(widest - 1)
    return Scanner(problem, KF_AVX2 if kernel < 0 else kernel, shift, INT64_MAX, INT64_MAX)


cdef void admit(Scanner* scanner, i64 begin, i64 end) noexcept nogil:
    """Take note of how large these options are, before any pass over them."""
    cdef const u64* profits = <const u64*>scanner.problem.profits
    cdef const u64* weights = <const u64*>scanner.problem.weights
    cdef u64 profit_changes = 0, weight_changes = 0
    cdef i64 k
    for k in range(begin, end):
        profit_changes |= profits[k] ^ profits[k] << 1
        weight_changes |= weights[k] ^ weights[k] << 1
    scanner.longest_run = min(scanner.longest_run, largest_factor(profit_changes, scanner.shift))
    scanner.highest_rise = min(scanner.highest_rise, largest_factor(weight_changes, scanner.shift))


cdef inline Scan scan_of(const Scanner* scanner, Item slope) noexcept nogil:
    cdef const Problem* problem = scanner.problem
    return Scan(
        problem.profits, problem.weights, <const i64*>problem.groups, slope.weight, slope.profit,
        scanner.shift,
    )


cdef inline Wide height_of(const Problem* problem, Item slope, i64 option) noexcept nogil:
    return height(slope, problem.weights[option], problem.profits[option])


cdef void find_highest(
    const Scanner* scanner, Item slope, const i64* groups, i64 count, i64* best
) noexcept nogil:
    """For each of the groups with these numbers, set `best` to the first of its highest options."""
    cdef Scan scan = scan_of(scanner, slope)
    cdef const Problem* problem = scanner.problem
    cdef i64 g, k, option
    cdef Group group
    cdef Wide level, top
    if is_small(scanner, slope):
        kernels[scanner.kernel].highest(&scan, groups, count, best)
        return
    for g in range(count):
        group = problem.groups[groups[g]]
        option, top = group.begin, height_of(problem, slope, group.begin)
        for k in range(group.begin + 1, group.end):
            level = height_of(problem, slope, k)
            if wide_less(top, level):
                option, top = k, level
        best[groups[g]] = option


cdef i64 next_contested(
    const Scanner* scanner, Item slope, const i64* bases, i64 first, i64 end, Wide margin
) noexcept nogil:
    """The next group with another option at most `margin` >= 0 under its base, or else `end`."""
    cdef Scan scan = scan_of(scanner, slope)
    cdef const Problem* problem = scanner.problem
    cdef i64 g, k, rivals, narrow = quotient(margin, 1)
    cdef Wide level
    if is_small(scanner, slope) and narrow >> 62 == 0:
        return kernels[scanner.kernel].contested(&scan, bases, first, end, narrow)
    for g in range(first, end):
        level, rivals = wide_subtract(height_of(problem, slope, bases[g]), margin), -1
        for k in range(problem.groups[g].begin, problem.groups[g].end):
            rivals += not wide_less(height_of(problem, slope, k), level)
        if rivals:
            return g
    return end
