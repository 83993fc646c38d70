"""One step of the fold: the upper envelope of U and U + item, reduced by Operation 3."""

from libc.string cimport memcpy, memmove

from knapfast._runtime.arithmetic cimport INT64_MAX
from knapfast._runtime.run cimport reserve, tick
from knapfast._fold.envelope cimport STRIDE, Piece, height, is_real, locate, rise_at

cdef enum:
    BATCH = 128  # intervals merged before their pieces are reduced; they stay in the L1 cache
    CALM = 24  # intervals without a gain after which merging goes back to seeking
    LEAP = 4  # the fewest pieces worth leaping over
    CONTEXT = 4  # unchanged pieces on each side of a change that Operation 3 may still join

cdef extern from *:
    """
    #define KF_CHORD_PAD (1 + 1.0 / 4398046511104.0)
    #define KF_SAME_SLOPE (1 + 1.0 / 17592186044416.0)
    #define KF_ROUND_UP (1 + 1.0 / 281474976710656.0)
    """
    const double CHORD_PAD "KF_CHORD_PAD"  # 1 + 2**-42: collinear points come out under a chord
    const double SAME_SLOPE "KF_SAME_SLOPE"  # 1 + 2**-44
    const double ROUND_UP "KF_ROUND_UP"  # 1 + 2**-48: more than the rounding of a few operations

cdef struct Sweep:
    # A walk over U and U + item together, from `at` to `end`.
    const Envelope* envelope
    const Piece* old
    const Piece* moved  # before the shift
    i64 at
    i64 end
    Item item
    u64 bit
    Rise noise
    const Piece* shown  # what the output ends with: a piece of U, or NULL
    const Piece* shown_moved  # or one of U + item
    i64 last_gain  # the end of the last interval on which the item won

cdef struct Output:
    # The new U up to the weight `at`. It is spare[first:size], after the old pieces[:first].
    i64 first
    i64 size
    i64 at
    i64 next  # the old piece that applies at `at`
    Span* raised  # grows to hold the weights at which U rises


cdef int reset(Run* run, Envelope* envelope, i64 capacity, Rise rise, i64 items) noexcept nogil:
    """Start from the empty set, to add at most this many items. A new envelope is all zeros."""
    if reserve(run, <void**>&envelope.pieces, &envelope.room, 2, sizeof(Piece)) < 0:
        return -1
    envelope.pieces[0] = Piece(0, 0, 0, 0, 0)
    envelope.pieces[1] = Piece(capacity + 1, 0, 0, 0, 0)
    envelope.size = 1
    envelope.rise = rise
    envelope.noise = 1.0 / max(1073741824.0, 256.0 * <double>items)
    return 0


cdef inline bint passes_over(
    const Piece* left, double slope, const Piece* piece, i64 weight
) noexcept nogil:
    """Whether a ray from `left` is surely over the piece at this weight. No term is negative."""
    cdef i64 base = piece.y - left.y
    return (<double>max(base, 0) + height(piece, weight)) * ROUND_UP <= (
        <double>max(-base, 0) + slope * <double>(weight - left.x)
    )


cdef inline bint covers(
    const Piece* left, const Piece* last, i64 end, double slope
) noexcept nogil:
    """Whether the ray from `left` passes over the later pieces, which stop at `end`."""
    while last != left:
        if not (
            passes_over(left, slope, last, end - 1) and passes_over(left, slope, last, last.start)
        ):
            return False
        end = last.start
        last -= 1
    return True


cdef inline Piece* join(
    Piece* first, Piece* last, const Piece* right, Rise rise, Span* raised
) noexcept nogil:
    """Operation 3: draw the longest chord to the real point `right`. Returns the last piece."""
    cdef Piece* left = last
    cdef double climb, slope
    while left >= first:
        if is_real(left):
            climb = <double>(right.y - left.y)
            if climb > rise_at(rise, left.y):
                break
            slope = climb * CHORD_PAD / <double>(right.x - left.x)
            if left.slope > slope * SAME_SLOPE or not covers(left, last, right.x, slope):
                break
            if left != last or slope > left.slope:
                raised[0] = Span(min(raised.begin, left.x), max(raised.end, right.x))
                left.slope = max(left.slope, slope)
                last = left
        left -= 1
    return last


cdef inline void push(
    Envelope* envelope, Output* output, const Piece* pieces, i64 count
) noexcept nogil:
    """Append pieces to an output that is not empty and has room, joining them as they come."""
    cdef Piece* first = envelope.spare + output.first
    cdef Piece* last = envelope.spare + output.size - 1
    cdef Rise rise = envelope.rise
    cdef Span raised = output.raised[0]
    cdef i64 k
    if rise.fixed == 0 and rise.share == 0:
        memcpy(last + 1, pieces, count * sizeof(Piece))
        output.size += count
        return
    for k in range(count):
        if is_real(pieces + k):
            last = join(first, last, pieces + k, rise, &raised)
        last += 1
        last[0] = pieces[k]
    output.size, output.raised[0] = last + 1 - envelope.spare, raised


