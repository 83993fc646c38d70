# One step of the fold: the upper envelope of U and a shifted envelope, reduced by Operation 3.

cdef struct Shift:
    # Offers a move to the source's sets, where its lighter end lies in the ascending spans. These
    # are replaced by spans, perhaps empty, outside which U has not risen.
    const Envelope* source  # U itself, or an envelope with the same end
    Item item  # its weight may be negative, but its profit must not lessen the rise
    u64 bit  # for the tags of the anchors that take it
    Interval* spans
    i64 span_count
    Envelope* backup  # unless NULL, it gets a copy of U before U changes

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
    Interval* raised  # grows to hold the weights at which U rises


cdef inline void push(
    Envelope* envelope, Output* output, const Ray* pieces, i64 count
) noexcept nogil:
    """Append pieces to an output that has room, joining them as they come."""
    cdef Ray* first = envelope.spare + output.edits[output.count - 1].first
    cdef Ray* last = envelope.spare + output.size - 1
    cdef Rise rise = envelope.rise
    cdef Interval raised = output.raised[0]
    cdef i64 k
    if envelope.grid != 0 or rise.floor == 0 and rise.share == 0:
        memcpy(last + 1, pieces, count * sizeof(Ray))
        output.size += count
        return
    for k in range(count):
        if is_real(pieces + k):
            last = join(first, last, pieces + k, rise, &raised)
        last += 1
        last[0] = pieces[k]
    output.size, output.raised[0] = last + 1 - envelope.spare, raised


cdef inline int reserve_spare(Run* run, Envelope* envelope, i64 size) noexcept nogil:
    return reserve(run, <void**>&envelope.spare, &envelope.spare_room, size, sizeof(Ray))


cdef int resume(Run* run, Envelope* envelope, Output* output, i64 end) noexcept nogil:
    """After a change, output the next few old pieces that start before `end`."""
    cdef const Ray* old = envelope.pieces + output.next
    cdef Ray piece = old[0]
    cdef i64 count = 1
    if output.at >= end:
        return 0
    if reserve_spare(run, envelope, output.size + CONTEXT) < 0:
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


cdef int catch_up(Run* run, Envelope* envelope, Output* output, Overlay* sweep) noexcept nogil:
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
    if reserve_spare(run, envelope, output.size + count) < 0:
        return -1
    output.size += count
    return move_pieces(
        run, envelope.spare + output.size - count, envelope.pieces + output.next, count
    )


cdef int merge_span(
    Run* run, Envelope* envelope, Output* output, Overlay* sweep, Interval* changed
) noexcept nogil:
    """Take the sweep to its end, writing output only if the item wins somewhere."""
    cdef Ray batch[2 * BATCH + 1]
    cdef i64 count, steps
    cdef bint found
    changed[0] = Interval(INT64_MAX, 0)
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
        if tick(run, steps) < 0 or reserve_spare(run, envelope, output.size + count) < 0:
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


cdef int add_shifted(Run* run, Envelope* envelope, const Shift* shift) noexcept nogil:
    """Raise U to the shifted source; 1 if U changed. After a halt the envelope is garbage."""
    cdef i64 k
    cdef Edit edits[EDITS + 1]
    cdef Output output = Output(&edits[0], 1, 0, -INT64_MAX, 0, NULL)
    edits[0] = Edit(0, 0, 0)
    cdef Overlay sweep = sweep_of(envelope, shift.source, shift.item, envelope.noise)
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
