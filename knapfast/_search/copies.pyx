"""The bounded and unbounded problems.

The copies in doubt (doubts.pyx) get a short search item by item. If that does not settle them,
its best set leaves fewer in doubt, and those are solved as a 0-1 problem on bundles.
"""

from knapfast._runtime.arithmetic cimport Item, scale_down, u8
from knapfast._runtime.problem cimport (
    APPROXIMATE, HALTED, OPTIMAL, PROFIT_TOO_LARGE, plain_problem,
)
from knapfast._runtime.run cimport allocate, mark, report, tick, unwind
from knapfast._runtime.tolerance cimport allowed_gap, eps_units
from knapfast._search.branching cimport branch_and_bound
from knapfast._search.doubts cimport Doubt, Doubts, list_doubts
from knapfast._search.loading cimport Load, load_greedily
from knapfast._search.native cimport solve_items
from knapfast._search.plan cimport BRANCHING, GREEDY, REDUCTION, wants
from knapfast._search.search cimport Search, open_search, proven, proven_gain

cdef enum:
    FEW_DOUBTS = 128  # items, which get the short search
    STEPS = 2000  # of that search

cdef i64 LIMIT = (<i64>1) << 62


cdef int list_sides(
    Search* search, const Problem* problem, const Doubts* doubts, i64** copies
) noexcept nogil:
    """Give the search the drops of doubt k as index 2k, and its adds as 2k + 1."""
    cdef i64 k, count
    cdef Doubt doubt
    cdef int adds
    search.items = <Item*>allocate(search.run, doubts.count + 1, sizeof(Item) + 2 * sizeof(i64))
    if search.items == NULL:
        return -1
    copies[0] = <i64*>(search.items + doubts.count + 1)
    for adds in range(2):
        search.split = search.count
        for k in range(doubts.count):
            doubt = doubts.data[k]
            count = copies[0][2 * k + adds] = doubt.copies - doubt.loaded if adds else doubt.loaded
            if count:
                search.items[search.count] = Item(
                    problem.weights[doubt.index], problem.profits[doubt.index], 2 * k + adds
                )
                search.count += 1
    return tick(search.run, doubts.count)


