"""The best subset of a few parts, by two lists and no bounds (Horowitz and Sahni, 1974).

A part may weigh nothing or lose profit. Their weights add up to under 2**62.
"""

cdef enum:
    MOST_PARTS = 40

cdef struct Subset:
    i64 weight
    i64 profit
    u64 members  # bit k: part k

# Undominated subsets, lightest first, with room for a sentinel.
cdef struct Subsets:
    Subset* data
    i64 count


cdef i64 add_part(Subsets given, Subset part, i64 capacity, Subset* out) noexcept nogil:
    """Merge a list with its copy that takes the part; the new length."""
    cdef const Subset* source
    cdef i64 kept = 0, moved = 0, count = 0, top = -INT64_MAX, mask
    cdef Subset subset
    cdef bint takes
    given.data[given.count] = Subset(capacity + 1, 0, 0)
    while True:
        takes = given.data[moved].weight + part.weight < given.data[kept].weight
        mask = -<i64>takes
        source = given.data + (kept ^ ((kept ^ moved) & mask))
        subset = Subset(
            source.weight + (part.weight & mask), source.profit + (part.profit & mask),
            source.members | (part.members & mask),
        )
        if subset.weight > capacity:
            return count
        out[count] = subset
        count += subset.profit > top
        top = max(top, subset.profit)
        moved, kept = moved + takes, kept + 1 - takes


cdef int list_subsets(
    Run* run, const Item* parts, int first, int count, i64 capacity, Subsets* listed, Subset** spare
) noexcept nogil:
    """List the subsets that fit of every other part from `first` on."""
    cdef int k
    cdef Subset part
    listed.data[0], listed.count = Subset(0, 0, 0), 1
    for k in range(first, count, 2):
        part = Subset(parts[k].weight, parts[k].profit, (<u64>1) << k)
        listed.count = add_part(listed[0], part, capacity, spare[0])
        listed.data, spare[0] = spare[0], listed.data
        if tick(run, listed.count) < 0:
            return -1
    return 0


cdef int best_subset(
    Run* run, const Item* parts, int count, i64 capacity, Subset* best
) noexcept nogil:
    """Find the most profitable subset that fits a capacity >= 0. The caller frees the lists."""
    cdef i64 room = ((<i64>1) << ((count + 1) // 2)) + 1
    cdef Subset* spare = <Subset*>allocate(run, 3 * room, sizeof(Subset))
    if spare == NULL:
        return -1
    cdef Subsets even = Subsets(spare + room, 0), odd = Subsets(spare + 2 * room, 0)
    if (
        list_subsets(run, parts, 0, count, capacity, &even, &spare) < 0
        or list_subsets(run, parts, 1, count, capacity, &odd, &spare) < 0
    ):
        return -1
    cdef i64 i = 0, j = odd.count - 1
    cdef Subset a, b
    cdef bint fits
    best[0] = Subset(0, 0, 0)
    while i < even.count and j >= 0:
        a, b = even.data[i], odd.data[j]
        fits = a.weight + b.weight <= capacity
        if fits & (a.profit + b.profit > best.profit):
            best[0] = Subset(a.weight + b.weight, a.profit + b.profit, a.members | b.members)
        i, j = i + fits, j - 1 + fits
    return tick(run, even.count)
