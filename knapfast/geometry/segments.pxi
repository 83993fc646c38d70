"""Which of many rising segments are on top, decided exactly at whole x.

The range is halved again and again. In each part, the segment that spans it and is highest in the
middle hides all that are on or under it there. A segment is dropped only for one that is nowhere
lower, so the maximum never changes. Each halving halves the spread of the ends inside a part or,
when there are none, its width: the depth is at most 128.
"""

from knapfast._runtime.arithmetic cimport INT64_MAX, i64, product_less, scale_down, u64
from knapfast._runtime.native cimport Run, reserve, tick

cdef struct Segment:  # not vertical; it holds from its start up to, but not at, its end
    Point start
    Point edge

cdef struct Height:  # whole + rest / over, with 0 <= rest < over
    i64 whole
    i64 rest
    i64 over

cdef struct Extent:  # the numbers from low up to high
    i64 low
    i64 high

cdef struct CellPiece:  # a segment that spans a cell, and may be on top somewhere in it
    Extent cell
    i64 segment

cdef struct SegmentSweep:  # all zero at first, but for the run
    Run* run
    Segment* segments
    i64 count, room
    i64* rivals  # a stack of lists of segments, one for each depth
    i64 rival_room
    CellPiece* pieces  # by ascending cell
    i64 piece_count, piece_room


cdef inline i64 end_of(const Segment* segment) noexcept nogil:
    return segment.start.x + segment.edge.x


cdef inline Height height_at(const Segment* segment, i64 x) noexcept nogil:
    """The height at an x between the segment's ends, both included."""
    if segment.edge.y == 0:
        return Height(segment.start.y, 0, 1)
    cdef i64 along = x - segment.start.x, rise = scale_down(along, segment.edge.y, segment.edge.x)
    # The products may wrap, but their difference is less than edge.x.
    cdef u64 rest = <u64>along * <u64>segment.edge.y - <u64>rise * <u64>segment.edge.x
    return Height(segment.start.y + rise, <i64>rest, segment.edge.x)


cdef inline bint above(const Segment* one, const Segment* other, i64 x) noexcept nogil:
    """Whether one is strictly higher than the other at x."""
    cdef Height own = height_at(one, x), rival = height_at(other, x)
    if own.whole != rival.whole:
        return own.whole > rival.whole
    return product_less(rival.rest, own.over, own.rest, rival.over)


cdef inline i64 highest_spanning(
    const SegmentSweep* sweep, Extent part, Extent listed
) noexcept nogil:
    """Of the listed segments that span the part, the highest in its middle; -1 if none does."""
    cdef i64 k, top = -1, middle = part.low + (part.high - part.low) // 2
    cdef const Segment* segment
    for k in range(listed.low, listed.high):
        segment = sweep.segments + sweep.rivals[k]
        if segment.start.x <= part.low and end_of(segment) >= part.high:
            if top < 0 or above(segment, sweep.segments + top, middle):
                top = sweep.rivals[k]
    return top


cdef inline i64 push_unhidden(SegmentSweep* sweep, Extent part, Extent listed) noexcept nogil:
    """Push the listed segments that still matter in the part; return the stack's new height."""
    cdef i64 k, low, high, pushed = listed.high, top = highest_spanning(sweep, part, listed)
    cdef const Segment* segment
    for k in range(listed.low, listed.high):
        segment = sweep.segments + sweep.rivals[k]
        low, high = max(segment.start.x, part.low), min(end_of(segment), part.high)
        if low < high and (
            top < 0
            or sweep.rivals[k] == top
            or above(segment, sweep.segments + top, low)
            or above(segment, sweep.segments + top, high)
        ):
            sweep.rivals[pushed] = sweep.rivals[k]
            pushed += 1
    return pushed


