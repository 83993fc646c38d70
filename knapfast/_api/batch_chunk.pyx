"""Solves consecutive instances of a batch, releasing the GIL once for all of them."""

cimport cython
from cpython.bytes cimport PyBytes_AsString, PyBytes_FromStringAndSize
from cpython.exc cimport PyErr_CheckSignals
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from cpython.ref cimport PyObject
from libc.math cimport INFINITY

from knapfast._api.batch_floats cimport as_solution, try_floats
from knapfast._runtime.arithmetic cimport i64, u8
from knapfast._runtime.limits cimport Limits
from knapfast._runtime.run cimport RAISED, RUNNING, STOPPED, Halt, Poll, Run, start
from knapfast._runtime.problem cimport HALTED, Problem, Totals, Verdict, plain_problem
from knapfast._search.native cimport solve_items
from knapfast._search.plan cimport SCHEME, Plan, usual_plan
from knapfast._numbers.integers cimport describe, read_instance, with_notes

from knapfast._api.batch_input import as_arguments
from knapfast._numbers.columns import as_column, check_capacity
from knapfast._numbers.floats import pack
from knapfast._api.options import Reporter
from knapfast._api.scaled import solve_scaled
from knapfast._numbers.scaling import OVERSIZED
from knapfast._runtime.limits import DEFAULT_MEMORY_LIMIT

cdef enum:
    MOST_JOBS = 256
    MOST_ITEMS = 65536  # no more instances join a chunk that has this many
    SMALL_WORK = 4096  # operations that take about as long as the Python around them

LARGEST_CHUNK = MOST_JOBS
# After this many seconds a chunk starts no further instance, so that other threads can take them.
cdef double TIME_SLICE = 0.005
cdef double FIRST_POLL = 0.0005

cdef struct Job:
    Problem instance
    u8* taken
    Plan plan
    Totals totals
    Verdict verdict
    Halt halt


cdef Halt poll_batch(Run* run, double now) noexcept with gil:
    cdef ChunkSolver solver = <ChunkSolver>run.context
    try:
        PyErr_CheckSignals()
        solver.end_turn()
        if not solver.is_wanted(solver.index):
            return STOPPED
    except BaseException as error:
        solver.error = error
        return RAISED
    if solver.limits is None:
        return RUNNING
    run.context = <void*>solver.limits
    cdef Halt verdict = solver.poll_limits(run, now)
    run.context = <void*>solver
    return verdict


