"""The exact upper boundary of the Minkowski sum of two polylines.

Block convolution lists the edges that can be on it, and a sweep finds those that are. Their ends
are on the grid; only where two cross, or one meets a jump, does a vertex need a fraction.
"""

cimport cython
from libc.string cimport memset

from knapfast._runtime.arithmetic cimport i64
from knapfast._runtime.arrays cimport int64_data
from knapfast._runtime.native cimport Limits, Run, allocate, reserve, tick

from fractions import Fraction

import numpy as np

from knapfast.geometry._coordinates import simplest
from knapfast.geometry._unlimited import unlimited

cdef enum:
    BATCH = 16384  # new segments that wait, at least, before the hidden ones are dropped

cdef struct Summand:
    const Vertices* vertices
    Outline outline


cdef int outline_of(Run* run, Turn* turns, i64 count, Outline* outline) noexcept nogil:
    """Cut a set into blocks, given only its turns."""
    outline.turns, outline.count = turns, count
    outline.starts = <i64*>allocate(run, count + 1, sizeof(i64))
    return -1 if outline.starts == NULL else cut_blocks(run, outline)


cdef inline Point sum_of(
    const Summand* first, const Summand* second, VertexPair pair
) noexcept nogil:
    cdef Point one = vertex_at(first.vertices, pair.first)
    cdef Point other = vertex_at(second.vertices, pair.second)
    return Point(one.x + other.x, one.y + other.y)


cdef inline void add_segment(SegmentSweep* sweep, Point start, Point edge) noexcept nogil:
    sweep.segments[sweep.count] = Segment(start, edge)
    sweep.count += 1


cdef inline bint slopes_within(Point edge, Turn turn) noexcept nogil:
    """Whether an edge is neither flat nor vertical, and the turn's two slopes enclose it."""
    return (
        edge.x > 0 and edge.y > 0 and not steeper(edge, turn.entry) and not steeper(turn.exit, edge)
    )


cdef inline bint only_jumps(const Outline* outline, i64 block) noexcept nogil:
    """Whether the block is just the foot of a vertical edge, from which no segment leaves."""
    return outline.turns[outline.starts[block]].exit.x == 0


cdef inline void add_edges(
    SegmentSweep* sweep, const Summand* first, const Summand* second, VertexPair pair, i64 end
) noexcept nogil:
    """Add the segments, at most three, that leave the sum of two vertices.

    A flat edge goes on to the end, since the boundary never falls. A vertical one is left out:
    it is the jump between the segments on its two sides.
    """
    cdef Point start = sum_of(first, second, pair)
    cdef Turn own = first.outline.turns[pair.first], rival = second.outline.turns[pair.second]
    if slopes_within(own.exit, rival):
        add_segment(sweep, start, own.exit)
    if slopes_within(rival.exit, own):
        add_segment(sweep, start, rival.exit)
    if own.exit.y <= 0 and rival.exit.y <= 0:
        add_segment(sweep, start, Point(end - start.x, 0))


cdef int sweep_sum(
    SegmentSweep* sweep, const Summand* first, const Summand* second, Extent whole
) noexcept nogil:
    """Convolve every two blocks, and find the pieces of the result."""
    cdef i64 a, b, k, found, needed, crowded = BATCH
    cdef i64 most = 2 * (first.outline.count + second.outline.count)
    cdef VertexPair* pairs = <VertexPair*>allocate(sweep.run, most, sizeof(VertexPair))
    if pairs == NULL:
        return -1
    for a in range(first.outline.blocks):
        for b in range(second.outline.blocks):
            if only_jumps(&first.outline, a) or only_jumps(&second.outline, b):
                continue
            found = tangent_pairs(&first.outline, a, &second.outline, b, pairs)
            needed = sweep.count + 3 * found
            if tick(sweep.run, 4 * found + 1) < 0 or reserve(
                sweep.run, <void**>&sweep.segments, &sweep.room, needed, sizeof(Segment)
            ) < 0:
                return -1
            for k in range(found):
                add_edges(sweep, first, second, pairs[k], whole.high)
            if sweep.count >= crowded:
                if drop_hidden(sweep, whole) < 0:
                    return -1
                crowded = 4 * sweep.count + BATCH
    return find_pieces(sweep, whole)


cdef exact_height(const Segment* segment, i64 x):
    cdef Height height = height_at(segment, x)
    if height.rest == 0:
        return height.whole
    return Fraction(<object>height.whole * height.over + height.rest, height.over)


cdef tuple crossing(const Segment* one, const Segment* other):
    """Where the lines of two segments meet. The products need Python's integers."""
    cdef object run = one.edge.x, rise = one.edge.y
    cdef object across = other.start.x - one.start.x, up = other.start.y - one.start.y
    over = run * other.edge.y - rise * other.edge.x
    along = across * other.edge.y - up * other.edge.x
    return (
        simplest(Fraction(over * one.start.x + along * run, over)),
        simplest(Fraction(over * one.start.y + along * rise, over)),
    )


