"""The functions behind include/knapfast.h."""

from cpython.pycapsule cimport PyCapsule_New
from libc.float cimport DBL_MAX
from libc.math cimport INFINITY, fabs
from libc.stdlib cimport free, malloc
from libc.string cimport memset

cimport knapfast._model.job as jobs
cimport knapfast.capi as capi
from knapfast._model.job cimport Amount, ColumnView, Job, Statement, Total
from knapfast._model.native cimport reported, run_job
from knapfast._runtime.arithmetic cimport INT64_MAX, i64, u8
from knapfast._runtime.problem cimport Group
from knapfast._runtime.native cimport RAISED, RUNNING, STOPPED, Halt, Run, start
from knapfast._search.plan cimport usual_plan
from knapfast.capi cimport (
    knapfast_groups, knapfast_items, knapfast_selection, knapfast_settings, knapfast_status,
)

from knapfast._runtime.native import DEFAULT_MEMORY_LIMIT

cdef struct Watch:
    const Job* job
    const knapfast_settings* settings
    capi.knapfast_progress in_integers  # version 1's callback, or NULL

cdef capi.knapfast_api API  # written once, at import
# In the order of `Fault` in job.pxd.
cdef knapfast_status[10] FAULTS = [
    capi.KNAPFAST_OPTIMAL, capi.KNAPFAST_NO_ANSWER, capi.KNAPFAST_NEGATIVE_WEIGHT,
    capi.KNAPFAST_PROFIT_TOO_LARGE, capi.KNAPFAST_CAPACITY_TOO_LARGE,
    capi.KNAPFAST_PROFIT_TOO_LARGE, capi.KNAPFAST_CAPACITY_TOO_LARGE, capi.KNAPFAST_BAD_COUNT,
    capi.KNAPFAST_ENDLESS, capi.KNAPFAST_INFEASIBLE,
]


cdef bint are_valid(const knapfast_settings* settings, jobs.ModelKind kind) noexcept nogil:
    if not (0 <= settings.eps < 1 and settings.time_limit >= 0 and settings.memory_limit > 0):
        return False
    if settings.method == capi.KNAPFAST_MAO:
        return settings.eps > 0 and kind == jobs.PACK
    return settings.method == capi.KNAPFAST_AUTO


cdef Halt poll_caller(Run* run, double now) noexcept nogil:
    cdef const Watch* watch = <Watch*>run.context
    cdef double sign = jobs.sign_of(watch.job)
    cdef Total value = Total(0, -sign * INFINITY), bound = Total(INT64_MAX, sign * INFINITY)
    reported(run, watch.job, False, &value)
    reported(run, watch.job, True, &bound)
    cdef void* context = watch.settings.context
    if watch.in_integers != NULL:
        return STOPPED if watch.in_integers(context, value.whole, bound.whole) else RUNNING
    return STOPPED if watch.settings.progress(context, value.real, bound.real) else RUNNING


