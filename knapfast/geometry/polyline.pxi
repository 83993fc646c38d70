"""A monotone point set in machine words, and Operation 3 on it. All passes take linear time."""

cimport cython

from knapfast._runtime.arithmetic cimport INT64_MAX, Item, i64, u8
from knapfast._runtime.arrays cimport data_of, int64_data

import numpy as np

from knapfast.geometry._coordinates import Numerators, divided

cdef struct Vertices:  # numerators; none is repeated, or on the segment between its neighbours
    const i64* x
    const i64* y
    i64 count
    bint stepped  # the columns hold a staircase's steps, and the corners under them are implied

cdef struct Pen:
    i64* x  # the corners so far
    i64* y
    i64 count
    Point at
    Point heading  # downwards at first, so that the first point is a corner


cdef inline Point vertex_at(const Vertices* vertices, i64 k) noexcept nogil:
    if vertices.stepped:
        return Point(vertices.x[(k + 1) >> 1], vertices.y[k >> 1])
    return Point(vertices.x[k], vertices.y[k])


@cython.final
cdef class Polyline:
    """Vertices on a grid: each coordinate is a numerator under WORD over its axis' denominator."""

    cdef Vertices vertices
    cdef object xs, ys  # the Numerators that hold them

    cdef tuple exact(self, i64 start, i64 stop):
        """The vertices from `start` up to `stop`, as Python numbers."""
        cdef i64 k
        xs = [vertex_at(&self.vertices, k).x for k in range(start, stop)]
        ys = [vertex_at(&self.vertices, k).y for k in range(start, stop)]
        return tuple(zip(divided(xs, self.xs.denominator), divided(ys, self.ys.denominator)))

    cdef i64 first_beyond(self, x) except -1:
        """The place of the first vertex to the right of an exact x within the range."""
        cdef i64 numerator = x.numerator * self.xs.denominator // x.denominator
        cdef i64 passed = self.xs.numerators.searchsorted(numerator, side="right")
        return 2 * passed - 1 if self.vertices.stepped else passed

    cdef apex_flags(self):
        """Whether each vertex is an apex, as an array."""
        flags = np.empty(self.vertices.count, dtype=bool)
        cdef u8* apex = <u8*>data_of(flags, 1)
        cdef i64 k
        with nogil:
            for k in range(self.vertices.count):
                apex[k] = is_apex(&self.vertices, k)
        return flags

    cdef turns(self):
        """Each vertex's Turn, as the rows of an array."""
        rows = np.empty((self.vertices.count, 4), dtype=np.int64)
        cdef Turn* turns = <Turn*>int64_data(rows)
        cdef i64 k
        for k in range(self.vertices.count):
            turns[k] = Turn(entry_of(&self.vertices, k), entry_of(&self.vertices, k + 1))
        return rows

    cdef bint held_like(self, Polyline other) except -1:
        """Whether the two sets are equal just if their numerators are."""
        return (
            other is not None
            and self.vertices.stepped == other.vertices.stepped
            and self.xs.denominator == other.xs.denominator
            and self.ys.denominator == other.ys.denominator
        )

    cdef Polyline refined(self, x_denominator, y_denominator):
        """The same set over multiples of its denominators, or None if that does not fit."""
        xs, ys = self.xs.over(x_denominator), self.ys.over(y_denominator)
        return None if xs is None or ys is None else polyline_of(xs, ys, self.vertices.stepped)

    cdef Polyline reduced(self, delta):
        """Operation 3, for an exact delta."""
        cdef Chain chain = Chain(self.vertices.count, int(delta * self.ys.denominator))
        cdef Point point
        cdef i64 k
        with nogil:
            for k in range(self.vertices.count):
                if is_apex(&self.vertices, k):
                    point = vertex_at(&self.vertices, k)
                    chain.add(Item(point.x, point.y, k), entry_of(&self.vertices, k))
        across = up = chain.places()
        if self.vertices.stepped:
            across, up = (across + 1) >> 1, up >> 1
        return polyline_through(self.xs.take(across), self.ys.take(up), False)


cdef Polyline polyline_of(xs, ys, bint stepped):
    """The polyline that owns these columns."""
    cdef Polyline line = Polyline.__new__(Polyline)
    cdef i64 count = 2 * len(xs.numerators) - 1 if stepped else len(xs.numerators)
    line.xs, line.ys = xs, ys
    line.vertices = Vertices(int64_data(xs.numerators), int64_data(ys.numerators), count, stepped)
    return line