@cython.final
cdef class ChunkSolver:
    """One thread's solver, which puts the solution of `instances[i]` in `solutions[i]`.

    A long solve calls `is_wanted(i)` at each poll, and ends if the answer is false. `turn` is a
    lock that the threads share, or None.
    """

    cdef list instances, solutions
    cdef tuple settings
    cdef object counts, is_wanted, turn, error
    cdef double eps, time_limit
    cdef i64 memory_limit, last_work
    cdef bint scheme_only, plain, quick_floats, has_turn
    cdef Job* jobs
    cdef Limits limits  # those of the general solve in progress, if any
    cdef Poll poll_limits
    cdef readonly Py_ssize_t index  # the instance in hand

    def __cinit__(self, list instances, list solutions, settings, is_wanted, turn):
        self.instances, self.solutions = instances, solutions
        self.settings, self.counts = tuple(settings), settings.counts
        self.is_wanted, self.turn = is_wanted, turn
        self.eps, self.scheme_only = settings.eps, settings.scheme_only
        self.time_limit = INFINITY if settings.time_limit is None else settings.time_limit
        memory_limit = settings.memory_limit
        self.memory_limit = DEFAULT_MEMORY_LIMIT if memory_limit is None else memory_limit
        self.plain = settings.progress is None and not self.scheme_only
        self.quick_floats = (
            self.plain and self.counts is None and memory_limit is None
            and self.time_limit >= 0.001
        )
        self.jobs = <Job*>PyMem_Malloc(min(len(instances), MOST_JOBS) * sizeof(Job))
        if self.jobs == NULL:
            raise MemoryError

    def __dealloc__(self):
        PyMem_Free(self.jobs)

    def solve(self, Py_ssize_t first, Py_ssize_t stop):
        """Solve at least one of the instances from `first` to `stop`, in order.

        Afterwards `index` is the first that is unsolved, or the one that raised.
        """
        cdef list held = []
        cdef i64 items = 0
        cdef Py_ssize_t count = 0
        cdef dict notes = {}
        while count < min(stop - first, MOST_JOBS) and items < MOST_ITEMS:
            if not self.prepare(self.instances[first + count], &self.jobs[count], held):
                break
            items += self.jobs[count].instance.count
            count += 1
        self.index = first
        if count == 0:
            if self.quick_floats and self.last_work < SMALL_WORK:
                tried = try_floats(self.instances, self.solutions, first, stop, self.eps)
                stop = first + tried if tried else stop
            self.solve_singly(stop)
            return
        with nogil:
            count = self.run_jobs(count, <PyObject*>notes)
        self.finish(first, count, held, notes)

    cdef bint prepare(self, instance, Job* job, list held) except -1:
        """Fill in a job, and hold its arrays and its marks. False if it needs the general solve."""
        if not self.plain:
            return False
        try:
            if type(instance) is tuple and len(<tuple>instance) == 3:
                profits, weights, capacity = <tuple>instance
                counts = self.counts
            else:
                profits, weights, capacity, counts = as_arguments(instance, self.counts)
            if counts is not None:
                return False
            if type(capacity) is not int:
                capacity = int(min(check_capacity(capacity, ""), OVERSIZED))
            if not read_instance(profits, weights, capacity, &job.instance):
                profits, weights = column(profits), column(weights)
                if not read_instance(profits, weights, capacity, &job.instance):
                    return False
        except Exception:
            return False  # the general solve raises it in its turn
        taken = PyBytes_FromStringAndSize(NULL, job.instance.count)
        job.taken = <u8*>PyBytes_AsString(taken)
        held.extend((taken, profits, weights))
        return True

    cdef Py_ssize_t run_jobs(self, Py_ssize_t count, PyObject* notes) noexcept nogil:
        """Run some of the jobs and say how many. Only the last may have raised or left notes."""
        cdef Run run
        cdef Job* job
        cdef Py_ssize_t position
        cdef double began = 0
        for position in range(count):
            start(&run, self.time_limit, self.memory_limit)
            if position == 0:
                began = run.started
            elif run.started > began + TIME_SLICE:
                return position
            self.watch(&run)
            job = &self.jobs[position]
            job.plan = usual_plan(self.eps)
            job.plan.notes = notes
            job.verdict = solve_items(&run, &job.plan, job.instance, job.taken, &job.totals)
            job.halt = run.halt
            if job.verdict > HALTED or run.halt == RAISED or job.plan.work[<int>SCHEME]:
                return position + 1
            self.index += 1
        return count

    cdef int finish(self, Py_ssize_t first, Py_ssize_t count, list held, dict notes) except -1:
        cdef Py_ssize_t position
        cdef Job* job
        for position in range(count):
            self.index, job = first + position, &self.jobs[position]
            taken = held[3 * position]
            record = describe(job.verdict, job.halt, &job.plan, &job.totals, taken)
            if position == count - 1:
                self.reraise(notes.get("error"))
                if notes:
                    record = with_notes(record, notes)
            self.solutions[self.index] = as_solution(record)
        self.index = first + count
        return 0

    cdef int solve_singly(self, Py_ssize_t stop) except -1:
        """Solve the unsolved instances one by one, as `solve` does, for a time slice.

        Small ones spend their time in Python, and threads that snatch the GIL from each other
        at every short release of it are twice as slow as one. So those are solved in turns.
        """
        cdef double end = INFINITY
        try:
            while self.index < stop:
                if self.solutions[self.index] is not None:
                    self.index += 1
                    continue
                if self.last_work < SMALL_WORK and not self.has_turn and self.turn is not None:
                    self.has_turn = self.turn.acquire()
                self.solutions[self.index] = as_solution(self.record_of(self.instances[self.index]))
                self.index += 1
                self.last_work = self.limits.run.work
                end = min(end, self.limits.run.started + TIME_SLICE)
                if self.limits.run.started > end or self.last_work >= SMALL_WORK:
                    break
        finally:
            self.limits = None
            self.end_turn()
        return 0

    cdef int end_turn(self) except -1:
        if self.has_turn:
            self.has_turn = False
            self.turn.release()
        return 0

    cdef object record_of(self, instance):
        eps, scheme_only, shared_counts, time_limit, memory_limit, progress = self.settings
        profits, weights, capacity, counts = as_arguments(instance, shared_counts)
        reporter = None if progress is None else Reporter(progress)
        cdef Limits limits = Limits(time_limit, memory_limit, reporter)
        self.limits, self.poll_limits = limits, limits.run.poll
        self.watch(&limits.run)
        record = solve_scaled(
            profits, weights, capacity, counts, eps, scheme_only, limits, reporter
        )
        self.reraise(limits.error)
        return record

    cdef inline void watch(self, Run* run) noexcept nogil:
        run.poll, run.context, run.next_poll = poll_batch, <void*>self, run.started + FIRST_POLL

    cdef int reraise(self, error) except -1:
        """Raise what the poll caught, or else `error` unless it is None."""
        if self.error is not None:
            error, self.error = self.error, None
        if error is not None:
            raise error
        return 0


cdef inline object column(values):
    """Values as an array of int64 or float64, or as something else that no job takes."""
    if type(values) is list or type(values) is tuple:
        return pack(values)
    return as_column(values, "")
