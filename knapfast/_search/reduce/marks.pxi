"""Passes over the caller's own arrays that mark items in words of 64 bits, and copy none.

Items are ordered by efficiency and then by index, so equal efficiencies do not hold up a selection.
"""

# The profitable items that fit and come before some place in the order.
cdef struct Prefix:
    u64* marks
    i64 weight  # it stops at 2**62
    i64 profit

cdef struct Marker:
    Run* run
    Problem problem
    i64 words
    int kernel  # that may take these items, or -1

cdef extern from "sieve.h" nogil:
    ctypedef struct Stretch "kf_stretch":
        const i64* profits
        const i64* weights
        i64 begin
        i64 end

    ctypedef struct Edge "kf_edge":
        i64 weight
        i64 profit
        i64 index
        u64* marks
        i64 total_weight
        i64 total_profit

    ctypedef struct SieveKernels "kf_sieve_kernels":
        int (*add_up)(Stretch, i64, i64*, i64*) noexcept nogil
        void (*mark_ahead)(Stretch, Edge*, Edge*) noexcept nogil
        void (*mark_near)(Stretch, i64, i64, i64, u64*) noexcept nogil

    SieveKernels find_sieve_kernels "kf_find_sieve_kernels"(int number)

cdef SieveKernels sieve_kernels[KF_KERNELS]
for kernel_number in range(KF_KERNELS):
    sieve_kernels[<int>kernel_number] = find_sieve_kernels(kernel_number)


cdef inline bint comes_before(Item a, Item b) noexcept nogil:
    """The order by efficiency and then by index, in which no two items tie."""
    cdef Wide theirs = product(b.profit, a.weight)
    return wide_less(theirs, wide_add(product(a.profit, b.weight), product(a.index < b.index, 1)))


cdef inline Stretch stretch_from(const Marker* marker, i64 begin) noexcept nogil:
    cdef const Problem* problem = &marker.problem
    return Stretch(problem.profits, problem.weights, begin, min(begin + STRIDE, problem.count))


