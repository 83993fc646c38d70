"""Any number of a class's items, added to the table at once.

They are taken lightest first, so their weight is convex in their number. Among entries a whole
number of their profits apart, the best entry to extend therefore never moves back as the target
moves forward, and a search by halving finds all of them in O(log items) steps each.
"""

from libc.stdint cimport UINT32_MAX, uint32_t

from knapfast._runtime.arithmetic cimport Item, i64
from knapfast._runtime.native cimport MEMORY_LIMIT, Run, allocate, halt, release, tick

cdef struct Halving:  # the search for how many items each entry takes
    const i64* weights
    const i64* totals  # the weights of the lightest 0, 1, 2, ... items
    uint32_t* taken
    i64 count
    i64 multiple
    i64 old_length
    i64 length


cdef inline i64 best_count(const Halving* search, i64 entry, i64 fewest, i64 most) noexcept nogil:
    """The least number of items in a range that reaches the entry most lightly."""
    cdef const i64* source = search.weights + entry - fewest * search.multiple
    cdef i64 k, weight, best = fewest, lightest = source[0] + search.totals[fewest]
    for k in range(fewest + 1, most + 1):
        source -= search.multiple
        weight = source[0] + search.totals[k]
        best = k if weight < lightest else best
        lightest = min(lightest, weight)
    return best


cdef int search_rows(Run* run, Halving search, i64 row, i64 period, i64 gap) noexcept nogil:
    """Fill in `taken` for every `period`th row of `multiple` entries, from this one on.

    Unless `gap` is 0, the rows that far above and below are known, and bound each search.
    """
    cdef i64 entry, fewest, most, reach = gap * search.multiple
    while row * search.multiple < search.length:
        for entry in range(row * search.multiple, min((row + 1) * search.multiple, search.length)):
            fewest, most = 0, min(search.count, row + 1)
            if entry >= search.old_length:
                fewest = (entry - search.old_length) // search.multiple + 1
            if gap:
                most = min(most, search.taken[entry - reach] + gap)
                if entry + reach < search.length:
                    fewest = max(fewest, search.taken[entry + reach] - gap)
            search.taken[entry] = <uint32_t>best_count(&search, entry, fewest, most)
            if tick(run, 2 + (most - fewest) // 2) < 0:
                return -1
        row += period
    return 0


cdef int choose_counts(Run* run, Halving search) noexcept nogil:
    """Fill in `taken`: rows far apart by trying everything, then those halfway between."""
    cdef i64 gap = 1
    while 4 * gap < search.count:
        gap *= 2
    if search_rows(run, search, 0, gap, 0) < 0:
        return -1
    while gap > 1:
        gap //= 2
        if search_rows(run, search, gap, 2 * gap, gap) < 0:
            return -1
    return 0


cdef int add_many(ProfitTable* table, ProfitClass added, uint32_t* taken) noexcept nogil:
    """Let every entry take any number of the class's items, and write how many it takes."""
    if added.count > UINT32_MAX:
        return halt(table.run, MEMORY_LIMIT)
    cdef const Item* items = table.items + added.begin
    cdef i64* totals = <i64*>allocate(table.run, added.count + 1, sizeof(i64))
    cdef i64 entry, count = 0
    if totals == NULL:
        return -1
    totals[0] = 0
    while count < added.count and totals[count] + items[count].weight <= table.capacity:
        totals[count + 1] = totals[count] + items[count].weight
        count += 1
        if tick(table.run, 1) < 0:
            return -1
    cdef i64 length = grown_length(table, added, count)
    cdef Halving search = Halving(
        table.weights, totals, taken, count, added.multiple, table.length, length
    )
    if choose_counts(table.run, search) < 0:
        return -1
    for entry in range(length - 1, 0, -1):  # downwards, so that every source is still the old one
        count = taken[entry]
        table.weights[entry] = min(
            table.weights[entry - count * added.multiple] + totals[count], table.capacity + 1
        )
        if tick(table.run, 1) < 0:
            return -1
    keep_fitting(table, length)
    release(table.run, totals)
    return 0
