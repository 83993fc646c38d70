"""Two ways to a better set where a crowd at the break hides the items that would complete it.

Neither proves anything.
"""

from knapfast._runtime.arithmetic cimport Item, i64, scale_down
from knapfast._runtime.run cimport mark, unwind
from knapfast._fold.capacity cimport Pause, end_pause
from knapfast._search.core cimport Core, expand_core, start_core
from knapfast._search.cut cimport Halves, bound_by_cut
from knapfast._search.handover cimport run_fold
from knapfast._search.offshoot cimport copy_near, enter_copy, leave_copy
from knapfast._search.plan cimport Plan
from knapfast._search.reduction cimport fix_items, sort_items
from knapfast._search.search cimport Search, proven, refresh

cdef enum:
    SAMPLE = 128  # items on each side of the break


cdef inline int scout_cut(
    Search* copy, const Plan* plan, double density, i64 budget, i64* bound
) noexcept nogil:
    """Cut, and search briefly under the toll. That spoils the copy's bound; the cut's is given."""
    cdef Halves halves
    cdef Core core
    cdef int outcome = bound_by_cut(copy, density, &halves)
    bound[0] = copy.bound
    if outcome > 0 and not proven(copy):
        return start_core(copy, &core, plan, halves.toll, 0) or expand_core(copy, &core, budget)
    return min(outcome, 0)


cdef inline int scout_half(
    Search* search, const Plan* plan, double density, i64 budget
) noexcept nogil:
    """Scout under the toll of a cut, although another cut has the lower bound."""
    cdef Search copy = search[0]
    cdef i64 bound, floor = enter_copy(search), since = mark(search.run)
    copy.bound = scale_down(copy.room, copy.pivot.profit, copy.pivot.weight)
    cdef int outcome = scout_cut(&copy, plan, density, budget, &bound)
    leave_copy(search, &copy, floor)
    unwind(search.run, since)
    return outcome


cdef inline int fold_sample(Search* search, const Plan* plan) noexcept nogil:
    """The fold on a few items from every distance; 1 once that is done. Not for groups."""
    cdef Item items[2 * SAMPLE]
    cdef Pause pause = Pause(NULL, NULL)
    cdef Search near = copy_near(search, SAMPLE, items)
    cdef i64 floor = enter_copy(search)
    near.eps //= 2
    refresh(&near)
    cdef int outcome = fix_items(&near, 0) or sort_items(&near) or run_fold(&near, plan, &pause)
    end_pause(search.run, &pause)
    leave_copy(search, &near, floor)
    return outcome or 1
