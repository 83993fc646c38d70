"""The linear relaxation of groups in normal form, as *swaps* of one option for another.

A group's swaps lead from its lightest choice to its best along the upper hull of its choices. So a
prefix of all swaps in order of efficiency is a choice too, and the best one of its weight.
Weights and profits here count from the lightest choice.
"""

from knapfast._runtime.arithmetic cimport Item, i64, u8
from knapfast._runtime.problem cimport Group, Problem
from knapfast._runtime.run cimport Run

cdef struct Swap:
    i64 group
    i64 taken
    i64 dropped

cdef struct Hull:
    i64 weight  # of the group's best choice
    i64 profit
    i64 largest  # the greatest profit of one swap
    i64 end  # of its swaps, which follow those of the group before

cdef struct Hulls:
    const Problem* problem
    Hull* groups
    Swap* swaps
    Item* order  # the swaps by efficiency, each with its index in `swaps`
    i64 count
    i64 room
    i64 lightest_profit  # what the lightest choice is worth in the normal form
    i64 weight  # of the best choice
    i64 profit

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
