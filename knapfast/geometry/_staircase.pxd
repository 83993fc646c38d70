"""Staircases: real points whose weights and profits both rise strictly.

A point is an `Item` whose `index` is the name of its item set in a Unions. Python holds items and
staircases alike as int64 arrays with the columns weight, profit and name.
"""

from knapfast._runtime.arithmetic cimport Item, i64
from knapfast._runtime.arrays cimport int64_data
from knapfast._runtime.run cimport Run, reserve, tick

cdef struct Staircase:
    const Item* points
    i64 count

cdef struct Steps:  # a list of points that grows; all zero when empty
    Item* points
    i64 count
    i64 room


cdef inline Item* rows_of(object rows) except? NULL:
    """The first row of an array of three columns."""
    return <Item*>int64_data(rows)


cdef inline int make_room(Run* run, Steps* steps, i64 more) noexcept nogil:
    """Let `more` points be added."""
    return reserve(run, <void**>&steps.points, &steps.room, steps.count + more, sizeof(Item))


cdef inline i64 add_step(Item* points, i64 count, Item point) noexcept nogil:
    """Add a point no lighter than the staircase's last, unless dominated; return the new count."""
    if count > 0 and point.profit <= points[count - 1].profit:
        return count
    if count > 0 and point.weight == points[count - 1].weight:
        count -= 1
    points[count] = point
    return count + 1


cdef inline int copy_points(Run* run, Item* target, const Item* source, i64 count) noexcept nogil:
    """Like memcpy, but within the run's limits."""
    cdef i64 i
    for i in range(count):
        target[i] = source[i]
        if tick(run, 1) < 0:
            return -1
    return 0