cdef knapfast_status run_statement(
    Job* job, const knapfast_settings* settings, capi.knapfast_progress in_integers
) noexcept nogil:
    """Solve a job whose statement and set are filled in."""
    cdef Watch watch = Watch(job, settings, in_integers)
    cdef Run run
    cdef i64 nothing
    if job.taken == NULL:  # as it may be with no items; memset would not allow it
        job.taken = &nothing
    job.outcome.culprit = -1
    if not are_valid(settings, job.statement.kind):
        return capi.KNAPFAST_BAD_OPTION
    start(&run, settings.time_limit, min(settings.memory_limit, INT64_MAX // 2))
    if settings.progress != NULL or in_integers != NULL:
        run.poll, run.context = poll_caller, &watch
    job.plan = usual_plan(settings.eps)
    job.plan.scheme_only = settings.method == capi.KNAPFAST_MAO
    run_job(&run, job)
    if job.outcome.fault:
        return FAULTS[<int>job.outcome.fault]
    if job.outcome.status == jobs.STOPPED and run.halt == RAISED:
        return capi.KNAPFAST_INTERRUPTED
    return <knapfast_status><int>job.outcome.status


cdef inline Statement statement_of(
    jobs.ModelKind kind, const knapfast_items* items, i64 capacity
) noexcept nogil:
    cdef jobs.NumberForm form = jobs.INTEGERS if items.real_values == NULL else jobs.FLOATS
    return Statement(
        kind, kind == jobs.COVER, items.count,
        ColumnView(form, items.values, items.real_values, NULL, 0),
        ColumnView(jobs.INTEGERS, items.weights, NULL, NULL, 0),
        Amount(jobs.INTEGERS, capacity, capacity, NULL), items.counts, NULL, 0, NULL, NULL,
    )


cdef knapfast_status solve(
    const i64* profits, const i64* weights, i64 count, i64 capacity,
    const capi.knapfast_options* options, u8* taken, capi.knapfast_result* result,
) noexcept nogil:
    if result == NULL:
        return capi.KNAPFAST_BAD_ARGUMENT
    result[0] = capi.knapfast_result(0, 0, 0, -1)
    if count < 0 or capacity < 0 or count and not (profits and weights and taken):
        return capi.KNAPFAST_BAD_ARGUMENT
    if options == NULL:
        options = &API.defaults
    cdef knapfast_items items = knapfast_items(count, profits, NULL, weights, NULL)
    cdef knapfast_settings settings = knapfast_settings(
        options.eps, options.time_limit, options.memory_limit, options.method, NULL, options.context
    )
    cdef Job job
    job.statement, job.taken = statement_of(jobs.PACK, &items, capacity), taken
    cdef knapfast_status status = run_statement(&job, &settings, options.progress)
    result.bad_index = job.outcome.culprit
    if <int>status >= 0:
        result.profit, result.weight = job.outcome.value.whole, job.outcome.weight.whole
        result.upper_bound = job.outcome.bound.whole
    return status


cdef knapfast_status check_items(
    const knapfast_items* items, const i64* x, knapfast_selection* selection
) noexcept nogil:
    """Clear the selection; OPTIMAL unless the items are refused."""
    cdef i64 index
    if selection == NULL:
        return capi.KNAPFAST_BAD_ARGUMENT
    memset(selection, 0, sizeof(knapfast_selection))
    selection.bad_index = -1
    if items == NULL or items.count < 0 or items.count and (
        x == NULL or items.weights == NULL or (items.values == NULL) == (items.real_values == NULL)
    ):
        return capi.KNAPFAST_BAD_ARGUMENT
    for index in range(items.count):
        selection.bad_index = index
        if items.real_values != NULL and not fabs(items.real_values[index]) <= DBL_MAX:
            return capi.KNAPFAST_NOT_FINITE
        if items.counts != NULL and items.counts[index] < 0:
            return capi.KNAPFAST_BAD_COUNT
    selection.bad_index = -1
    return capi.KNAPFAST_OPTIMAL


cdef knapfast_status select(
    Statement statement, const knapfast_settings* settings, i64* x, knapfast_selection* selection
) noexcept nogil:
    cdef Job job
    cdef i64 index
    job.statement, job.taken = statement, x
    cdef knapfast_status status = run_statement(&job, settings if settings else &API.settings, NULL)
    selection.bad_index = job.outcome.culprit
    if <int>status < 0:
        return status
    for index in range(statement.size - 1 if statement.counts == NULL else -1, -1, -1):
        x[index] = (<u8*>x)[index]  # from the end, so that no mark is overwritten before it is read
    selection[0] = knapfast_selection(
        job.outcome.value.whole, job.outcome.bound.whole, job.outcome.value.real,
        job.outcome.bound.real, job.outcome.gap, job.outcome.weight.whole, -1,
    )
    return status


cdef knapfast_status pack(
    const knapfast_items* items, i64 capacity, const knapfast_settings* settings, i64* x,
    knapfast_selection* selection,
) noexcept nogil:
    cdef knapfast_status status = check_items(items, x, selection)
    if status or capacity < 0:
        return status or capi.KNAPFAST_BAD_ARGUMENT
    return select(statement_of(jobs.PACK, items, capacity), settings, x, selection)


cdef knapfast_status cover(
    const knapfast_items* items, i64 demand, const knapfast_settings* settings, i64* x,
    knapfast_selection* selection,
) noexcept nogil:
    cdef knapfast_status status = check_items(items, x, selection)
    return status or select(statement_of(jobs.COVER, items, demand), settings, x, selection)


cdef knapfast_status list_groups(
    const knapfast_groups* groups, i64 size, Group* listed, i64* culprit
) noexcept nogil:
    """Fill in the list; OPTIMAL unless the groups are refused."""
    cdef i64 k, least, most, end, begin = 0
    for k in range(groups.count):
        least = groups.least[k] if groups.least else 1
        most, culprit[0] = groups.most[k] if groups.most else least, k
        if groups.offsets[k] != begin or not begin <= groups.offsets[k + 1] <= size:
            return capi.KNAPFAST_BAD_GROUP
        if not 0 <= least <= most:
            return capi.KNAPFAST_BAD_GROUP
        end = groups.offsets[k + 1]
        listed[k] = Group(begin, end, least, min(most, end - begin))
        if least > listed[k].most:
            return capi.KNAPFAST_INFEASIBLE
        begin = end
    return capi.KNAPFAST_OPTIMAL if begin == size else capi.KNAPFAST_BAD_GROUP


cdef knapfast_status choose(
    const knapfast_items* items, const knapfast_groups* groups, i64 capacity, int minimize,
    const knapfast_settings* settings, i64* x, knapfast_selection* selection,
) noexcept nogil:
    cdef knapfast_status status = check_items(items, x, selection)
    if status or items.counts or groups == NULL:
        return status or capi.KNAPFAST_BAD_ARGUMENT
    if groups.offsets == NULL or not 0 <= groups.count < INT64_MAX >> 6:
        return capi.KNAPFAST_BAD_ARGUMENT
    cdef Statement statement = statement_of(jobs.CHOOSE, items, capacity)
    cdef Group* listed = <Group*>malloc((groups.count + 1) * sizeof(Group))
    if listed == NULL:
        return capi.KNAPFAST_NO_ANSWER
    statement.minimize = minimize != 0
    statement.groups, statement.group_count = listed, groups.count
    status = list_groups(groups, items.count, listed, &selection.bad_index)
    status = status or select(statement, settings, x, selection)
    free(listed)
    return status


cdef const char* message(knapfast_status status) noexcept nogil:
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
    if status == capi.KNAPFAST_NOT_FINITE:
        return "a value is infinite or NaN"
    if status == capi.KNAPFAST_BAD_COUNT:
        return "a count is negative, or 2^62 or more copies can be used"
    if status == capi.KNAPFAST_ENDLESS:
        return "an unbounded item leaves the objective without a limit"
    if status == capi.KNAPFAST_BAD_GROUP:
        return "a group's offsets or picks are out of order or out of range"
    if status == capi.KNAPFAST_INFEASIBLE:
        return "no choice meets the constraints"
    if status == capi.KNAPFAST_NO_ANSWER:
        return "memory ran out, or an exception came, before any set was known"
    return "unknown status"


API.defaults.eps, API.defaults.method = 1e-4, capi.KNAPFAST_AUTO
API.defaults.time_limit, API.defaults.memory_limit = INFINITY, DEFAULT_MEMORY_LIMIT
API.settings = knapfast_settings(
    API.defaults.eps, INFINITY, DEFAULT_MEMORY_LIMIT, capi.KNAPFAST_AUTO, NULL, NULL
)
API.solve, API.message, API.pack, API.cover, API.choose = solve, message, pack, cover, choose


def interface(version):
    """The capsule for a header's KNAPFAST_API_VERSION. Compiled extensions call this by name."""
    if not 1 <= version <= capi.KNAPFAST_API_VERSION:
        raise ImportError(
            f"an extension needs version {version} of knapfast's C interface, but the installed "
            f"knapfast has version {capi.KNAPFAST_API_VERSION}; upgrade knapfast"
        )
    return PyCapsule_New(&API, "knapfast_api", NULL)
