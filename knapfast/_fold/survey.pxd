"""Where an item can still improve U, when items come in order of efficiency.

Let e be the efficiency of the next item, and V(x) = U(x) - e x. An item of weight w and no more
efficiency gains nothing from the weight x if V(x + w) >= V(x). A survey finds for each cell of
weights its *reach*: the greatest distance at which V is lower than somewhere in the cell.

More generally, if the items lie under a line e w + b, the test is V(x + w) >= V(x) + b.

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

cdef struct Line:
    double slope
    double intercept

cdef struct Survey:
    Line line  # no item that the survey speaks of is above it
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
    Run* run, Survey* survey, const Envelope* envelope, Line line, i64 horizon
) noexcept nogil
cdef Line line_over(const Item* items, i64 count) noexcept nogil
cdef i64 select_spans(Survey* survey, i64 weight) noexcept nogil
cdef void mark_changed(Survey* survey, i64 span_count) noexcept nogil


cdef inline Line line_through(Item item) noexcept nogil:
    """The line over all items that are no more efficient."""
    return Line(<double>item.profit / <double>item.weight, 0)


cdef inline double intercept_of(Item item, double slope) noexcept nogil:
    """That of a line with this slope, rounded so that it passes over the item."""
    cdef double profit = <double>item.profit, cost = slope * <double>item.weight
    return profit - cost + (profit + cost) * (1.0 / 562949953421312.0)


cdef inline bint is_above(Item item, Line line) noexcept nogil:
    """For an item that comes after the line was drawn; none of those is more efficient."""
    return line.intercept != 0 and intercept_of(item, line.slope) > line.intercept


cdef inline bint is_stale(const Run* run, const Survey* survey) noexcept nogil:
    return run.work >= survey.due or survey.changes >= MOST_CHANGES
