"""A whole curve of groups: greedy prefixes where they are within eps, and the fold elsewhere.

Weights and profits count from the lightest choice, until the front is exported.
"""

from libc.math cimport fabs
from libc.string cimport memset

from knapfast._runtime.arithmetic cimport u64
from knapfast._runtime.arrays cimport data_of, int64_data
from knapfast._runtime.limits cimport Limits
from knapfast._runtime.problem cimport Group
from knapfast._runtime.run cimport check, mark, tick, unwind
from knapfast._runtime.trail cimport PAGE, Reader, read_choice, reader_of
from knapfast._groups.normal cimport Normal, normalise
from knapfast._fold.budget cimport close_budget, grid_cost, open_budget
from knapfast._fold.envelope cimport Rise, Span, pace
from knapfast._fold.export cimport export_front, gather
from knapfast._fold.hulls cimport find_hulls, mark_lightest, mark_swap, swap_at
from knapfast._fold.steps cimport Steps, add_steps, find_greedy_steps
from knapfast._fold.tracing cimport Tracing
from knapfast._fold.window cimport fold_window, greatest_profit

import numpy as np

from knapfast._fold.front import GroupFront

# Up to here, the losses' second-order terms leave the gap within eps of the step's own total.
cdef double COARSEST = 1.0 / 16

cdef struct Curve:
    const Hulls* hulls
    i64 capacity
    double eps
    Tracing tracing
    Steps steps


cdef bint has_only_losses(const Problem* problem) noexcept nogil:
    cdef i64 g, total = problem.offset
    for g in range(problem.group_count):
        total += problem.groups[g].most * greatest_profit(problem, problem.groups[g])
    return total <= 0


cdef bint has_one_sign(const Problem* problem) noexcept nogil:
    """Of a normal form: true if the caller's profits and offset have one sign."""
    return problem.offset >= 0 or has_only_losses(problem)


cdef Span bracket(const Curve* curve) noexcept nogil:
    """The greedy profit at the capacity, and one that no choice exceeds."""
    cdef const Hulls* hulls = curve.hulls
    cdef i64 k, room = curve.capacity, profit = 0
    for k in range(hulls.count):
        room -= hulls.order[k].weight
        if room < 0:
            return Span(profit, profit + hulls.order[k].profit)
        profit += hulls.order[k].profit
    return Span(profit, profit)


cdef i64 best_single_swap(const Problem* problem) noexcept nogil:
    """In a normal form, every option fits in place of its group's last lightest one."""
    cdef i64 g, best = 0
    cdef Group group
    for g in range(problem.group_count):
        group = problem.groups[g]
        group.begin += group.most - 1
        best = max(best, greatest_profit(problem, group) - problem.profits[group.begin])
    return best


cdef Rise gap_allowed(const Curve* curve) noexcept nogil:
    """Eps of a step's total. The floor is eps of the least total, or with both signs the most."""
    cdef const Problem* problem = curve.hulls.problem
    cdef i64 first = problem.offset + curve.hulls.lightest_profit
    cdef double eps = min(curve.eps, COARSEST)
    if problem.offset >= 0:
        return Rise(eps * <double>first, eps, first)
    cdef Span last = bracket(curve)
    if has_only_losses(problem):
        return Rise(eps * <double>-(first + last.end), -eps, first)
    # The last step may fall short of a known choice by the gap itself.
    cdef double reached = <double>(first + max(last.begin, best_single_swap(problem))) / (1 + eps)
    return Rise(eps * max(fabs(<double>first), reached), 0, first)


cdef int trace(Run* run, Curve* curve, bint on_grid) noexcept nogil:
    """Find the steps, and leave the trail that leads to their options."""
    cdef const Hulls* hulls = curve.hulls
    cdef Rise gap = gap_allowed(curve)
    cdef Steps greedy = Steps(NULL, 0, 0, hulls.profit)
    cdef Span window = Span(0, curve.capacity + 1)
    memset(&curve.tracing, 0, sizeof(Tracing))
    curve.steps = greedy
    cdef int ended = find_greedy_steps(
        run, &greedy, hulls.order, hulls.count, curve.capacity, gap, 0
    )
    if ended < 0:
        return -1
    if ended:
        window.begin, curve.steps = greedy.steps[greedy.count - 1].weight, greedy
        return fold_window(run, &curve.tracing, &curve.steps, hulls, window, gap, on_grid)
    if greedy.count:
        window.end = greedy.steps.weight
    if window.end and fold_window(
        run, &curve.tracing, &curve.steps, hulls, window, gap, on_grid
    ) < 0:
        return -1
    return add_steps(run, &curve.steps, &greedy)


