"""Upper bounds on what the parts not yet folded can add, and pruning by them."""

from libc.math cimport INFINITY, floor

from knapfast._runtime.arithmetic cimport Item
from knapfast._runtime.run cimport resize, tick
from knapfast._fold.envelope cimport STRIDE, Piece, height, pace, top

# Of the heights in a sum: far more than the rounding of its few operations.
cdef double ROUNDING = 1.0 / 1099511627776.0
cdef double HUGE_PROFIT = 4611686018427387904.0


cdef int relax(Run* run, Ceiling* ceiling, const Parts* parts, Span ranks) noexcept nogil:
    """The linear relaxation of the parts with these ranks."""
    cdef const Item* items = parts.swaps
    cdef i64 k, size = 0, weight = 0, profit = 0, largest = 0
    cdef i64 count = parts.swap_count, capacity = parts.capacity
    cdef i64 most = ranks.end - ranks.begin if parts.hulls == NULL else count
    if resize(run, <void**>&ceiling.ramps, most + 2, sizeof(Ramp)) < 0:
        return -1
    for k in range(count):
        if ranks.begin <= parts.ranks[k] < ranks.end:
            ceiling.ramps[size] = Ramp(
                weight, profit, k, 0, <double>items[k].profit / <double>items[k].weight
            )
            size += 1
            weight += items[k].weight
            profit += items[k].profit
            largest = max(largest, items[k].profit)
            if weight > capacity:
                break
        if pace(run, k) < 0:
            return -1
    if weight <= capacity:
        ceiling.ramps[size] = Ramp(weight, profit, count, 0, 0)
        size += 1
    ceiling.ramps[size].start = capacity + 1
    ceiling.size, ceiling.margin, ceiling.page = size, ROUNDING * <double>largest, -1
    return tick(run, count % STRIDE // 2)


cdef int remember(
    Run* run, Ceiling* ceiling, const Envelope* envelope, double lost, i64 page
) noexcept nogil:
    """Keep U, which is at most `lost` too low, as a ceiling: raised to its running maximum."""
    cdef const Piece* piece
    cdef Ramp* ramp
    cdef const Piece* highest = envelope.pieces
    cdef i64 k
    cdef double low, high, reached, peak = 0  # the maximum so far is highest.y + peak
    if resize(run, <void**>&ceiling.ramps, envelope.size + 1, sizeof(Ramp)) < 0:
        return -1
    for k in range(envelope.size):
        piece, ramp = envelope.pieces + k, ceiling.ramps + k
        low, high = height(piece, piece.start), top(piece)
        reached = <double>(highest.y - piece.y) + peak
        if high <= reached:
            ramp[0] = Ramp(piece.start, highest.y, highest.tag, peak, 0)
        else:
            ramp[0] = Ramp(piece.start, piece.y, piece.tag, low, piece.slope)
            if low < reached:
                ramp.lift = reached
                ramp.slope = (high - reached) / <double>(piece[1].start - 1 - piece.start)
            highest, peak = piece, high
        if pace(run, k) < 0:
            return -1
    ceiling.ramps[envelope.size].start = envelope.pieces[envelope.size].start
    ceiling.size, ceiling.page = envelope.size, page
    # A comparison that rounding turned the wrong way can cost a little at every piece.
    ceiling.margin = lost + (ROUNDING + 1e-15 * <double>envelope.size) * envelope.rise.floor
    return tick(run, envelope.size % STRIDE // 2)


cdef inline double excess_at(
    const Piece* piece, const Ramp* ramp, i64 weight, i64 capacity
) noexcept nogil:
    """Their sum above their bases, when the piece has this weight and the ramp the rest."""
    return height(piece, weight) + ramp.lift + ramp.slope * <double>(capacity - weight - ramp.start)


cdef inline i64 bound_of(i64 target, double excess) noexcept nogil:
    """An integer bound on a profit of at most target + excess, where excess was rounded."""
    excess = max(excess, -HUGE_PROFIT)  # it may be infinite
    excess += ROUNDING * (excess if excess > 0 else -excess)
    return target + <i64>floor(min(excess, HUGE_PROFIT))


cdef int prune(
    Run* run, Envelope* envelope, double lost, const Ceiling* rest, i64 target, Verdict* verdict
) noexcept nogil:
    """Drop the pieces under which no set can be completed to more than `target`.

    U is at most `lost` too low. Its size may fall to 0.
    """
    cdef const Piece* piece = envelope.pieces
    cdef const Piece* end = piece + envelope.size
    cdef const Ramp* ramp = rest.ramps + rest.size - 1
    cdef Piece* out = envelope.pieces
    cdef i64 at, last, steps = 0, capacity = end.start - 1, heaviest = capacity - rest.ramps.start
    cdef double margin = lost + rest.margin + ROUNDING * envelope.rise.floor
    cdef double excess, best_dropped = -INFINITY, best_kept = -INFINITY
    cdef Piece* open_ray = NULL  # the last piece kept, if it must be cut off before a hole
    verdict.profit = -1
    while piece < end:
        at, excess = piece.start, -INFINITY
        while at < piece[1].start and at <= heaviest:
            while ramp.start > capacity - at:
                ramp -= 1
            last = min(piece[1].start - 1, capacity - ramp.start)
            excess = max(excess, <double>(piece.y + ramp.base - target) + (margin + max(
                excess_at(piece, ramp, at, capacity), excess_at(piece, ramp, last, capacity)
            )))
            if piece.y + ramp.base > verdict.profit:
                verdict.profit = piece.y + ramp.base
                verdict.anchor_tag, verdict.ramp_tag = piece.tag, ramp.tag
            at = last + 1
            steps += 1
            if steps % STRIDE == 0 and tick(run, STRIDE) < 0:
                return -1
        if excess >= 1 - ROUNDING:
            best_kept = max(best_kept, excess)
            out[0] = piece[0]
            open_ray = out if out.slope != 0 else NULL
            out += 1
        else:
            best_dropped = max(best_dropped, excess)
            if open_ray != NULL:
                out[0] = Piece(piece.start, open_ray.x, open_ray.y, 0, open_ray.tag)
                out += 1
                open_ray = NULL
        piece += 1
    out[0] = end[0]
    envelope.size = out - envelope.pieces
    verdict.dropped_bound = min(target, bound_of(target, best_dropped))
    verdict.kept_bound = bound_of(target, best_kept)
    return tick(run, steps % STRIDE + rest.size // 4)
