"""One solve on its way through this folder, as plain data that needs no GIL.

    Statement -> scaling -> posing -> the engines -> proving -> JobOutcome

Python's functions, batches and the C interface all fill in a Job and call `run_job`.
"""

from cpython.ref cimport PyObject

from knapfast._runtime.arithmetic cimport i64, u8
from knapfast._runtime.problem cimport Group
from knapfast._runtime.native cimport Run
from knapfast._search.plan cimport Plan

cdef enum NumberForm:
    INTEGERS
    FLOATS
    OBJECTS  # Python's int, Decimal and Fraction

cdef struct ColumnView:
    NumberForm form
    const i64* integers
    const double* floats  # finite; for OBJECTS the nearest, but 0 only for 0
    PyObject* objects
    int digits  # floats that are decimals of this many digits mean those; 0 if not yet decided

cdef struct Amount:
    NumberForm form
    i64 whole
    double real  # the nearest float, in every form; it may be infinite
    PyObject* number

cdef enum ModelKind:
    PACK  # `solve`
    COVER
    CHOOSE

cdef struct Statement:
    # The caller's numbers, checked, except that PACK's integer weights may still be negative.
    ModelKind kind
    bint minimize
    i64 size
    ColumnView values
    ColumnView weights
    Amount capacity  # or the demand
    const i64* counts  # at most 2**62, or INT64_MAX for unbounded; NULL for one of each
    const Group* groups
    i64 group_count
    const i64* required  # the least copies of each item; only with counts, and at most those
    const Group* total  # the picks from all groups together; NULL for any number

cdef struct FloatGrid:
    # A value v is v * 10**places * 2**shift units.
    int places
    int shift
    int digits  # floats that are decimals of this many digits mean those decimals
    bint has_decimals  # among the values in use, other than whole numbers

cdef struct Rounded:
    i64 floor
    bint inexact

cdef struct Placed:
    # A column in whole units. Entry i is units[i], or between that and the next if inexact[i].
    const i64* units
    const u8* inexact  # NULL if none is
    FloatGrid grid
    PyObject* scale  # for OBJECTS, a Scale in place of the grid
    i64 low  # after `bracket_set`, the job's set totals from here to `high`; past 2**62, INT64_MAX
    i64 high

cdef enum JobStatus:
    OPTIMAL
    APPROXIMATE
    TIME_LIMIT
    MEMORY_LIMIT
    STOPPED

cdef enum Fault:
    NO_FAULT
    CUT_SHORT  # by a halt, before there was an answer
    NEGATIVE_WEIGHT
    VALUES_TOO_LARGE
    WEIGHTS_TOO_LARGE
    VALUES_OVERFLOW  # as floats
    WEIGHTS_OVERFLOW
    TOO_MANY_COPIES
    ENDLESS  # the objective has no limit
    INFEASIBLE

cdef struct Total:
    i64 whole  # for a column of INTEGERS
    double real

cdef struct JobProof:
    # In units of the values, with the sign by which more is better.
    bint fits  # whether the job's set truly does
    i64 value  # it is worth at least this
    i64 bound  # no set that truly fits is worth more
    bint optimal  # nor more than the job's set

cdef struct JobOutcome:
    Fault fault
    i64 culprit  # the index of the item at fault, or -1
    JobStatus status
    Total value
    Total weight
    Total bound
    double gap

cdef struct Job:
    Statement statement
    Plan plan  # its notes are a dict, if the statement has OBJECTS
    void* taken  # a byte for each item, or an i64 if there are counts
    bint tight  # scale profits by their linear bound if that makes them exact
    JobOutcome outcome
    # The rest is for `run_job`, which zeroes it.
    Run store  # holds the converted input, which no limit counts
    Placed values
    Placed weights
    Rounded capacity
    const i64* most  # the copies of each item that a set can use; NULL for one of each
    i64 began  # the run's work when the job was opened
    i64 offset  # of the problem that progress reports are about
    bint posed
    bint frozen  # later problems are not about the caller's numbers, so reports keep these two:
    i64 reported_profit
    i64 reported_bound


cdef inline int sign_of(const Job* job) noexcept nogil:
    """What the caller's values are multiplied by, so that more is better."""
    return -1 if job.statement.minimize else 1


cdef inline i64 required_of(const Job* job, i64 index) noexcept nogil:
    return 0 if job.statement.required == NULL else job.statement.required[index]


cdef inline i64 set_width(const Job* job) noexcept nogil:
    """The bytes for each item in a set."""
    return 1 if job.statement.counts == NULL else sizeof(i64)


cdef inline i64 copies_in(const Job* job, const void* taken, i64 index) noexcept nogil:
    return (<u8*>taken)[index] if job.statement.counts == NULL else (<i64*>taken)[index]


cdef inline void set_copies(const Job* job, void* taken, i64 index, i64 copies) noexcept nogil:
    if job.statement.counts == NULL:
        (<u8*>taken)[index] = <u8>copies
    else:
        (<i64*>taken)[index] = copies


cdef inline i64 unit_at(const Placed* placed, i64 index, bint upward) noexcept nogil:
    """An entry rounded down or up."""
    return placed.units[index] + (placed.inexact[index] if upward and placed.inexact != NULL else 0)


cdef inline int refuse(Job* job, Fault fault, i64 culprit) noexcept nogil:
    job.outcome.fault, job.outcome.culprit = fault, culprit
    return -1
