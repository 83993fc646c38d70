"""The linear relaxation of ordered groups, as *swaps* of one option for another.

The swaps lead from the lightest choice to the best along the upper hull of all choices. So a
prefix of them is a choice too, and the best one of its weight. One swap at a time is enough,
because the choices that picks and a total of picks allow are those of a generalised matroid.
Where a swap only takes or only drops, its other option is the blank after the last one.
"""

from knapfast._runtime.arithmetic cimport Item, i64, u8
from knapfast._runtime.problem cimport Group, Problem
from knapfast._runtime.run cimport Run

cdef struct Swap:
    i64 group
    i64 taken
    i64 dropped

cdef struct Hull:
    i64 picks  # the group's lightest choice is so many of its first options
    i64 weight  # what its swaps add
    i64 largest  # the greatest profit of one swap
    i64 end  # of its swaps, which follow those of the group before

cdef struct Hulls:
    const Problem* problem
    Hull* groups
    Swap* swaps
    Item* order  # the swaps by efficiency, each with its index in `swaps`
    i64 count
    i64 room
    Item lightest  # the totals of the lightest choice, and its picks
    i64 profit  # what the best choice adds

cdef int find_hulls(Run* run, const Problem* problem, Hulls* hulls) noexcept nogil


cdef inline const Swap* swap_at(const Hulls* hulls, i64 position) noexcept nogil:
    """The swap at this position in the order of efficiency."""
    return hulls.swaps + hulls.order[position].index


cdef inline Item exchange(const Problem* problem, i64 taken, i64 dropped) noexcept nogil:
    """What one option adds in place of another."""
    return Item(
        problem.weights[taken] - problem.weights[dropped],
        problem.profits[taken] - problem.profits[dropped],
        taken,
    )


cdef inline void mark_lightest(Group group, u8* taken) noexcept nogil:
    cdef i64 k
    for k in range(group.begin, group.begin + group.most):
        taken[k] = 1


cdef inline void mark_swap(const Swap* swap, u8* taken) noexcept nogil:
    taken[swap.taken], taken[swap.dropped] = 1, 0
