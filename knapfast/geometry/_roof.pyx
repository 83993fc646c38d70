"""Concave hulls of staircases, and their sums."""

from knapfast._runtime.arithmetic cimport scale_down
from knapfast._runtime.arrays cimport int64_data
from knapfast._runtime.limits cimport Limits
from knapfast._runtime.run cimport tick
from knapfast.geometry._reduce cimport steeper
from knapfast.geometry._staircase cimport rows_of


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


def roof_of(staircase, Limits limits not None):
    """The steps on a staircase's concave hull."""
    places = limits.empty(len(staircase))
    cdef const Item* steps = rows_of(staircase)
    cdef i64* hull = int64_data(places)
    cdef i64 k, count = concave_hull(&limits.run, Staircase(steps, len(staircase)), hull)
    limits.finish(-(count < 0))
    roof = limits.empty((count, 3))
    cdef Item* corners = rows_of(roof)
    for k in range(count):
        corners[k] = steps[hull[k]]
        limits.finish(tick(&limits.run, 1))
    return roof


def add_roofs(first, second, i64 capacity, Limits limits not None):
    """The sum of two roofs from (0, 0), as far as its first corner past the capacity.

    In place of a name, each corner has the profit that the first roof gives it.
    """
    roof = limits.empty((len(first) + len(second) - 1, 3))
    cdef const Item* a = rows_of(first)
    cdef const Item* b = rows_of(second)
    cdef const Item* a_last = a + <i64>len(first) - 1
    cdef const Item* b_last = b + <i64>len(second) - 1
    cdef Item* corners = rows_of(roof)
    cdef i64 count = 1
    corners[0] = Item(0, 0, 0)
    while (a < a_last or b < b_last) and corners[count - 1].weight <= capacity:
        if a == a_last or (b < b_last and steeper(between(b[0], b[1]), between(a[0], a[1]))):
            b += 1
        else:
            a += 1
        corners[count] = Item(a.weight + b.weight, a.profit + b.profit, a.profit)
        count += 1
        limits.finish(tick(&limits.run, 3))
    return roof[:count]


def roof_heights(staircase, roof, i64 capacity, Limits limits not None):
    """For each step, the roof's greatest height, rounded down, before the next or the capacity."""
    heights = limits.empty(len(staircase))
    cdef const Item* steps = rows_of(staircase)
    cdef const Item* corner = rows_of(roof)
    cdef const Item* last = corner + <i64>len(roof) - 1
    cdef i64* height = int64_data(heights)
    cdef i64 k, weight, count = len(staircase)
    cdef Point edge
    for k in range(count):
        weight = steps[k + 1].weight - 1 if k + 1 < count else capacity
        while corner < last and corner[1].weight <= weight:
            corner += 1
            limits.finish(tick(&limits.run, 1))
        height[k] = corner.profit
        if corner < last:
            edge = between(corner[0], corner[1])
            height[k] += scale_down(weight - corner.weight, edge.y, edge.x)
        limits.finish(tick(&limits.run, 4))
    return heights