cdef inline double gain(const Piece* old, const Piece* moved, Item item, i64 at) noexcept nogil:
    """How far U + item is above U at one weight."""
    return (
        <double>(moved.y + item.profit - old.y)
        + (height(moved, at - item.weight) - height(old, at))
    )


cdef inline const Piece* leap(
    const Sweep* sweep, const Piece* old, const Piece* moved, const Piece* stop
) noexcept nogil:
    """Pass over the pieces before `stop` that the item cannot lift above the old anchor."""
    cdef i64 level = old.y - sweep.item.profit - <i64>rise_at(sweep.envelope.rise, old.y) - 1
    while moved < stop and moved.y <= level:
        moved += 1
    return moved


cdef bint seek_gain(Sweep* sweep, i64* steps) noexcept nogil:
    """Advance to the first interval on which the item wins, for about STRIDE steps at most."""
    cdef const Piece* pieces = sweep.envelope.pieces
    cdef const Piece* stop = pieces + sweep.envelope.size
    cdef const Piece* old = sweep.old
    cdef const Piece* moved = sweep.moved
    cdef const Piece* landing
    cdef Item item = sweep.item
    cdef i64 at = sweep.at, old_end, moved_end, end, step = 0
    cdef bint found = False
    while at < sweep.end and step < STRIDE:
        if stop - moved > LEAP and moved[LEAP].y + item.profit < old.y:
            landing = leap(sweep, old, moved, moved + min(stop - moved, STRIDE))
        else:
            landing = moved
        if landing != moved:
            step += 2 + (landing - moved) // 8
            if landing.start + item.weight >= sweep.end:
                at = sweep.end
                break
            moved, at = landing, landing.start + item.weight
            old = pieces + locate(pieces, old - pieces, stop - pieces, at)
            continue
        old_end, moved_end = old[1].start, moved[1].start + item.weight
        end = min(old_end, moved_end)
        if max(gain(old, moved, item, at), gain(old, moved, item, end - 1)) > rise_at(
            sweep.noise, old.y
        ):
            found = True
            break
        old += old_end == end
        moved += moved_end == end
        at = end
        step += 1
    sweep.old, sweep.moved, sweep.at = old, moved, at
    steps[0] = step + 1
    return found


cdef inline Piece shifted(const Piece* piece, Item item, u64 bit, i64 start) noexcept nogil:
    return Piece(
        start, piece.x + item.weight, piece.y + item.profit, piece.slope, piece.tag | bit
    )


cdef inline i64 crossing(i64 at, i64 end, double before, double after) noexcept nogil:
    """The first weight past the zero of a gain that changes sign between `at` and `end` - 1."""
    return at + 1 + min(<i64>(before / (before - after) * <double>(end - 1 - at)), end - at - 2)


cdef i64 merge_batch(Sweep* sweep, Piece* pieces, i64* steps) noexcept nogil:
    """Write the upper envelope of up to BATCH intervals; returns the number of pieces."""
    cdef const Piece* old = sweep.old
    cdef const Piece* moved = sweep.moved
    cdef const Piece* shown = sweep.shown
    cdef const Piece* shown_moved = sweep.shown_moved
    cdef Piece* out = pieces
    cdef Item item = sweep.item
    cdef i64 at = sweep.at, old_end, moved_end, end, step = 0, stop = CALM
    cdef double before, after, noise
    while at < sweep.end and step < stop:
        old_end, moved_end = old[1].start, moved[1].start + item.weight
        end = min(old_end, moved_end)
        before, after = gain(old, moved, item, at), gain(old, moved, item, end - 1)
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
        old += old_end == end
        moved += moved_end == end
        at = end
        step += 1
    sweep.old, sweep.moved, sweep.at = old, moved, at
    sweep.shown, sweep.shown_moved = shown, shown_moved
    steps[0] = step
    return out - pieces


cdef inline int make_room(Run* run, Envelope* envelope, i64 size) noexcept nogil:
    return reserve(run, <void**>&envelope.spare, &envelope.spare_room, size, sizeof(Piece))


