cimport cython

from knapfast._runtime.arithmetic cimport Item, i64
from knapfast._runtime.limits cimport Limits
from knapfast._runtime.run cimport Run, reserve

# The name of a set: an index >= 0 for one item, NOTHING, or FIRST_LINK - k for link k.
cdef enum:
    NOTHING = -1
    FIRST_LINK = -2

cdef struct Link:  # the union of two disjoint sets that were named before it
    i64 left
    i64 right

cdef struct Links:
    Link* links
    i64 count
    i64 room


@cython.final
@cython.no_gc_clear
cdef class Unions:
    cdef Links links
    cdef readonly Limits limits


cdef int prune(Run* run, Links* unions, i64 since, Item* points, i64 count) noexcept nogil


cdef inline int make_links(Run* run, Links* unions, i64 more) noexcept nogil:
    """Let `unite` be called `more` times."""
    return reserve(run, <void**>&unions.links, &unions.room, unions.count + more, sizeof(Link))


cdef inline i64 unite(Links* unions, i64 left, i64 right) noexcept nogil:
    """The name of the union of two disjoint sets."""
    if left == NOTHING:
        return right
    if right == NOTHING:
        return left
    unions.links[unions.count] = Link(left, right)
    unions.count += 1
    return FIRST_LINK - (unions.count - 1)
