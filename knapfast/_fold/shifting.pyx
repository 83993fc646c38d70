"""One step of the fold: the upper envelope of U and a shifted envelope, reduced by Operation 3."""

from libc.string cimport memcpy

from knapfast._runtime.arithmetic cimport INT64_MAX
from knapfast._runtime.run cimport reserve, tick
from knapfast._fold.chords cimport join
from knapfast._fold.envelope cimport (
    Piece, Rise, end_of, is_real, locate, reserve_pieces, void_from,
)
from knapfast._fold.splicing cimport Edit, move_pieces, splice
from knapfast._fold.sweep cimport BATCH, Sweep, merge_batch, seek_gain, sweep_of, sweep_to

cdef enum:
    CONTEXT = 4  # unchanged pieces on each side of a change that Operation 3 may still join
    APART = 64  # unchanged pieces between two edits, at least
    EDITS = 64

cdef struct Output:
    # The new U up to the weight `at`. Its last edit is open, and ends with spare[size - 1].
    Edit* edits
    i64 count
    i64 size
    i64 at
    i64 next  # the old piece that applies at `at`
    Span* raised  # grows to hold the weights at which U rises


cdef inline void push(
    Envelope* envelope, Output* output, const Piece* pieces, i64 count
) noexcept nogil:
    """Append pieces to an output that has room, joining them as they come."""
    cdef Piece* first = envelope.spare + output.edits[output.count - 1].first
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
    if output.size > 0 and resume(run, envelope, output, sweep.at) < 0:
        return -1
    if output.size == 0 or stop - output.next > APART and output.count < EDITS:
        output.edits[output.count - 1].end, output.next = output.next, max(0, stop - CONTEXT)
        output.edits[output.count] = Edit(output.next, 0, output.size)
        output.count += 1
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
        envelope.written += count
        push(envelope, output, batch, count)
        changed.end = max(changed.end, sweep.last_gain)
        output.at, output.next = sweep.at, sweep.old - envelope.pieces
    return 0


cdef int copy_envelope(Run* run, Envelope* copy, const Envelope* envelope) noexcept nogil:
    """Overwrite `copy`, which may be all zeros."""
    if reserve_pieces(run, copy, envelope.size) < 0:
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
    if reserve_pieces(run, envelope, size + 1) < 0:
        return -1
    if move_pieces(run, envelope.pieces + 1, envelope.pieces, size + 1) < 0:
        return -1
    envelope.pieces[0], envelope.size = void_from(weight), size + 1
    return 0


cdef int add_shifted(Run* run, Envelope* envelope, const Shift* shift) noexcept nogil:
    """Raise U to the shifted source; 1 if U changed. After a halt the envelope is garbage."""
    cdef i64 k
    cdef Edit edits[EDITS + 1]
    cdef Output output = Output(&edits[0], 1, 0, -INT64_MAX, 0, NULL)
    edits[0] = Edit(0, 0, 0)
    cdef Sweep sweep = sweep_of(envelope, shift.source, shift.item, envelope.noise)
    sweep.bit = shift.bit
    for k in range(shift.span_count):
        sweep.at = max(sweep.at, shift.spans[k].begin + max(shift.item.weight, 0))
        sweep_to(&sweep, shift.spans[k].end)
        if merge_span(run, envelope, &output, &sweep, shift.spans + k) < 0:
            return -1
    if output.size == 0:
        return 0
    if shift.backup != NULL and copy_envelope(run, shift.backup, envelope) < 0:
        return -1
    if resume(run, envelope, &output, end_of(envelope)) < 0:
        return -1
    edits[output.count - 1].end = output.next
    edits[output.count] = Edit(envelope.size + 1, 0, output.size)
    return -1 if splice(run, envelope, edits, output.count) < 0 else 1