cdef int move_pieces(Run* run, Piece* target, const Piece* source, i64 count) noexcept nogil:
    """memmove that obeys the run's limits."""
    cdef i64 part, offset, done = 0
    while done < count and target != source:
        part = min(count - done, 16 * STRIDE)
        offset = done if <size_t>target < <size_t>source else count - done - part
        memmove(target + offset, source + offset, part * sizeof(Piece))
        done += part
        if tick(run, part // 8) < 0:
            return -1
    return 0


cdef int resume(Run* run, Envelope* envelope, Output* output, i64 end) noexcept nogil:
    """After a change, output the next few old pieces that start before `end`."""
    cdef const Piece* old = envelope.pieces + output.next
    cdef Piece piece = old[0]
    cdef i64 count = 1
    if output.at >= end:
        return 0
    if make_room(run, envelope, output.size + CONTEXT) < 0:
        return -1
    piece.start = output.at
    if piece.tag != envelope.spare[output.size - 1].tag or (
        piece.slope != envelope.spare[output.size - 1].slope
    ):
        push(envelope, output, &piece, 1)
    while count < CONTEXT and old[count].start < end:
        count += 1
    push(envelope, output, old + 1, count - 1)
    output.next += count
    return 0


cdef int catch_up(Run* run, Envelope* envelope, Output* output, Sweep* sweep) noexcept nogil:
    """Output the old U up to where the sweep stands, which is past the first piece's start."""
    cdef i64 stop = sweep.old - envelope.pieces + (sweep.old.start < sweep.at)
    if output.at == sweep.at:
        return 0
    sweep.shown = sweep.old if sweep.old.start < sweep.at else NULL
    sweep.shown_moved = NULL
    if output.size == 0:
        output.first = output.size = output.next = max(0, stop - CONTEXT)
    elif resume(run, envelope, output, sweep.at) < 0:
        return -1
    cdef i64 count = stop - output.next
    if make_room(run, envelope, output.size + count) < 0:
        return -1
    output.size += count
    return move_pieces(
        run, envelope.spare + output.size - count, envelope.pieces + output.next, count
    )


cdef int merge_span(
    Run* run, Envelope* envelope, Output* output, Sweep* sweep, Span* changed
) noexcept nogil:
    """Take the sweep to its end, writing output only if the item wins somewhere."""
    cdef Piece batch[2 * BATCH + 1]
    cdef i64 count, steps
    cdef bint found
    changed[0] = Span(INT64_MAX, 0)
    while sweep.at < sweep.end:
        found = seek_gain(sweep, &steps)
        if tick(run, steps) < 0:
            return -1
        if not found:
            continue
        if catch_up(run, envelope, output, sweep) < 0:
            return -1
        output.raised, changed.begin = changed, min(changed.begin, sweep.at)
        count = merge_batch(sweep, batch, &steps)
        if tick(run, steps) < 0 or make_room(run, envelope, output.size + count) < 0:
            return -1
        push(envelope, output, batch, count)
        changed.end = max(changed.end, sweep.last_gain)
        output.at, output.next = sweep.at, sweep.old - envelope.pieces
    return 0


cdef int splice(Run* run, Envelope* envelope, Output* output) noexcept nogil:
    """Make the output, between the old pieces before and after it, the new U."""
    if resume(run, envelope, output, envelope.pieces[envelope.size].start) < 0:
        return -1
    cdef i64 tail = envelope.size + 1 - output.next, middle = output.size - output.first
    cdef i64 total = output.size + tail
    envelope.size = total - 1
    if middle < output.first:
        if reserve(run, <void**>&envelope.pieces, &envelope.room, total, sizeof(Piece)) < 0:
            return -1
        return move_pieces(
            run, envelope.pieces + output.size, envelope.pieces + output.next, tail
        ) or move_pieces(
            run, envelope.pieces + output.first, envelope.spare + output.first, middle
        )
    if make_room(run, envelope, total) < 0:
        return -1
    envelope.pieces, envelope.spare = envelope.spare, envelope.pieces
    envelope.room, envelope.spare_room = envelope.spare_room, envelope.room
    return move_pieces(run, envelope.pieces, envelope.spare, output.first) or move_pieces(
        run, envelope.pieces + output.size, envelope.spare + output.next, tail
    )


cdef int add_item(
    Run* run, Envelope* envelope, Item item, u64 bit, Span* spans, i64 count
) noexcept nogil:
    """Offer the item to the sets whose weights lie in the ascending spans; 1 if U changed.

    The anchors that take it get `bit` in their tags. The spans are replaced by ones, perhaps empty,
    outside which U has not risen. After a halt the envelope is garbage.
    """
    cdef const Piece* pieces = envelope.pieces
    cdef i64 k, size = envelope.size, limit = pieces[size].start - item.weight
    cdef Output output = Output(0, 0, 0, 0, NULL)
    cdef Sweep sweep
    sweep.old = sweep.moved = pieces
    sweep.at, sweep.item, sweep.bit = pieces[0].start + item.weight, item, bit
    sweep.noise = Rise(envelope.noise * envelope.rise.fixed, envelope.noise * envelope.rise.share)
    sweep.envelope = envelope
    for k in range(count):
        sweep.at = max(sweep.at, spans[k].begin + item.weight)
        sweep.end = min(spans[k].end, limit) + item.weight
        sweep.old = pieces + locate(pieces, sweep.old - pieces, size, sweep.at)
        sweep.moved = pieces + locate(pieces, sweep.moved - pieces, size, sweep.at - item.weight)
        if merge_span(run, envelope, &output, &sweep, spans + k) < 0:
            return -1
    if output.size == 0:
        return 0
    return -1 if splice(run, envelope, &output) < 0 else 1
