"""Where an item can still improve U, when items come in order of efficiency.

Let e be the efficiency of the next item, and V(x) = U(x) - e x. An item of weight w and no more
efficiency gains nothing from the weight x if V(x + w) >= V(x). A survey finds for each cell of
weights its *reach*: the greatest distance at which V is lower than somewhere in the cell.

More generally, if the items lie under a line e w + b, the test is V(x + w) >= V(x) + b.

A survey may also look *backward*, for moves that save weight and lose at least e for each unit.
They gain nothing at x if V(x + w) <= V(x), so it is the same survey of -V.

A cell's reach holds until U rises in it, or is thinned within its horizon. So while the line holds,
only the *hot* cells, which moves keep having to sweep, are surveyed again.
"""

from knapfast._runtime.arithmetic cimport Item, i64
from knapfast._runtime.run cimport Run
from knapfast._fold.envelope cimport Envelope, Span
from knapfast._fold.lookout cimport Demand, Valley

cdef enum:
    HOT = 6  # sweeps of a cell that are worth surveying it again

cdef struct Cell:
    i64 start
    i64 reach  # INT64_MAX once U has changed in the cell
    i64 horizon  # its reach says nothing of longer moves
    i64 lightest  # no item gains here that is this heavy or more
    i64 richest  # and of at most this profit
    int sweeps  # since it was surveyed
    bint grown  # since it was thinned

cdef struct Line:
    double slope
    double intercept

cdef struct Survey:
    Line line  # no item that the survey speaks of is above it
    bint backward
    Cell* cells  # cells[count].start is past the capacity
    i64 count
    i64 horizon  # the least of any cell
    i64 widest  # and the greatest
    i64 longest_reach
    i64 changes_left  # of U, before their rounding voids it; 0 or less if it is void
    i64 due  # the run's work at which the hot cells are worth a survey; 0 after thinning
    i64 period
    i64 hot
    i64 line_due  # the work at which all cells are worth one, for a closer line
    Span* spans
    Cell* spare_cells
    Valley* valleys
    Demand* demands
    i64 cell_room
    i64 spare_room
    i64 demand_room
    i64 span_room
    i64 valley_room

cdef int take_survey(
    Run* run, Survey* survey, const Envelope* envelope, Line line, i64 horizon
) noexcept nogil
cdef Line line_over(const Item* items, i64 count) noexcept nogil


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
    return survey.changes_left <= 0 or run.work >= survey.due and survey.hot > 0
