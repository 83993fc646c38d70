"""Points of the (weight, profit) plane, and staircases: lists of them in which both rise."""

from knapfast._runtime.arithmetic cimport Item, i64, product_less
from knapfast._runtime.native cimport Run, reserve, tick

cdef struct Point:
    i64 x  # weight
    i64 y  # profit

cdef struct Staircase:
    const Item* points
    i64 count

cdef struct StepList:  # a list of points that grows; all zero when empty
    Item* points
    i64 count
    i64 room


cdef inline bint steeper(Point a, Point b) noexcept nogil:
    """Whether direction a has a strictly greater slope than b. (0, 1) is the steepest."""
    return product_less(b.y, a.x, a.y, b.x)


cdef inline Point between(Item left, Item right) noexcept nogil:
    return Point(right.weight - left.weight, right.profit - left.profit)


cdef inline int make_room(Run* run, StepList* steps, i64 more) noexcept nogil:
    """Let `more` points be added."""
    return reserve(run, <void**>&steps.points, &steps.room, steps.count + more, sizeof(Item))


cdef inline int copy_points(Run* run, Item* target, const Item* source, i64 count) noexcept nogil:
    """Like memcpy, but within the run's limits."""
    cdef i64 i
    for i in range(count):
        target[i] = source[i]
        if tick(run, 1) < 0:
            return -1
    return 0


cdef i64 concave_hull(Run* run, Staircase steps, i64* hull) noexcept nogil:
    """List the vertices of the upper hull and return their number, or -1."""
    cdef const Item* points = steps.points
    cdef i64 i, count = 0
    for i in range(steps.count):
        while count > 1 and not steeper(
            between(points[hull[count - 2]], points[hull[count - 1]]),
            between(points[hull[count - 1]], points[i]),
        ):
            count -= 1
        hull[count] = i
        count += 1
        if tick(run, 3) < 0:
            return -1
    return count
