"""Drops the options that no choice as good as a known one takes, to make a second solve cheap.

At any Lagrange multiplier, or *price* of weight, a choice that fits is worth at most the price of
the capacity plus its options' *gains*, their profits less the price of their weights. So its
reduced costs total no more than that bound exceeds its profit. Floats will do: each of the G + 2
terms errs by under 2**-51 of its size, and adding them by under G * 2**-53 of their total size.
"""


cdef inline double gain_of(const Problem* problem, double price, i64 option) noexcept nogil:
    return <double>problem.profits[option] - price * <double>problem.weights[option]


cdef inline double best_gain(const Problem* problem, double price, Group group) noexcept nogil:
    cdef double best = -INFINITY
    cdef i64 option
    for option in range(group.begin, group.end):
        best = max(best, gain_of(problem, price, option))
    return best


cdef inline double slack_of(const Problem* problem, double price, i64 profit) noexcept nogil:
    cdef double best, slack = price * <double>problem.capacity - <double>profit
    # Profits total under 2**60. The price of an option's weight is at most its profit and gain.
    cdef double size = fabs(price * <double>problem.capacity) + 3 * 1152921504606846976.0
    cdef i64 k
    for k in range(problem.group_count):
        best = best_gain(problem, price, problem.groups[k])
        slack, size = slack + best, size + fabs(best)
    return slack + (size + fabs(slack)) * (problem.group_count + 16.0) / 1125899906842624.0


cdef inline void fix_options(
    Problem* problem, double price, i64 profit, i64* profits, i64* weights, Group* groups
) noexcept nogil:
    """Move a problem of one pick from each group to these arrays; `profits` may be its own."""
    cdef double least, slack = slack_of(problem, price, profit)
    cdef i64 k, option, kept = 0
    for k in range(problem.group_count):
        least = best_gain(problem, price, problem.groups[k]) - slack
        groups[k] = Group(kept, kept, 1, 1)
        for option in range(problem.groups[k].begin, problem.groups[k].end):
            if gain_of(problem, price, option) >= least:
                profits[kept], weights[kept] = problem.profits[option], problem.weights[option]
                kept += 1
        groups[k].end = kept
    problem.profits, problem.weights, problem.count, problem.groups = profits, weights, kept, groups
