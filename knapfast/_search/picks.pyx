"""The entry for groups with any picks."""

from libc.string cimport memset

from knapfast._runtime.arithmetic cimport INT64_MAX, i64
from knapfast._runtime.problem cimport HALTED, INFEASIBLE
from knapfast._runtime.run cimport allocate, report
from knapfast._groups.extremes cimport take_lightest
from knapfast._groups.normal cimport Normal, mark_origin, normalise
from knapfast._search.choosing cimport TO_THE_END, choose_one_each
from knapfast._search.several cimport choose_several


cdef bint has_one_pick_each(const Problem* problem) noexcept nogil:
    cdef i64 g
    for g in range(problem.group_count):
        if problem.groups[g].least != 1 or problem.groups[g].most != 1:
            return False
    return True


cdef Verdict choose_in_normal_form(
    Run* run, Plan* plan, const Normal* normal, i64 count, u8* taken, Totals* totals
) noexcept nogil:
    """Solve a normal form with one pick each. A halt may leave the outputs as they were."""
    cdef u8* marks = <u8*>allocate(run, normal.problem.count, 1)
    cdef i64 k
    if marks == NULL:
        return HALTED
    run.offset += normal.profit
    cdef Verdict verdict = choose_one_each(run, plan, &normal.problem, TO_THE_END, marks, totals)
    run.offset -= normal.profit
    memset(taken, 0, count)
    for k in range(normal.problem.count):
        if marks[k]:
            mark_origin(normal, k, taken)
    totals.profit += normal.profit
    totals.upper_bound += normal.profit
    totals.weight += normal.weight
    return verdict


cdef Verdict solve_groups(
    Run* run, Plan* plan, const Problem* problem, u8* taken, Totals* totals
) noexcept nogil:
    """Mark the options taken. OPTIMAL stands for any proven gap. The caller frees the memory."""
    cdef Normal normal
    run.profit = run.bound_floor = -INT64_MAX
    if has_one_pick_each(problem):
        return choose_one_each(run, plan, problem, TO_THE_END, taken, totals)
    take_lightest(problem, taken, totals)
    if totals.weight > problem.capacity:
        return INFEASIBLE
    report(run, totals.profit, totals.upper_bound)
    if normalise(run, problem, &normal) < 0:
        return HALTED
    if normal.most_picks > 1:
        return choose_several(run, plan, &normal, problem, taken, totals)
    return choose_in_normal_form(run, plan, &normal, problem.count, taken, totals)
