"""Proves that a set is best for the true profits, by showing that it is for a few roundings.

Another set's lead is linear in the profits. It only grows if an item that is not taken is rounded
up, and one that is taken in full down. That leaves the *mixed* classes of items that lie equally
far between two units, of which some copies are taken and some not. The true profits are a mean of
the *corners* at which each such class is rounded down or up, so if no set leads at a corner, none
truly does. Where the classes are known in order of that distance, the mean needs only the corners
that round up the first so many.
"""

from libc.math cimport fabs, floor, ldexp
from libc.string cimport memcpy

from knapfast._numbers.job cimport CHOOSE, COVER, FLOATS, NO_FAULT, copies_in, set_width
from knapfast._numbers.placing cimport stored
from knapfast._numbers.posing cimport limit_copies, restate
from knapfast._runtime.arithmetic cimport i64, u64
from knapfast._runtime.problem cimport OPTIMAL, Totals
from knapfast._runtime.sorting cimport Keyed, sort_keyed
from knapfast._search.plan cimport Plan
from knapfast._search.solver cimport solve_problem

cdef enum:
    MOST_CORNERS = 33
    LEAST_BUDGET = 200000  # operations for each corner, beside a few times the first solve's

cdef struct Box:
    i64* profits  # at the corner in hand
    void* own  # the job's set, as the problem has it
    Keyed* entries  # the rounded items, class by class
    bint ordered
    int mixed
    i64 begins[MOST_CORNERS]  # of the mixed classes among the entries
    i64 ends[MOST_CORNERS]


cdef inline u64 class_of(const Job* job, i64 index, bint ordered) noexcept nogil:
    """A key that only items of one class share; if ordered, the least for the nearest to above."""
    cdef double value = job.statement.values.floats[index]
    cdef bint rising = (value > 0) != (job.statement.kind == CHOOSE and job.statement.minimize)
    cdef u64 bits
    if job.statement.values.form != FLOATS:
        return index
    if ordered:
        value = ldexp(fabs(value), job.values.grid.shift)
        value -= floor(value)
        if not rising:
            value = 1 - value
    memcpy(&bits, &value, sizeof(u64))
    return ~bits


cdef bint has_exact_distances(const Job* job) noexcept nogil:
    """Whether `class_of` can be ordered with no rounding of its own."""
    cdef const double* floats = job.statement.values.floats
    cdef bint flipped = job.statement.kind == CHOOSE and job.statement.minimize
    cdef i64 index
    if job.statement.values.form != FLOATS or job.values.grid.has_decimals:
        return False
    for index in range(job.statement.size):
        # A fraction's complement is exact if the number has a whole unit.
        if job.values.inexact[index] and (floats[index] > 0) == flipped:
            if ldexp(fabs(floats[index]), job.values.grid.shift) < 1:
                return False
    return job.values.grid.shift >= 0


cdef bint find_classes(Job* job, const Problem* hopeful, Box* box) noexcept nogil:
    """Set the corner that rounds all mixed classes down; False if there are too many."""
    cdef i64 index, copies, position, begin = 0, count = 0
    cdef bint taken = False, left = False
    for index in range(hopeful.count):
        box.profits[index] = hopeful.profits[index]
        if job.values.inexact[index]:
            box.profits[index] -= job.statement.kind != COVER
            box.entries[count], count = Keyed(class_of(job, index, box.ordered), index), count + 1
    if sort_keyed(&job.store, box.entries, count) < 0:
        return False
    for position in range(count):
        index = box.entries[position].index
        copies = copies_in(job, box.own, index)
        taken |= copies > 0
        left |= copies < (1 if job.most == NULL else job.most[index])
        if position + 1 < count and box.entries[position + 1].key == box.entries[position].key:
            continue
        if not taken:
            raise_class(box, begin, position + 1, 1)
        elif left:
            if box.mixed == (MOST_CORNERS - 1 if box.ordered else 5):
                return False
            box.begins[box.mixed], box.ends[box.mixed] = begin, position + 1
            box.mixed += 1
        begin, taken, left = position + 1, False, False
    return True


cdef inline void raise_class(Box* box, i64 begin, i64 end, i64 change) noexcept nogil:
    cdef i64 position
    for position in range(begin, end):
        box.profits[box.entries[position].index] += change


cdef bint best_at_corner(
    Run* run, Job* job, const Problem* hopeful, const Box* box, Plan* plan, void* taken
) noexcept nogil:
    cdef Problem problem = hopeful[0]
    cdef Totals totals
    cdef i64 index, profit = 0
    problem.profits, problem.offset = box.profits, 0
    for index in range(problem.count):
        profit += box.profits[index] * copies_in(job, box.own, index)
    if problem.copies != NULL and limit_copies(job, job.most, &problem) < 0:
        return False
    return solve_problem(run, plan, &problem, taken, &totals) == OPTIMAL and totals.profit <= profit


cdef bint best_at_corners(Run* run, Job* job, const Problem* hopeful) noexcept nogil:
    """Whether that shows the job's set to be best. It gives up on a search that takes long."""
    cdef Box box
    cdef Plan plan = job.plan
    cdef void* taken = stored(job, set_width(job))
    cdef i64 corner, raised = 0, wanted
    cdef int k
    box.profits, box.own = <i64*>stored(job, sizeof(i64)), stored(job, set_width(job))
    box.entries, box.ordered = <Keyed*>stored(job, sizeof(Keyed)), has_exact_distances(job)
    box.mixed, job.outcome.fault = 0, NO_FAULT
    if not (taken and box.profits and box.own and box.entries):
        return False
    memcpy(box.own, job.taken, hopeful.count * set_width(job))
    restate(job, box.own)
    if not find_classes(job, hopeful, &box):
        return False
    plan.eps, plan.scheme_only, plan.budget = 0, False, 4 * run.work + LEAST_BUDGET
    for corner in range(box.mixed + 1 if box.ordered else 1 << box.mixed):
        wanted = ((<i64>1) << corner) - 1 if box.ordered else corner
        for k in range(box.mixed):
            raise_class(&box, box.begins[k], box.ends[k], (wanted >> k & 1) - (raised >> k & 1))
        raised = wanted
        if not best_at_corner(run, job, hopeful, &box, &plan, taken):
            job.outcome.fault = NO_FAULT
            return False
    return True
