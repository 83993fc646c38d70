"""A chunk of small, easy instances with floats, scaled and solved without the GIL.

This is the usual course of `solve_scaled`, compiled, and gives the same records. Any instance that
leaves that course (bad input, a long search, a set that may not truly fit) is left unsolved.
"""

from cpython.bytes cimport PyBytes_AsString, PyBytes_FromStringAndSize
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from cpython.ref cimport PyObject
from libc.math cimport INFINITY, nextafter

from knapfast._numbers.floats cimport Column, Grid, scale_column, scale_fields, sum_of, whole_units
from knapfast._runtime.arithmetic cimport INT64_MAX, i64, u8
from knapfast._runtime.arrays cimport data_of
from knapfast._runtime.run cimport RUNNING, Run, start
from knapfast._runtime.problem cimport HALTED, OPTIMAL, Problem, Totals, Verdict, plain_problem
from knapfast._search.native cimport solve_items
from knapfast._search.plan cimport SCHEME, Plan, usual_plan
from knapfast._numbers.integers cimport describe

from knapfast._api.batch_input import as_arguments
from knapfast._numbers.columns import FLOAT64, check_capacity
from knapfast._numbers.floats import plain_column
from knapfast._api.scaled import SEARCH_SHARE
from knapfast._numbers.scaling import INTEGRAL, Scale
from knapfast._api.solution import Solution

cdef extern from "Python.h":
    void PyObject_GC_UnTrack(void* container)

cdef enum:
    MOST_JOBS = 256
    MOST_ITEMS = 1024
    MOST_MEMORY = 1 << 30

# In seconds: when a search is given up, and when the chunk starts no further one.
cdef double SEARCH_TIME = 0.0002
cdef double CHUNK_TIME = 0.002
cdef double SHARE = SEARCH_SHARE
cdef object NEW = Solution.__new__

cdef struct Numbers:
    const void* data
    bint floats  # or else int64, and the grid only says that nothing was rounded
    Grid grid

cdef struct Job:
    Numbers profits
    Numbers weights
    i64 count
    double capacity
    u8* taken
    bint solved
    Plan plan
    Totals totals
    Verdict verdict


cdef object as_solution(tuple record):
    """Solution(record), without a Python frame and out of the garbage collector's sight.

    Neither object can be part of a cycle, and collections would hold up every thread.
    """
    solution = NEW(Solution)
    solution._record = record
    PyObject_GC_UnTrack(<void*>record)
    PyObject_GC_UnTrack(<void*>solution)
    return solution


cdef Py_ssize_t try_floats(
    list instances, list solutions, Py_ssize_t first, Py_ssize_t stop, double eps
) except -1:
    """Try some instances from `first` on, perhaps none, and say how many."""
    cdef Py_ssize_t position, count = 0, most = min(stop - first, <Py_ssize_t>MOST_JOBS)
    cdef list held = []
    cdef dict scales = {}, notes = {}
    cdef Job* jobs = <Job*>PyMem_Malloc(most * sizeof(Job))
    if jobs == NULL:
        raise MemoryError
    try:
        while count < most and prepare(instances[first + count], &jobs[count], held):
            count += 1
        with nogil:
            count = run_jobs(jobs, count, eps, <PyObject*>notes)
        if "error" in notes:
            raise notes["error"]
        for position in range(count):
            if jobs[position].solved:
                record = record_of(&jobs[position], held[3 * position], eps, scales)
                solutions[first + position] = None if record is None else as_solution(record)
    finally:
        PyMem_Free(jobs)
    return count


cdef bint prepare(instance, Job* job, list held) except -1:
    """Fill in a job, and hold its marks and its arrays. False if the instance is not for here."""
    try:
        if type(instance) is tuple and len(<tuple>instance) == 3:
            (profits, weights, capacity), counts = <tuple>instance, None
        else:
            profits, weights, capacity, counts = as_arguments(instance, None)
        if type(capacity) is not float and type(capacity) is not int:
            capacity = check_capacity(capacity, "")
        if counts is not None or len(profits) > MOST_ITEMS or len(profits) != len(weights):
            return False
        profits, weights = plain_column(profits, True), plain_column(weights, False)
    except Exception:
        return False
    if profits is None or weights is None:
        return False
    if type(capacity) is not float and (type(capacity) is not int or abs(capacity) > 2**53):
        return False
    job.capacity, job.count = capacity, len(profits)
    job.profits.data, job.profits.floats = data_of(profits, 8), profits.dtype is FLOAT64
    job.weights.data, job.weights.floats = data_of(weights, 8), weights.dtype is FLOAT64
    taken = PyBytes_FromStringAndSize(NULL, job.count)
    job.taken = <u8*>PyBytes_AsString(taken)
    held.extend((taken, profits, weights))
    return job.profits.floats or job.weights.floats


