"""Passes over groups with one pick, by their options' exact heights over a slope.

Small numbers go through the kernels of csrc/options.c, and others through 128-bit products.
"""

cdef struct Heights:
    const Problem* problem
    int kernel
    int shift  # 2**shift options are at least those of any group
    i64 longest_run  # the most weight that a slope may have for the kernels
    i64 highest_rise  # the most profit

cdef extern from "options.h" nogil:
    ctypedef struct Scan "kf_scan":
        const i64* profits
        const i64* weights
        const i64* groups
        i64 run
        i64 rise
        int shift

    ctypedef struct ScanKernels "kf_scan_kernels":
        void (*highest)(const Scan*, const i64*, i64, i64*) noexcept nogil
        i64 (*contested)(const Scan*, const i64*, i64, i64, i64) noexcept nogil

    ScanKernels find_scan_kernels "kf_find_scan_kernels"(int number)

cdef ScanKernels scan_kernels[KF_KERNELS]
for kernel_number in range(KF_KERNELS):
    scan_kernels[<int>kernel_number] = find_scan_kernels(kernel_number)


cdef inline bint is_small(const Heights* scanner, Item slope) noexcept nogil:
    return slope.weight <= scanner.longest_run and slope.profit <= scanner.highest_rise


cdef inline Item shortened(const Heights* scanner, Item slope) noexcept nogil:
    """A slope near this one that the kernels take, or else the same."""
    cdef Item short = slope
    while not is_small(scanner, short):
        short.weight, short.profit = short.weight >> 1, short.profit >> 1
        if min(short.weight, short.profit) < 64:
            return slope
    return short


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


cdef Heights scanner_for(const Problem* problem, i64 widest, int kernel) noexcept nogil:
    """A scanner with the kernels of this number, or the fastest if it is negative."""
    cdef int shift = bit_length(widest - 1)
    return Heights(problem, KF_AVX2 if kernel < 0 else kernel, shift, INT64_MAX, INT64_MAX)


cdef void admit(Heights* scanner, i64 begin, i64 end) noexcept nogil:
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


cdef inline Scan scan_of(const Heights* scanner, Item slope) noexcept nogil:
    cdef const Problem* problem = scanner.problem
    return Scan(
        problem.profits, problem.weights, <const i64*>problem.groups, slope.weight, slope.profit,
        scanner.shift,
    )


cdef inline Wide height_of(const Problem* problem, Item slope, i64 option) noexcept nogil:
    return height(slope, problem.weights[option], problem.profits[option])


cdef void find_highest(
    const Heights* scanner, Item slope, const i64* groups, i64 count, i64* best
) noexcept nogil:
    """For each of the groups with these numbers, set `best` to the first of its highest options."""
    cdef Scan scan = scan_of(scanner, slope)
    cdef const Problem* problem = scanner.problem
    cdef i64 g, k, option
    cdef Group group
    cdef Wide level, top
    if is_small(scanner, slope):
        scan_kernels[scanner.kernel].highest(&scan, groups, count, best)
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
    const Heights* scanner, Item slope, const i64* bases, i64 first, i64 end, Wide margin
) noexcept nogil:
    """The next group with another option at most `margin` >= 0 under its base, or else `end`."""
    cdef Scan scan = scan_of(scanner, slope)
    cdef const Problem* problem = scanner.problem
    cdef i64 g, k, rivals, narrow = quotient(margin, 1)
    cdef Wide level
    if is_small(scanner, slope) and narrow >> 62 == 0:
        return scan_kernels[scanner.kernel].contested(&scan, bases, first, end, narrow)
    for g in range(first, end):
        level, rivals = wide_subtract(height_of(problem, slope, bases[g]), margin), -1
        for k in range(problem.groups[g].begin, problem.groups[g].end):
            rivals += not wide_less(height_of(problem, slope, k), level)
        if rivals:
            return g
    return end
