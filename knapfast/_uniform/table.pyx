"""Chan's table: least weight by nominal profit, filled class by class and traced back.

Tracing needs every class's choices. If they are too many to keep, the classes are cut into
*stretches*: the table is saved before each, and a stretch is added again when its turn comes. That
at most doubles the time, and the memory grows only as the root of the number of classes.
"""

from libc.math cimport sqrt

from knapfast._runtime.arithmetic cimport i64, u8
from knapfast._runtime.arrays cimport int64_data
from knapfast._runtime.limits cimport Limits
from knapfast._runtime.run cimport allocate, mark, release, tick, unwind
from knapfast._uniform.entries cimport (
    OCTET, Class, Table, add_class, choice_bytes, copy_weights, octets_of, open_entries,
)
from knapfast._uniform.paths cimport Paths, finish_paths, start_paths, trace_class
from knapfast.geometry._staircase cimport rows_of
from knapfast.geometry._unions cimport Unions

LEAST_STRETCH = 2**27  # bytes of choices, unless memory is short

cdef struct Stretch:  # the classes from `begin` up to `end`, and the table before them
    i64 begin
    i64 end
    i64 pitch
    i64 length
    i64* weights

cdef struct Filling:
    Table table
    Paths paths
    const Class* classes
    i64 class_count
    Stretch* stretches
    i64 stretch_count
    u8* choices  # of one stretch


cdef int cut_stretches(Filling* job, i64 least_bytes) noexcept nogil:
    """Cut the classes so that the saved tables take about as much memory as the choices."""
    cdef i64 k, size, used = 0, most_used = 0, table_bytes = 0
    cdef double total = 0
    for k in range(job.class_count):
        total += choice_bytes(job.classes[k])
        table_bytes = max(table_bytes, octets_of(job.classes[k]) * OCTET * <i64>sizeof(i64))
    cdef i64 limit = max(least_bytes, <i64>sqrt(total * table_bytes))
    job.stretch_count = 0
    job.stretches = <Stretch*>allocate(job.table.run, job.class_count, sizeof(Stretch))
    if tick(job.table.run, 20 * job.class_count) < 0:  # also after an allocation has failed
        return -1
    for k in range(job.class_count):
        size = choice_bytes(job.classes[k])
        if k == 0 or used + size > limit:
            job.stretches[job.stretch_count].begin, used = k, 0
            job.stretch_count += 1
        job.stretches[job.stretch_count - 1].end = k + 1
        used += size
        most_used = max(most_used, used)
    job.choices = <u8*>allocate(job.table.run, most_used, 1)
    return -(job.choices == NULL)


cdef int save(const Table* table, Stretch* stretch) noexcept nogil:
    stretch.pitch, stretch.length = table.pitch, table.length
    stretch.weights = <i64*>allocate(table.run, table.length, sizeof(i64))
    if stretch.weights == NULL:
        return -1
    return copy_weights(table.run, stretch.weights, table.weights, table.length)


cdef int restore(Table* table, const Stretch* stretch) noexcept nogil:
    table.pitch, table.length = stretch.pitch, stretch.length
    cdef int outcome = copy_weights(table.run, table.weights, stretch.weights, table.length)
    release(table.run, stretch.weights)
    return outcome


cdef int add_stretch(Filling* job, const Stretch* stretch) noexcept nogil:
    cdef u8* choices = job.choices
    cdef i64 k
    for k in range(stretch.begin, stretch.end):
        if add_class(&job.table, job.classes[k], choices) < 0:
            return -1
        choices += choice_bytes(job.classes[k])
    return 0


cdef int trace_stretch(Filling* job, const Stretch* stretch) noexcept nogil:
    cdef const u8* choices = job.choices
    cdef i64 k, old_pitch
    for k in range(stretch.begin, stretch.end):
        choices += choice_bytes(job.classes[k])
    for k in range(stretch.end - 1, stretch.begin - 1, -1):
        choices -= choice_bytes(job.classes[k])
        old_pitch = job.classes[max(k - 1, 0)].pitch
        if trace_class(&job.table, &job.paths, job.classes[k], old_pitch, choices) < 0:
            return -1
    return 0


cdef i64 fill_and_trace(Filling* job, i64 least_bytes, i64 allowance) noexcept nogil:
    """Returns the loss of `start_paths`, or -1. The caller unwinds."""
    cdef Table* table = &job.table
    if open_entries(table, job.classes, job.class_count) < 0 or cut_stretches(job, least_bytes) < 0:
        return -1
    cdef i64 k, last = job.stretch_count - 1
    cdef Stretch* stretches = job.stretches
    for k in range(last):
        if save(table, stretches + k) < 0 or add_stretch(job, stretches + k) < 0:
            return -1
    if add_stretch(job, stretches + last) < 0:
        return -1
    cdef i64 loss = start_paths(table, &job.paths, allowance)
    if loss < 0 or trace_stretch(job, stretches + last) < 0:
        return -1
    for k in range(last - 1, -1, -1):
        if (
            restore(table, stretches + k) < 0
            or add_stretch(job, stretches + k) < 0
            or trace_stretch(job, stretches + k) < 0
        ):
            return -1
    return loss


def table_fits(length, rows, Limits limits not None):
    """Whether half the memory left holds a table this long with `rows` bits for each entry."""
    return length * (24 + 2 * sqrt(rows)) <= (limits.run.memory_limit - limits.run.memory) // 2


def fill_table(items, classes, i64 capacity, allowance, Unions unions not None):
    """A staircase of the lightest sets by nominal profit, and what its thinning loses nominally.

    A row of `classes` is (begin, count, pitch, multiple, cap): the items from `begin` on, lightest
    first, each of nominal profit pitch * multiple. The caps never fall. A change of pitch loses
    less than the new one. With an allowance of None, only the last step is wanted.
    """
    cdef Limits limits = unions.limits
    cdef Filling job
    job.table.run, job.table.items, job.table.capacity = &limits.run, rows_of(items), capacity
    job.classes, job.class_count = <const Class*>int64_data(classes), len(classes)
    job.paths.unions = &unions.links
    cdef i64 least_bytes = min(LEAST_STRETCH, (limits.run.memory_limit - limits.run.memory) // 8)
    cdef i64 loss, thinning = -1 if allowance is None else allowance, since = mark(&limits.run)
    try:
        with nogil:
            loss = fill_and_trace(&job, least_bytes, thinning)
        limits.finish(-(loss < 0))
        steps = limits.empty((job.paths.starts, 3))
        count = finish_paths(&job.table, &job.paths, rows_of(steps))
        limits.finish(-(count < 0))
        return steps[:count], loss
    finally:
        unwind(&limits.run, since)
