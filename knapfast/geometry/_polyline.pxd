cimport cython

from knapfast._runtime.arithmetic cimport i64
from knapfast.geometry._point cimport Point

cdef struct Vertices:  # numerators; none is repeated, or on the segment between its neighbours
    const i64* x
    const i64* y
    i64 count
    bint stepped  # the columns hold a staircase's steps, and the corners under them are implied


@cython.final
cdef class Polyline:
    cdef Vertices vertices
    cdef object xs, ys  # the Columns that hold them

    cdef tuple exact(self, i64 start, i64 stop)
    cdef i64 first_beyond(self, x) except -1
    cdef apex_flags(self)
    cdef turns(self)
    cdef bint held_like(self, Polyline other) except -1
    cdef Polyline refined(self, x_denominator, y_denominator)
    cdef Polyline reduced(self, delta)


cdef Polyline polyline_through(xs, ys, bint staircase)


cdef inline Point vertex_at(const Vertices* vertices, i64 k) noexcept nogil:
    if vertices.stepped:
        return Point(vertices.x[(k + 1) >> 1], vertices.y[k >> 1])
    return Point(vertices.x[k], vertices.y[k])
