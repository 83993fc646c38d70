"""The fold's two entries for one capacity: see capacity.pxd."""

from libc.math cimport ldexp
from libc.string cimport memcpy, memset

from knapfast._runtime.arithmetic cimport INT64_MAX
from knapfast._runtime.run cimport allocate, check, mark, report, unwind
from knapfast._groups.normal cimport Normal, mark_origin, normalise
from knapfast._fold.budget cimport close_budget, grid_cost, open_budget
from knapfast._fold.choices cimport choose_on_grid, has_one_sign
from knapfast._fold.hulls cimport Hulls, find_hulls
from knapfast._fold.parts cimport Parts, parts_of_groups, parts_of_items
from knapfast._fold.passes cimport Goal, refine
from knapfast._fold.steps cimport Step


cdef int fold_capacity(
    Run* run, const Item* items, i64 count, i64 capacity, i64 slack,
    u8* taken, i64* profit, i64* upper_bound,
) noexcept nogil:
    cdef i64 since = mark(run)
    cdef Parts parts = parts_of_items(items, count, capacity)
    cdef Goal goal = Goal(slack, 0, 0, taken, profit[0], upper_bound[0])
    cdef int outcome = refine(run, &parts, &goal)
    profit[0], upper_bound[0] = goal.profit, goal.upper_bound
    unwind(run, since)
    return outcome


cdef int settle_on_grid(Run* run, const Parts* parts, double eps, Goal* goal) noexcept nogil:
    cdef u8* taken = <u8*>allocate(run, parts.option_count, 1)
    cdef Step best
    if taken == NULL or choose_on_grid(run, parts.hulls, parts.capacity, eps, taken, &best) < 0:
        return -1
    if best.profit > goal.profit:
        goal.profit = best.profit
        memcpy(goal.taken, taken, parts.option_count)
    goal.upper_bound = min(goal.upper_bound, best.bound)
    report(run, goal.profit, goal.upper_bound)
    return 0


cdef int settle(Run* run, Parts* parts, Goal* goal, i64 budget) noexcept nogil:
    """By passes with chords, and if they take more than the budget, on the grid."""
    cdef double eps = ldexp(<double>goal.units, -62)
    if goal.units == 0 or not has_one_sign(parts.hulls.problem):
        budget = INT64_MAX
    elif budget < 0:
        budget = grid_cost(parts.hulls.problem, eps)
    cdef i64 since = mark(run), outer = open_budget(run, budget)
    cdef int outcome = check(run) or refine(run, parts, goal)
    unwind(run, since)
    return settle_on_grid(run, parts, eps, goal) if close_budget(run, outer) else outcome


cdef int settle_normal(
    Run* run, const Normal* normal, i64 budget, i64 count, Goal* goal
) noexcept nogil:
    """Meet a goal that is in the terms of the normal form's source, which has `count` options."""
    cdef u8* taken = <u8*>allocate(run, normal.problem.count, 1)
    cdef Hulls hulls
    if taken == NULL or find_hulls(run, &normal.problem, &hulls) < 0:
        return -1
    cdef Parts parts = parts_of_groups(&hulls, normal.problem.capacity - normal.lightest)
    cdef i64 k, first = normal.profit + hulls.lightest_profit
    cdef Goal inner = Goal(
        0, goal.units, goal.offset + first, taken, goal.profit - first, goal.upper_bound - first
    )
    run.offset += first
    cdef int outcome = settle(run, &parts, &inner, budget)
    run.offset -= first
    if inner.profit + first > goal.profit:
        memset(goal.taken, 0, count)
        for k in range(normal.problem.count):
            if taken[k]:
                mark_origin(normal, k, goal.taken)
    goal.profit, goal.upper_bound = inner.profit + first, inner.upper_bound + first
    return outcome


cdef int fold_groups(
    Run* run, const Problem* problem, i64 units, i64 budget,
    u8* taken, i64* profit, i64* upper_bound,
) noexcept nogil:
    cdef i64 since = mark(run)
    cdef Goal goal = Goal(0, units, problem.offset, taken, profit[0], upper_bound[0])
    cdef Normal normal
    cdef int outcome = normalise(run, problem, &normal) or settle_normal(
        run, &normal, budget, problem.count, &goal
    )
    profit[0], upper_bound[0] = goal.profit, goal.upper_bound
    unwind(run, since)
    return outcome
