"""What the scheme needs to build staircases of real points.

A point is an `Item` whose `index` is the name of its item set in a Unions. Python holds items and
staircases alike as int64 arrays with the columns weight, profit and name.
"""

cimport cython

from knapfast._runtime.arithmetic cimport Item, i64
from knapfast._runtime.arrays cimport int64_data
from knapfast._runtime.native cimport Limits, Run, reserve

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


cdef inline Item* rows_of(object rows) except? NULL:
    """The first row of an array of three columns."""
    return <Item*>int64_data(rows)


cdef inline i64 add_step(Item* points, i64 count, Item point) noexcept nogil:
    """Add a point no lighter than the staircase's last, unless dominated; return the new count."""
    if count > 0 and point.profit <= points[count - 1].profit:
        return count
    if count > 0 and point.weight == points[count - 1].weight:
        count -= 1
    points[count] = point
    return count + 1
