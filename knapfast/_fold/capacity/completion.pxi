# Completion bounds, on what the parts not yet folded can add, and pruning by them.

cdef struct Ramp:
    i64 start  # it applies from here to the next ramp's start
    i64 base  # the profit of a set that fits in `start`
    u64 tag  # that set; in a relaxation, the position of the first swap after it
    double lift  # the bound at `start` is base + lift
    double slope

cdef struct Completion:
    # By the room left. Below the first ramp no set that matters fits.
    Ramp* ramps  # ramps[size].start is past the capacity
    i64 size
    double margin  # to be added to every value: covers losses and rounding
    i64 page  # of the trail, when the tags were copied; -1 for a relaxation

cdef struct Pruning:
    # What pruning found out. The bounds are on a set under a piece plus any set of the rest.
    i64 dropped_bound
    i64 kept_bound
    i64 profit  # of the best pair of an anchor and a ramp's set; it starts as -1
    u64 anchor_tag
    u64 ramp_tag

# Of the heights in a sum: far more than the rounding of its few operations.
cdef double SUM_ROUNDING = 1.0 / 1099511627776.0


cdef int bound_by_relaxation(
    Run* run, Completion* completion, const PartSet* parts, Interval ranks
) noexcept nogil:
    """The linear relaxation of the parts with these ranks."""
    cdef const Item* items = parts.swaps
    cdef i64 k, size = 0, weight = 0, profit = 0, largest = 0
    cdef i64 count = parts.swap_count, capacity = parts.capacity
    cdef i64 most = ranks.end - ranks.begin if parts.hulls == NULL else count
    if resize(run, <void**>&completion.ramps, most + 2, sizeof(Ramp)) < 0:
        return -1
    for k in range(count):
        if ranks.begin <= parts.ranks[k] < ranks.end:
            completion.ramps[size] = Ramp(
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
        completion.ramps[size] = Ramp(weight, profit, count, 0, 0)
        size += 1
    completion.ramps[size].start = capacity + 1
    completion.size, completion.margin, completion.page = size, SUM_ROUNDING * <double>largest, -1
    return tick(run, count % STRIDE // 2)


cdef int bound_by_envelope(
    Run* run, Completion* completion, const Envelope* envelope, double lost, i64 page
) noexcept nogil:
    """Keep the running maximum of U, which is at most `lost` too low."""
    cdef const Ray* piece
    cdef Ramp* ramp
    cdef const Ray* highest = envelope.pieces
    cdef i64 k
    cdef double low, high, reached, peak = 0  # the maximum so far is highest.y + peak
    if resize(run, <void**>&completion.ramps, envelope.size + 1, sizeof(Ramp)) < 0:
        return -1
    for k in range(envelope.size):
        piece, ramp = envelope.pieces + k, completion.ramps + k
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
    completion.ramps[envelope.size].start = envelope.pieces[envelope.size].start
    completion.size, completion.page = envelope.size, page
    # A comparison that rounding turned the wrong way can cost a little at every piece.
    completion.margin = lost + (SUM_ROUNDING + 1e-15 * <double>envelope.size) * envelope.rise.floor
    return tick(run, envelope.size % STRIDE // 2)


cdef inline double excess_at(
    const Ray* piece, const Ramp* ramp, i64 weight, i64 capacity
) noexcept nogil:
    """Their sum above their bases, when the piece has this weight and the ramp the rest."""
    return height(piece, weight) + ramp.lift + ramp.slope * <double>(capacity - weight - ramp.start)


cdef inline i64 bound_of(i64 target, double excess) noexcept nogil:
    """An integer bound on a profit of at most target + excess, where excess was rounded."""
    excess = max(excess, -HUGE_PROFIT)  # it may be infinite
    excess += SUM_ROUNDING * (excess if excess > 0 else -excess)
    return target + <i64>floor(min(excess, HUGE_PROFIT))


cdef int prune(
    Run* run, Envelope* envelope, double lost, const Completion* rest, i64 target, Pruning* pruning
) noexcept nogil:
    """Drop the pieces under which no set can be completed to more than `target`.

    U is at most `lost` too low. Its size may fall to 0.
    """
    cdef const Ray* piece = envelope.pieces
    cdef const Ray* end = piece + envelope.size
    cdef const Ramp* ramp = rest.ramps + rest.size - 1
    cdef Ray* out = envelope.pieces
    cdef i64 at, last, steps = 0, capacity = end.start - 1, heaviest = capacity - rest.ramps.start
    cdef double margin = lost + rest.margin + SUM_ROUNDING * envelope.rise.floor
    cdef double excess, best_dropped = -INFINITY, best_kept = -INFINITY
    cdef Ray* open_ray = NULL  # the last piece kept, if it must be cut off before a hole
    while piece < end:
        at, excess = piece.start, -INFINITY
        while at < piece[1].start and at <= heaviest:
            while ramp.start > capacity - at:
                ramp -= 1
            last = min(piece[1].start - 1, capacity - ramp.start)
            excess = max(excess, <double>(piece.y + ramp.base - target) + (margin + max(
                excess_at(piece, ramp, at, capacity), excess_at(piece, ramp, last, capacity)
            )))
            if piece.y + ramp.base > pruning.profit:
                pruning.profit = piece.y + ramp.base
                pruning.anchor_tag, pruning.ramp_tag = piece.tag, ramp.tag
            at = last + 1
            steps += 1
            if steps % STRIDE == 0 and tick(run, STRIDE) < 0:
                return -1
        if excess >= 1 - SUM_ROUNDING:
            best_kept = max(best_kept, excess)
            out[0] = piece[0]
            open_ray = out if out.slope != 0 else NULL
            out += 1
        else:
            best_dropped = max(best_dropped, excess)
            if open_ray != NULL:
                out[0] = Ray(piece.start, open_ray.x, open_ray.y, 0, open_ray.tag)
                out += 1
                open_ray = NULL
        piece += 1
    out[0] = end[0]
    envelope.size = out - envelope.pieces
    pruning.dropped_bound = min(target, bound_of(target, best_dropped))
    pruning.kept_bound = bound_of(target, best_kept)
    return tick(run, steps % STRIDE + rest.size // 4)
