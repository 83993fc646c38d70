# A fold for every capacity at once, with what a curve of items and one of groups both need.

# How the allowed gap is spent. rise * (1 + thinning + 1/128) < 1, where 1/128 rise covers the noise
# and rounding of 2**32 items.
cdef struct Split:
    double rise  # of the gap
    double thinning  # rises

# A new tracing is all zeros.
cdef struct Tracing:
    Fold fold
    Interval* names  # for each name on the trail, the members that it stands for
    i64 name_count
    i64 name_room
    i64* members
    i64 member_count
    i64 member_room


cdef inline int add_swap(Run* run, Tracing* tracing, i64 taken, i64 dropped) noexcept nogil:
    """In a curve of groups the members are changes: k takes an option, and ~k drops it."""
    return add_member(run, tracing, taken) or add_member(run, tracing, ~dropped)


cdef int start_tracing(
    Run* run, Tracing* tracing, i64 capacity, Rise allowed, Split split, i64 shifts, bint on_grid
) noexcept nogil:
    """Start a fold of so many items or options, whose rise and losses stay within `allowed`."""
    cdef Rise rise = scaled(allowed, split.rise)
    if start_fold(run, &tracing.fold, capacity, rise, shifts, split.thinning) < 0:
        return -1
    if on_grid:
        keep_to_grid(&tracing.fold, shifts)
    return 0


cdef int add_member(Run* run, Tracing* tracing, i64 member) noexcept nogil:
    cdef i64 count = tracing.member_count + 1
    if reserve(run, <void**>&tracing.members, &tracing.member_room, count, sizeof(i64)) < 0:
        return -1
    tracing.members[count - 1], tracing.member_count = member, count
    return tick(run, 1)


cdef int name_members(Run* run, Tracing* tracing, i64 begin) noexcept nogil:
    """Give the next name to the members from `begin` on."""
    cdef i64 count = tracing.name_count + 1
    if reserve(run, <void**>&tracing.names, &tracing.name_room, count, sizeof(Interval)) < 0:
        return -1
    tracing.names[count - 1], tracing.name_count = Interval(begin, tracing.member_count), count
    return 0


cdef Rise excess_of(const Fold* fold, double rounding) noexcept nogil:
    """What a bound adds to U, for every loss and for profits that were rounded by a share."""
    cdef Rise rise = fold.envelope.rise
    cdef double rises = fold.lost / (1 - max(fold.lost * rise.share, -rise.share))
    cdef double share = rises * rise.share + rounding / (1 - fold.lost * rise.share)
    return Rise(rises * rise.floor, share, rise.origin)


cdef int pin_anchors(Run* run, Fold* fold) noexcept nogil:
    """Give every anchor a node of the trail that later folds leave alone."""
    cdef Trail* trail = &fold.trail
    cdef Tags tags = tags_of(&fold.envelope) if fold.envelope.size else Tags(NULL, 0, 0, NULL)
    if turn_page(run, trail, tags) < 0:
        return -1
    if trail.node_count - trail.pinned > trail.pinned // 4 and collect(run, trail, tags) < 0:
        return -1
    trail.pinned = trail.node_count
    return 0
