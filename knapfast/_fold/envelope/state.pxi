# A fold under way: U, the trail to its anchors' items, and the account of what U has lost.

# A new fold is all zeros.
cdef struct Fold:
    Envelope envelope
    Envelope before  # U as it was before the current group
    Trail trail
    double lost  # rises by which U may be too low
    double spare  # rises that thinning may still spend
    i64 thinnings
    i64 thinned_size

cdef double SHIFT_ROUNDING = 1.0 / 1099511627776.0  # rises that one shift's arithmetic may lose

cdef enum:
    FIRST_THINNING = 32  # it may spend one of so many parts of the allowance
    WORTH_THINNING = 128  # pieces


cdef int start_fold(
    Run* run, Fold* fold, i64 capacity, Rise rise, i64 shifts, double thinning
) noexcept nogil:
    """Start from the empty set, for so many items or options. Thinning may spend so many rises."""
    cdef Envelope* envelope = &fold.envelope
    if reserve_pieces(run, envelope, 1) < 0:
        return -1
    envelope.pieces[0] = Ray(0, 0, 0, 0, 0)
    envelope.pieces[1] = Ray(capacity + 1, 0, 0, 0, 0)
    envelope.size, envelope.rise, envelope.grid = 1, rise, 0
    envelope.noise = 1.0 / max(1073741824.0, 256.0 * <double>shifts)
    fold.lost = <double>shifts * (envelope.noise + SHIFT_ROUNDING)
    fold.spare = thinning if rise.floor != 0 or rise.share != 0 else 0
    fold.thinnings = fold.thinned_size = 0
    return 0


cdef void keep_to_grid(Fold* fold, i64 shifts) noexcept nogil:
    """Spend the rise on a grid in place of chords, which makes the fold the rounded list."""
    fold.envelope.grid = 1 / <double>max(shifts, 1)
    fold.lost += 1
    fold.spare = 0


cdef int shift_onto(Run* run, Envelope* envelope, const Shift* shift) noexcept nogil:
    """`add_shifted`, and then back to the grid if there is one."""
    cdef int changed = add_shifted(run, envelope, shift)
    return -1 if changed > 0 and envelope.grid != 0 and coarsen(run, envelope) < 0 else changed


cdef int fold_item(Run* run, Fold* fold, Item item, Interval* spans, i64 span_count) noexcept nogil:
    """Offer the item, which the trail knows by its index, in these spans; 1 if U changed."""
    cdef Shift shift = Shift(&fold.envelope, item, 0, spans, span_count, NULL)
    shift.bit = open_move(run, &fold.trail, tags_of(&fold.envelope), 1)
    cdef int changed = shift_onto(run, &fold.envelope, &shift) if shift.bit else -1
    if changed > 0:
        record(&fold.trail, item.index, 1)
    return changed


cdef inline i64 size_of(const Envelope* envelopes, i64 count) noexcept nogil:
    cdef i64 k, size = 0
    for k in range(count):
        size += envelopes[k].size
    return size


cdef inline bint has_grown(Fold* fold, i64 size, i64 parts, i64 least) noexcept nogil:
    """Whether U has grown by one of so many parts, and by `least` pieces, since it was thinned."""
    fold.thinned_size = min(fold.thinned_size, size)
    return fold.spare > 0 and size >= fold.thinned_size + fold.thinned_size // parts + least


cdef inline void charge_thinning(Fold* fold, double lost, i64 size) noexcept nogil:
    fold.lost += lost
    fold.spare -= lost
    fold.thinnings += 1
    fold.thinned_size = size


cdef int thin_if_grown(
    Run* run, Fold* fold, Envelope* envelopes, i64 count, i64 least, i64 parts
) noexcept nogil:
    """If they have grown by a quarter and `least` pieces each, spend one of so many parts.

    Each set is under one of the envelopes, so they lose no more together than one does.
    """
    cdef Interval everywhere = Interval(-INT64_MAX, INT64_MAX)
    cdef double lost = 0
    cdef double depth = fold.spare / <double>parts
    cdef i64 k, filled = 0
    for k in range(count):
        filled += envelopes[k].size > 0
    if not has_grown(fold, size_of(envelopes, count), 4, least * filled):
        return 0
    for k in range(count):
        if envelopes[k].size and thin(run, envelopes + k, &everywhere, 1, depth, &lost) < 0:
            return -1
    charge_thinning(fold, lost, size_of(envelopes, count))
    return 0


cdef int thin_now_and_then(Run* run, Fold* fold, Envelope* envelopes, i64 count) noexcept nogil:
    """For an unknown number of thinnings: each spends less, the more there have been."""
    cdef i64 parts = FIRST_THINNING + fold.thinnings
    return thin_if_grown(run, fold, envelopes, count, WORTH_THINNING, parts)


cdef bint wants_thinning(Fold* fold) noexcept nogil:
    """Whether it is time for `thin_within`, which costs little."""
    return has_grown(fold, fold.envelope.size, 8, WORTH_THINNING)


cdef int thin_within(Run* run, Fold* fold, const Interval* spans, i64 count) noexcept nogil:
    """Thin U in these ascending spans, spending as much as `thin_now_and_then`."""
    cdef double lost = 0, depth = fold.spare / <double>(FIRST_THINNING + fold.thinnings)
    if thin(run, &fold.envelope, spans, count, depth, &lost) < 0:
        return -1
    charge_thinning(fold, lost, fold.envelope.size)
    return 0
