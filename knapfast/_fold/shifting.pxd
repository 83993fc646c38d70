from knapfast._runtime.arithmetic cimport Item, i64, u64
from knapfast._runtime.run cimport Run
from knapfast._fold.envelope cimport Envelope, Rise

cdef struct Span:
    i64 begin
    i64 end  # the first weight past it

cdef int reset(Run* run, Envelope* envelope, i64 capacity, Rise rise, i64 items) noexcept nogil
cdef int add_item(
    Run* run, Envelope* envelope, Item item, u64 bit, Span* spans, i64 count
) noexcept nogil
