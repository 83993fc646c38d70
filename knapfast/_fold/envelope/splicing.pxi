# Replaces stretches of U in place. Most moves change a few pieces, so the rest should stay put.

cdef struct Edit:
    # The old pieces[begin:end] give way to the spare ones from `first` to the next edit's.
    i64 begin
    i64 end
    i64 first


cdef inline int move_pieces(Run* run, Ray* target, const Ray* source, i64 count) noexcept nogil:
    """memmove that obeys the run's limits."""
    cdef i64 part, offset, done = 0
    while done < count and target != source:
        part = min(count - done, 16 * STRIDE)
        offset = done if <size_t>target < <size_t>source else count - done - part
        memmove(target + offset, source + offset, part * sizeof(Ray))
        done += part
        if tick(run, part // 8) < 0:
            return -1
    return 0


cdef inline i64 growth_of(const Edit* edit) noexcept nogil:
    return (edit[1].first - edit.first) - (edit.end - edit.begin)


cdef inline int move_kept(
    Run* run, Ray* pieces, const Edit* edits, i64 count, i64 shift
) noexcept nogil:
    """Move the pieces after each edit to their places, the first ones by `shift`."""
    cdef Ray* kept
    cdef i64 k
    for k in range(count):
        kept, shift = pieces + edits[k].end, shift + growth_of(edits + k)
        if shift < 0 and move_pieces(run, kept + shift, kept, edits[k + 1].begin - edits[k].end):
            return -1
    for k in range(count - 1, -1, -1):
        kept = pieces + edits[k].end
        if shift > 0 and move_pieces(run, kept + shift, kept, edits[k + 1].begin - edits[k].end):
            return -1
        shift -= growth_of(edits + k)
    return 0


cdef inline int splice(Run* run, Envelope* envelope, const Edit* edits, i64 count) noexcept nogil:
    """Apply ascending edits, of which the first is empty and at 0. edits[count] is past U's end."""
    cdef i64 k, growth = 0, longest = 0, slack = envelope.slack
    for k in range(count):
        growth += growth_of(edits + k)
        if edits[k + 1].begin - edits[k].end > longest:
            longest, slack = edits[k + 1].begin - edits[k].end, envelope.slack - growth
    envelope.size += growth
    if not 0 <= slack <= envelope.size // 4:
        slack = envelope.size // 8
    cdef i64 shift = slack - envelope.slack
    if reserve_pieces(run, envelope, shift + envelope.size) < 0:
        return -1
    cdef Ray* pieces = envelope.pieces
    envelope.pieces, envelope.slack = pieces + shift, slack
    if move_kept(run, pieces, edits, count, shift) < 0:
        return -1
    for k in range(1, count):
        if move_pieces(
            run, pieces + edits[k].begin + shift, envelope.spare + edits[k].first,
            edits[k + 1].first - edits[k].first,
        ) < 0:
            return -1
        shift += growth_of(edits + k)
    return 0
