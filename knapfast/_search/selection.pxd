from knapfast._runtime.arithmetic cimport Item, Wide, i64, product, wide_add, wide_less
from knapfast._runtime.run cimport Run

cdef struct Break:
    i64 position  # of the first item that does not fit; the count if all do
    i64 room  # capacity left by the items before it
    i64 profit  # of the items before it

cdef int find_break(Run* run, Item* items, i64 count, i64 capacity, Break* found) noexcept nogil


cdef inline bint comes_before(Item a, Item b) noexcept nogil:
    """The order by efficiency and then by index, in which no two items tie."""
    cdef Wide theirs = product(b.profit, a.weight)
    return wide_less(theirs, wide_add(product(a.profit, b.weight), product(a.index < b.index, 1)))