cdef Polyline polyline_through(xs, ys, bint staircase):
    """The polyline through two ascending columns of one length, or their step function's."""
    if staircase and xs.rises_strictly() and ys.rises_strictly():
        return polyline_of(xs.copy(), ys.copy(), True)
    cdef const i64* x = int64_data(xs.numerators)
    cdef const i64* y = int64_data(ys.numerators)
    cdef i64 k, given = len(xs.numerators)
    rows = np.empty((2, 2 * given if staircase else given), dtype=np.int64)
    cdef Pen pen = Pen(int64_data(rows[0]), int64_data(rows[1]), 0, Point(x[0], y[0]), Point(1, -1))
    with nogil:
        for k in range(1, given):
            if staircase:
                move(&pen, Point(x[k], y[k - 1]))
            move(&pen, Point(x[k], y[k]))
        note_corner(&pen)
    corners = rows[:, : pen.count] if 2 * pen.count > rows.shape[1] else rows[:, : pen.count].copy()
    xs, ys = Numerators(corners[0], xs.denominator), Numerators(corners[1], ys.denominator)
    return polyline_of(xs, ys, False)


cdef inline Point edge(Point start, Point end) noexcept nogil:
    return Point(end.x - start.x, end.y - start.y)


cdef inline void note_corner(Pen* pen) noexcept nogil:
    pen.x[pen.count], pen.y[pen.count] = pen.at.x, pen.at.y
    pen.count += 1


cdef inline void move(Pen* pen, Point target) noexcept nogil:
    """Draw an edge, and note its start if that is a corner."""
    cdef Point onward = edge(pen.at, target)
    if onward.x == 0 and onward.y == 0:
        return
    if steeper(pen.heading, onward) or steeper(onward, pen.heading):
        note_corner(pen)
    pen.at, pen.heading = target, onward


cdef inline Point entry_of(const Vertices* vertices, i64 k) noexcept nogil:
    """The edge that ends at a vertex. A set is entered vertically and left downwards, so that both
    its ends are apexes."""
    if k == 0:
        return Point(0, 1)
    if k == vertices.count:
        return Point(1, -1)
    return edge(vertex_at(vertices, k - 1), vertex_at(vertices, k))


cdef inline bint is_apex(const Vertices* vertices, i64 k) noexcept nogil:
    if vertices.stepped:
        return (k & 1) == 0
    return not steeper(entry_of(vertices, k + 1), entry_of(vertices, k))


@cython.final
cdef class Chain:
    """Operation 3 under way: the apexes so far that no chord passes over."""

    cdef object rows  # only the part that is written takes memory
    cdef Item* apexes  # each has its place among all the vertices as its index
    cdef Joint* joints
    cdef i64 count, delta

    def __cinit__(self, i64 room, delta):
        self.rows = np.empty((2, room, 3), dtype=np.int64)
        self.apexes = <Item*>int64_data(self.rows[0])
        self.joints = <Joint*>int64_data(self.rows[1])
        self.delta = min(delta, INT64_MAX)

    cdef inline void add(self, Item apex, Point entry) noexcept nogil:
        self.apexes[self.count] = apex
        join(self.apexes, self.joints, self.count, entry, self.delta)
        cdef Joint joint = self.joints[self.count]
        if joint.anchor >= 0:
            self.count = joint.anchor + 1
            self.apexes[self.count], self.joints[self.count] = apex, joint
        self.count += 1

    cdef places(self):
        """Those of the vertices that stay: the apexes, and the bases under no chord."""
        places = np.empty(self.apexes[self.count - 1].index + 1, dtype=np.int64)
        cdef i64* kept = int64_data(places)
        cdef i64 k, first, place, found = 0
        for k in range(self.count):
            first = self.apexes[k].index
            if k > 0 and self.joints[k].anchor < 0:
                first = self.apexes[k - 1].index + 1
            for place in range(first, self.apexes[k].index + 1):
                kept[found] = place
                found += 1
        return places[:found]


def kept_places(list apexes, list entries, delta):
    """Operation 3 on any monotone point set: the places of the vertices that stay.

    An apex is its x, y and place among all vertices; its entry is the edge that ends at it.
    """
    cdef Chain chain = Chain(len(apexes), delta)
    for (x, y, place), (run, rise) in zip(apexes, entries):
        chain.add(Item(x, y, place), Point(run, rise))
    return chain.places().tolist()
