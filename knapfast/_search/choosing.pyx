"""Turns groups with one pick into a search around their break solution, and the best into a set."""

from libc.string cimport memset

from knapfast._runtime.arithmetic cimport Item
from knapfast._runtime.problem cimport HALTED, INFEASIBLE, OPTIMAL
from knapfast._runtime.run cimport allocate, mark, report, tick, unwind
from knapfast._runtime.sorting cimport Keyed
from knapfast._groups.extremes cimport take_lightest
from knapfast._groups.hull cimport Corner, Hulls, find_edges, find_ends
from knapfast._search.core cimport search_part
from knapfast._search.menu cimport Source, list_group, offer_menu
from knapfast._search.plan cimport (
    CORE, DENSE, FOLD, GREEDY, LATTICE, NEAR, PAIRING, REDUCTION, SCHEME, Step, wants,
)
from knapfast._search.schedule cimport close_gap
from knapfast._search.search cimport (
    Menu, Search, accept_draft, append, open_search, proven, proven_gain,
)
from knapfast._search.selection cimport Break, find_break

cdef enum:
    NEAR_FROM = 200  # options
    NEAR_GROUPS = 32
    NEAR_CHANGES = 256

cdef unsigned SCHEDULED = (
    1 << <int>REDUCTION | 1 << <int>LATTICE | 1 << <int>CORE | 1 << <int>PAIRING
    | 1 << <int>DENSE | 1 << <int>FOLD | 1 << <int>SCHEME
)

cdef struct Choosing:
    Plan* plan
    Hulls hulls
    Break found  # among the edges
    Source source
    Search search


cdef int find_bases(Run* run, Choosing* task) noexcept nogil:
    """Take the most efficient edges while they fit. Within a group they come in order."""
    cdef Hulls* hulls = &task.hulls
    cdef const Problem* problem = task.source.problem
    cdef i64 k, count = problem.group_count, spare = problem.capacity - hulls.weight
    cdef i64* bases = <i64*>allocate(run, count * sizeof(i64) + hulls.widest * sizeof(Keyed), 1)
    cdef Corner corner
    if bases == NULL or find_break(run, hulls.edges, hulls.count, spare, &task.found) < 0:
        return -1
    memset(bases, 0, count * sizeof(i64))
    for k in range(task.found.position):  # first, one more than each group's last edge
        corner = hulls.corners[hulls.edges[k].index]
        bases[corner.group] = max(bases[corner.group], hulls.edges[k].index + 1)
    for k in range(count):
        bases[k] = hulls.corners[bases[k] - 1].option if bases[k] else hulls.ends[k].lightest
    task.source = Source(problem, bases, spare, <Keyed*>(bases + count))
    return 0


cdef int climb_greedily(Choosing* task) noexcept nogil:
    """Take every later edge that starts at its group's base and still fits."""
    cdef Search* search = &task.search
    cdef i64 k, gain = 0, room = search.room
    cdef Item edge
    cdef Corner corner
    for k in range(task.found.position + 1, task.hulls.count):
        edge = task.hulls.edges[k]
        if edge.weight <= room:
            corner = task.hulls.corners[edge.index]
            if corner.previous == task.source.bases[corner.group]:
                if append(search.run, &search.draft, corner.option) < 0:
                    return -1
                room, gain = room - edge.weight, gain + edge.profit
    accept_draft(search, gain)
    return tick(search.run, task.hulls.count - task.found.position)


