"""Which copies are in doubt.

Let g be the break solution. Some optimal x is near g in two ways, so the other copies are fixed.

**In profit.** Each copy in which x differs from g costs its distance from the pivot's line, out
of the linear bound. These costs add up to no more than that bound less any known profit.

**In number.** With W the greatest weight, some optimal x differs from g in fewer than 2W copies.
Take the optimal x nearest to g. If it drops no copy of g, it adds fewer than W. Otherwise both
leave less than W spare, so the copies added and dropped can be ordered with their running
difference in weight always in (-W, W]. With 2W or more of them a difference repeats, and the copies
between weigh the same on both sides. Those dropped are at least as efficient as those added, so
undoing them gives an optimum nearer to g, which cannot be.
"""

from knapfast._runtime.arithmetic cimport Wide, height, product, wide_add, wide_less, wide_subtract
from knapfast._runtime.run cimport STRIDE, reserve, tick


cdef inline i64 reach(Wide cost, Wide gap, i64 most) noexcept nogil:
    """At least as many copies as the gap pays for, in as few bundles, but no more than `most`."""
    cdef i64 copies = 0
    while copies < most and not wide_less(gap, cost):
        copies, cost = 2 * copies + 1, wide_add(cost, cost)
    return min(copies, most)


cdef int list_doubts(
    Run* run, const Problem* problem, const i64* x, Load load, bint by_profit, Doubts* doubts
) noexcept nogil:
    """List them afresh, given the break solution `x`. The list may be one that was used before."""
    cdef Wide cost, zero = product(0, 0), gap = height(load.pivot, -load.room, -load.fill)
    cdef i64 i, drops, adds, radius = 2 * load.heaviest
    doubts.count, doubts.capacity, doubts.fixed_profit = 0, load.room, load.profit
    for i in range(problem.count):
        if i % STRIDE == STRIDE - 1 and tick(run, STRIDE) < 0:
            return -1
        cost = height(load.pivot, problem.weights[i], problem.profits[i]) if by_profit else zero
        cost = wide_subtract(zero, cost) if wide_less(cost, zero) else cost
        if wide_less(gap, cost) or problem.weights[i] == 0 or problem.copies[i] == 0:
            continue
        drops = reach(cost, gap, min(x[i], radius))
        adds = reach(cost, gap, min(problem.copies[i] - x[i], radius))
        if doubts.count == doubts.room and reserve(
            run, <void**>&doubts.data, &doubts.room, 2 * doubts.count + 32, sizeof(Doubt)
        ) < 0:
            return -1
        doubts.data[doubts.count] = Doubt(i, drops, drops + adds)
        doubts.count += 1
        doubts.capacity += drops * problem.weights[i]
        doubts.fixed_profit -= drops * problem.profits[i]
    return tick(run, problem.count % STRIDE)
