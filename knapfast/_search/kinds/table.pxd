"""The free items sorted into kinds, and what any number of one kind is worth at each slope.

At a slope s >= 0 an item is *worth* its profit less s times its weight. A set that fits gains at
most its worth plus the slope's *credit*, which is s times the capacity, less the break solution's
profit, plus more than all the rounding in such a sum.
"""

from knapfast._runtime.arithmetic cimport Item, i64
from knapfast._search.search cimport Search

cdef enum:
    MOST_KINDS = 48
    SLOPES = 256  # they rise from 0, but for the last
    PIVOT_SLOPE = 255

cdef struct Kind:
    const Item* members  # lightest first; an index is a position among the free items
    i64 size
    bint loose  # so light that their number tells nothing; one row stands for all numbers
    i64 first_row  # row `first_row` + k is for k members
    i64 rows

cdef struct Table:
    Kind kinds[MOST_KINDS]  # lightest first
    int count
    i64 variety  # how many items differ from the one before
    i64 spread  # the most by which two weights of one kind differ
    i64 capacity  # for the free items
    i64 base  # their profit in the break solution
    i64 rows
    double* worth  # at SLOPES * row + slope: of the best members
    double slopes[SLOPES]
    double credits[SLOPES]

cdef int find_kinds(Search* search, Table* table) noexcept nogil
cdef int fill_table(Search* search, Table* table) noexcept nogil


cdef inline double worth_of(Item item, double slope) noexcept nogil:
    return <double>item.profit - slope * <double>item.weight
