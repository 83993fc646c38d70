"""The public monotone point set: exact coordinates around the solver's own kernels."""

from cpython.object cimport PyTypeObject

from bisect import bisect_right
from itertools import compress, pairwise
from math import lcm
from operator import itemgetter

import numpy as np

from knapfast.geometry import _rational
from knapfast.geometry._coordinates import (
    Numerators, divided, exact, in_words, numbers_of, read_points, read_staircase,
)


cdef class MonotonePointSet:
    """MonotonePointSet(points)
--

A polyline whose x and y never fall: the object of Mao's paper. Immutable.

    `points` are (x, y) pairs of integers, floats, `Decimal` or `Fraction`, in order. Repeated
    points and points on the segment between their neighbours are dropped. Coordinates come back
    exact, as `int` or `Fraction`. A float is read as a decimal, to the fifteenth digit of the
    largest value on its axis.

    >>> steps = MonotonePointSet.from_staircase([0, 2, 3], [0, 1, 5])
    >>> steps.points
    ((0, 0), (2, 0), (2, 1), (3, 1), (3, 5))
    >>> steps.reduce(1).points
    ((0, 0), (2, 1), (3, 1), (3, 5))
    >>> steps.convolve(steps).value(5)
    6
    """

    cdef Polyline native  # None beyond machine words
    cdef tuple vertices  # as Python numbers; with `native`, made when first asked for

    def __init__(self, points):
        xs, ys = read_points(points)
        self.hold(xs, ys, False)

    cdef int hold(self, xs, ys, bint staircase) except -1:
        """Keep the corners of the polyline through these points, or of their step function."""
        if isinstance(xs, Numerators) and isinstance(ys, Numerators):
            self.native, self.vertices = polyline_through(xs, ys, staircase), None
            return 0
        xs, ys = numbers_of(xs), numbers_of(ys)
        points = _rational.contour(xs, ys) if staircase else zip(xs, ys)
        self.vertices, self.native = _rational.corners(points), None
        return 0

    @classmethod
    def from_staircase(cls, weights, profits):
        """The contour of the step function that is profits[k] from weights[k] on: P(f)."""
        xs, ys = read_staircase(weights, profits)
        if cls is not MonotonePointSet:  # its own constructor expects points
            return cls(_rational.contour(numbers_of(xs), numbers_of(ys)))
        cdef MonotonePointSet steps = MonotonePointSet.__new__(MonotonePointSet)
        steps.hold(xs, ys, True)
        return steps

    cdef tuple all_vertices(self):
        if self.vertices is None:
            if self.native is None:
                raise AttributeError("this MonotonePointSet has no points: __init__ has not run")
            self.vertices = self.native.exact(0, self.native.vertices.count)
        return self.vertices

    cdef tuple vertex(self, Py_ssize_t place):
        if self.native is None:
            return self.all_vertices()[place]
        return self.native.exact(place, place + 1)[0]

    cdef Py_ssize_t count(self) except -1:
        return len(self.all_vertices()) if self.native is None else self.native.vertices.count

    cdef apex_flags(self):
        """Whether each vertex is an apex, as an array."""
        if self.native is None:
            return np.array(_rational.apex_flags(self.all_vertices()))
        return self.native.apex_flags()

    cdef later_starts(self):
        """Where each block but the first starts, as an array."""
        return np.flatnonzero(np.diff(self.apex_flags())) + 1

    @property
    def points(self):
        """The vertices, from left to right."""
        return self.all_vertices()

    @property
    def apexes(self):
        """Both ends, and every vertex above the segment between its neighbours."""
        return tuple(compress(self.all_vertices(), self.apex_flags()))

    @property
    def bases(self):
        """Every vertex below the segment between its neighbours."""
        return tuple(compress(self.all_vertices(), ~self.apex_flags()))

    @property
    def blocks(self):
        """Upper and lower convex chains, in turn: each run of apexes or of bases, with the
        vertex after it, where the next block starts."""
        cdef tuple points = self.all_vertices()
        cuts = [0, *self.later_starts().tolist(), len(points)]
        return tuple([points[start : stop + 1] for start, stop in pairwise(cuts)])

    @property
    def convex_number(self):
        """The number of runs of apexes and of bases, which is the number of blocks."""
        return 1 + len(self.later_starts())

    def value(self, x):
        """The height of the polyline at x, the paper's g[P](x). On a vertical edge, its top."""
        cdef Py_ssize_t after
        at = exact(x, "x")
        (left, _), (right, top) = self.vertex(0), self.vertex(self.count() - 1)
        if not left <= at <= right:
            raise ValueError(f"x is {x}, outside the range {left} to {right}")
        if at == right:
            return top
        if self.native is None:
            after = bisect_right(self.vertices, at, key=itemgetter(0))
        else:
            after = self.native.first_beyond(at)
        return _rational.ExactLine.through(self.vertex(after - 1), self.vertex(after)).at(at)

    def reduce(self, delta):
        """Operation 3 from left to right: chords between this set's apexes, at most `delta` high,
        replace what lies under them.

        The result is nowhere lower and at most `delta` higher, and its convex number is
        O(range of y / delta). The apexes must lie on a grid of at most 2**62 steps each way.
        """
        height = exact(delta, "delta")
        if height < 0:
            raise ValueError(f"delta must not be negative, not {delta}")
        if self.native is None:
            return MonotonePointSet(_rational.reduce(self.all_vertices(), height))
        cdef MonotonePointSet reduced = MonotonePointSet.__new__(MonotonePointSet)
        reduced.native = self.native.reduced(height)
        return reduced

    def convolve(self, other):
        """The upper boundary of the Minkowski sum, exactly: its value at x is the greatest
        self.value(u) + other.value(x - u)."""
        if not isinstance(other, MonotonePointSet):
            raise TypeError(f"other must be a MonotonePointSet, not {type(other).__name__}")
        cdef MonotonePointSet second = other
        total = native_sum(self.native, second.native)
        if total is None:
            return MonotonePointSet(_rational.convolve(self.all_vertices(), second.all_vertices()))
        return total

    def __len__(self):
        return self.count()

    def __eq__(self, other):
        if not isinstance(other, MonotonePointSet):
            return False
        cdef MonotonePointSet second = other
        cdef Polyline own = self.native, rival = second.native
        if own is not None and own.held_like(rival):
            same_xs = np.array_equal(own.xs.numerators, rival.xs.numerators)
            return same_xs and np.array_equal(own.ys.numerators, rival.ys.numerators)
        return self.count() == second.count() and self.all_vertices() == second.all_vertices()

    def __hash__(self):
        return hash(self.all_vertices())

    def __reduce__(self):
        return MonotonePointSet, (self.all_vertices(),)

    def __repr__(self):
        cdef Py_ssize_t count = self.count()
        if count <= 8:
            return f"MonotonePointSet({list(self.all_vertices())})"
        return f"<MonotonePointSet of {count} points, {self.vertex(0)} to {self.vertex(count - 1)}>"


cdef MonotonePointSet native_sum(Polyline first, Polyline second):
    """The convolution, or None unless both sets fit machine words on one grid."""
    if first is None or second is None:
        return None
    across = lcm(first.xs.denominator, second.xs.denominator)
    up = lcm(first.ys.denominator, second.ys.denominator)
    first, second = first.refined(across, up), second.refined(across, up)
    if first is None or second is None:
        return None
    xs, ys = zip(*upper_boundary(first, second))
    xs, ys = in_words(divided(xs, across)), in_words(divided(ys, up))
    cdef MonotonePointSet total = MonotonePointSet.__new__(MonotonePointSet)
    if isinstance(xs, Numerators) and isinstance(ys, Numerators):
        total.native = polyline_through(xs, ys, False)
    else:
        total.vertices = tuple(zip(numbers_of(xs), numbers_of(ys)))  # all are corners
    return total


# An extension type's `__module__`, and so its name in pickles, comes from here.
(<PyTypeObject*>MonotonePointSet).tp_name = b"knapfast.geometry.MonotonePointSet"
