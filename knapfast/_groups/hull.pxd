"""The upper hulls of groups with one pick. Their edges, taken as items, have the same LP bound."""

from knapfast._runtime.arithmetic cimport Item, i64
from knapfast._runtime.problem cimport Problem
from knapfast._runtime.run cimport Run

cdef struct Ends:
    i64 lightest
    i64 richest

cdef struct Corner:
    i64 option  # at an edge's heavy end
    i64 previous  # at its light end
    i64 group

cdef struct Hulls:
    Ends* ends  # of each group
    i64 weight  # of the lightest choice
    i64 profit
    i64 top  # no choice has more profit
    i64 widest  # the most options in a group
    Item* edges  # with positive weight and profit; within a group the efficiency falls strictly
    Corner* corners  # by an edge's index
    i64 count

cdef int find_ends(Run* run, const Problem* problem, Hulls* hulls) noexcept nogil
cdef int find_edges(Run* run, const Problem* problem, Hulls* hulls) noexcept nogil
