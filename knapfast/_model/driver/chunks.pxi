"""Solves consecutive instances of a batch, releasing the GIL once for all of them."""

cdef enum:
    MOST_JOBS = 256
    CHUNK_ITEMS = 65536  # no more instances join a chunk that has this many

LARGEST_CHUNK = MOST_JOBS
# After this many seconds a chunk starts no further instance, so that other threads can take them.
cdef double TIME_SLICE = 0.005
cdef double FIRST_POLL = 0.0005


cdef halts.Halt poll_batch(Run* run, double now) noexcept with gil:
    cdef ChunkSolver solver = <ChunkSolver>run.context
    try:
        PyErr_CheckSignals()
        if not solver.is_wanted(solver.index):
            return halts.STOPPED
    except BaseException as error:
        solver.call.limits.error = error
        return halts.RAISED
    run.context = <void*>solver.call.limits
    cdef halts.Halt verdict = solver.poll_limits(run, now)
    run.context = <void*>solver
    return verdict


@cython.final
cdef class JobBuffers:
    """What a job points into."""

    cdef Model model
    cdef bytes taken
    cdef dict notes


@cython.final
cdef class ChunkSolver:
    """One thread's solver, which puts the solution of `instances[i]` in `solutions[i]`.

    A long solve calls `is_wanted(i)` at each poll, and ends if the answer is false.
    """

    cdef list instances, solutions
    cdef object settings, counts, required, is_wanted
    cdef type kind
    cdef Call call
    cdef halts.Poll poll_limits
    cdef Job* jobs
    cdef Py_ssize_t pace  # how many jobs are likely to run in one time slice
    cdef readonly Py_ssize_t index  # the instance in hand

    def __cinit__(self, list instances, list solutions, settings, is_wanted):
        self.instances, self.solutions, self.is_wanted = instances, solutions, is_wanted
        self.settings, self.kind, self.pace = settings, settings.kind, MOST_JOBS
        self.counts, self.required = settings.counts, settings.required
        self.call = Call(
            settings.eps, settings.method, settings.time_limit, settings.memory_limit,
            settings.progress,
        )
        self.poll_limits = self.call.limits.run.poll
        self.call.limits.run.poll, self.call.limits.run.context = poll_batch, <void*>self
        self.jobs = <Job*>PyMem_Malloc(min(len(instances), MOST_JOBS) * sizeof(Job))
        if self.jobs == NULL:
            raise MemoryError

    def __dealloc__(self):
        PyMem_Free(self.jobs)

    def solve(self, Py_ssize_t first, Py_ssize_t stop):
        """Solve at least one of the instances from `first` to `stop`, in order.

        Afterwards `index` is the first that is unsolved, or the one that raised.
        """
        self.index = first
        lightest, runners_up = self.settings.lightest, self.settings.runners_up
        if lightest or runners_up:  # these take several solves, with Python between them
            model = self.model_of(self.instances[first])
            self.call.restart()
            self.solutions[first] = self.call.answer(self.kind, model, lightest, runners_up)
            self.index += 1
            return
        cdef list held = self.prepare(first, min(stop - first, self.pace))
        cdef Py_ssize_t position, count = len(held)
        cdef JobBuffers each
        with nogil:
            count = self.run_jobs(count)
        self.pace = count + 1 if count < len(held) else min(2 * self.pace, MOST_JOBS)
        error, self.call.limits.error = self.call.limits.error, None
        for position in range(count):
            self.index, each = first + position, held[position]
            if position == count - 1:  # only the last can have ended in an error
                self.call.limits.error = error
            self.call.check(&self.jobs[position], each.model, each.notes)
            if self.call.limits.error is not None:
                raise self.call.halt_error()
            self.solutions[self.index] = result_of(
                self.kind, &self.jobs[position], each.model, each.taken, each.notes
            )
        self.index = first + count

    cdef Model model_of(self, instance):
        if type(instance) is tuple and len(<tuple>instance) == 3:
            profits, weights, capacity = <tuple>instance
            counts, required = self.counts, self.required
        else:
            arguments = self.settings.arguments_of(instance)
            profits, weights, capacity, counts, required = arguments
        return packing(profits, weights, capacity, counts, "capacity", required)

    cdef list prepare(self, Py_ssize_t first, Py_ssize_t most):
        """Fill in some jobs. A bad instance ends the chunk, and raises only as a chunk's first."""
        cdef list held = []
        cdef i64 items = 0
        cdef JobBuffers each
        while len(held) < most and items < CHUNK_ITEMS:
            instance, each = self.instances[first + len(held)], JobBuffers.__new__(JobBuffers)
            try:
                each.model, each.notes = self.model_of(instance), {}
            except Exception:
                if held:
                    break
                raise
            each.taken = self.call.prepare(&self.jobs[len(held)], each.model, each.notes)
            items += each.model.statement.size
            held.append(each)
        return held

    cdef Py_ssize_t run_jobs(self, Py_ssize_t count) noexcept nogil:
        """Run some of the jobs and say how many."""
        cdef Run* run = &self.call.limits.run
        cdef Py_ssize_t position
        cdef double began = 0
        for position in range(count):
            self.call.restart()
            if position == 0:
                began = run.started
            elif run.started > began + TIME_SLICE:
                return position
            run.next_poll = run.started + FIRST_POLL
            self.call.follow(&self.jobs[position])
            run_job(run, &self.jobs[position])
            if self.jobs[position].outcome.fault or run.halt == halts.RAISED:
                return position + 1
            self.index += 1
        return count
