"""Chan's table, filled class by class and traced back.

Tracing needs every class's log. Whenever the log is full, a new *stretch* of classes begins with an
empty one, and the old stretch is added again when its turn comes. That starts from a *checkpoint*,
a saved table. If memory holds one for every stretch, each class is added twice at most. Otherwise
the way from the last checkpoint is halved again and again, so that log2(stretches) of them are
enough to add each class O(log stretches) times. With none at all the answer is the same.
"""

from knapfast._runtime.arithmetic cimport Item, i64
from knapfast._runtime.arrays cimport int64_data
from knapfast._runtime.native cimport Limits, Run, allocate, mark, release, unwind
from knapfast.geometry._native cimport Unions, rows_of

FULL_LOG = 2**26  # bytes, unless memory is short or the table is longer

cdef enum:
    # The most that a class logs for each entry: a quarter for each of HALVING_ROWS + TRIAL_ITEMS
    # items, 4 from halving, and an eighth more as the log grows.
    CLASS_BYTES = 24

cdef struct ClassStretch:  # the classes from `begin` to the next stretch, and the table before them
    i64 begin
    i64 pitch
    i64 length
    i64* weights  # NULL unless it is a checkpoint

cdef struct Filling:
    ProfitTable table
    Paths paths
    const ProfitClass* classes
    i64 class_count
    ClassStretch* stretches  # and one more, which begins after the last class
    i64 stretch_count


cdef inline i64 memory_left(const Run* run) noexcept nogil:
    return run.memory_limit - run.memory


cdef int save(const ProfitTable* table, ClassStretch* stretch) noexcept nogil:
    stretch.pitch, stretch.length = table.pitch, table.length
    stretch.weights = <i64*>allocate(table.run, table.length, sizeof(i64))
    if stretch.weights == NULL:
        return -1
    return copy_weights(table.run, stretch.weights, table.weights, table.length)


cdef int restore(ProfitTable* table, const ClassStretch* stretch) noexcept nogil:
    table.pitch, table.length = stretch.pitch, stretch.length
    return copy_weights(table.run, table.weights, stretch.weights, table.length) or fill_weights(
        table.run, table.weights + table.length, table.room - table.length, table.capacity + 1
    )


cdef int add_all(Filling* job, i64 full_log) noexcept nogil:
    """Add every class, and cut them into stretches. Of the memory that the last class of a stretch
    cannot need, a quarter is for the log and a quarter for checkpoints."""
    cdef ProfitTable* table = &job.table
    cdef ClassStretch* stretch
    cdef i64 k, spare = max(memory_left(table.run) - CLASS_BYTES * table.room, 0) // 4
    full_log = min(max(full_log, 4 * table.room * <i64>sizeof(i64)), spare)
    job.stretch_count = 0
    job.stretches = <ClassStretch*>allocate(table.run, job.class_count + 1, sizeof(ClassStretch))
    if job.stretches == NULL:
        return -1
    for k in range(job.class_count):
        if k == 0 or table.logged * <i64>sizeof(SegmentChange) > full_log:
            stretch = job.stretches + job.stretch_count
            stretch.begin, stretch.weights, table.logged = k, NULL, 0
            job.stretch_count += 1
            if k == 0 or table.length * <i64>sizeof(i64) <= spare:
                spare -= table.length * sizeof(i64)
                if save(table, stretch) < 0:
                    return -1
        if add_class(table, job.classes[k]) < 0:
            return -1
    job.stretches[job.stretch_count].begin = job.class_count
    return 0


cdef int add_stretches(Filling* job, i64 begin, i64 end) noexcept nogil:
    """Add some stretches again, keeping the log of the last."""
    cdef i64 k, stretch
    for stretch in range(begin, end):
        job.table.logged = 0
        for k in range(job.stretches[stretch].begin, job.stretches[stretch + 1].begin):
            if add_class(&job.table, job.classes[k]) < 0:
                return -1
    return 0


