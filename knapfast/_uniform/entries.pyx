# distutils: sources = csrc/lighten.c
"""The entries of Chan's table, and how the items of one nominal profit are added to them.

Entry i is the least weight found whose nominal profit is at least i pitches. Items of one profit
are taken lightest first, so their weight is convex in their number. Among entries a whole number
of those profits apart, the best entry to extend therefore never moves back as the target moves
forward, and a search by halving finds all of them in O(log items) steps each.
"""

from libc.stdint cimport UINT32_MAX
from libc.string cimport memcpy

from knapfast._runtime.arithmetic cimport scale_down
from knapfast._runtime.run cimport MEMORY_LIMIT, STRIDE, allocate, halt, tick

cdef extern from "lighten.h" nogil:
    ctypedef void (*Kernel "kf_lighten_kernel")(
        i64* weights, u8* choices, i64 shift, i64 weight, i64 octets
    ) noexcept
    Kernel find_kernel "kf_find_lighten_kernel"(int number)

cdef struct Search:  # for how many items of a class each entry takes
    const i64* weights
    const i64* totals  # the weights of the lightest 0, 1, 2, ... items
    uint32_t* taken
    i64 count
    i64 multiple
    i64 old_length
    i64 length

# The kernels that this processor can run, by name; the last is the fastest.
KERNELS = {
    name: number
    for number, name in enumerate(("portable", "avx2", "neon"))
    if find_kernel(number) != NULL
}
cdef Kernel kernel = NULL


def use_kernel(name):
    """Use one of KERNELS from now on. All give the same answers."""
    global kernel
    kernel = find_kernel(KERNELS[name])


use_kernel(list(KERNELS)[len(KERNELS) - 1])