cdef inline i64 cut_of(const SegmentSweep* sweep, Extent part, Extent listed) noexcept nogil:
    """Where to halve the part, or its low end if it is a cell: few segments, which all span it."""
    cdef i64 k, first = part.high, last = part.low
    cdef const Segment* segment
    for k in range(listed.low, listed.high):
        segment = sweep.segments + sweep.rivals[k]
        if segment.start.x > part.low:
            first, last = min(first, segment.start.x), max(last, segment.start.x)
        if end_of(segment) < part.high:
            first, last = min(first, end_of(segment)), max(last, end_of(segment))
    if first <= last:
        return first + (last - first) // 2
    return part.low if listed.high - listed.low <= 2 else part.low + (part.high - part.low) // 2


cdef inline int add_cell(SegmentSweep* sweep, Extent cell, Extent listed) noexcept nogil:
    cdef i64 k, needed = sweep.piece_count + listed.high - listed.low
    if reserve(sweep.run, <void**>&sweep.pieces, &sweep.piece_room, needed, sizeof(CellPiece)) < 0:
        return -1
    for k in range(listed.low, listed.high):
        sweep.pieces[sweep.piece_count] = CellPiece(cell, sweep.rivals[k])
        sweep.piece_count += 1
    return 0


cdef inline int reserve_rivals(SegmentSweep* sweep, i64 count) noexcept nogil:
    return reserve(sweep.run, <void**>&sweep.rivals, &sweep.rival_room, count, sizeof(i64))


cdef inline int sweep_part(SegmentSweep* sweep, Extent part, Extent listed) noexcept nogil:
    """Add the part's cells, given the list on top of the stack."""
    cdef i64 length = listed.high - listed.low
    if reserve_rivals(sweep, listed.high + length) < 0 or tick(sweep.run, 4 * length + 1) < 0:
        return -1
    listed = Extent(listed.high, push_unhidden(sweep, part, listed))
    cdef i64 cut = cut_of(sweep, part, listed)
    if cut == part.low:
        return add_cell(sweep, part, listed)
    if sweep_part(sweep, Extent(part.low, cut), listed) < 0:
        return -1
    return sweep_part(sweep, Extent(cut, part.high), listed)


cdef inline void drop_low(SegmentSweep* sweep, Extent whole) noexcept nogil:
    """Drop the segments that rise no higher than one starts in a strip to their left.

    This cheap pass removes most. It relies on the maximum never falling, and on each of its flat
    parts being one segment from its left end on.
    """
    cdef i64* floor = sweep.rivals  # not in use yet
    cdef i64 k, strip, kept = 0, strips = sweep.count // 2 + 1
    cdef int shift = 0
    cdef Segment segment
    while (whole.high - whole.low) >> shift >= strips:
        shift += 1
    for strip in range(strips + 1):
        floor[strip] = -INT64_MAX
    for k in range(sweep.count):
        strip = (sweep.segments[k].start.x - whole.low) >> shift
        floor[strip + 1] = max(floor[strip + 1], sweep.segments[k].start.y)
    for strip in range(strips):
        floor[strip + 1] = max(floor[strip + 1], floor[strip])
    for k in range(sweep.count):
        segment = sweep.segments[k]
        sweep.segments[kept] = segment
        kept += segment.start.y + segment.edge.y > floor[(segment.start.x - whole.low) >> shift]
    sweep.count = kept


cdef inline int find_pieces(SegmentSweep* sweep, Extent whole) noexcept nogil:
    """Cut the range into cells, each with the segments that may be on top in it."""
    cdef i64 k
    if reserve_rivals(sweep, sweep.count + 2) < 0:
        return -1
    drop_low(sweep, whole)
    for k in range(sweep.count):
        sweep.rivals[k] = k
    sweep.piece_count = 0
    return sweep_part(sweep, whole, Extent(0, sweep.count))


cdef inline int drop_hidden(SegmentSweep* sweep, Extent whole) noexcept nogil:
    """Keep only the segments that have a piece."""
    cdef i64 k, kept = 0
    if find_pieces(sweep, whole) < 0:
        return -1
    for k in range(sweep.piece_count):  # the list at the bottom of the stack has them all
        sweep.rivals[sweep.pieces[k].segment] = -1
    for k in range(sweep.count):
        if sweep.rivals[k] < 0:
            sweep.segments[kept] = sweep.segments[k]
            kept += 1
    sweep.count = kept
    return 0
