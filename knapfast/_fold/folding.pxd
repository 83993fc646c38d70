from knapfast._runtime.arithmetic cimport Item, i64
from knapfast._runtime.run cimport Run
from knapfast._fold.survey cimport Survey
from knapfast._fold.envelope cimport Envelope
from knapfast._fold.lineup cimport Lineup
from knapfast._fold.trail cimport Trail

cdef struct Folding:
    # The outcome. A move is a bundle of equal items; its index is where they begin in `members`.
    Envelope envelope
    Trail trail
    i64* members
    i64 member_count
    double lost  # rises by which U may be too low
    bint rounded  # whether any profit was
    # The rest is for folding.pyx alone.
    i64 member_room
    i64 capacity
    Item* batch
    i64 batch_size
    Item* idle  # by a hash of their profits, items that did not change U
    i64 idle_slots
    Item lightest_idle
    Survey survey
    i64 next_survey  # in the run's work
    i64 changes  # since the last survey
    i64 thinned_size
    i64 thinnings
    double spare  # rises that thinning may still spend

cdef int fold_lineup(
    Run* run, Folding* folding, const Lineup* lineup, i64 capacity, int precision, double eps
) noexcept nogil
