"""The bounded and unbounded problems, solved as a 0-1 problem on bundles of the copies in doubt.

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

from knapfast._runtime.arithmetic cimport (
    Wide, height, product, scale_down, u8, wide_add, wide_less, wide_subtract,
)
from knapfast._runtime.problem cimport (
    APPROXIMATE, HALTED, OPTIMAL, PROFIT_TOO_LARGE, plain_problem,
)
from knapfast._runtime.run cimport STRIDE, allocate, mark, report, reserve, tick, unwind
from knapfast._runtime.tolerance cimport allowed_gap, eps_units
from knapfast._search.loading cimport Load, load_greedily
from knapfast._search.native cimport solve_items
from knapfast._search.plan cimport GREEDY, REDUCTION, wants

cdef i64 LIMIT = (<i64>1) << 62

# The copies of one item that are in doubt.
cdef struct Doubt:
    i64 index
    i64 loaded  # those that the break solution takes
    i64 copies

# The 0-1 problem that is left.
cdef struct Remainder:
    Doubt* doubts
    i64 count
    i64 room  # of the list
    i64 capacity
    i64 fixed_profit
    i64 bundles


cdef inline i64 reach(Wide cost, Wide gap, i64 most) noexcept nogil:
    """At least as many copies as the gap pays for, in as few bundles, but no more than `most`."""
    cdef i64 copies = 0
    while copies < most and not wide_less(gap, cost):
        copies, cost = 2 * copies + 1, wide_add(cost, cost)
    return min(copies, most)


cdef int list_doubts(
    Run* run, const Problem* problem, const i64* x, Load load, bint by_profit, Remainder* rest
) noexcept nogil:
    cdef Wide cost, zero = product(0, 0), gap = height(load.pivot, -load.room, -load.fill)
    cdef i64 i, drops, adds, radius = 2 * load.heaviest
    for i in range(problem.count):
        if i % STRIDE == STRIDE - 1 and tick(run, STRIDE) < 0:
            return -1
        cost = height(load.pivot, problem.weights[i], problem.profits[i]) if by_profit else zero
        cost = wide_subtract(zero, cost) if wide_less(cost, zero) else cost
        if wide_less(gap, cost) or problem.weights[i] == 0 or problem.copies[i] == 0:
            continue
        drops = reach(cost, gap, min(x[i], radius))
        adds = reach(cost, gap, min(problem.copies[i] - x[i], radius))
        if reserve(run, <void**>&rest.doubts, &rest.room, rest.count + 32, sizeof(Doubt)) < 0:
            return -1
        rest.doubts[rest.count] = Doubt(i, drops, drops + adds)
        rest.count += 1
        rest.capacity += drops * problem.weights[i]
        rest.fixed_profit -= drops * problem.profits[i]
    return tick(run, problem.count % STRIDE)


cdef int count_bundles(Run* run, const Problem* problem, Remainder* rest) noexcept nogil:
    """Keep the copies in doubt that fit what the fixed ones leave, and count their bundles."""
    cdef i64 k, left, weight
    for k in range(rest.count):
        left, weight = rest.doubts[k].copies, problem.weights[rest.doubts[k].index]
        if left * weight > rest.capacity:
            left = rest.doubts[k].copies = rest.capacity // weight
        while left:
            left >>= 1
            rest.bundles += 1
        if tick(run, 1) < 0:
            return -1
    return 0


cdef int split_copies(
    Run* run, const Problem* problem, const Remainder* rest, i64* profits, i64* weights
) noexcept nogil:
    """Bundles of 1, 2, 4, ... copies and the rest, whose subsets hold every number of copies.

    None is worth more than the linear bound, as each fits.
    """
    cdef i64 k, left, size, index, bundle = 0
    for k in range(rest.count):
        index, left, size = rest.doubts[k].index, rest.doubts[k].copies, 1
        while left:
            profits[bundle] = size * problem.profits[index]
            weights[bundle] = size * problem.weights[index]
            bundle, left = bundle + 1, left - size
            size = min(2 * size, left)
        if tick(run, 2) < 0:
            return -1
    return 0


cdef void take_bundles(const Remainder* rest, const u8* taken, i64* x) noexcept nogil:
    """Go from the break solution to the fixed copies and the bundles taken."""
    cdef i64 k, left, size, index, bundle = 0
    for k in range(rest.count):
        index, left, size = rest.doubts[k].index, rest.doubts[k].copies, 1
        x[index] -= rest.doubts[k].loaded
        while left:
            x[index] += size * taken[bundle]
            bundle, left = bundle + 1, left - size
            size = min(2 * size, left)


cdef Verdict solve_remainder(
    Run* run, Plan* plan, const Problem* problem, const Remainder* rest, i64* x, Totals* totals
) noexcept nogil:
    """Improve on the break solution and its bound, which `x` and `totals` hold."""
    cdef i64* profits = <i64*>allocate(run, rest.bundles, 2 * sizeof(i64) + sizeof(u8))
    if profits == NULL or split_copies(run, problem, rest, profits, profits + rest.bundles) < 0:
        return HALTED
    cdef u8* taken = <u8*>(profits + 2 * rest.bundles)
    cdef Problem bundled = plain_problem(
        profits, profits + rest.bundles, rest.bundles, rest.capacity
    )
    cdef Totals found
    bundled.offset = min(problem.offset + rest.fixed_profit, LIMIT - 1)  # less is only stricter
    run.offset += rest.fixed_profit
    cdef Verdict verdict = solve_items(run, plan, bundled, taken, &found)
    run.offset -= rest.fixed_profit
    if verdict > HALTED:
        return verdict
    totals.upper_bound = min(totals.upper_bound, rest.fixed_profit + found.upper_bound)
    if rest.fixed_profit + found.profit > totals.profit:
        take_bundles(rest, taken, x)
        totals.profit = rest.fixed_profit + found.profit
        totals.weight = problem.capacity - rest.capacity + found.weight
    return verdict


cdef Verdict search_copies(
    Run* run, Plan* plan, const Problem* problem, Load load, i64* x, Totals* totals
) noexcept nogil:
    cdef Remainder rest = Remainder(NULL, 0, 0, load.room, load.profit, 0)
    cdef bint by_profit = wants(plan, REDUCTION) and not plan.scheme_only
    cdef i64 since = mark(run)
    cdef Verdict verdict = HALTED
    if not (
        list_doubts(run, problem, x, load, by_profit, &rest) or count_bundles(run, problem, &rest)
    ):
        verdict = solve_remainder(run, plan, problem, &rest, x, totals)
    unwind(run, since)
    return verdict


cdef void top_up(const Problem* problem, i64* x, Totals* totals) noexcept nogil:
    """Add every copy that still fits."""
    cdef i64 i, times, weight
    for i in range(problem.count):
        weight = problem.weights[i]
        if x[i] < problem.copies[i] and weight <= problem.capacity - totals.weight:
            times = min(problem.copies[i] - x[i], (problem.capacity - totals.weight) // weight)
            x[i] += times
            totals.weight += times * weight
            totals.profit += times * problem.profits[i]


cdef inline bint within_eps(const Plan* plan, i64 offset, const Totals* totals) noexcept nogil:
    cdef i64 allowed = allowed_gap(eps_units(plan.eps), offset + totals.profit)
    return totals.upper_bound - totals.profit <= allowed


cdef Verdict solve_copies(
    Run* run, Plan* plan, const Problem* problem, i64* x, Totals* totals
) noexcept nogil:
    """Set `x` to the copies taken of each item, and the totals. Frees all memory that it takes.

    Refuses a linear bound of 2**62, and copies in doubt whose profits add up to that.
    """
    cdef Load load = load_greedily(problem, x)
    cdef i64 part = scale_down(load.room, load.pivot.profit, load.pivot.weight)
    cdef Verdict verdict = APPROXIMATE
    if part >= LIMIT - load.profit:
        totals.culprit = min(load.pivot.index, problem.count - 1)
        return PROFIT_TOO_LARGE
    totals[0] = Totals(load.profit, problem.capacity - load.room, load.profit + part, 0)
    totals.culprit = load.pivot.index
    report(run, totals.profit, totals.upper_bound)
    plan.work[<int>GREEDY] = 1
    if part and (plan.scheme_only or not within_eps(plan, problem.offset, totals)):
        verdict = search_copies(run, plan, problem, load, x, totals)
    if verdict > HALTED:
        return verdict
    top_up(problem, x, totals)
    if totals.profit == totals.upper_bound:
        return OPTIMAL
    return APPROXIMATE if verdict != HALTED or within_eps(plan, problem.offset, totals) else HALTED
