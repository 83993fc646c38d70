"""A monotone point set in machine words, and Operation 3 on it. All passes take linear time."""

cimport cython

from knapfast._runtime.arithmetic cimport INT64_MAX, Item, i64, u8
from knapfast._runtime.arrays cimport data_of, int64_data
from knapfast.geometry._blocks cimport Turn
from knapfast.geometry._reduce cimport Joint, join, steeper

import numpy as np

from knapfast.geometry._coordinates import WORD, Column, divided

cdef struct Pen:
    Point* corner  # where the next is noted
    Point at
    Point heading  # downwards at first, so that the first point is a corner


@cython.final
cdef class Polyline:
    """Vertices on a grid: each coordinate is a numerator under WORD over its axis' denominator."""

    cdef tuple vertices(self, i64 start, i64 stop):
        """Those from `start` up to `stop`, as Python numbers."""
        cdef i64 k
        xs = [self.points[k].x for k in range(start, stop)]
        ys = [self.points[k].y for k in range(start, stop)]
        return tuple(zip(divided(xs, self.x_denominator), divided(ys, self.y_denominator)))

    cdef i64 first_beyond(self, x) except -1:
        """The place of the first vertex to the right of an exact x within the range."""
        cdef i64 numerator = x.numerator * self.x_denominator // x.denominator
        cdef i64 middle, low = 0, high = self.count
        while low < high:
            middle = (low + high) // 2
            if self.points[middle].x <= numerator:
                low = middle + 1
            else:
                high = middle
        return low

    cdef apex_flags(self):
        """Whether each vertex is an apex, as an array."""
        flags = np.empty(self.count, dtype=bool)
        cdef u8* apex = <u8*>data_of(flags, 1)
        cdef Turn turn
        cdef i64 k
        with nogil:
            for k in range(self.count):
                turn = turn_at(self.points, self.count, k)
                apex[k] = not steeper(turn.exit, turn.entry)
        return flags

    cdef turns(self):
        """Each vertex's Turn, as the rows of an array."""
        rows = np.empty((self.count, 4), dtype=np.int64)
        cdef Turn* turns = <Turn*>int64_data(rows)
        cdef i64 k
        for k in range(self.count):
            turns[k] = turn_at(self.points, self.count, k)
        return rows

    cdef bint shares_grid(self, Polyline other) except -1:
        return (
            other is not None
            and self.x_denominator == other.x_denominator
            and self.y_denominator == other.y_denominator
        )

    cdef Polyline refined(self, x_denominator, y_denominator):
        """The same set over multiples of its denominators, or None if that does not fit."""
        across, up = x_denominator // self.x_denominator, y_denominator // self.y_denominator
        cdef Point first = self.points[0], last = self.points[self.count - 1]
        if max(across * max(1, -first.x, last.x), up * max(1, -first.y, last.y)) >= WORD:
            return None
        rows = self.rows * np.array([across, up], dtype=np.int64)
        return polyline_of(rows, x_denominator, y_denominator)

    cdef Polyline reduced(self, delta):
        """Operation 3, for an exact delta."""
        cdef Chain chain = Chain(self.count, int(delta * self.y_denominator))
        cdef Turn turn
        cdef i64 k
        with nogil:
            for k in range(self.count):
                turn = turn_at(self.points, self.count, k)
                if not steeper(turn.exit, turn.entry):
                    chain.add(Item(self.points[k].x, self.points[k].y, k), turn.entry)
        kept = chain.places()
        xs = Column(self.rows[kept, 0], self.x_denominator)
        return polyline_through(xs, Column(self.rows[kept, 1], self.y_denominator), False)


cdef Polyline polyline_of(rows, x_denominator, y_denominator):
    cdef Polyline line = Polyline.__new__(Polyline)
    line.rows, line.points, line.count = rows, <const Point*>int64_data(rows), len(rows)
    line.x_denominator, line.y_denominator = x_denominator, y_denominator
    return line


cdef Polyline polyline_through(xs, ys, bint staircase):
    """The polyline through two ascending columns of one length, or their step function's."""
    cdef const i64* x = int64_data(xs.numerators)
    cdef const i64* y = int64_data(ys.numerators)
    cdef i64 k, given = len(xs.numerators)
    rows = np.empty((2 * given if staircase else given, 2), dtype=np.int64)
    cdef Point* points = <Point*>int64_data(rows)
    cdef Pen pen = Pen(points, Point(x[0], y[0]), Point(1, -1))
    with nogil:
        for k in range(1, given):
            if staircase:
                move(&pen, Point(x[k], y[k - 1]))
            move(&pen, Point(x[k], y[k]))
        pen.corner[0] = pen.at
    cdef i64 count = pen.corner + 1 - points
    corners = rows[:count] if 2 * count > len(rows) else rows[:count].copy()
    return polyline_of(corners, xs.denominator, ys.denominator)


cdef inline void move(Pen* pen, Point target) noexcept nogil:
    """Draw an edge, and note its start if that is a corner."""
    cdef Point onward = edge(pen.at, target)
    if onward.x == 0 and onward.y == 0:
        return
    if steeper(pen.heading, onward) or steeper(onward, pen.heading):
        pen.corner[0] = pen.at
        pen.corner += 1
    pen.at, pen.heading = target, onward


cdef inline Turn turn_at(const Point* points, i64 count, i64 k) noexcept nogil:
    """A set is entered vertically and left downwards, so that both its ends are apexes."""
    return Turn(
        edge(points[k - 1], points[k]) if k > 0 else Point(0, 1),
        edge(points[k], points[k + 1]) if k + 1 < count else Point(1, -1),
    )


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
