"""Starts U from the linear relaxation of the groups that are too small to need folding."""

from knapfast._runtime.arithmetic cimport Item, i64, u64
from knapfast._runtime.run cimport tick
from knapfast._runtime.trail cimport Tags, open_move, record
from knapfast._fold.envelope cimport Envelope, Piece, end_of, height, reserve_pieces, rise_at
from knapfast._fold.hulls cimport swap_at
from knapfast._fold.tracing cimport add_swap, name_members


cdef int add_ray(Run* run, Tracing* tracing, Item prefix, double slope) noexcept nogil:
    """Append a ray from the prefix that the members make up. Its tag is its position."""
    cdef Envelope* envelope = &tracing.fold.envelope
    cdef i64 size = envelope.size
    if reserve_pieces(run, envelope, size + 1) < 0:
        return -1
    envelope.pieces[size + 1] = envelope.pieces[size]
    envelope.pieces[size] = Piece(prefix.weight, prefix.weight, prefix.profit, slope, <u64>size)
    envelope.size += 1
    return name_members(run, tracing, 0)


cdef int cover_swap(Run* run, Tracing* tracing, Item prefix, Item swap) noexcept nogil:
    """Let the last ray run on over the next swap, or else begin a tangent at the prefix."""
    cdef Envelope* envelope = &tracing.fold.envelope
    cdef Piece* last = envelope.pieces + envelope.size - 1
    cdef double slope = <double>swap.profit / <double>swap.weight
    if prefix.weight == 0:
        last.slope = slope
    elif height(last, prefix.weight + swap.weight) > rise_at(envelope.rise, last.y):
        return add_ray(run, tracing, prefix, slope)
    return 0


cdef int seed(Run* run, Tracing* tracing, const Hulls* hulls, const u8* small) noexcept nogil:
    """Give a new fold the marked groups, none of whose swaps is worth more than the least rise.

    The relaxation is concave, so its tangents bound it, and its corners are real choices.
    """
    cdef Envelope* envelope = &tracing.fold.envelope
    cdef Item prefix = Item(0, 0, 0)
    cdef i64 k, end = end_of(envelope)
    for k in range(hulls.count):
        if tick(run, 1) < 0:
            return -1
        if not small[swap_at(hulls, k).group]:
            continue
        if cover_swap(run, tracing, prefix, hulls.order[k]) < 0:
            return -1
        prefix.weight += hulls.order[k].weight
        prefix.profit += hulls.order[k].profit
        if prefix.weight >= end:
            break
        if add_swap(run, tracing, swap_at(hulls, k).taken, swap_at(hulls, k).dropped) < 0:
            return -1
    if 0 < prefix.weight < end and add_ray(run, tracing, prefix, 0) < 0:
        return -1
    if envelope.size > 1:  # the first move on a trail has the unit 1, as the tags assume
        if not open_move(run, &tracing.fold.trail, Tags(NULL, 0, 0, NULL), envelope.size - 1):
            return -1
        record(&tracing.fold.trail, 0, envelope.size - 1)
    return 0
