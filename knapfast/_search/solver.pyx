"""The one door to the engines for a single capacity."""

from knapfast._runtime.arithmetic cimport i64, u8
from knapfast._search.copies cimport solve_copies
from knapfast._search.native cimport solve_items


cdef Verdict solve_problem(
    Run* run, Plan* plan, const Problem* problem, void* taken, Totals* totals
) noexcept nogil:
    """Solve to within the plan's eps, and free all memory taken on the way.

    `taken` gets a byte of 0 or 1 for each item, or an i64 if the problem has copies.
    """
    if problem.copies != NULL:
        return solve_copies(run, plan, problem, <i64*>taken, totals)
    return solve_items(run, plan, problem[0], <u8*>taken, totals)