cdef int search_briefly(
    Search* search, Plan* plan, const Problem* problem, const Doubts* doubts
) noexcept nogil:
    """Leave in the search's flips 2i for each copy of item i dropped, and 2i + 1 for each added."""
    cdef i64 k, flip, began = search.run.work
    cdef i64* copies
    cdef int outcome = list_sides(search, problem, doubts, &copies)
    outcome = outcome or branch_and_bound(search, copies, STEPS)
    for k in range(search.flips.count):
        flip = search.flips.data[k]
        search.flips.data[k] = 2 * doubts.data[flip // 2].index + flip % 2
    plan.work[<int>BRANCHING] = 1 + search.run.work - began
    return outcome


cdef void take_flips(
    const Search* search, const Problem* problem, i64* x, Totals* totals
) noexcept nogil:
    cdef i64 k, index, change
    for k in range(search.flips.count):
        index, change = search.flips.data[k] // 2, 2 * (search.flips.data[k] % 2) - 1
        x[index] += change
        totals.weight += change * problem.weights[index]


cdef i64 count_bundles(Run* run, const Problem* problem, Doubts* doubts) noexcept nogil:
    """Keep the copies in doubt that fit what the fixed ones leave; their bundles, or -1."""
    cdef i64 k, left, weight, bundles = 0
    for k in range(doubts.count):
        left, weight = doubts.data[k].copies, problem.weights[doubts.data[k].index]
        if left * weight > doubts.capacity:
            left = doubts.data[k].copies = doubts.capacity // weight
        while left:
            left >>= 1
            bundles += 1
        if tick(run, 1) < 0:
            return -1
    return bundles


cdef int split_copies(
    Run* run, const Problem* problem, const Doubts* doubts, i64* profits, i64* weights
) noexcept nogil:
    """Bundles of 1, 2, 4, ... copies and the rest, whose subsets hold every number of copies.

    None is worth more than the linear bound, as each fits.
    """
    cdef i64 k, left, size, index, bundle = 0
    for k in range(doubts.count):
        index, left, size = doubts.data[k].index, doubts.data[k].copies, 1
        while left:
            profits[bundle] = size * problem.profits[index]
            weights[bundle] = size * problem.weights[index]
            bundle, left = bundle + 1, left - size
            size = min(2 * size, left)
        if tick(run, 2) < 0:
            return -1
    return 0


cdef void take_bundles(const Doubts* doubts, const u8* taken, i64* x) noexcept nogil:
    """Go from the break solution to the fixed copies and the bundles taken."""
    cdef i64 k, left, size, index, bundle = 0
    for k in range(doubts.count):
        index, left, size = doubts.data[k].index, doubts.data[k].copies, 1
        x[index] -= doubts.data[k].loaded
        while left:
            x[index] += size * taken[bundle]
            bundle, left = bundle + 1, left - size
            size = min(2 * size, left)


cdef Verdict solve_bundles(
    Run* run, Plan* plan, const Problem* problem, Doubts* doubts, i64* x, Totals* totals
) noexcept nogil:
    """Improve on the totals' bound, and on their profit from the break solution in `x`."""
    cdef i64 count = count_bundles(run, problem, doubts), fixed = doubts.fixed_profit
    cdef i64* profits = NULL if count < 0 else <i64*>allocate(run, count, 2 * sizeof(i64) + 1)
    if profits == NULL or split_copies(run, problem, doubts, profits, profits + count) < 0:
        return HALTED
    cdef u8* taken = <u8*>(profits + 2 * count)
    cdef Problem bundled = plain_problem(profits, profits + count, count, doubts.capacity)
    cdef Totals found
    bundled.offset = min(problem.offset + fixed, LIMIT - 1)  # less is only stricter
    run.offset += fixed
    cdef Verdict verdict = solve_items(run, plan, bundled, taken, &found)
    run.offset -= fixed
    if verdict > HALTED:
        return verdict
    totals.upper_bound = min(totals.upper_bound, fixed + found.upper_bound)
    if fixed + found.profit > totals.profit:
        take_bundles(doubts, taken, x)
        totals.profit = fixed + found.profit
        totals.weight = problem.capacity - doubts.capacity + found.weight
    return verdict


cdef Verdict search_copies(
    Run* run, Plan* plan, const Problem* problem, Load load, i64* x, Totals* totals
) noexcept nogil:
    """Improve on the break solution and its bound, which `x` and `totals` hold."""
    cdef Doubts doubts = Doubts(NULL, 0, 0, 0, 0)
    cdef bint by_profit = wants(plan, REDUCTION) and not plan.scheme_only
    cdef Verdict verdict = HALTED
    cdef Search search
    cdef int outcome = open_search(
        &search, run, load.pivot, load.room, load.profit, problem.offset, plan.eps
    )
    outcome = outcome or list_doubts(run, problem, x, load, by_profit, &doubts)
    if doubts.count <= FEW_DOUBTS and wants(plan, BRANCHING) and not plan.scheme_only:
        outcome = outcome or search_briefly(&search, plan, problem, &doubts)
        totals.profit = load.profit + search.gain
    if search.gain > load.fill and not proven(&search):
        load.fill = search.gain
        outcome = outcome or list_doubts(run, problem, x, load, by_profit, &doubts)
    if proven(&search) and not plan.scheme_only:
        verdict, totals.upper_bound = APPROXIMATE, load.profit + proven_gain(&search)
    elif outcome == 0:
        verdict = solve_bundles(run, plan, problem, &doubts, x, totals)
    if totals.profit == load.profit + search.gain:
        take_flips(&search, problem, x, totals)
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
    cdef i64 since = mark(run)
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
        unwind(run, since)
    if verdict > HALTED:
        return verdict
    top_up(problem, x, totals)
    if totals.profit == totals.upper_bound:
        return OPTIMAL
    return APPROXIMATE if verdict != HALTED or within_eps(plan, problem.offset, totals) else HALTED
