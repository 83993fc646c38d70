"""Turns groups with one pick into a search around their break solution, and the best into a set."""

from libc.string cimport memset

from knapfast._runtime.arithmetic cimport height
from knapfast._runtime.problem cimport HALTED, INFEASIBLE, OPTIMAL
from knapfast._runtime.run cimport STRIDE, allocate, mark, report, tick, unwind
from knapfast._runtime.sorting cimport Keyed
from knapfast._groups.extremes cimport take_lightest
from knapfast._groups.heights cimport next_contested
from knapfast._groups.pricing cimport Pricing, find_extremes, find_slope
from knapfast._search.core cimport search_part
from knapfast._search.lattice cimport bound_by_lattice
from knapfast._search.menu cimport Source, list_group, offer_menu
from knapfast._search.plan cimport (
    CORE, DENSE, FOLD, LATTICE, NEAR, PAIRING, REDUCTION, SCHEME, Step, wants,
)
from knapfast._search.schedule cimport close_gap
from knapfast._search.search cimport Menu, Search, open_search, proven, proven_gain, tighten

cdef enum:
    NEAR_FROM = 200  # options
    NEAR_GROUPS = 32
    NEAR_CHANGES = 48
    NEAR_BUDGET = 4000
    MANY_CHANGES = 24

cdef unsigned SCHEDULED = (
    1 << <int>REDUCTION | 1 << <int>LATTICE | 1 << <int>CORE | 1 << <int>PAIRING
    | 1 << <int>DENSE | 1 << <int>FOLD | 1 << <int>SCHEME
)

cdef struct Choosing:
    Plan* plan
    Pricing pricing
    Source source
    Search search


cdef inline int count_work(
    Plan* plan, Step step, const Run* run, i64 began, int outcome
) noexcept nogil:
    """Book the work since `began` to a step that has just run, and pass on its outcome."""
    plan.work[<int>step] = max(plan.work[<int>step], 1) + run.work - began
    return outcome


cdef int list_near(Choosing* task, Search* near, Menu* menu) noexcept nogil:
    """List the groups that were settled last."""
    cdef i64 k
    for k in range(min(<i64>NEAR_GROUPS, task.source.problem.group_count)):
        if list_group(near, &task.source, task.pricing.order[k], True, menu) < 0:
            return -1
        if menu.count >= NEAR_CHANGES:
            break
    return offer_menu(near, menu)


cdef int search_near(Choosing* task) noexcept nogil:
    cdef Search near = task.search
    cdef Menu menu = Menu(NULL, 0, 0, 0, 0)
    cdef i64 since = mark(near.run), began = near.run.work
    cdef i64 budget = NEAR_BUDGET + task.source.problem.count
    cdef int outcome = list_near(task, &near, &menu)
    if outcome == 0 and menu.count >= MANY_CHANGES and wants(task.plan, LATTICE):
        outcome = bound_by_lattice(&near)
    outcome = outcome or search_part(&task.search, &near, task.plan, budget)
    unwind(near.run, since)
    return count_work(task.plan, NEAR, near.run, began, outcome)


