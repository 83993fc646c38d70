"""A run as Python sees it: Ctrl-C, progress reports, and a halt as an exception."""

import weakref
from functools import partial

import numpy as np

DEFAULT_MEMORY_LIMIT = 2**31
cdef double REPORT_INTERVAL = 0.1
cdef tuple REASONS = (None, "time_limit", "memory_limit", "stopped", "raised", "out_of_work")


class Halted(Exception):
    """The run must stop; `Limits.reason` says why. It never reaches the caller."""


cdef Halt poll_python(Run* run, double now) noexcept with gil:
    cdef Limits limits = <Limits>run.context
    try:
        PyErr_CheckSignals()
        if limits.progress is None or now < limits.next_report:
            return RUNNING
        limits.next_report = now + REPORT_INTERVAL
        fraction = None if run.fraction < 0 else run.fraction
        if limits.progress(now - run.started, fraction, run.profit, run.upper_bound):
            return STOPPED
        return RUNNING
    except BaseException as error:
        limits.error = error
        return RAISED


@cython.final
cdef class Limits:
    """The limits of one call, whose clock starts now. One thread at a time may use it.

    `progress(elapsed, fraction, profit, upper_bound)` gets the integer problem's figures. An
    exception from it or from a signal handler halts the run and is kept in `error`.
    """

    def __cinit__(self, time_limit=None, memory_limit=None, progress=None):
        start(
            &self.run,
            INFINITY if time_limit is None else time_limit,
            DEFAULT_MEMORY_LIMIT if memory_limit is None else min(memory_limit, INT64_MAX // 2),
        )
        self.run.poll = poll_python
        self.run.context = <void*>self
        self.progress = progress
        self.next_report = self.run.started + REPORT_INTERVAL

    def __dealloc__(self):
        unwind(&self.run, 0)

    cdef int finish(self, int outcome) except -1:
        """Raise Halted if a native step returned a negative outcome."""
        if outcome < 0:
            raise Halted
        return 0

    @property
    def reason(self):
        """Why the run halted, or None."""
        return REASONS[<int>self.run.halt]

    @property
    def work(self):
        """Operations so far."""
        return self.run.work

    @property
    def memory(self):
        """Bytes in use."""
        return self.run.memory

    @property
    def peak_memory(self):
        """The most bytes in use at one time."""
        return self.run.peak_memory

    @property
    def allocations(self):
        """Allocations so far."""
        return self.run.allocations

    @property
    def reported(self):
        """The greatest profit and the least bound that progress could have been told."""
        return self.run.profit, self.run.upper_bound

    def fail_allocation(self, i64 serial):
        """Make the allocation with this serial number fail, for tests."""
        self.run.failing_allocation = serial

    def check(self):
        """Raise Halted if the run must stop."""
        self.finish(check(&self.run))

    def tick(self, i64 work):
        """Count operations done in Python or numpy; raise Halted if the run must stop."""
        self.finish(tick(&self.run, work))

    def grant_work(self, budget=None):
        """Halt after `budget` more operations (None: never), resuming a run out of work."""
        grant_work(&self.run, INT64_MAX if budget is None else min(budget, INT64_MAX))

    def report(self, i64 profit, i64 upper_bound, fraction=None):
        """Tell progress reports of a profit reached, a bound proven and the share done."""
        report(&self.run, profit, upper_bound)
        if fraction is not None:
            self.run.fraction = fraction

    def record(self, error):
        """Halt for an exception that ended a step written in Python."""
        if isinstance(error, MemoryError):
            halt(&self.run, MEMORY_LIMIT)
        elif not isinstance(error, Halted):
            self.error = error
            self.run.halt = RAISED
            self.run.next_check = 0

    def charge(self, size):
        """Count `size` more bytes (fewer if negative); raise Halted past the memory limit."""
        self.finish(charge(&self.run, min(size, INT64_MAX)))

    def empty(self, shape, dtype=np.int64):
        """Like numpy.empty, counted against the memory limit while the array lives."""
        size = np.dtype(dtype).itemsize
        for length in shape if isinstance(shape, tuple) else (shape,):
            size *= int(length)
        self.charge(size)
        try:
            array = np.empty(shape, dtype)
        except MemoryError:
            self.charge(-size)
            self.finish(halt(&self.run, MEMORY_LIMIT))
        if self.loans is None:
            self.loans = {}
        watch = weakref.ref(array, partial(refund, weakref.ref(self)))
        self.loans[id(watch)] = watch, size
        return array


def refund(owner, watch):
    """Give back a dead array's bytes. Compiled, since a Python callback would swallow Ctrl-C."""
    cdef Limits limits = owner()
    if limits is not None:
        limits.run.memory -= limits.loans.pop(id(watch))[1]
