"""Shows tests the envelope itself."""

from libc.string cimport memset

from knapfast._runtime.arithmetic cimport INT64_MAX, Item, i64
from knapfast._runtime.limits cimport Limits
from knapfast._fold.envelope cimport Envelope, Piece, Rise
from knapfast._fold.shifting cimport Span, add_item, reset


def envelopes(profits, weights, i64 capacity, double rise):
    """After each item: U as rows of (start, x, y, slope), and the span outside which it stayed."""
    cdef Limits limits = Limits()
    cdef Envelope envelope
    cdef Piece piece
    cdef Span span
    memset(&envelope, 0, sizeof(Envelope))
    limits.finish(reset(&limits.run, &envelope, capacity, Rise(rise, 0), len(profits)))
    stages = []
    for index, (profit, weight) in enumerate(zip(profits, weights, strict=True)):
        span = Span(0, INT64_MAX)
        limits.finish(
            add_item(&limits.run, &envelope, Item(weight, profit, 0), 1 << index % 64, &span, 1)
        )
        rows = []
        for piece in envelope.pieces[:envelope.size]:
            rows.append((piece.start, piece.x, piece.y, piece.slope))
        stages.append((rows, (span.begin, span.end)))
    return stages
