"""The functions behind include/knapfast.h."""

from cpython.pycapsule cimport PyCapsule_New
from libc.math cimport INFINITY

cimport knapfast._runtime.problem as native
cimport knapfast.capi as capi
from knapfast._runtime.arithmetic cimport INT64_MAX, i64, u8
from knapfast._runtime.run cimport MEMORY_LIMIT, RUNNING, STOPPED, TIME_LIMIT, Halt, Run, start
from knapfast._search.native cimport solve_items
from knapfast._search.plan cimport Plan, usual_plan

from knapfast._runtime.limits import DEFAULT_MEMORY_LIMIT

cdef capi.knapfast_api API  # written once, at import


cdef bint are_valid(const capi.knapfast_options* options) noexcept nogil:
    if not (0 <= options.eps < 1 and options.time_limit >= 0 and options.memory_limit > 0):
        return False
    if options.method == capi.KNAPFAST_MAO:
        return options.eps > 0
    return options.method == capi.KNAPFAST_AUTO


cdef Halt poll_caller(Run* run, double now) noexcept nogil:
    cdef const capi.knapfast_options* options = <capi.knapfast_options*>run.context
    return STOPPED if options.progress(options.context, run.profit, run.upper_bound) else RUNNING


cdef capi.knapfast_status status_of(native.Verdict verdict, Halt halt) noexcept nogil:
    if verdict == native.OPTIMAL:
        return capi.KNAPFAST_OPTIMAL
    if verdict == native.APPROXIMATE:
        return capi.KNAPFAST_APPROXIMATE
    if verdict == native.NEGATIVE_WEIGHT:
        return capi.KNAPFAST_NEGATIVE_WEIGHT
    if verdict == native.PROFIT_TOO_LARGE:
        return capi.KNAPFAST_PROFIT_TOO_LARGE
    if verdict == native.CAPACITY_TOO_LARGE:
        return capi.KNAPFAST_CAPACITY_TOO_LARGE
    if halt == TIME_LIMIT:
        return capi.KNAPFAST_TIME_LIMIT
    if halt == MEMORY_LIMIT:
        return capi.KNAPFAST_MEMORY_LIMIT
    return capi.KNAPFAST_STOPPED if halt == STOPPED else capi.KNAPFAST_INTERRUPTED


cdef capi.knapfast_status solve(
    const i64* profits, const i64* weights, i64 count, i64 capacity,
    const capi.knapfast_options* options, u8* taken, capi.knapfast_result* result,
) noexcept nogil:
    if result == NULL:
        return capi.KNAPFAST_BAD_ARGUMENT
    result.profit = result.weight = result.upper_bound = 0
    result.bad_index = -1
    if count < 0 or capacity < 0 or count and not (profits and weights and taken):
        return capi.KNAPFAST_BAD_ARGUMENT
    if options == NULL:
        options = &API.defaults
    if not are_valid(options):
        return capi.KNAPFAST_BAD_OPTION

    cdef Run run
    start(&run, options.time_limit, min(options.memory_limit, INT64_MAX // 2))
    if options.progress != NULL:
        run.poll, run.context = poll_caller, <void*>options
    cdef Plan plan = usual_plan(options.eps)
    plan.scheme_only = options.method == capi.KNAPFAST_MAO
    cdef native.Problem instance = native.plain_problem(profits, weights, count, capacity)
    cdef native.Totals totals = native.Totals(0, 0, 0, -1)
    cdef native.Verdict verdict = solve_items(&run, &plan, instance, taken, &totals)
    result.profit, result.weight = totals.profit, totals.weight
    result.upper_bound, result.bad_index = totals.upper_bound, totals.culprit
    return status_of(verdict, run.halt)


cdef const char* message(capi.knapfast_status status) noexcept nogil:
    if status == capi.KNAPFAST_OPTIMAL:
        return "optimal"
    if status == capi.KNAPFAST_APPROXIMATE:
        return "within eps of the optimum"
    if status == capi.KNAPFAST_TIME_LIMIT:
        return "the time limit was met"
    if status == capi.KNAPFAST_MEMORY_LIMIT:
        return "the memory limit was met"
    if status == capi.KNAPFAST_STOPPED:
        return "stopped by the progress callback"
    if status == capi.KNAPFAST_INTERRUPTED:
        return "interrupted by Ctrl-C or another Python exception"
    if status == capi.KNAPFAST_BAD_ARGUMENT:
        return "a pointer is null, or the count or the capacity is negative"
    if status == capi.KNAPFAST_BAD_OPTION:
        return "eps, method, time_limit or memory_limit is out of range"
    if status == capi.KNAPFAST_NEGATIVE_WEIGHT:
        return "a weight is negative"
    if status == capi.KNAPFAST_PROFIT_TOO_LARGE:
        return "the usable items' total profit reaches 2^62"
    if status == capi.KNAPFAST_CAPACITY_TOO_LARGE:
        return "the capacity and the usable items' total weight both reach 2^62"
    return "unknown status"


API.defaults.eps, API.defaults.method = 1e-4, capi.KNAPFAST_AUTO
API.defaults.time_limit, API.defaults.memory_limit = INFINITY, DEFAULT_MEMORY_LIMIT
API.solve, API.message = solve, message


def interface(version):
    """The capsule for a header's KNAPFAST_API_VERSION. Compiled extensions call this by name."""
    if version != capi.KNAPFAST_API_VERSION:
        raise ImportError(
            f"an extension needs version {version} of knapfast's C interface, but the installed "
            f"knapfast has version {capi.KNAPFAST_API_VERSION}; upgrade knapfast"
        )
    return PyCapsule_New(&API, "knapfast_api", NULL)
