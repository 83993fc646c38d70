# A walk over U and a shifted envelope together, which finds the greater at every weight.

cdef enum:
    BATCH = 128  # intervals merged before their pieces are reduced; they stay in the L1 cache
    CALM = 6  # intervals without a gain after which merging goes back to seeking
    LEAP = 4  # the fewest pieces worth leaping over
    STROLL = 16  # intervals between two looks for a leap

cdef struct Overlay:
    const Envelope* envelope
    const Envelope* source
    const Ray* old
    const Ray* moved  # of the source, before the shift
    i64 at
    i64 end
    Item item
    u64 bit
    Rise noise
    Rise clearance  # no set under a piece is worth this much more than its anchor
    const Ray* shown  # what the output ends with: a piece of U, or NULL
    const Ray* shown_moved  # or one of the source
    i64 last_gain  # the end of the last interval on which the item won


cdef inline Overlay sweep_of(
    const Envelope* envelope, const Envelope* source, Item item, double noise
) noexcept nogil:
    """A sweep that ignores gains of so many rises."""
    cdef Overlay sweep
    sweep.envelope, sweep.old = envelope, envelope.pieces
    sweep.source, sweep.moved = source, source.pieces
    sweep.at, sweep.item = max(sweep.old.start, sweep.moved.start + item.weight), item
    sweep.noise, sweep.bit, sweep.last_gain = scaled(envelope.rise, noise), 0, 0
    sweep.shown = sweep.shown_moved = NULL
    sweep.end = sweep.at
    # One rise for a piece's height, a tenth for the losses, and the rest for a lower anchor's
    # greater rise where the totals are negative.
    sweep.clearance = scaled(envelope.rise, 1.25)
    return sweep


cdef inline void sweep_to(Overlay* sweep, i64 end) noexcept nogil:
    """Go on from `at`, which has not fallen, until the move's lighter end is at this weight."""
    cdef const Ray* pieces = sweep.envelope.pieces
    cdef const Ray* source = sweep.source.pieces
    cdef i64 weight = sweep.item.weight
    sweep.end = min(end, end_of(sweep.envelope) - max(weight, -weight)) + max(weight, 0)
    sweep.old = pieces + locate(pieces, sweep.old - pieces, sweep.envelope.size, sweep.at)
    sweep.moved = source + locate(
        source, sweep.moved - source, sweep.source.size, sweep.at - weight
    )


cdef inline i64 is_at_most(i64 a, i64 b) noexcept nogil:
    """1 or 0, by arithmetic: compilers turn a comparison into a branch that is hard to predict."""
    return <i64>(<u64>(a - b - 1) >> 63)


cdef inline double gain(const Ray* old, const Ray* moved, Item item, i64 at) noexcept nogil:
    """How far the shifted source is above U at one weight."""
    return (
        <double>(moved.y + item.profit - old.y)
        + (height(moved, at - item.weight) - height(old, at))
    )


cdef inline i64 leap(Overlay* sweep) noexcept nogil:
    """Pass over the pieces that the item cannot lift to the old anchor. The work, or 0 if none."""
    cdef const Ray* pieces = sweep.envelope.pieces
    cdef const Ray* moved = sweep.moved
    cdef i64 count = min(sweep.source.pieces + sweep.source.size - moved, STRIDE), passed = 0
    cdef i64 level = sweep.old.y - sweep.item.profit - <i64>rise_at(sweep.clearance, sweep.old.y)
    while passed < count and moved[passed].y < level:
        passed += 1
    if passed == 0:
        return 0
    sweep.at = min(moved[passed].start + sweep.item.weight, sweep.end)
    if sweep.at < sweep.end:
        sweep.moved = moved + passed
        sweep.old = pieces + locate(pieces, sweep.old - pieces, sweep.envelope.size, sweep.at)
    return 2 + passed // 8