cdef int list_all(Choosing* task, Menu* menu) noexcept nogil:
    """List the groups in which some option could at least raise the record of what is set aside."""
    cdef Search* search = &task.search
    cdef i64 end, found, group = 0, count = task.source.problem.group_count
    cdef i64 batch = 1 + STRIDE // task.pricing.widest, known = max(search.gain, search.set_aside)
    cdef i64 began = search.run.work
    while group < count and known < search.bound:
        end = min(group + batch, count)
        found = next_contested(
            &task.pricing.scanner, search.pivot, task.source.bases, group, end,
            height(search.pivot, -search.room, -known - 1),
        )
        if tick(search.run, (found - group) * (1 + task.pricing.widest // 4)) < 0:
            return -1
        if found < end and list_group(search, &task.source, found, False, menu) < 0:
            return -1
        group, known = min(found + 1, end), max(search.gain, search.set_aside)
    return count_work(task.plan, REDUCTION, search.run, began, offer_menu(search, menu))


cdef int reduce_groups(Choosing* task, Menu* menu) noexcept nogil:
    """List the menu, after a search near the break. Few options may leave no need for that."""
    cdef bint near = wants(task.plan, NEAR)
    if near and task.source.problem.count >= NEAR_FROM:
        return search_near(task) or (0 if proven(&task.search) else list_all(task, menu))
    if list_all(task, menu) < 0:
        return -1
    return search_near(task) if near and menu.count >= 2 * MANY_CHANGES else 0


cdef int search_groups(Choosing* task, i64 budget) noexcept nogil:
    """Prove the gap, or search for `budget` operations; -1 on a halt."""
    cdef Search* search = &task.search
    cdef Plan* plan = task.plan
    cdef Menu menu = Menu(NULL, 0, 0, 0, 0)
    cdef Search part
    cdef int outcome
    if not proven(search) and reduce_groups(task, &menu) < 0:
        return -1
    if proven(search):
        return 0
    if budget != TO_THE_END:
        part = search[0]
        outcome = search_part(search, &part, plan, budget)
        search.set_aside = part.set_aside  # this part is the whole
        tighten(search, part.bound)
        return outcome
    cdef unsigned skipped = plan.skipped
    plan.skipped |= ~SCHEDULED
    outcome = close_gap(search, plan, NULL)
    plan.skipped = skipped
    return outcome


cdef inline i64 group_of(const Problem* problem, i64 option) noexcept nogil:
    cdef i64 low = 0, length = problem.group_count, half
    while length > 1:
        half = length // 2
        low += half if problem.groups[low + half].begin <= option else 0
        length -= half
    return low


cdef void take_best(const Choosing* task, u8* taken, Totals* totals) noexcept nogil:
    cdef const Problem* problem = task.source.problem
    cdef const Search* search = &task.search
    cdef i64 k, option, base, weight = problem.capacity - search.room
    memset(taken, 0, problem.count)
    for k in range(problem.group_count):
        taken[task.source.bases[k]] = 1
    for k in range(search.flips.count):
        option = search.flips.data[k]
        base = task.source.bases[group_of(problem, option)]
        taken[base], taken[option] = 0, 1
        weight += problem.weights[option] - problem.weights[base]
    totals.profit, totals.weight = search.base_profit + search.gain, weight
    totals.upper_bound = search.base_profit + proven_gain(search)


cdef bint has_oversized(const Pricing* pricing) noexcept nogil:
    """Whether some group's richest option does not fit with the lightest of the others."""
    cdef const i64* weights = pricing.problem.weights
    cdef i64 g, widest = 0
    for g in range(pricing.problem.group_count):
        widest = max(widest, weights[pricing.heavy.options[g]] - weights[pricing.light.options[g]])
    return pricing.light.weight + widest > pricing.problem.capacity


cdef i64* lower_oversized(const Pricing* pricing) noexcept nogil:
    """New profits, or NULL. The options that never fit get too little to spoil the LP bound."""
    cdef const Problem* problem = pricing.problem
    cdef i64* profits = <i64*>allocate(pricing.run, problem.count, sizeof(i64))
    cdef i64 g, k, lightest, heaviest, spare = problem.capacity - pricing.light.weight
    for g in range(problem.group_count if profits != NULL else 0):
        lightest = pricing.light.options[g]
        heaviest = problem.weights[lightest] + spare
        for k in range(problem.groups[g].begin, problem.groups[g].end):
            if problem.weights[k] <= heaviest:
                profits[k] = problem.profits[k]
            else:
                profits[k] = problem.profits[lightest] - 1
    return profits


cdef Verdict give_up(const Problem* problem, u8* taken, Totals* totals) noexcept nogil:
    take_lightest(problem, taken, totals)
    return INFEASIBLE if totals.weight > problem.capacity else HALTED


cdef Verdict choose_one_each(
    Run* run, Plan* plan, const Problem* problem, i64 budget, u8* taken, Totals* totals
) noexcept nogil:
    """Solve a problem whose groups all have one pick. OPTIMAL stands for any proven gap.

    With a budget other than TO_THE_END, only the core search runs. The caller frees the memory.
    """
    cdef Choosing task
    cdef Problem lowered
    cdef Pricing* pricing = &task.pricing
    if find_extremes(run, problem, plan.kernel, pricing) < 0:
        return give_up(problem, taken, totals)
    cdef i64 spare = problem.capacity - pricing.light.weight
    if spare < 0:
        return INFEASIBLE
    report(run, pricing.light.profit, pricing.heavy.profit)
    if has_oversized(pricing):
        lowered = problem[0]
        lowered.profits = lower_oversized(pricing)
        if lowered.profits == NULL:
            return give_up(problem, taken, totals)
        return choose_one_each(run, plan, &lowered, budget, taken, totals)
    cdef Keyed* order = <Keyed*>allocate(run, pricing.widest, sizeof(Keyed))
    if order == NULL or find_slope(pricing) < 0:
        return give_up(problem, taken, totals)
    plan.price = <double>pricing.slope.profit / <double>pricing.slope.weight
    task.plan, task.source = plan, Source(problem, pricing.light.options, spare, order)
    if open_search(
        &task.search, run, pricing.slope, problem.capacity - pricing.light.weight,
        pricing.light.profit, problem.offset, plan.eps,
    ) == 0:
        search_groups(&task, budget)
    take_best(&task, taken, totals)
    return OPTIMAL if proven(&task.search) else HALTED
