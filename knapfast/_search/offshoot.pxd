"""A copy of a search, with fewer items or without its bound, in which to seek a better set.

What the copy sets aside or proves is forgotten.
"""

from knapfast._runtime.arithmetic cimport INT64_MAX, Item, i64
from knapfast._search.search cimport Search, refresh


cdef inline i64 gather(const Item* first, i64 step, i64 count, i64 most, Item* out) noexcept nogil:
    """Copy the first few of so many items, and then ever fewer; how many."""
    cdef i64 k = 0, found = 0
    while k < count and found < most:
        out[found] = first[k * step]
        found += 1
        k += 1 + k // 8
    return found


cdef inline Search copy_near(const Search* search, i64 most, Item* items) noexcept nogil:
    """The items next to the break, and a few further off, at most so many on each side."""
    cdef const Item* pivot = search.items + search.split
    cdef Search near = search[0]
    near.items, near.split = items, gather(pivot - 1, -1, search.split, most, items)
    near.count = near.split + gather(
        pivot, 1, search.count - search.split, most, items + near.split
    )
    return near


cdef inline i64 enter_copy(Search* search) noexcept nogil:
    """Keep the copy's bounds out of the progress reports; what `leave_copy` needs."""
    cdef i64 floor = search.run.bound_floor
    search.run.bound_floor = INT64_MAX
    return floor


cdef inline void leave_copy(Search* search, const Search* copy, i64 floor) noexcept nogil:
    search.run.bound_floor = floor
    search.flips, search.draft, search.gain = copy.flips, copy.draft, copy.gain
    refresh(search)
