"""Two ways to shorten an envelope at the price of lowering it."""

from knapfast._runtime.arithmetic cimport i64
from knapfast._runtime.run cimport tick
from knapfast._fold.envelope cimport STRIDE, Piece, height, is_real, pace, rise_at, top


cdef inline double chord_slope(const Piece* left, const Piece* right) noexcept nogil:
    return <double>(right.y - left.y) / <double>(right.x - left.x)


cdef const Piece* furthest(
    const Piece* left, const Piece* stop, double rise, double depth
) noexcept nogil:
    """A far real point whose chord from `left` passes at most `depth` under all between."""
    cdef const Piece* right = left + 1
    cdef const Piece* piece = left
    cdef double base = 0, least = 0  # the least slope that the pieces so far allow
    while piece + 1 < stop:
        if piece[1].start - 1 > left.x:
            least = max(least, (base + top(piece) - depth) / <double>(piece[1].start - 1 - left.x))
        piece += 1
        base = <double>(piece.y - left.y)
        if base > rise or base < -rise:
            break
        if is_real(piece):
            if chord_slope(left, piece) < least:
                break
            right = piece
        least = max(
            least, (base + height(piece, piece.start) - depth) / <double>(piece.start - left.x)
        )
    return right


cdef double cut_depth(const Piece* left, const Piece* right, double slope) noexcept nogil:
    """How far the pieces from `left` up to `right` stand above the chord between the two."""
    cdef const Piece* piece = left
    cdef double base, depth = 0
    while piece < right:
        base = <double>(piece.y - left.y)
        depth = max(
            depth,
            base + height(piece, piece.start) - slope * <double>(piece.start - left.x),
            base + top(piece) - slope * <double>(piece[1].start - 1 - left.x),
        )
        piece += 1
    return depth


cdef inline double surplus(const Piece* piece, const Piece* ray, i64 weight) noexcept nogil:
    """How far the piece is above another's ray at this weight."""
    return <double>(piece.y - ray.y) + (height(piece, weight) - height(ray, weight))


cdef const Piece* absorb(
    const Piece* left, const Piece* stop, double rise, double depth, double* cut
) noexcept nogil:
    """Run a ray on over the splinters within `depth` of it. Returns the piece after them.

    Nearly equal rays can hide every real point for a long way, and then no chord can be drawn.
    """
    cdef const Piece* piece = left + 1
    cdef double before, after
    while piece < stop and not is_real(piece) and height(left, piece[1].start - 1) <= rise:
        before, after = surplus(piece, left, piece.start), surplus(piece, left, piece[1].start - 1)
        if max(before, after) > depth or min(before, after) < -depth:
            break
        cut[0] = max(cut[0], before, after)
        piece += 1
    return piece


cdef int thin(Run* run, Envelope* envelope, double depth, double* lost) noexcept nogil:
    """Straighten what Operation 3 cannot touch, lowering U by at most `depth` rises.

    `lost` is raised to the rises by which U really fell.
    """
    cdef const Piece* left = envelope.pieces
    cdef const Piece* end = left + envelope.size
    cdef const Piece* right
    cdef const Piece* stop
    cdef Piece* out = envelope.pieces
    cdef double rise, slope, cut
    while left < end:
        right, slope, rise = left + 1, left.slope, rise_at(envelope.rise, left.y)
        stop, cut = left + (min(end - left, STRIDE) if rise >= 1 else 1), 0
        if is_real(left):
            right = furthest(left, stop, rise, depth * rise)
        if right > left + 1:
            slope = chord_slope(left, right)
            cut = cut_depth(left, right, slope)
        else:
            right = absorb(left, stop, rise, depth * rise, &cut)
        if right > left + 1:
            lost[0] = max(lost[0], cut / rise + 1e-14)  # and rounding
        if tick(run, right - left) < 0:
            return -1
        out[0] = left[0]
        out.slope = slope
        out += 1
        left = right
    out[0] = end[0]
    envelope.size = out - envelope.pieces
    return 0


cdef int coarsen(Run* run, Envelope* envelope) noexcept nogil:
    """Of flat pieces, keep those that are more than the grid's step above the last one kept."""
    cdef Piece* last = envelope.pieces
    cdef i64 k
    for k in range(1, envelope.size):
        if <double>(envelope.pieces[k].y - last.y) > envelope.grid * rise_at(envelope.rise, last.y):
            last += 1
            last[0] = envelope.pieces[k]
        if pace(run, k) < 0:
            return -1
    last[1] = envelope.pieces[envelope.size]
    envelope.size = last + 1 - envelope.pieces
    return tick(run, envelope.size % STRIDE)
