# The fold's state: a piecewise linear function U of the weight that bounds every set's profit.
#
# Each piece is a ray from a real point, its *anchor*, and climbs at most the allowed rise (the
# paper's delta) above it. So the anchor is a set that fits wherever the piece applies and is worth
# U less that rise. Only integer weights count. U *bounds* a set if it reaches the set's profit at
# the set's weight or a lower one; it need not be monotone. docs/internals/fold.md has the proofs.
#
# Anchors are exact. Slopes are doubles, but every value is computed as a height above an anchor, so
# rounding errors are a few 2**-53 of the rise, not of the profit. With no rise all is exact.

cdef enum:
    STRIDE = 16384  # pieces between two ticks

cdef struct Ray:
    i64 start  # it applies from here to the next piece's start
    i64 x  # the anchor's weight, at most `start`
    i64 y  # the anchor's profit
    double slope
    u64 tag  # the anchor's items: see _runtime/trail.pxd

cdef struct Interval:
    i64 begin
    i64 end  # the first one past it

cdef struct Rise:
    # The greater of a floor and a share of the total, which is the anchor's profit plus `origin`.
    double floor
    double share  # negative if the totals are
    i64 origin

cdef struct Envelope:
    Ray* pieces  # pieces[size].start is the capacity plus one
    i64 size
    Ray* buffer
    i64 slack  # the pieces begin this far into the buffer, so that they can grow at the front
    i64 room
    Ray* spare
    i64 spare_room
    i64 written  # pieces, by all moves so far
    Rise rise
    double noise  # an item that lifts U by at most this many rises is ignored there
    double grid  # if not 0, there are no chords, and anchors are this many rises apart


cdef inline int pace(Run* run, i64 position) noexcept nogil:
    """Tick now and then in a loop whose steps are cheap."""
    return tick(run, STRIDE // 2) if (position + 1) % STRIDE == 0 else 0


cdef inline int reserve_pieces(Run* run, Envelope* envelope, i64 size) noexcept nogil:
    """Make room for so many pieces and their end. The envelope may be all zeros."""
    cdef i64 count = envelope.slack + size + 1
    if reserve(run, <void**>&envelope.buffer, &envelope.room, count, sizeof(Ray)) < 0:
        return -1
    envelope.pieces = envelope.buffer + envelope.slack
    return 0


cdef inline double rise_at(Rise rise, i64 profit) noexcept nogil:
    """How far a piece may climb above an anchor with this profit."""
    return max(rise.floor, rise.share * <double>(profit + rise.origin))


cdef inline Rise scaled(Rise rise, double factor) noexcept nogil:
    return Rise(factor * rise.floor, factor * rise.share, rise.origin)


cdef inline double height(const Ray* piece, i64 weight) noexcept nogil:
    """How far the piece is above its anchor at this weight."""
    return piece.slope * <double>(weight - piece.x)


cdef inline double top(const Ray* piece) noexcept nogil:
    """The greatest height of a piece that has a successor."""
    return height(piece, piece[1].start - 1)


cdef inline bint is_real(const Ray* piece) noexcept nogil:
    """Whether the piece starts at its anchor, and not where it crosses another."""
    return piece.start == piece.x


cdef inline i64 locate(const Ray* pieces, i64 first, i64 size, i64 weight) noexcept nogil:
    """The last piece from `first` on that starts at or before this weight. Near is cheap."""
    cdef i64 step = 1
    while first + step < size and pieces[first + step].start <= weight:
        first += step
        step *= 2
    while step > 1:
        step //= 2
        if first + step < size and pieces[first + step].start <= weight:
            first += step
    return first


cdef inline i64 end_of(const Envelope* envelope) noexcept nogil:
    """The first weight past the capacity."""
    return envelope.pieces[envelope.size].start


cdef inline Tags tags_of(const Envelope* envelope) noexcept nogil:
    return Tags(&envelope.pieces.tag, envelope.size, sizeof(Ray), NULL)