@cython.final
cdef class Tracer:
    """Follows the top of a sweep's cells from left to right, and notes the corners."""

    cdef const SegmentSweep* sweep
    cdef const Segment* top  # at the end of the last cell; NULL at first
    cdef list corners

    cdef inline const Segment* segment(self, i64 piece) noexcept:
        return self.sweep.segments + self.sweep.pieces[piece].segment

    cdef int enter(self, i64 x, Extent pieces) except -1:
        """Change to the segment that is on top just after x."""
        cdef const Segment* top = self.segment(pieces.low)
        cdef const Segment* rival
        cdef i64 k
        for k in range(pieces.low + 1, pieces.high):
            rival = self.segment(k)
            if above(rival, top, x) or (not above(top, rival, x) and steeper(rival.edge, top.edge)):
                top = rival
        cdef bint jumps = self.top != NULL and above(top, self.top, x)
        if jumps:
            self.corners.append((x, exact_height(self.top, x)))
        if jumps or self.top == NULL or (
            steeper(top.edge, self.top.edge) or steeper(self.top.edge, top.edge)
        ):
            self.corners.append((x, exact_height(top, x)))
        self.top = top
        return 0

    cdef bint overtake(self, i64 end, Extent pieces) except -1:
        """Change to the first segment that passes the top before `end`, if any does."""
        cdef const Segment* first = NULL
        cdef const Segment* rival
        cdef i64 k
        corner = None
        for k in range(pieces.low, pieces.high):
            rival = self.segment(k)
            if above(rival, self.top, end):
                met = crossing(self.top, rival)
                if first == NULL or met < corner or (met == corner and above(rival, first, end)):
                    first, corner = rival, met
        if first != NULL:
            self.corners.append(corner)
            self.top = first
        return first != NULL

    cdef int follow(self, Point last) except -1:
        """Trace every cell, and then end at the sum's last point."""
        cdef Extent cell, pieces = Extent(0, 0)
        while pieces.high < self.sweep.piece_count:
            pieces.low, cell = pieces.high, self.sweep.pieces[pieces.high].cell
            while (
                pieces.high < self.sweep.piece_count
                and self.sweep.pieces[pieces.high].cell.low == cell.low
            ):
                pieces.high += 1
            self.enter(cell.low, pieces)
            while self.overtake(cell.high, pieces):
                pass
        if self.top != NULL and height_at(self.top, last.x).whole < last.y:
            self.corners.append((last.x, exact_height(self.top, last.x)))
        self.corners.append((last.x, last.y))
        return 0


cdef int draw(Limits limits, turns, Outline* outline) except -1:
    return limits.finish(outline_of(&limits.run, <Turn*>int64_data(turns), len(turns), outline))


cdef list upper_boundary(Polyline first, Polyline second):
    """The corners of the convolution of two sets on one grid, in that grid's units."""
    cdef Summand left, right
    left.vertices, right.vertices = &first.vertices, &second.vertices
    cdef VertexPair ends = VertexPair(left.vertices.count - 1, right.vertices.count - 1)
    cdef Point last = sum_of(&left, &right, ends)
    cdef Extent whole = Extent(sum_of(&left, &right, VertexPair(0, 0)).x, last.x)
    cdef SegmentSweep sweep
    cdef Limits limits
    cdef int outcome
    cdef Tracer tracer = Tracer()
    left_turns, right_turns = first.turns(), second.turns()
    memset(&sweep, 0, sizeof(SegmentSweep))
    with unlimited() as limits:
        draw(limits, left_turns, &left.outline)
        draw(limits, right_turns, &right.outline)
        sweep.run = &limits.run
        with nogil:
            outcome = sweep_sum(&sweep, &left, &right, whole)
        limits.finish(outcome)
        tracer.sweep, tracer.corners = &sweep, []
        tracer.follow(last)
    return tracer.corners


def boundary_pairs(first_turns, second_turns):
    """Yield each pair of blocks' tangent pairs, given every vertex's entry and exit directions."""
    cdef Outline first, second
    cdef Limits limits
    cdef i64 a, b, count
    pairs = np.empty((2 * (len(first_turns) + len(second_turns)), 2), dtype=np.int64)
    cdef VertexPair* found = <VertexPair*>int64_data(pairs)
    with unlimited() as limits:
        draw(limits, first_turns, &first)
        draw(limits, second_turns, &second)
        for a in range(first.blocks):
            for b in range(second.blocks):
                count = tangent_pairs(&first, a, &second, b, found)
                limits.finish(tick(&limits.run, count + 1))
                if count:
                    yield pairs[:count].tolist()