cdef int list_near(Choosing* task, Search* near, Menu* menu) noexcept nogil:
    """List the groups of the edges next to the break, from each side in turn."""
    cdef i64 listed[NEAR_GROUPS]
    cdef i64 step, k, position, group, count = 0
    for step in range(2 * NEAR_GROUPS):
        position = task.found.position + (-(step + 1) // 2 if step % 2 else step // 2)
        if not 0 <= position < task.hulls.count:
            continue
        group = task.hulls.corners[task.hulls.edges[position].index].group
        listed[count], k = group, 0
        while listed[k] != group:
            k += 1
        if k == count:
            if list_group(near, &task.source, group, menu) < 0:
                return -1
            count += 1
        if count == NEAR_GROUPS or menu.count >= NEAR_CHANGES and count >= 4:
            break
    return 0


cdef int search_near(Choosing* task) noexcept nogil:
    cdef Search near = task.search
    cdef Menu menu = Menu(NULL, 0, 0, 0, 0)
    cdef i64 since = mark(near.run), budget = 200 + task.source.problem.count
    cdef int outcome = list_near(task, &near, &menu) or offer_menu(&near, &menu)
    outcome = outcome or search_part(&task.search, &near, task.plan, budget)
    unwind(near.run, since)
    return outcome


cdef int list_all(Choosing* task, Menu* menu) noexcept nogil:
    cdef i64 group
    for group in range(task.source.problem.group_count):
        if list_group(&task.search, &task.source, group, menu) < 0:
            return -1
    return offer_menu(&task.search, menu)


cdef int search_groups(Choosing* task, i64 budget) noexcept nogil:
    """Prove the gap, or search for `budget` operations; -1 on a halt."""
    cdef Search* search = &task.search
    cdef Plan* plan = task.plan
    cdef Menu menu = Menu(NULL, 0, 0, 0, 0)
    cdef Search part
    cdef i64 began = search.run.work
    if wants(plan, GREEDY) and not proven(search):
        if count_work(plan, GREEDY, search.run, &began, climb_greedily(task)) < 0:
            return -1
    if wants(plan, NEAR) and not proven(search) and task.source.problem.count >= NEAR_FROM:
        if count_work(plan, NEAR, search.run, &began, search_near(task)) < 0:
            return -1
    if proven(search):
        return 0
    if count_work(plan, REDUCTION, search.run, &began, list_all(task, &menu)) < 0:
        return -1
    if budget != TO_THE_END:
        part = search[0]
        return count_work(plan, NEAR, search.run, &began, search_part(search, &part, plan, budget))
    cdef unsigned skipped = plan.skipped
    plan.skipped |= ~SCHEDULED
    cdef int outcome = close_gap(search, plan)
    plan.skipped = skipped
    return outcome


cdef inline int count_work(
    Plan* plan, Step step, const Run* run, i64* began, int outcome
) noexcept nogil:
    """Book the work since `began` to a step that has just run, and pass on its outcome."""
    plan.work[<int>step] = max(plan.work[<int>step], 1) + run.work - began[0]
    began[0] = run.work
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


cdef Verdict choose_one_each(
    Run* run, Plan* plan, const Problem* problem, i64 budget, u8* taken, Totals* totals
) noexcept nogil:
    """Solve a problem whose groups all have one pick. OPTIMAL stands for any proven gap.

    With a budget other than TO_THE_END, only look for a good choice. The caller frees the memory.
    """
    cdef Choosing task
    cdef Hulls* hulls = &task.hulls
    cdef bint surveyed = find_ends(run, problem, hulls) == 0
    task.plan, task.source.problem = plan, problem
    if surveyed and hulls.weight > problem.capacity:
        return INFEASIBLE
    if surveyed:
        report(run, hulls.profit, hulls.top)
    if not surveyed or find_edges(run, problem, hulls) < 0 or find_bases(run, &task) < 0:
        take_lightest(problem, taken, totals)
        return INFEASIBLE if totals.weight > problem.capacity else HALTED
    cdef Item pivot = Item(1, 0, 0)  # if every edge fits
    if task.found.position < hulls.count:
        pivot = hulls.edges[task.found.position]
    if open_search(
        &task.search, run, pivot, task.found.room, hulls.profit + task.found.profit,
        problem.offset, plan.eps,
    ) == 0:
        search_groups(&task, budget)
    take_best(&task, taken, totals)
    return OPTIMAL if proven(&task.search) else HALTED
