"""Turns raw arrays into a search around the break solution, and the best flips into a set."""

from libc.string cimport memset

from knapfast._runtime.arithmetic cimport Item, i64, u64
from knapfast._runtime.problem cimport (
    APPROXIMATE, CAPACITY_TOO_LARGE, HALTED, NEGATIVE_WEIGHT, OPTIMAL, PROFIT_TOO_LARGE,
)
from knapfast._runtime.run cimport RUNNING, STRIDE, allocate, mark, report, tick, unwind
from knapfast._runtime.tolerance cimport allowed_gap, eps_units
from knapfast._search.outcome cimport apply_flips
from knapfast._search.picks cimport solve_groups
from knapfast._search.search cimport Search, open_search
from knapfast._search.schedule cimport close_gap
from knapfast._search.screening cimport Screen, Window, screen_items
from knapfast._search.selection cimport Break, find_break

cdef enum:
    SCREENED_FROM = 400
    SCHEME_SCREENED_FROM = 32768  # with fewer items, the scheme runs even if greedy proves the gap

cdef struct Survey:
    i64 usable  # items of positive profit and weight that fit
    i64 profit  # of those and the weightless ones
    i64 weightless_profit
    i64 weight  # of the usable items, at most 2**62


cdef inline i64 copy_usable(
    Problem problem, i64 begin, i64 end, Item* items, Survey* found
) noexcept nogil:
    """Add items to the survey until one is not usable or too profitable; where that is."""
    cdef u64 limit = (<u64>1) << 62, total_profit = found.profit, total_weight = found.weight
    cdef i64 profit, weight, i = begin, shift = found.usable - begin
    while i < end:
        profit, weight = problem.profits[i], problem.weights[i]
        if <u64>profit - 1 >= limit - 1 - total_profit or <u64>weight - 1 >= <u64>problem.capacity:
            break
        total_profit, total_weight = total_profit + profit, min(total_weight + weight, limit)
        if items != NULL:
            items[i + shift] = Item(weight, profit, i)
        i += 1
    found.usable, found.profit, found.weight = i + shift, total_profit, total_weight
    return i


cdef Verdict survey(
    Run* run, Problem problem, Item* items, u8* taken, Survey* found, i64* culprit
) noexcept nogil:
    """Check the input, take the weightless items and copy the usable ones (to NULL: nowhere).

    A halt does not end this pass, as without it nothing valid can be returned.
    """
    cdef i64 profit, weight, end, i = 0, limit = (<i64>1) << 62
    found[0] = Survey(0, 0, 0, 0)
    memset(taken, 0, problem.count)
    while i < problem.count:
        end = min(problem.count, (i | (STRIDE - 1)) + 1)
        i = copy_usable(problem, i, end, items, found)
        if i == end:
            if i < problem.count and tick(run, STRIDE) < 0:
                items = NULL
            continue
        culprit[0], profit, weight = i, problem.profits[i], problem.weights[i]
        if weight < 0:
            return NEGATIVE_WEIGHT
        if profit > 0 and weight <= problem.capacity:
            if profit >= limit - found.profit:
                return PROFIT_TOO_LARGE
            taken[i] = 1
            found.profit += profit
            found.weightless_profit += profit
        i += 1
    return CAPACITY_TOO_LARGE if min(found.weight, problem.capacity) >= limit else OPTIMAL


cdef void take_in_order(Problem problem, u8* taken, Totals* totals) noexcept nogil:
    """Take every profitable item that still fits. This needs no memory."""
    cdef i64 i, profit = 0, room = problem.capacity
    cdef bint fits
    for i in range(problem.count):
        fits = (problem.profits[i] > 0) & (problem.weights[i] <= room)
        taken[i] = fits
        profit += problem.profits[i] if fits else 0
        room -= problem.weights[i] if fits else 0
    totals.profit, totals.weight = profit, problem.capacity - room


cdef int pose(
    Search* search, Run* run, const Plan* plan, Window window, i64 offset
) noexcept nogil:
    """Find the break solution of items that do not all fit."""
    cdef Break found
    if find_break(run, window.items, window.count, window.capacity, &found) < 0:
        return -1
    cdef int outcome = open_search(
        search, run, window.items[found.position], found.room, window.profit + found.profit,
        offset, plan.eps,
    )
    search.items, search.count, search.split = window.items, window.count, found.position
    return outcome


cdef void take_break_solution(const Search* search, u8* taken) noexcept nogil:
    cdef i64 i
    for i in range(search.split):
        taken[search.items[i].index] = 1


cdef Verdict search_window(
    Search* search, Plan* plan, Screen* screen, const Problem* problem, u8* taken, Totals* totals
) noexcept nogil:
    """OPTIMAL here and below stands for any proven gap."""
    take_break_solution(search, taken)
    cdef int outcome = close_gap(search, plan, screen)
    apply_flips(search, problem, taken, totals)
    return OPTIMAL if outcome == 0 else HALTED


cdef bint solve_screened(
    Run* run, Plan* plan, Problem problem, u8* taken, Totals* totals, Verdict* verdict
) noexcept nogil:
    """Solve with copies of only the items that matter; whether it got as far as a verdict."""
    cdef Screen screen
    cdef Window window
    cdef Search search
    if screen_items(run, problem, plan.kernel, taken, &screen, &window) != 0:
        return False
    if pose(&search, run, plan, window, problem.offset) < 0:
        return False
    verdict[0] = search_window(&search, plan, &screen, &problem, taken, totals)
    return True


cdef Verdict solve_whole(
    Run* run, Plan* plan, Problem problem, u8* taken, Totals* totals
) noexcept nogil:
    """Solve with a copy of every usable item."""
    cdef Item* items = <Item*>allocate(run, problem.count, sizeof(Item))
    cdef Survey found
    cdef Search search
    cdef Verdict verdict = survey(run, problem, items, taken, &found, &totals.culprit)
    if verdict != OPTIMAL:
        return verdict
    report(run, found.weightless_profit, found.profit)
    cdef Window everything = Window(items, found.usable, problem.capacity, found.weightless_profit)
    if (
        found.weight > problem.capacity and run.halt == RUNNING
        and pose(&search, run, plan, everything, problem.offset) == 0
    ):
        return search_window(&search, plan, NULL, &problem, taken, totals)
    take_in_order(problem, taken, totals)
    totals.upper_bound = found.profit
    cdef i64 allowed = allowed_gap(eps_units(plan.eps), problem.offset + totals.profit)
    return OPTIMAL if found.profit - totals.profit <= allowed else HALTED


cdef Verdict solve_items(
    Run* run, Plan* plan, Problem problem, u8* taken, Totals* totals
) noexcept nogil:
    """Set `taken` to 0 or 1 for each item, and the totals. Frees all memory that it takes."""
    cdef i64 since = mark(run), fewest = SCHEME_SCREENED_FROM if plan.scheme_only else SCREENED_FROM
    cdef Verdict verdict = OPTIMAL
    if problem.groups != NULL:
        verdict = solve_groups(run, plan, &problem, taken, totals)
    elif problem.count < fewest or not solve_screened(run, plan, problem, taken, totals, &verdict):
        unwind(run, since)
        verdict = solve_whole(run, plan, problem, taken, totals)
    unwind(run, since)
    if verdict > HALTED:
        return verdict
    if totals.profit == totals.upper_bound:
        return OPTIMAL
    return APPROXIMATE if verdict == OPTIMAL else HALTED
