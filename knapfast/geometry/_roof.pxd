"""Roofs: concave hulls over staircases, and sums of them, as rows of corners.

No point under a roof is lighter than the roof is at the point's profit.
"""

from knapfast._runtime.arithmetic cimport Item, i64
from knapfast._runtime.run cimport Run
from knapfast.geometry._point cimport Point
from knapfast.geometry._staircase cimport Staircase


cdef i64 concave_hull(Run* run, Staircase steps, i64* hull) noexcept nogil


cdef inline Point between(Item left, Item right) noexcept nogil:
    return Point(right.weight - left.weight, right.profit - left.profit)
