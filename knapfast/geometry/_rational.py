"""The point set beyond machine words: its vertices are Python's integers and fractions.

Operation 3 and the pairing of blocks are still the native ones, on stand-ins that fit.
"""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise
from math import gcd, inf, lcm
from typing import NamedTuple, TypeAlias

import numpy as np
import numpy.typing as npt

from knapfast.geometry._coordinates import Exact, Vertex, simplest
from knapfast.geometry._native import boundary_pairs, kept_places

VERTICAL = (0, 1)
DOWNWARD = (1, -1)


class ExactLine(NamedTuple):
    """A line that is not vertical."""

    slope: Exact
    intercept: Exact

    @classmethod
    def through(cls, left: Vertex, right: Vertex) -> "ExactLine":
        """The line through two points of different x."""
        slope = simplest(Fraction(right[1] - left[1], right[0] - left[0]))
        return cls(slope, simplest(left[1] - slope * left[0]))

    def at(self, x: Exact) -> Exact:
        """The height at x."""
        return simplest(self.slope * x + self.intercept)


Slope: TypeAlias = Exact | float  # infinite for a vertical edge
Segment: TypeAlias = tuple[Vertex, Vertex]
Pieces: TypeAlias = dict[Exact, ExactLine]  # by ascending x: the line that holds from there on


def turn(a: Vertex, b: Vertex, c: Vertex) -> Exact:
    """Positive if the path a, b, c turns upwards at b, and negative if downwards."""
    return (b[0] - a[0]) * (c[1] - b[1]) - (b[1] - a[1]) * (c[0] - b[0])


def corners(points: Iterable[Vertex]) -> tuple[Vertex, ...]:
    """The points without repeats and without the degenerate ones."""
    kept: list[Vertex] = []
    for point in points:
        if len(kept) > 1 and turn(kept[-2], kept[-1], point) == 0:
            kept.pop()
        if not kept or point != kept[-1]:
            kept.append(point)
    return tuple(kept)


def contour(xs: Sequence[Exact], ys: Sequence[Exact]) -> list[Vertex]:
    """The steps of a step function, and the corners under them."""
    points = [(xs[0], ys[0])]
    for x, y in zip(xs[1:], ys[1:], strict=True):
        points += [(x, points[-1][1]), (x, y)]
    return points


def apex_flags(points: Sequence[Vertex]) -> list[bool]:
    """Whether each vertex is an apex."""
    ends = (0, len(points) - 1)
    return [k in ends or turn(*points[k - 1 : k + 2]) < 0 for k in range(len(points))]


def reduce(points: Sequence[Vertex], delta: Exact) -> list[Vertex]:
    """Operation 3. Only the apexes, and the directions that enter them, must fit machine words."""
    places = [k for k, apex in enumerate(apex_flags(points)) if apex]
    across, up = (lcm(*(points[k][axis].denominator for k in places)) for axis in (0, 1))

    def between(a: int, b: int) -> tuple[Exact, Exact]:
        return (points[b][0] - points[a][0]) * across, (points[b][1] - points[a][1]) * up

    apexes = [(*map(int, between(0, k)), k) for k in places]
    entries = [VERTICAL] + [direction(*between(k - 1, k)) for k in places[1:]]
    if max(*apexes[-1], *map(max, entries)) > 2**62:
        raise ValueError(
            "reduce needs the points on a grid of at most 2**62 steps each way; round them"
        )
    return [points[k] for k in kept_places(apexes, entries, int(delta * up))]


def direction(x: Exact, y: Exact) -> tuple[int, int]:
    """The shortest integer vector along (x, y)."""
    run, rise = x.numerator * y.denominator, y.numerator * x.denominator
    divisor = gcd(run, rise)
    return run // divisor, rise // divisor


def convolve(first: Sequence[Vertex], second: Sequence[Vertex]) -> list[Vertex]:
    """The upper boundary of the Minkowski sum."""
    pairs = {(0, 0), (len(first) - 1, len(second) - 1)}
    for found in boundary_pairs(*ranked_turns(first, second)):
        pairs.update((i, j) for i, j in found)
    edges = (edge for i, j in pairs for edge in edges_from(first, i, second, j))
    return boundary(edges, first[-1][0] + second[-1][0])


def ranked_turns(*polylines: Sequence[Vertex]) -> list[npt.NDArray[np.int64]]:
    """Each vertex's entry and exit. Only the order of slopes matters, so ranks stand for them."""
    slopes: list[list[Slope]] = [
        [inf if a[0] == b[0] else ExactLine.through(a, b).slope for a, b in pairwise(points)]
        for points in polylines
    ]
    order = sorted({slope for row in slopes for slope in row})
    ranks = {slope: (1, rank) for rank, slope in enumerate(order)}
    edges = ([VERTICAL, *(ranks[slope] for slope in row), DOWNWARD] for row in slopes)
    return [np.array([(*a, *b) for a, b in pairwise(row)], dtype=np.int64) for row in edges]


def edges_from(first: Sequence[Vertex], i: int, second: Sequence[Vertex], j: int) -> list[Segment]:
    """The two edges that leave the sum of vertices i and j; at an end, the point itself."""

    def sum_of(i: int, j: int) -> Vertex:
        a, b = first[min(i, len(first) - 1)], second[min(j, len(second) - 1)]
        return simplest(a[0] + b[0]), simplest(a[1] + b[1])

    start = sum_of(i, j)
    return [(start, sum_of(i + 1, j)), (start, sum_of(i, j + 1))]


def boundary(segments: Iterable[Segment], end: Exact) -> list[Vertex]:
    """The polyline up to x = `end` over the segments, each of which goes on flat to its right."""
    segments = set(segments)
    steps: Pieces = {}
    for x, y in sorted({vertex for segment in segments for vertex in segment}):
        if not steps or y > steps[next(reversed(steps))].intercept:
            steps[x] = ExactLine(0, y)
    starts, layers = list(steps), [steps]
    for left, right in sorted(segments):
        floor = steps[starts[bisect_right(starts, left[0]) - 1]].intercept
        if right[1] > floor:
            layers.append(
                {left[0]: ExactLine.through(left, right), right[0]: ExactLine(0, right[1])}
            )
    pieces = list(highest(layers).items())
    return [
        (x, line.at(x))
        for (start, line), (stop, _) in pairwise([*pieces, (end, pieces[-1][1])])
        for x in (start, stop)
    ]


def highest(layers: list[Pieces]) -> Pieces:
    """The maximum of one or more functions."""
    if len(layers) == 1:
        return layers[0]
    half = len(layers) // 2
    return higher(highest(layers[:half]), highest(layers[half:]))


def higher(first: Pieces, second: Pieces) -> Pieces:
    """The maximum of two functions that end flat."""
    pieces: list[tuple[Exact, ExactLine]] = []
    lines: dict[int, ExactLine] = {}
    starts = sorted(first.keys() | second.keys())
    for x, stop in pairwise([*starts, starts[-1]]):
        lines.update({k: side[x] for k, side in enumerate((first, second)) if x in side})
        ranked = sorted((line.at(x), line) for line in lines.values())
        low, high = ranked[0][1], ranked[-1][1]
        if not pieces or pieces[-1][1] != high:
            pieces.append((x, high))
        if low.slope > high.slope and low.at(stop) > high.at(stop):
            crossing = Fraction(high.intercept - low.intercept, low.slope - high.slope)
            pieces.append((simplest(crossing), low))
    return dict(pieces)