cdef int fill_weights(Run* run, i64* weights, i64 count, i64 weight) noexcept nogil:
    cdef i64 i, size
    while count > 0:
        size = min(count, <i64>STRIDE)
        count -= size
        for i in range(count, count + size):
            weights[i] = weight
        if tick(run, size // OCTET) < 0:
            return -1
    return 0


cdef int copy_weights(Run* run, i64* target, const i64* source, i64 count) noexcept nogil:
    """Like memcpy, but within the run's limits."""
    cdef i64 size
    while count > 0:
        size = min(count, <i64>STRIDE)
        count -= size
        memcpy(target + count, source + count, size * sizeof(i64))
        if tick(run, size // OCTET) < 0:
            return -1
    return 0


cdef int open_entries(Table* table, const Class* classes, i64 count) noexcept nogil:
    """Allocate a table for these classes, holding the empty set alone. The caller unwinds."""
    cdef i64 k, room = 0, margin = 0
    for k in range(count):
        if classes[k].count > UINT32_MAX:
            return halt(table.run, MEMORY_LIMIT)
        room = max(room, max(OCTET * octets_of(classes[k]), classes[k].count + 1))
        margin = max(margin, classes[k].multiple)
    margin = (margin // OCTET + 1) * OCTET
    table.weights = <i64*>allocate(table.run, margin + room + OCTET, sizeof(i64))
    table.spare = <i64*>allocate(table.run, room, sizeof(i64))
    if tick(table.run, count) < 0:  # also after an allocation has failed
        return -1
    margin += (-<size_t>table.weights // sizeof(i64)) % OCTET  # no octet spans two cache lines
    if (
        fill_weights(table.run, table.weights, margin + 1, 0) < 0
        or fill_weights(table.run, table.spare, room, 0) < 0
    ):
        return -1
    table.weights += margin
    table.length, table.pitch = 1, classes[0].pitch
    return 0


cdef int change_pitch(Table* table, i64 pitch) noexcept nogil:
    """Round every nominal profit down: new entry i is old entry ceil(i * pitch / old pitch)."""
    cdef i64 old_pitch = table.pitch, whole = pitch // old_pitch, part = pitch % old_pitch
    cdef i64 i, begin = 0, source = 0, excess = 0  # source * old_pitch - i * pitch
    cdef i64 length = scale_down(table.length - 1, old_pitch, pitch) + 1
    cdef i64* weights = table.weights
    cdef const i64* old = table.spare
    cdef bint short
    if copy_weights(table.run, table.spare, weights, table.length) < 0:
        return -1
    while begin < length:
        for i in range(begin, min(begin + STRIDE, length)):
            weights[i], short = old[source], excess < part
            source += whole + short
            excess += (old_pitch if short else 0) - part
        if tick(table.run, min(length - begin, <i64>STRIDE) // 2) < 0:
            return -1
        begin += STRIDE
    table.length, table.pitch = length, pitch
    return 0


cdef inline i64 grown_length(const Table* table, Class added, i64 count) noexcept nogil:
    cdef i64 longest = added.cap // added.pitch + 1
    if count > (longest - table.length) // added.multiple:
        return longest
    return table.length + count * added.multiple


cdef void keep_fitting(Table* table, i64 length) noexcept nogil:
    """Of the first `length` entries, keep those within the capacity. The old ones are."""
    cdef i64 middle
    while table.length < length:
        middle = (table.length + length) // 2
        if table.weights[middle] <= table.capacity:
            table.length = middle + 1
        else:
            length = middle


cdef int add_item(Table* table, Class added, i64 weight, u8* choices) noexcept nogil:
    """Let every entry take one more item, or not."""
    cdef i64 size, length = grown_length(table, added, 1), octets = (length - 1) // OCTET + 1
    if fill_weights(
        table.run, table.weights + table.length, OCTET * octets - table.length, table.capacity + 1
    ) < 0:
        return -1
    while octets > 0:
        size = min(octets, <i64>STRIDE)
        octets -= size
        kernel(table.weights + OCTET * octets, choices + octets, added.multiple, weight, size)
        if tick(table.run, size + 10) < 0:
            return -1
    keep_fitting(table, length)
    return 0


cdef inline i64 best_count(const Search* search, i64 entry, i64 fewest, i64 most) noexcept nogil:
    """The least number of items in a range that reaches the entry most lightly."""
    cdef const i64* source = search.weights + entry - fewest * search.multiple
    cdef i64 k, weight, best = fewest, lightest = source[0] + search.totals[fewest]
    for k in range(fewest + 1, most + 1):
        source -= search.multiple
        weight = source[0] + search.totals[k]
        best = k if weight < lightest else best
        lightest = min(lightest, weight)
    return best


cdef int search_rows(Run* run, Search search, i64 row, i64 period, i64 gap) noexcept nogil:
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


cdef int choose_counts(Run* run, Search search) noexcept nogil:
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


cdef int add_many(Table* table, Class added, uint32_t* taken) noexcept nogil:
    """Let every entry take any number of the class's items."""
    cdef const Item* items = table.items + added.begin
    cdef i64* totals = table.spare
    cdef i64 entry, count = 0
    totals[0] = 0
    while count < added.count and totals[count] + items[count].weight <= table.capacity:
        totals[count + 1] = totals[count] + items[count].weight
        count += 1
        if tick(table.run, 1) < 0:
            return -1
    cdef i64 length = grown_length(table, added, count)
    cdef Search search = Search(
        table.weights, totals, taken, count, added.multiple, table.length, length
    )
    if choose_counts(table.run, search) < 0:
        return -1
    for entry in range(length - 1, 0, -1):  # downwards, so that every source is still the old one
        count = taken[entry]
        table.weights[entry] = table.weights[entry - count * added.multiple] + totals[count]
        if tick(table.run, 1) < 0:
            return -1
    keep_fitting(table, length)
    return 0


cdef int add_class(Table* table, Class added, u8* choices) noexcept nogil:
    """Change to the class's pitch and add its items, writing what each entry takes of them."""
    cdef i64 k, weight
    if added.pitch != table.pitch and change_pitch(table, added.pitch) < 0:
        return -1
    if added.count > FEW_ITEMS:
        return add_many(table, added, <uint32_t*>choices)
    for k in range(added.count):
        weight = table.items[added.begin + k].weight
        if add_item(table, added, weight, choices + k * octets_of(added)) < 0:
            return -1
    return 0
