cimport cython

from knapfast._runtime.arithmetic cimport i64
from knapfast.geometry._point cimport Point


@cython.final
cdef class Polyline:
    cdef const Point* points  # numerators; none is repeated or on its neighbours' segment
    cdef i64 count
    cdef object rows  # the array that holds the points
    cdef object x_denominator, y_denominator

    cdef tuple vertices(self, i64 start, i64 stop)
    cdef i64 first_beyond(self, x) except -1
    cdef apex_flags(self)
    cdef turns(self)
    cdef bint shares_grid(self, Polyline other) except -1
    cdef Polyline refined(self, x_denominator, y_denominator)
    cdef Polyline reduced(self, delta)


cdef Polyline polyline_through(xs, ys, bint staircase)


cdef inline Point edge(Point start, Point end) noexcept nogil:
    return Point(end.x - start.x, end.y - start.y)
