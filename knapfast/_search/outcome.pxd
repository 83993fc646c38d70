"""Turns the flips that a search found into a set and its totals."""

from knapfast._runtime.arithmetic cimport i64, u8
from knapfast._runtime.problem cimport Problem, Totals
from knapfast._search.search cimport Search, proven_gain

cdef inline void apply_flips(
    const Search* search, const Problem* problem, u8* taken, Totals* totals
) noexcept nogil:
    """Go from the break solution in `taken` to the best set. On the way it weighs under 2**63."""
    cdef i64 i, index, weight = problem.capacity - search.room
    for i in range(search.flips.count):
        index = search.flips.data[i]
        weight += -problem.weights[index] if taken[index] else problem.weights[index]
        taken[index] ^= 1
    totals.profit, totals.weight = search.base_profit + search.gain, weight
    totals.upper_bound = search.base_profit + proven_gain(search)
