"""The entries of Chan's table: entry i is the least weight found whose nominal profit is at least
i pitches. So the weights never fall as i grows."""

from libc.string cimport memcpy

from knapfast._runtime.arithmetic cimport Item, i64, scale_down, scale_up, u64
from knapfast._runtime.native cimport STRIDE, Run, allocate, resize, tick

cdef extern from "lighten.h" nogil:
    enum:
        SEGMENT "KF_SEGMENT"

    ctypedef struct SegmentChange "kf_change":
        i64 segment
        u64 bits

cdef enum:
    COPIED = 8  # entries that are copied or filled in one operation

cdef struct ProfitClass:  # items of one nominal profit, lightest first
    i64 begin
    i64 count
    i64 pitch
    i64 multiple  # their nominal profit, in pitches
    i64 cap  # the greatest nominal profit of interest once they are in the table

cdef struct ProfitTable:
    Run* run
    const Item* items
    i64 capacity
    i64 pitch
    i64 length  # of the entries that fit; all later ones hold capacity + 1
    i64 room
    i64* weights  # with zeros before it, as many as the greatest multiple
    SegmentChange* log  # a stack of what the classes did; see classes.pxi
    i64 logged
    i64 log_room


cdef inline i64 segments_of(ProfitClass added) noexcept nogil:
    """The most segments that the table has when this class is added."""
    return added.cap // added.pitch // SEGMENT + 1


cdef inline int extend_log(ProfitTable* table, i64 more) noexcept nogil:
    """Let so many changes be logged. The log grows by an eighth only, since it may be large."""
    cdef i64 needed = table.logged + more
    if needed > table.log_room:
        if resize(table.run, <void**>&table.log, needed + needed // 8, sizeof(SegmentChange)) < 0:
            return -1
        table.log_room = needed + needed // 8
    return 0


cdef int fill_weights(Run* run, i64* weights, i64 count, i64 weight) noexcept nogil:
    cdef i64 i, size
    while count > 0:
        size = min(count, <i64>STRIDE)
        count -= size
        for i in range(count, count + size):
            weights[i] = weight
        if tick(run, size // COPIED) < 0:
            return -1
    return 0


cdef int copy_weights(Run* run, i64* target, const i64* source, i64 count) noexcept nogil:
    """Like memcpy, but within the run's limits."""
    cdef i64 size
    while count > 0:
        size = min(count, <i64>STRIDE)
        count -= size
        memcpy(target + count, source + count, size * sizeof(i64))
        if tick(run, size // COPIED) < 0:
            return -1
    return 0


cdef int open_entries(ProfitTable* table, const ProfitClass* classes, i64 count) noexcept nogil:
    """Allocate a table for these classes, holding the empty set alone. The caller unwinds."""
    cdef i64 k, margin = 0
    table.log, table.logged, table.log_room, table.room = NULL, 0, 0, 0
    for k in range(count):
        table.room = max(table.room, SEGMENT * segments_of(classes[k]))
        margin = max(margin, classes[k].multiple)
    table.weights = <i64*>allocate(table.run, margin + table.room + SEGMENT, sizeof(i64))
    if tick(table.run, count) < 0:  # also after the allocation has failed
        return -1
    table.weights += margin
    table.weights += (-<size_t>table.weights // sizeof(i64)) % SEGMENT  # align the segments
    if fill_weights(table.run, table.weights - margin, margin + 1, 0) < 0:
        return -1
    table.length, table.pitch = 1, classes[0].pitch
    return fill_weights(table.run, table.weights + 1, table.room - 1, table.capacity + 1)


cdef int change_pitch(ProfitTable* table, ProfitClass added) noexcept nogil:
    """Round every nominal profit down: new entry i is old entry ceil(i * pitch / old pitch).

    In place: upwards if the pitch grows and otherwise downwards, so that no source is yet new.
    """
    cdef i64 old_pitch = table.pitch, old_length = table.length, pitch = added.pitch
    cdef i64 length = min(
        scale_down(old_length - 1, old_pitch, pitch) + 1, SEGMENT * segments_of(added)
    )
    cdef i64 step = 1 if pitch > old_pitch else -1, entry = 0 if step > 0 else length - 1
    # Each step moves entry * pitch by whole * old_pitch + part, with 0 <= part < old_pitch.
    cdef i64 whole = pitch // old_pitch if step > 0 else -1
    cdef i64 part = step * pitch - whole * old_pitch, source = scale_up(entry, pitch, old_pitch)
    cdef i64 excess = <i64>(<u64>source * <u64>old_pitch - <u64>entry * <u64>pitch)
    cdef i64 size, left = length
    cdef i64* weights = table.weights
    cdef bint short
    while left > 0:
        size = min(left, <i64>STRIDE)
        left -= size
        for _ in range(size):
            weights[entry], short = weights[source], excess < part
            entry += step
            source += whole + short
            excess += (old_pitch if short else 0) - part
        if tick(table.run, size // 2) < 0:
            return -1
    table.length, table.pitch = length, pitch
    return fill_weights(table.run, weights + length, old_length - length, table.capacity + 1)


cdef inline i64 grown_length(const ProfitTable* table, ProfitClass added, i64 count) noexcept nogil:
    """How many entries there may be once so many of the class's items are in."""
    cdef i64 longest = SEGMENT * segments_of(added)
    if count > (longest - table.length) // added.multiple:
        return longest
    return table.length + count * added.multiple


cdef void keep_fitting(ProfitTable* table, i64 length) noexcept nogil:
    """Of the first `length` entries, count those within the capacity. The old ones are."""
    cdef i64 middle
    while table.length < length:
        middle = (table.length + length) // 2
        if table.weights[middle] <= table.capacity:
            table.length = middle + 1
        else:
            length = middle
