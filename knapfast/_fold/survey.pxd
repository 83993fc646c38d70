"""Where an item can still improve U, when items come in order of efficiency.

Let e be the efficiency of the next item, and V(x) = U(x) - e x. An item of weight w and no more
efficiency gains nothing from the weight x if V(x + w) >= V(x). A survey finds for each cell of
weights its *reach*: the greatest distance at which V is lower than somewhere in the cell.

A survey may also look *backward*, for moves that save weight and lose at least e for each unit.
They gain nothing at x if V(x + w) <= V(x), so it is the same survey of -V.
"""

from knapfast._runtime.arithmetic cimport Item, i64
from knapfast._runtime.run cimport Run
from knapfast._fold.envelope cimport Envelope, Span

cdef enum:
    LOOKAHEAD = 32  # parts whose weights set a survey's horizon
    MOST_CHANGES = 64  # between two surveys, so that their rounding stays within the allowance

cdef struct Cell:
    i64 start
    i64 reach  # INT64_MAX once U has changed in the cell

cdef struct Valley:
    double depth  # at most V
    i64 last  # weight

cdef struct Survey:
    bint backward
    Cell* cells  # cells[count].start is past the capacity
    i64 count
    i64 horizon  # the survey says nothing of heavier items
    i64 longest_reach
    i64 due  # the run's work at which the next survey is worth its cost
    i64 changes  # of U since this one
    Span* spans
    Valley* valleys
    i64 cell_room
    i64 span_room
    i64 valley_room

cdef int take_survey(
    Run* run, Survey* survey, const Envelope* envelope, Item best, i64 horizon
) noexcept nogil
cdef i64 select_spans(Survey* survey, i64 weight) noexcept nogil
cdef void mark_changed(Survey* survey, i64 span_count) noexcept nogil


cdef inline bint is_stale(const Run* run, const Survey* survey) noexcept nogil:
    return run.work >= survey.due or survey.changes >= MOST_CHANGES
