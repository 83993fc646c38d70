"""One call from Python: its options, its clock, its progress reports and its errors."""

from knapfast._model.input.columns import check_flag, check_number
from knapfast._model.results.endings import LimitReached, Status, warn_of_memory
from knapfast._model.results.reports import Report
from knapfast._model.scaling.scales import INTEGRAL, Posed

# The share of eps that each solve gets when there are runners-up: see rules/ranking.py.
RANKING_SHARE = 0.5
# In the order of `Fault` in job.pxd.
cdef tuple FAULTS = (
    None, "cut_short", "negative_weight", "values_too_large", "weights_too_large",
    "values_overflow", "weights_overflow", "too_many_copies", "endless", "infeasible",
)


cdef object figure(Reporter reporter, bint bound):
    cdef const Job* job = reporter.job
    cdef Total total
    if reported(reporter.run, job, bound, &total):
        return <object>total.whole if job.statement.values.form == INTEGERS else <object>total.real
    if job.statement.kind == PACK and job.statement.required == NULL and not bound:
        return 0
    return sign_of(job) * (INFINITY if bound else -INFINITY)


@cython.final
cdef class Reporter:
    """Passes the engines' figures to a progress callback, in the caller's numbers."""

    cdef object progress
    cdef const Job* job  # the one that is running, or NULL
    cdef const Run* run
    cdef object convert

    def __call__(self, elapsed, fraction, profit, bound):
        if self.job != NULL:
            figures = figure(self, False), figure(self, True)
        elif self.convert is not None:
            figures = self.convert(profit, None if bound == INT64_MAX else bound)
        else:
            figures = 0, INFINITY
        return self.progress(Report(elapsed, fraction, *figures))