cdef int recover_log(Filling* job, i64 wanted) noexcept nogil:
    """Get a stretch's log back, making checkpoints on the way while they leave room for paths."""
    cdef ProfitTable* table = &job.table
    cdef i64 middle, reached = wanted
    while job.stretches[reached].weights == NULL:
        reached -= 1
    if restore(table, job.stretches + reached) < 0:
        return -1
    while reached + 1 < wanted and 2 * table.room * <i64>sizeof(i64) < memory_left(table.run):
        middle = (reached + wanted + 1) // 2
        if add_stretches(job, reached, middle) < 0 or save(table, job.stretches + middle) < 0:
            return -1
        reached = middle
    release(table.run, job.stretches[wanted].weights)
    return add_stretches(job, reached, wanted + 1)


cdef int trace_all(Filling* job) noexcept nogil:
    """Take the paths back through every class."""
    cdef i64 k, stretch, old_pitch
    for stretch in range(job.stretch_count - 1, -1, -1):
        if stretch < job.stretch_count - 1 and recover_log(job, stretch) < 0:
            return -1
        for k in range(job.stretches[stretch + 1].begin - 1, job.stretches[stretch].begin - 1, -1):
            old_pitch = job.classes[max(k - 1, 0)].pitch
            if trace_class(&job.table, &job.paths, job.classes[k], old_pitch) < 0:
                return -1
    return 0


def longest_table(Limits limits not None):
    """The most entries that a table can have in the memory left.

    Each takes a word, one more at worst for the zeros before the table, and a class's log.
    """
    return memory_left(&limits.run) // (2 * <i64>sizeof(i64) + CLASS_BYTES)


cdef int fill_entries(Filling* job, items, classes, i64 capacity, Unions unions) except -1:
    """Add the classes to a new table. The caller unwinds.

    A row of `classes` is (begin, count, pitch, multiple, cap): the items from `begin` on, lightest
    first, each of nominal profit pitch * multiple. The caps never fall. A change of pitch loses
    less than the new one.
    """
    cdef Limits limits = unions.limits
    job.table.run, job.table.items, job.table.capacity = &limits.run, rows_of(items), capacity
    job.classes, job.class_count = <const ProfitClass*>int64_data(classes), len(classes)
    job.paths.unions = &unions.links
    cdef i64 full_log = FULL_LOG
    cdef int outcome
    with nogil:
        outcome = open_entries(&job.table, job.classes, job.class_count) or add_all(job, full_log)
    limits.finish(outcome)
    return 0


cdef object traced_steps(Filling* job, Limits limits):
    """The staircase of the sets at which the paths start."""
    steps = limits.empty((job.paths.starts, 3))
    cdef Item* rows = rows_of(steps)
    cdef i64 count
    with nogil:
        count = trace_all(job) or finish_paths(&job.table, &job.paths, rows)
    limits.finish(-(count < 0))
    return steps[:count]


def table_staircase(items, classes, i64 capacity, i64 allowance, Unions unions not None):
    """A staircase of the lightest sets by nominal profit, and what its thinning loses nominally."""
    cdef Limits limits = unions.limits
    cdef Filling job
    cdef i64 loss, since = mark(&limits.run)
    try:
        fill_entries(&job, items, classes, capacity, unions)
        with nogil:
            loss = start_thinned(&job.table, &job.paths, allowance)
        limits.finish(-(loss < 0))
        return traced_steps(&job, limits), loss
    finally:
        unwind(&limits.run, since)


def table_best(items, classes, i64 capacity, others, i64 least, Unions unions not None):
    """A staircase of the one set that is nominally worth most with a step of `others`.

    It is empty if they are worth less than `least`, and the set would take long to trace.
    """
    cdef Limits limits = unions.limits
    cdef Filling job
    cdef const Item* steps = rows_of(others)
    cdef i64 most, count = len(others), since = mark(&limits.run)
    try:
        fill_entries(&job, items, classes, capacity, unions)
        with nogil:
            most = start_best(&job.table, &job.paths, steps, count)
        limits.finish(-(most < 0))
        return items[:0] if most < least and job.stretch_count > 1 else traced_steps(&job, limits)
    finally:
        unwind(&limits.run, since)
