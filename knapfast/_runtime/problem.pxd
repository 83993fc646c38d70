"""The integer problem that every entry poses and every engine solves, and what comes back.

Maximise `offset` plus the profit of a set that weighs at most `capacity`. An answer is within eps
if bound - value <= eps * max(|bound|, |value|), where both include the offset.

Without groups, weights and the capacity must not be negative, and an item that is oversized or of
no profit is passed over. With groups, the items are their options and all numbers may have either
sign: for profits and for weights, the greatest magnitude in each group times its `most` add up to
under 2**60, and the capacity's magnitude is at most 2**60.
"""

from knapfast._runtime.arithmetic cimport Item, i64

cdef struct Group:
    # A set takes from `least` to `most` of the items from `begin` up to `end`.
    i64 begin
    i64 end
    i64 least
    i64 most  # at most the group's copies in all

cdef struct Problem:
    const i64* profits
    const i64* weights
    i64 count
    i64 capacity
    i64 offset  # its magnitude is under 2**62
    const i64* copies  # of each item, under 2**62; NULL for one. Without groups they all fit.
    const Group* groups  # end to end; NULL for none. Each copy is a pick.
    i64 group_count
    const Group* total  # the picks from all groups together, over all items; NULL for any number

cdef enum Verdict:
    OPTIMAL
    APPROXIMATE
    HALTED  # the run says why; the set is feasible and the bound valid
    NEGATIVE_WEIGHT  # from here on, the input is refused
    PROFIT_TOO_LARGE
    CAPACITY_TOO_LARGE
    INFEASIBLE  # the lightest choice from the groups does not fit

cdef struct Totals:
    i64 profit  # without the offset, as is the bound
    i64 weight
    i64 upper_bound
    i64 culprit  # the first index at which the input is bad


cdef inline Problem plain_problem(
    const i64* profits, const i64* weights, i64 count, i64 capacity
) noexcept nogil:
    """The 0-1 problem."""
    return Problem(profits, weights, count, capacity, 0, NULL, NULL, 0, NULL)


cdef inline Item item_at(const Problem* problem, i64 index) noexcept nogil:
    return Item(problem.weights[index], problem.profits[index], index)