cdef Py_ssize_t run_jobs(Job* jobs, Py_ssize_t count, double eps, PyObject* notes) noexcept nogil:
    cdef i64 scaled[2 * MOST_ITEMS]
    cdef Problem instance
    cdef Run run
    cdef Job* job
    cdef Py_ssize_t position
    cdef double end = INFINITY
    for position in range(count):
        job = &jobs[position]
        job.solved = False
        if not to_integers(job, scaled, &instance):
            continue
        start(&run, SEARCH_TIME, MOST_MEMORY)
        end = min(end, run.started + CHUNK_TIME)
        job.plan = usual_plan(eps * SHARE if job.profits.grid.rounded else eps)
        job.plan.notes = notes
        job.verdict = solve_items(&run, &job.plan, instance, job.taken, &job.totals)
        if run.halt != RUNNING or job.plan.work[<int>SCHEME]:
            return position + 1
        # Each rounded weight lost less than one unit.
        job.solved = job.verdict < HALTED and (
            not job.weights.grid.rounded or job.totals.weight + job.count <= instance.capacity
        )
        if run.started > end:
            return position + 1
    return count


cdef bint to_integers(Job* job, i64* scaled, Problem* instance) noexcept nogil:
    """Round weights down and profits up, into `scaled`. False for an unusual capacity or total."""
    cdef Column column
    instance[0] = plain_problem(<i64*>job.profits.data, <i64*>job.weights.data, job.count, -1)
    job.profits.grid.rounded = job.weights.grid.rounded = False
    if not job.capacity > 0:
        return False
    if job.weights.floats:
        column = Column(<double*>job.weights.data, job.count, job.capacity, NULL, 0, NULL)
        if not scale_column(&column, INT64_MAX, False, &job.weights.grid, scaled):
            return False
        instance.weights, instance.capacity = scaled, whole_units(job.capacity, job.weights.grid)
    elif job.capacity <= 9007199254740992.0:
        instance.capacity = <i64>job.capacity
    if instance.capacity < 0 or not job.profits.floats:
        return instance.capacity >= 0
    column = Column(
        <double*>job.profits.data, job.count, INFINITY, instance.weights, instance.capacity, NULL
    )
    instance.profits = scaled + job.count
    return scale_column(&column, 0, True, &job.profits.grid, scaled + job.count)


cdef object scale_of(const Numbers* numbers, dict known):
    if not numbers.floats:
        return INTEGRAL
    cdef const Grid* grid = &numbers.grid
    key = ((grid.shift * 32 + grid.places) * 16 + grid.digits) * 2 + (grid.rounded != 0)
    scale = known.get(key)
    if scale is None:
        scale = known[key] = Scale(*scale_fields(grid))
    return scale


cdef inline object value_of(total, const Numbers* numbers, scale):
    return total * scale[0] / scale[1] if numbers.floats else total


cdef inline double true_total(const Job* job, const Numbers* numbers) noexcept:
    return sum_of(<double*>numbers.data, job.taken, True, job.count)


cdef object record_of(const Job* job, taken, double eps, dict scales):
    """The record in the caller's units; None if eps is too near the profits' resolution."""
    _, units, weight, bound_units, status, stats = describe(
        job.verdict, RUNNING, &job.plan, &job.totals, taken
    )
    scale, weight_scale = scale_of(&job.profits, scales), scale_of(&job.weights, scales)
    if job.weights.grid.rounded:
        weight = min(true_total(job, &job.weights), job.capacity)
    else:
        weight = value_of(weight, &job.weights, weight_scale)
    gap = 0.0
    if job.profits.grid.rounded:
        profit = bound = true_total(job, &job.profits)
    else:
        profit = bound = value_of(units, &job.profits, scale)
    if job.verdict != OPTIMAL:
        bound = value_of(bound_units, &job.profits, scale)
        if job.profits.grid.rounded:
            bound = max(<double>bound, nextafter(profit, INFINITY))
            gap = (bound - profit) / bound
        else:
            gap = (bound_units - units) / bound_units
    return None if gap > eps else (
        taken, profit, weight, bound, status, stats, gap, scale, weight_scale
    )
