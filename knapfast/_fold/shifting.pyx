"""One step of the fold: the upper envelope of U and a shifted envelope, reduced by Operation 3."""

from libc.string cimport memcpy, memmove

from knapfast._runtime.arithmetic cimport INT64_MAX
from knapfast._runtime.run cimport reserve, tick
from knapfast._fold.chords cimport join
from knapfast._fold.envelope cimport STRIDE, Piece, Rise, end_of, is_real, locate, void_from
from knapfast._fold.sweep cimport BATCH, Sweep, merge_batch, seek_gain

cdef enum:
    CONTEXT = 4  # unchanged pieces on each side of a change that Operation 3 may still join

# Rises: one for a piece's height, a tenth for the losses, and the rest for a lower anchor's greater
# rise where the totals are negative.
cdef double CLEARANCE = 1.25

cdef struct Output:
    # The new U up to the weight `at`. It is spare[first:size], after the old pieces[:first].
    i64 first
    i64 size
    i64 at
    i64 next  # the old piece that applies at `at`
    Span* raised  # grows to hold the weights at which U rises


cdef inline void push(
    Envelope* envelope, Output* output, const Piece* pieces, i64 count
) noexcept nogil:
    """Append pieces to an output that has room, joining them as they come."""
    cdef Piece* first = envelope.spare + output.first
    cdef Piece* last = envelope.spare + output.size - 1
    cdef Rise rise = envelope.rise
    cdef Span raised = output.raised[0]
    cdef i64 k
    if envelope.grid != 0 or rise.floor == 0 and rise.share == 0:
        memcpy(last + 1, pieces, count * sizeof(Piece))
        output.size += count
        return
    for k in range(count):
        if is_real(pieces + k):
            last = join(first, last, pieces + k, rise, &raised)
        last += 1
        last[0] = pieces[k]
    output.size, output.raised[0] = last + 1 - envelope.spare, raised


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
    """Output the old U up to where the sweep stands."""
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
    if resume(run, envelope, output, end_of(envelope)) < 0:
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


cdef int copy_envelope(Run* run, Envelope* copy, const Envelope* envelope) noexcept nogil:
    """Overwrite `copy`, which may be all zeros."""
    if reserve(run, <void**>&copy.pieces, &copy.room, envelope.size + 1, sizeof(Piece)) < 0:
        return -1
    copy.size, copy.rise = envelope.size, envelope.rise
    copy.noise, copy.grid = envelope.noise, envelope.grid
    return move_pieces(run, copy.pieces, envelope.pieces, envelope.size + 1)


cdef int start_at(Run* run, Envelope* envelope, i64 weight) noexcept nogil:
    """Forget the pieces that end before this weight, or else reach back to it with a void."""
    cdef i64 dropped = locate(envelope.pieces, 0, envelope.size, weight), size = envelope.size
    if weight >= envelope.pieces.start:
        envelope.size -= dropped
        return move_pieces(run, envelope.pieces, envelope.pieces + dropped, envelope.size + 1)
    if reserve(run, <void**>&envelope.pieces, &envelope.room, size + 2, sizeof(Piece)) < 0:
        return -1
    if move_pieces(run, envelope.pieces + 1, envelope.pieces, size + 1) < 0:
        return -1
    envelope.pieces[0], envelope.size = void_from(weight), size + 1
    return 0


cdef inline Sweep sweep_of(const Envelope* envelope, const Shift* shift) noexcept nogil:
    cdef Rise rise = envelope.rise
    cdef Sweep sweep
    sweep.envelope, sweep.old = envelope, envelope.pieces
    sweep.source, sweep.moved = shift.source, shift.source.pieces
    sweep.at = max(sweep.old.start, sweep.moved.start + shift.item.weight)
    sweep.item, sweep.bit = shift.item, shift.bit
    sweep.noise = Rise(envelope.noise * rise.floor, envelope.noise * rise.share, rise.origin)
    sweep.clearance = Rise(CLEARANCE * rise.floor, CLEARANCE * rise.share, rise.origin)
    return sweep


cdef int add_shifted(Run* run, Envelope* envelope, const Shift* shift) noexcept nogil:
    """Raise U to the shifted source; 1 if U changed. After a halt the envelope is garbage."""
    cdef const Piece* pieces = envelope.pieces
    cdef const Piece* source = shift.source.pieces
    cdef i64 k, weight = shift.item.weight, ahead = max(weight, 0)
    cdef i64 limit = end_of(envelope) - max(weight, -weight)
    cdef Output output = Output(0, 0, -INT64_MAX, 0, NULL)
    cdef Sweep sweep = sweep_of(envelope, shift)
    for k in range(shift.span_count):
        sweep.at = max(sweep.at, shift.spans[k].begin + ahead)
        sweep.end = min(shift.spans[k].end, limit) + ahead
        sweep.old = pieces + locate(pieces, sweep.old - pieces, envelope.size, sweep.at)
        sweep.moved = source + locate(
            source, sweep.moved - source, shift.source.size, sweep.at - weight
        )
        if merge_span(run, envelope, &output, &sweep, shift.spans + k) < 0:
            return -1
    if output.size == 0:
        return 0
    if shift.backup != NULL and copy_envelope(run, shift.backup, envelope) < 0:
        return -1
    return -1 if splice(run, envelope, &output) < 0 else 1
