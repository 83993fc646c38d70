"""Lists of bounds on the sets of some kinds, by weight.

An entry stands for some *tallies*, which give each kind a number. No set with such a tally is
lighter than the entry, or worth more than it at the slope of any *lane*. That survives adding a
kind, and merging entries by the least weight and the greatest worth. Entries are merged if their
weights are about a spread apart or less, which costs the bound little.
"""

from knapfast._runtime.arithmetic cimport i64
from knapfast._runtime.run cimport Run
from knapfast._search.kinds.table cimport Kind, Table

cdef enum:
    BANK = 8  # lanes come in whole banks
    MOST_LANES = 32
    PROFIT_LANE = 0  # its slope is 0
    PIVOT_LANE = 1

cdef struct Lanes:
    int count
    int slopes[MOST_LANES]  # by their numbers in the table

cdef struct List:
    i64 size
    i64* weights  # rising
    double* worth  # at lanes.count * entry + lane
    double* richest  # the greatest profit up to each entry

cdef int start_list(Run* run, const Lanes* lanes, List* out) noexcept nogil
cdef int add_kind(
    Run* run, const Table* table, const Lanes* lanes, const Kind* kind, const List* source,
    double least, List* out,
) noexcept nogil
cdef double best_match(
    Run* run, const Lanes* lanes, const List* entries, const double* worth, i64 room, double least
) noexcept nogil


cdef inline void ask_for_lane(Lanes* lanes, int slope) noexcept nogil:
    cdef int lane
    for lane in range(lanes.count):
        if lanes.slopes[lane] == slope:
            return
    if lanes.count < MOST_LANES:
        lanes.slopes[lanes.count] = slope
        lanes.count += 1