cdef inline bint stroll(Overlay* sweep, i64* steps) noexcept nogil:
    """Advance by STROLL intervals, or to the first on which the item wins."""
    cdef const Ray* old = sweep.old
    cdef const Ray* moved = sweep.moved
    cdef Item item = sweep.item
    cdef i64 at = sweep.at, stop = sweep.end, left = STROLL, old_end, moved_end, end
    cdef double most, noise = rise_at(sweep.noise, old.y) if sweep.noise.share >= 0 else 0
    cdef bint found = False
    while at < stop and left:
        old_end, moved_end = old[1].start, moved[1].start + item.weight
        end = min(old_end, moved_end)
        # The gain is greatest at one end of the interval. A choice by `if` would be such a branch.
        most = gain(old, moved, item, at + ((end - 1 - at) & -<i64>(moved.slope > old.slope)))
        if most > noise and most > rise_at(sweep.noise, old.y):
            found = True
            break
        old += is_at_most(old_end, moved_end)
        moved += is_at_most(moved_end, old_end)
        at = end
        left -= 1
    sweep.old, sweep.moved, sweep.at = old, moved, at
    steps[0] += STROLL - left
    return found


cdef inline bint seek_gain(Overlay* sweep, i64* steps) noexcept nogil:
    """Advance to the first interval on which the item wins, for about STRIDE steps at most."""
    cdef const Ray* old
    cdef const Ray* moved
    cdef i64 work
    steps[0] = 1
    while sweep.at < sweep.end and steps[0] < STRIDE:
        old, moved = sweep.old, sweep.moved
        work = leap(sweep)
        steps[0] += work
        if (sweep.old - old) + (sweep.moved - moved) < LEAP and stroll(sweep, steps):
            return True
    return False


cdef inline Ray shifted(const Ray* piece, Item item, u64 bit, i64 start) noexcept nogil:
    return Ray(
        start, piece.x + item.weight, piece.y + item.profit, piece.slope, piece.tag | bit
    )


cdef inline i64 crossing(i64 at, i64 end, double before, double after) noexcept nogil:
    """The first weight past the zero of a gain that changes sign between `at` and `end` - 1."""
    return at + 1 + min(<i64>(before / (before - after) * <double>(end - 1 - at)), end - at - 2)


cdef inline i64 merge_batch(Overlay* sweep, Ray* pieces, i64* steps) noexcept nogil:
    """Write the upper envelope of up to BATCH intervals; returns the number of pieces."""
    cdef const Ray* old = sweep.old
    cdef const Ray* moved = sweep.moved
    cdef const Ray* shown = sweep.shown
    cdef const Ray* shown_moved = sweep.shown_moved
    cdef Ray* out = pieces
    cdef Item item = sweep.item
    cdef i64 at = sweep.at, old_end, moved_end, end, step = 0, stop = CALM
    cdef double before, after, noise
    while at < sweep.end and step < stop:
        old_end, moved_end = old[1].start, moved[1].start + item.weight
        end = min(old_end, moved_end)
        before = gain(old, moved, item, at)
        after = before + (moved.slope - old.slope) * <double>(end - 1 - at)
        # A piece is always written, and kept if it is not the one shown already.
        noise = rise_at(sweep.noise, old.y)
        if max(before, after) <= noise:
            out[0] = old[0]
            out.start = at
            out += shown != old
            shown, shown_moved = old, NULL
        else:
            sweep.last_gain, stop = end, min(step + CALM, BATCH)
            # A real point that only ties stays, one unit wide: a chord may have to start at it.
            if before < 0 or before <= noise and old.x == at != moved.x + item.weight:
                out[0] = old[0]
                out.start = at
                out += shown != old
                shown_moved = NULL
                at = crossing(at, end, min(before, 0), after)
            out[0] = shifted(moved, item, sweep.bit, at)
            out += shown_moved != moved
            shown, shown_moved = NULL, moved
            if after < 0:
                out[0] = old[0]
                out.start = crossing(at, end, before, after)
                out += 1
                shown, shown_moved = old, NULL
        old += is_at_most(old_end, moved_end)
        moved += is_at_most(moved_end, old_end)
        at = end
        step += 1
    sweep.old, sweep.moved, sweep.at = old, moved, at
    sweep.shown, sweep.shown_moved = shown, shown_moved
    steps[0] = step
    return out - pieces