cdef inline int pay_for(const Marker* marker, Stretch stretch) noexcept nogil:
    return tick(marker.run, (stretch.end - stretch.begin) // 4)


cdef bint add_up_small(const Marker* marker, int kernel, Prefix* every) noexcept nogil:
    """Whether every item is small and fits. If so they are all marked, with their totals."""
    cdef i64 count = marker.problem.count, capacity = marker.problem.capacity
    cdef Stretch stretch = stretch_from(marker, 0)
    if sieve_kernels[kernel].add_up == NULL or count >> 30:
        return False
    while stretch.begin < count:
        if not sieve_kernels[kernel].add_up(stretch, capacity, &every.weight, &every.profit):
            return False
        if pay_for(marker, stretch) < 0:
            return False
        stretch = stretch_from(marker, stretch.end)
    memset(every.marks, 255, marker.words * sizeof(u64))
    every.marks[marker.words - 1] >>= -count & 63
    return True


cdef int add_up_any(const Marker* marker, Prefix* none, Prefix* every) noexcept nogil:
    cdef Problem problem = marker.problem
    cdef i64 i, word, total_weight = 0, total_profit = 0
    cdef u64 marks
    cdef Item item
    for word in range(marker.words):
        marks = 0
        for i in range(min(64 * word + 64, problem.count) - 1, 64 * word - 1, -1):
            item, marks = item_at(&problem, i), marks << 1
            if item.profit <= 0 or <u64>item.weight > <u64>problem.capacity:
                if item.weight < 0:
                    return 1
                continue
            if item.profit >= LIMIT - total_profit:
                return 1
            total_weight = min(total_weight + item.weight, LIMIT)
            total_profit += item.profit
            marks |= 1
            if item.weight == 0:
                none.marks[word] |= (<u64>1) << (i & 63)
                none.profit += item.profit
        every.marks[word] = marks
        if tick(marker.run, 64) < 0:
            return -1
    every.weight, every.profit = total_weight, total_profit
    return 0


cdef int open_marker(Marker* marker, int kernel, Prefix* none, Prefix* every) noexcept nogil:
    """Mark the prefixes with none of the items that have a weight, and with all; 1 on bad input.

    The kernel is the fastest if its number is negative.
    """
    marker.kernel = KF_AVX2 if kernel < 0 else kernel
    none.weight = none.profit = every.weight = every.profit = 0
    memset(none.marks, 0, marker.words * sizeof(u64))
    if add_up_small(marker, marker.kernel, every):
        return 0
    marker.kernel = -1
    return add_up_any(marker, none, every)


cdef int mark_small(const Marker* marker, const Item* edges, Prefix* out) noexcept nogil:
    cdef Edge both[2]
    cdef Stretch stretch = stretch_from(marker, 0)
    cdef int k
    for k in range(2):
        both[k] = Edge(edges[k].weight, edges[k].profit, edges[k].index, out[k].marks, 0, 0)
    while stretch.begin < stretch.end:
        sieve_kernels[marker.kernel].mark_ahead(stretch, both, both + 1)
        if pay_for(marker, stretch) < 0:
            return -1
        stretch = stretch_from(marker, stretch.end)
    for k in range(2):
        out[k].weight, out[k].profit = both[k].total_weight, both[k].total_profit
    return 0


cdef int mark_any(
    const Marker* marker, Item edge, const Prefix* low, const Prefix* high, Prefix* out
) noexcept nogil:
    cdef Problem problem = marker.problem
    cdef i64 word, weight = low.weight, profit = low.profit
    cdef u64 left, marks, ahead
    cdef Item item
    for word in range(marker.words):
        marks, left = low.marks[word], high.marks[word] & ~low.marks[word]
        if tick(marker.run, 1 + count_bits(left)) < 0:
            return -1
        while left:
            item = item_at(&problem, 64 * word + lowest_bit(left))
            ahead = -<u64>comes_before(item, edge)
            weight = min(weight + <i64>(item.weight & ahead), LIMIT)
            profit += item.profit & ahead
            marks |= left & -left & ahead
            left &= left - 1
        out.marks[word] = marks
    out.weight, out.profit = weight, profit
    return 0


cdef int mark_prefixes(
    const Marker* marker, const Item* edges, const Prefix* low, const Prefix* high, Prefix* out
) noexcept nogil:
    """The two prefixes before two items, which are in order, and in `high` but not in `low`."""
    if marker.kernel >= 0:
        return mark_small(marker, edges, out)
    return mark_any(marker, edges[1], low, high, out + 1) or mark_any(
        marker, edges[0], low, out + 1, out
    )


cdef int mark_near(
    const Marker* marker, Item slope, Wide most, const u64* among, u64* out
) noexcept nogil:
    """Mark those of some items whose height over one of the items is from -most to most."""
    cdef Problem problem = marker.problem
    cdef Stretch stretch = stretch_from(marker, 0)
    cdef i64 word
    cdef u64 left, marks
    cdef Item item
    cdef Wide level
    while marker.kernel >= 0 and stretch.begin < stretch.end:
        sieve_kernels[marker.kernel].mark_near(
            stretch, slope.weight, slope.profit, min(quotient(most, 1), LIMIT - 1), out
        )
        if pay_for(marker, stretch) < 0:
            return -1
        stretch = stretch_from(marker, stretch.end)
    for word in range(marker.words):
        if marker.kernel >= 0:
            out[word] &= among[word]
            continue
        marks, left = 0, among[word]
        if tick(marker.run, 64) < 0:
            return -1
        while left:
            item = item_at(&problem, 64 * word + lowest_bit(left))
            level = height(slope, item.weight, item.profit)
            marks |= left & -left & -<u64>(
                not (wide_less(most, level) | wide_less(wide_add(most, level), product(0, 0)))
            )
            left &= left - 1
        out[word] = marks
    return 0