cdef int trace_in_budget(Run* run, Curve* curve, i64 budget) noexcept nogil:
    """With chords, and if they take more than the budget, on the grid."""
    cdef i64 since = mark(run), outer = open_budget(run, budget)
    cdef int outcome = check(run) or trace(run, curve, False)
    if not close_budget(run, outer):
        return outcome
    unwind(run, since)
    return trace(run, curve, True)


cdef int mark_step(Run* run, const Curve* curve, Step step, u8* taken) noexcept nogil:
    cdef const Tracing* tracing = &curve.tracing
    cdef Reader reader = reader_of(&tracing.fold.trail, <u64>max(step.source, 0) << PAGE, 0)
    cdef i64 k, name = 0
    memset(taken, 0, curve.hulls.problem.count)
    for k in range(curve.hulls.problem.group_count):
        mark_lightest(curve.hulls.problem.groups[k], taken)
    for k in range(-step.source):
        mark_swap(swap_at(curve.hulls, k), taken)
    while read_choice(&reader, &name):
        for k in range(tracing.names[name].begin, tracing.names[name].end):
            taken[max(tracing.members[k], ~tracing.members[k])] ^= 1
    return tick(run, curve.hulls.problem.count)


cdef int choose_on_grid(
    Run* run, const Hulls* hulls, i64 capacity, double eps, u8* taken, Step* best
) noexcept nogil:
    """The last step of the curve on the grid, and its options. The caller unwinds the memory."""
    cdef Curve curve
    curve.hulls, curve.capacity, curve.eps = hulls, capacity, eps
    if trace(run, &curve, True) < 0:
        return -1
    best[0] = curve.steps.steps[curve.steps.count - 1]
    return mark_step(run, &curve, best[0], taken)


cdef object greedy_changes(Limits limits, Curve* curve):
    """Two changes for each swap, as far as a step needs them. The steps then count in changes."""
    cdef i64 k, count = 0
    for k in range(curve.steps.count):
        if curve.steps.steps[k].source < 0:
            count = max(count, -curve.steps.steps[k].source)
            curve.steps.steps[k].source *= 2
    changes = limits.empty(2 * count)
    cdef i64* change = int64_data(changes)
    for k in range(count):
        change[2 * k] = swap_at(curve.hulls, k).taken
        change[2 * k + 1] = ~swap_at(curve.hulls, k).dropped
        limits.finish(pace(&limits.run, k))
    return changes


cdef object lightest_options(Limits limits, const Problem* problem):
    taken = limits.empty(problem.count, np.uint8)
    cdef u8* marks = <u8*>data_of(taken, 1)
    cdef i64 g
    memset(marks, 0, problem.count)
    for g in range(problem.group_count):
        mark_lightest(problem.groups[g], marks)
        limits.finish(pace(&limits.run, g))
    return np.flatnonzero(taken)


cdef object export_groups(Limits limits, Curve* curve, const Normal* normal):
    order = greedy_changes(limits, curve)
    changes = export_front(limits, &curve.steps, &curve.tracing, order)
    cdef i64 first = normal.profit + curve.hulls.lightest_profit
    return GroupFront(
        weights=changes.weights + (normal.weight + normal.lightest),
        profits=changes.profits + first,
        bounds=changes.bounds + first,
        changes=changes,
        lightest=lightest_options(limits, &normal.problem),
        origins=gather(limits, normal.origins, normal.problem.count, sizeof(i64)),
    )


def fold_group_front(
    profits, weights, groups, i64 max_capacity, double eps, Limits limits not None, i64 budget=-1
):
    """The curve of a problem with groups, in its own signed numbers. Raises Halted.

    Chords get `budget` operations, or if that is negative, as many as the grid may need.
    """
    cdef Problem problem = Problem(
        int64_data(profits), int64_data(weights), len(profits), max_capacity, 0, NULL,
        <Group*>int64_data(groups), len(groups), NULL,
    )
    cdef Run* run = &limits.run
    cdef Normal normal
    cdef Hulls hulls
    cdef Curve curve
    cdef i64 since = mark(run)
    cdef int outcome
    try:
        with nogil:
            run.fraction = 0
            outcome = normalise(run, &problem, &normal) or find_hulls(run, &normal.problem, &hulls)
            if outcome == 0:
                curve.hulls, curve.eps = &hulls, eps
                curve.capacity = normal.problem.capacity - normal.lightest
                budget = grid_cost(&normal.problem, eps) if budget < 0 else budget
                outcome = trace_in_budget(run, &curve, budget)
        if outcome > 0:
            raise ValueError("the lightest choice does not fit")
        limits.finish(outcome)
        return export_groups(limits, &curve, &normal)
    finally:
        unwind(run, since)
