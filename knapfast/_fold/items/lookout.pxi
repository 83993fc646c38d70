# How far ahead V dips under each piece of U: the arithmetic of a survey. See survey.pxi.

cdef double SHEAR_ROUNDING = 2.0**-49  # of the terms of V

cdef struct ItemLine:
    double slope
    double intercept

cdef struct Valley:
    double depth  # at most V
    i64 last  # weight

# What a piece asks of V further on.
cdef struct Demand:
    double level
    i64 reach  # within the piece itself

cdef struct Sheared:
    double low
    double high
    double fall  # from the first weight to the last

# A walk along U, with the suffix minima of V up to the horizon in valleys[first:end].
cdef struct Lookout:
    const Ray* pieces
    i64 size
    ItemLine line
    Rise noise
    i64 horizon
    Valley* valleys
    Demand* demands  # of the pieces that it has taken in
    i64 position  # the last piece asked about
    i64 ahead  # the first piece not yet taken in
    i64 first
    i64 end


cdef inline Sheared sheared(const Ray* piece, double efficiency) noexcept nogil:
    """V on one piece, rounded outwards."""
    cdef double base = <double>piece.y, climb = height(piece, piece.start)
    cdef double cost = efficiency * <double>piece.start
    cdef double length = <double>(piece[1].start - 1 - piece.start)
    cdef double change = (piece.slope - efficiency) * length
    cdef double first = base + climb - cost, last = first + change
    cdef double error = SHEAR_ROUNDING * (fabs(base) + climb + fabs(cost))
    cdef double drift = SHEAR_ROUNDING * (piece.slope + efficiency) * length
    return Sheared(
        min(first, last - drift) - error, max(first, last + drift) + error, drift - change
    )


cdef inline i64 last_below(const Valley* valleys, i64 first, i64 end, double level) noexcept nogil:
    """The last of some rising valleys that is under `level`, as the first is."""
    cdef i64 half, count = end - first
    while count > 1:
        half = count // 2
        first += half if valleys[first + half].depth < level else 0
        count -= half
    return first


cdef inline int look_ahead(Run* run, Lookout* lookout, i64 weight) noexcept nogil:
    """Take in the pieces that start within the horizon of this weight."""
    cdef const Ray* piece = lookout.pieces + lookout.ahead
    cdef Valley* valleys = lookout.valleys
    cdef i64 k = lookout.ahead, end = lookout.end, last
    cdef double noise, margin = lookout.line.intercept
    cdef Sheared own
    while k < lookout.size and piece.start - weight <= lookout.horizon:
        own, last = sheared(piece, lookout.line.slope), piece[1].start - 1
        noise = rise_at(lookout.noise, piece.y)  # it is that of the piece where a move ends
        own.low += noise
        lookout.demands[k] = Demand(
            own.high + margin + SHEAR_ROUNDING * fabs(margin),
            last - piece.start if max(own.fall, 0.0) + margin > noise else 0,
        )
        while end > lookout.first and valleys[end - 1].depth >= own.low:
            end -= 1
        valleys[end] = Valley(own.low, last)
        if pace(run, k) < 0:
            return -1
        piece, k, end = piece + 1, k + 1, end + 1
    lookout.ahead, lookout.end = k, end
    return 0


cdef inline i64 reach_from(Run* run, Lookout* lookout, i64 begin, i64 end) noexcept nogil:
    """The reach of these pieces, which come after any asked about before; -1 on a halt."""
    cdef const Ray* pieces = lookout.pieces
    cdef const Valley* valleys = lookout.valleys
    cdef i64 k, last, reach = 0, beyond = 0  # the valleys before this one are within the reach
    if lookout.ahead <= begin:
        lookout.ahead, lookout.first = begin, lookout.end
    for k in range(begin, end):
        last = pieces[k + 1].start - 1
        if look_ahead(run, lookout, last) < 0:
            return -1
        while lookout.first < lookout.end and valleys[lookout.first].last <= last:
            lookout.first += 1
        beyond = max(min(beyond, lookout.end - 1), lookout.first)
        while beyond > lookout.first and valleys[beyond - 1].last - pieces[k].start > reach:
            beyond -= 1
        while beyond < lookout.end and valleys[beyond].last - pieces[k].start <= reach:
            beyond += 1
        if beyond < lookout.end and valleys[beyond].depth < lookout.demands[k].level:
            beyond = last_below(valleys, beyond, lookout.end, lookout.demands[k].level)
            reach = valleys[beyond].last - pieces[k].start
        reach = max(reach, lookout.demands[k].reach)
    return reach
