"""The native solver, called from Python."""

from cpython.buffer cimport (
    PyBUF_C_CONTIGUOUS, PyBUF_FORMAT, PyBuffer_Release, PyObject_GetBuffer,
)
from cpython.bytes cimport PyBytes_AsString, PyBytes_FromStringAndSize
from cpython.long cimport PyLong_AsLongLongAndOverflow
from cpython.ref cimport PyObject

from knapfast._runtime.arithmetic cimport INT64_MAX, i64, u8
from knapfast._runtime.limits cimport Limits
from knapfast._runtime.run cimport MEMORY_LIMIT, TIME_LIMIT
from knapfast._runtime.arrays cimport int64_data
from knapfast._runtime.problem cimport (
    CAPACITY_TOO_LARGE, HALTED, INFEASIBLE, NEGATIVE_WEIGHT, PROFIT_TOO_LARGE, Group, plain_problem,
)
from knapfast._search.solver cimport solve_problem
from knapfast._search.plan cimport STEPS, usual_plan

from numpy import ndarray

from knapfast._search.dense import KERNELS
from knapfast._search.steps import STEP_NAMES

cdef object ARRAY = ndarray


cdef i64 view_int64(array, const i64** data) except -2:
    """The length of a plain, contiguous, aligned int64 vector; -1 for anything else."""
    cdef Py_buffer view
    if type(array) is not ARRAY:
        return -1
    try:
        PyObject_GetBuffer(array, &view, PyBUF_C_CONTIGUOUS | PyBUF_FORMAT)
    except (ValueError, BufferError):
        return -1
    cdef bint plain = view.ndim == 1 and view.itemsize == 8 and <size_t>view.buf % 8 == 0
    cdef i64 length = view.len // 8
    plain = plain and (view.format[0] == b"l" or view.format[0] == b"q") and view.format[1] == 0
    data[0] = <const i64*>view.buf
    PyBuffer_Release(&view)
    return length if plain else -1


cdef bint read_instance(profits, weights, capacity, Problem* instance) except -1:
    """Point at the input if it needs no conversion. The caller keeps the arrays alive."""
    cdef int overflow
    instance[0] = plain_problem(NULL, NULL, 0, 0)
    if type(capacity) is not int:
        return False
    instance.capacity = PyLong_AsLongLongAndOverflow(capacity, &overflow)
    if overflow > 0:
        instance.capacity = INT64_MAX
    instance.count = view_int64(profits, &instance.profits)
    if instance.count < 0 or instance.capacity < 0:
        return False
    return view_int64(weights, &instance.weights) == instance.count


cdef tuple describe(Verdict verdict, Halt halt, const Plan* plan, const Totals* totals, taken):
    """The result as `solve_integers` returns it; raises ValueError for refused input."""
    cdef int status = verdict
    if verdict == NEGATIVE_WEIGHT:
        raise ValueError(f"weights[{totals.culprit}] is negative")
    if verdict == PROFIT_TOO_LARGE:
        raise ValueError(
            f"profits: the usable items' total reaches 2**62 at index {totals.culprit}; "
            "use a coarser unit"
        )
    if verdict == CAPACITY_TOO_LARGE:
        raise ValueError(
            "capacity: it and the usable items' total weight both reach 2**62; use a coarser unit"
        )
    if verdict == INFEASIBLE:
        raise ValueError("the lightest choice does not fit")
    if verdict == HALTED:
        status = 2 if halt == TIME_LIMIT else 3 if halt == MEMORY_LIMIT else 4
    work = PyBytes_FromStringAndSize(<const char*>plan.work, <int>STEPS * sizeof(i64))
    return taken, totals.profit, totals.weight, totals.upper_bound, status, work


cdef tuple with_notes(tuple result, dict notes):
    """The result with the stats that the scheme left in a plan's notes."""
    return (*result[:5], {**expand_stats(result[5]), "scheme_stats": notes.get("stats")})


def solve_integers(
    profits, weights, capacity, double eps, bint scheme_only, Limits limits not None,
    skip=(), i64 budget=-1, kernel=None, copies=None, groups=None, i64 offset=0,
):
    """Solve for contiguous int64 arrays of one length and an int capacity >= 0; else None.

    Returns (a byte for each item, profit, weight, upper bound, index into STATUS_NAMES, stats for
    `expand_stats`). If Ctrl-C or an exception ended the run, it is in `limits.error`. Tests and
    benchmarks may `skip` steps by name, set the `budget` of the steps before the scheme, and name
    the table's `kernel`.
    """
    cdef Problem instance
    cdef Totals totals
    cdef Verdict verdict
    cdef Plan plan = usual_plan(eps)
    true_capacity = capacity
    if groups is not None:
        capacity = 0
    if not read_instance(profits, weights, capacity, &instance):
        return None
    instance.offset = offset
    if copies is not None:
        instance.copies = int64_data(copies)
    if groups is not None:
        instance.groups, instance.group_count = <Group*>int64_data(groups), len(groups)
        instance.capacity = true_capacity
    notes = {}
    plan.scheme_only, plan.budget, plan.notes = scheme_only, budget, <PyObject*>notes
    if kernel is not None:
        plan.kernel = KERNELS[kernel]
    for name in skip:
        plan.skipped |= 1 << <int>STEP_NAMES.index(name)
    taken = PyBytes_FromStringAndSize(NULL, instance.count * (1 if copies is None else 8))
    cdef u8* marks = <u8*>PyBytes_AsString(taken)
    with nogil:
        verdict = solve_problem(&limits.run, &plan, &instance, marks, &totals)
    result = describe(verdict, limits.run.halt, &plan, &totals, taken)
    if not notes:
        return result
    limits.error = notes.get("error", limits.error)
    return with_notes(result, notes)


def expand_stats(stats):
    """The operations of each step that ran, from the packed form that a result holds."""
    if isinstance(stats, dict):
        return stats
    counts = memoryview(stats).cast("q")
    return {"steps": {name: work - 1 for name, work in zip(STEP_NAMES, counts) if work}}