@cython.final
cdef class Call:
    """Checks the options of `solve` and starts the clock, unless given running `limits`."""

    cdef CallOptions options
    cdef readonly Limits limits
    cdef Reporter reporter

    def __cinit__(
        self, eps, method="auto", time_limit=None, memory_limit=None, progress=None,
        Limits limits=None,
    ):
        read_options(eps, method, time_limit, memory_limit, progress, &self.options)
        if progress is not None:
            self.reporter = Reporter.__new__(Reporter)
            self.reporter.progress = progress
        if limits is None:
            limits = Limits.__new__(Limits, None, None, self.reporter)
            limits.run.deadline = limits.run.started + self.options.time_limit
            if memory_limit is not None:
                limits.run.memory_limit = self.options.memory_limit
        self.limits = limits

    @property
    def eps(self):
        return self.options.eps

    @property
    def method(self):
        return "mao" if self.options.scheme_only else "auto"

    cdef void restart(self) noexcept nogil:
        """Start the clock again, for the next job of a batch."""
        cdef Run* run = &self.limits.run
        cdef halts.Poll poll = run.poll
        cdef void* context = run.context
        halts.start(run, self.options.time_limit, run.memory_limit)
        run.poll, run.context, self.limits.next_report = poll, context, run.started + 0.1

    cdef void follow(self, const Job* job) noexcept nogil:
        """Make progress reports about this job, or NULL."""
        if self.reporter is not None:
            self.reporter.job, self.reporter.run = job, &self.limits.run

    cdef bytes prepare(self, Job* job, Model model, dict notes):
        """Fill in a job, which needs the model, the notes and the returned set to stay alive."""
        cdef i64 width = 1 if model.statement.counts == NULL else sizeof(i64)
        taken = PyBytes_FromStringAndSize(NULL, model.statement.size * width)
        job.statement, job.taken = model.statement, PyBytes_AsString(taken)
        job.plan, job.tight = usual_plan(self.options.eps), False
        job.plan.scheme_only, job.plan.notes = self.options.scheme_only, <PyObject*>notes
        return taken

    cdef int check(self, const Job* job, Model model, dict notes) except -1:
        """Keep the error that ended a job in the limits, and raise if the job has no answer."""
        if notes and "error" in notes:
            self.limits.error = notes.pop("error")
        if job.outcome.fault == CUT_SHORT or job.outcome.fault and self.limits.error is not None:
            raise MemoryError if self.limits.run.halt == halts.RUNNING else self.halt_error()
        if job.outcome.fault:
            from knapfast._model.results.faults import error_for

            scale = INTEGRAL
            if job.outcome.fault == INFEASIBLE and job.weights.grid.digits:
                scale = scale_of(&job.statement.weights, &job.weights)
            elif job.statement.weights.form != INTEGERS:
                scale = INTEGRAL._replace(integral=False)
            raise error_for(FAULTS[<int>job.outcome.fault], job.outcome.culprit, model, scale)
        return 0

    def halt_error(self):
        """The exception for a run that halted with nothing to return."""
        error, self.limits.error = self.limits.error, None
        if error is not None:
            return error
        reason = self.limits.reason
        return LimitReached(Status("stopped" if reason == "raised" else reason))

    cdef Result run_model(self, type kind, Model model, double eps, bint whole):
        """Solve the call's whole model, or a later one that may have no set: then None."""
        cdef Job job
        cdef dict notes = {}
        taken = self.prepare(&job, model, notes)
        job.plan.eps = eps
        self.follow(&job if whole else NULL)
        with nogil:
            run_job(&self.limits.run, &job)
        self.follow(NULL)
        if job.outcome.fault == INFEASIBLE and not whole:
            return None
        self.check(&job, model, notes)
        model.statement.values.digits = job.values.grid.digits
        model.statement.weights.digits = job.weights.grid.digits
        return result_of(kind, &job, model, taken, notes)

    cpdef answer(self, type kind, Model model, bint lightest, runners_up):
        """The model's result, as an instance of `kind`. Ctrl-C carries that as its `_solution`."""
        cdef double eps = self.options.eps * (<double>RANKING_SHARE if runners_up else 1)
        result = self.run_model(kind, model, eps, True)
        if (lightest or runners_up) and self.limits.error is None:
            from knapfast._model.rules.refining import refine

            result = refine(self, model, result, lightest, runners_up)
        if self.limits.error is not None:
            if isinstance(self.limits.error, KeyboardInterrupt):
                self.limits.error._solution = result
            raise self.halt_error()
        return result

    def solve(self, type kind, Model model not None, lightest=False, runners_up=0):
        """`answer` for unchecked options, with a warning if the default memory limit is met."""
        if lightest is not False or type(runners_up) is not int or runners_up:
            lightest = check_flag(lightest, "lightest")
            runners_up = check_number(runners_up, "runners_up")
        cdef Result result = self.answer(kind, model, lightest, runners_up)
        if result.ending == MEMORY_LIMIT and self.options.memory_limit < 0:
            warn_of_memory("", result.gap)
        return result

    def solve_next(self, Model model not None, double eps):
        """Solve one more model within the call's limits; None if it has no set.

        Progress reports come from `report_by`. An error that ends it stays in the limits.
        """
        self.limits.run.profit, self.limits.run.upper_bound = 0, INT64_MAX
        return self.run_model(Result, model, eps, False)

    def pose(self, Model model not None):
        """The model's relaxed problem, for a curve."""
        cdef Job job
        cdef Problem problem
        cdef dict notes = {}
        self.prepare(&job, model, notes)
        try:
            with nogil:
                open_job(&self.limits.run, &job, &problem)
            self.check(&job, model, notes)
            return Posed(
                model.values if problem.profits == model.statement.values.integers
                else copy_of(problem.profits, problem.count),
                model.weights if problem.weights == model.statement.weights.integers
                else copy_of(problem.weights, problem.count),
                problem.capacity,
                None if problem.copies == NULL else copy_of(problem.copies, problem.count),
                scale_of(&job.statement.values, &job.values),
                scale_of(&job.statement.weights, &job.weights),
                None if problem.groups == NULL
                else copy_of(<i64*>problem.groups, 4 * problem.group_count).reshape(-1, 4),
                None if problem.total == NULL else (problem.total.least, problem.total.most),
            )
        finally:
            close_job(&job)

    def report_by(self, convert):
        """Let `convert(profit, bound or None)` give the figures where no job is followed."""
        if self.reporter is not None:
            self.reporter.convert = convert


cdef object copy_of(const i64* integers, i64 count):
    array = np.empty(count, np.int64)
    memcpy(int64_data(array), integers, count * sizeof(i64))
    return array
