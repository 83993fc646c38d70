"""A fold under way: U, the trail to its anchors' items, and the account of what U has lost."""

from knapfast._runtime.arithmetic cimport Item, i64
from knapfast._runtime.run cimport Run
from knapfast._runtime.trail cimport Trail
from knapfast._fold.envelope cimport Envelope, Rise, Span
from knapfast._fold.shifting cimport Shift

# A new fold is all zeros.
cdef struct Fold:
    Envelope envelope
    Envelope before  # U as it was before the current group
    Trail trail
    double lost  # rises by which U may be too low
    double spare  # rises that thinning may still spend
    i64 thinnings
    i64 thinned_size

cdef int start_fold(
    Run* run, Fold* fold, i64 capacity, Rise rise, i64 shifts, double thinning
) noexcept nogil
cdef void keep_to_grid(Fold* fold, i64 shifts) noexcept nogil
cdef int shift_onto(Run* run, Envelope* envelope, const Shift* shift) noexcept nogil
cdef int fold_item(Run* run, Fold* fold, Item item, Span* spans, i64 span_count) noexcept nogil
cdef int thin_if_grown(
    Run* run, Fold* fold, Envelope* envelopes, i64 count, i64 least, i64 parts
) noexcept nogil
cdef int thin_now_and_then(Run* run, Fold* fold, Envelope* envelopes, i64 count) noexcept nogil
cdef bint wants_thinning(Fold* fold) noexcept nogil
cdef int thin_within(Run* run, Fold* fold, const Span* spans, i64 count) noexcept nogil
