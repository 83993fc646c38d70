"""The lightest choice and the greatest profit, which stand in for an answer when a run halts.

So they take no memory and do not tick.
"""

from knapfast._runtime.arithmetic cimport INT64_MAX, i64
from knapfast._runtime.problem cimport Group

# Some numbers: those under `value`, and the first `ties` that equal it.
cdef struct Cut:
    i64 value
    i64 ties


cdef Cut cut_least(const i64* numbers, i64 sign, Group group) noexcept nogil:
    """The allowed picks with the least sum of sign * number, by at most 62 bisections."""
    cdef i64 k, number, middle, count = 0, under = 0, low = INT64_MAX, high = -INT64_MAX
    cdef i64 below, above
    for k in range(group.begin, group.end):
        number = sign * numbers[k]
        low, high, count = min(low, number), max(high, number), count + (number < 0)
    cdef i64 picks = max(group.least, min(count, group.most))
    # The last pick lies in [low, high], and `under` numbers are below that.
    while low < high and picks - under > 1:
        middle, count, below, above = low + (high - low) // 2, 0, low, high
        for k in range(group.begin, group.end):
            number = sign * numbers[k]
            count += number <= middle
            below = max(below, number if number <= middle else low)
            above = min(above, number if number > middle else high)
        if count >= picks:
            high = below
        else:
            low, under = above, count
    return Cut(low, picks - under)


cdef inline bint passes(Cut* cut, i64 number) noexcept nogil:
    cdef bint tied = (number == cut.value) & (cut.ties > 0)
    cut.ties -= tied
    return tied | (number < cut.value)


cdef void take_lightest(const Problem* problem, u8* taken, Totals* totals) noexcept nogil:
    """Mark the lightest choice and give its totals, with the greatest profit as the bound."""
    cdef i64 g, k, profit = 0, weight = 0, bound = 0
    cdef Cut light, rich
    cdef Group group
    for g in range(problem.group_count):
        group = problem.groups[g]
        light, rich = cut_least(problem.weights, 1, group), cut_least(problem.profits, -1, group)
        for k in range(group.begin, group.end):
            taken[k] = passes(&light, problem.weights[k])
            profit += taken[k] * problem.profits[k]
            weight += taken[k] * problem.weights[k]
            bound += passes(&rich, -problem.profits[k]) * problem.profits[k]
    totals.profit, totals.weight, totals.upper_bound = profit, weight, bound
