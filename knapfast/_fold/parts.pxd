"""What the fold for one capacity adds one at a time: items, or groups in normal form.

A set is a mark for each item or option. Its weight and profit count from the lightest choice.
"""

from knapfast._runtime.arithmetic cimport Item, i64, u8
from knapfast._runtime.run cimport Run
from knapfast._fold.envelope cimport Span
from knapfast._fold.hulls cimport Hulls
from knapfast._fold.state cimport Fold

cdef struct Parts:
    const Item* swaps  # by efficiency, best first; an item is a swap of its own
    i64 swap_count
    const Hulls* hulls  # NULL for items
    i64 count
    i64 option_count
    i64 capacity
    i64* ranked  # the parts, heaviest first
    i64* ranks  # of each swap's part

cdef int rank_parts(Run* run, Parts* parts) noexcept nogil
cdef int fold_rank(Run* run, Fold* fold, const Parts* parts, i64 rank) noexcept nogil
cdef void mark_prefix(const Parts* parts, i64 length, Span ranks, u8* taken) noexcept nogil
cdef i64 fill_up(const Parts* parts, u8* taken) noexcept nogil


cdef inline Parts parts_of_items(const Item* items, i64 count, i64 capacity) noexcept nogil:
    return Parts(items, count, NULL, count, count, capacity, NULL, NULL)


cdef inline Parts parts_of_groups(const Hulls* hulls, i64 capacity) noexcept nogil:
    return Parts(
        hulls.order, hulls.count, hulls, hulls.problem.group_count, hulls.problem.count, capacity,
        NULL, NULL,
    )
