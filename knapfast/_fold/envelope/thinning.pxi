# Two ways to shorten an envelope at the price of lowering it.


cdef inline double chord_slope(const Ray* left, const Ray* right) noexcept nogil:
    return <double>(right.y - left.y) / <double>(right.x - left.x)


cdef const Ray* furthest(
    const Ray* left, const Ray* stop, double rise, double depth
) noexcept nogil:
    """A far real point whose chord from `left` passes at most `depth` under all between."""
    cdef const Ray* right = left + 1
    cdef const Ray* piece = left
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


cdef double cut_depth(const Ray* left, const Ray* right, double slope) noexcept nogil:
    """How far the pieces from `left` up to `right` stand above the chord between the two."""
    cdef const Ray* piece = left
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


cdef inline double surplus(const Ray* piece, const Ray* ray, i64 weight) noexcept nogil:
    """How far the piece is above another's ray at this weight."""
    return <double>(piece.y - ray.y) + (height(piece, weight) - height(ray, weight))


cdef const Ray* absorb(
    const Ray* left, const Ray* stop, double rise, double depth, double* cut
) noexcept nogil:
    """Run a ray on over the splinters within `depth` of it. Returns the piece after them.

    Nearly equal rays can hide every real point for a long way, and then no chord can be drawn.
    """
    cdef const Ray* piece = left + 1
    cdef double before, after
    while piece < stop and not is_real(piece) and height(left, piece[1].start - 1) <= rise:
        before, after = surplus(piece, left, piece.start), surplus(piece, left, piece[1].start - 1)
        if max(before, after) > depth or min(before, after) < -depth:
            break
        cut[0] = max(cut[0], before, after)
        piece += 1
    return piece


cdef const Ray* straighten(
    const Ray* left, const Ray* stop, double rise, double depth, Ray* out, double* cut
) noexcept nogil:
    """Write one piece for as many as it can from `left` on. Returns the piece after them."""
    cdef const Ray* right = left + 1
    cdef double slope = left.slope
    if is_real(left) and <double>(right[1].y - left.y) <= rise:
        right = furthest(left, stop, rise, depth)
    if right > left + 1:
        slope = chord_slope(left, right)
        cut[0] = cut_depth(left, right, slope)
    elif not is_real(right):
        right = absorb(left, stop, rise, depth, cut)
    out[0] = left[0]
    out.slope = slope
    return right


cdef int thin(
    Run* run, Envelope* envelope, const Interval* spans, i64 count, double depth, double* lost
) noexcept nogil:
    """Straighten what Operation 3 cannot touch in ascending spans, by at most `depth` rises.

    `lost` is raised to the rises by which U really fell.
    """
    cdef const Ray* pieces = envelope.pieces
    cdef const Ray* left = pieces
    cdef const Ray* right
    cdef const Ray* end
    cdef Ray* out = envelope.pieces
    cdef double rise, cut
    cdef i64 k
    for k in range(count):
        right = pieces + locate(pieces, left - pieces, envelope.size + 1, spans[k].begin)
        right += right.start < spans[k].begin
        end = pieces + locate(pieces, right - pieces, envelope.size + 1, spans[k].end)
        if move_pieces(run, out, left, right - left) < 0:
            return -1
        out, left = out + (right - left), right
        while left + 1 < end:
            rise, cut = rise_at(envelope.rise, left.y), 0
            right = left + (min(end - left, STRIDE) if rise >= 1 else 1)
            right = straighten(left, right, rise, depth * rise, out, &cut)
            if right > left + 1:
                lost[0] = max(lost[0], cut / rise + 1e-14)  # and rounding
            if tick(run, right - left) < 0:
                return -1
            out, left = out + 1, right
    count = pieces + envelope.size - left
    envelope.size = out + count - pieces
    return move_pieces(run, out, left, count + 1)


cdef int coarsen(Run* run, Envelope* envelope) noexcept nogil:
    """Of flat pieces, keep those that are more than the grid's step above the last one kept."""
    cdef Ray* last = envelope.pieces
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
