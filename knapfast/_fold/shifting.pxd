from knapfast._runtime.arithmetic cimport Item, i64, u64
from knapfast._runtime.run cimport Run
from knapfast._fold.envelope cimport Envelope, Span

cdef struct Shift:
    # Offers a move to the source's sets, where its lighter end lies in the ascending spans. These
    # are replaced by spans, perhaps empty, outside which U has not risen.
    const Envelope* source  # U itself, or an envelope with the same end
    Item item  # its weight may be negative, but its profit must not lessen the rise
    u64 bit  # for the tags of the anchors that take it
    Span* spans
    i64 span_count
    Envelope* backup  # unless NULL, it gets a copy of U before U changes

cdef int add_shifted(Run* run, Envelope* envelope, const Shift* shift) noexcept nogil
cdef int copy_envelope(Run* run, Envelope* copy, const Envelope* envelope) noexcept nogil
cdef int start_at(Run* run, Envelope* envelope, i64 weight) noexcept nogil
