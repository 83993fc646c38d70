"""The one result of every solve, under the public `Solution` and `Selection`."""

from knapfast._model.results.endings import Status
from knapfast._search.steps import STEP_NAMES

cdef extern from "Python.h":
    bint PyObject_GC_IsTracked(PyObject* container)
    void PyObject_GC_UnTrack(void* container)

cdef tuple STATUSES = tuple(Status)


cdef class Result:
    """A set and what is proven about it. Immutable and picklable."""

    cdef readonly object _value, _weight, _bound
    cdef readonly double gap
    cdef JobStatus ending
    cdef bytes taken, groups
    cdef bint counted
    cdef object order, labelling
    cdef tuple others
    cdef dict notes
    cdef i64 work[<int>STEPS]

    def __init__(self, *_arguments, **_options):
        raise TypeError(f"a {type(self).__name__} comes from solving a problem")

    @property
    def x(self):
        """Copies taken of every item."""
        copies = self._copies()
        x = np.empty(len(copies), np.int64)
        x[slice(None) if self.order is None else self.order] = copies
        return x

    @property
    def items(self):
        """Indices of the chosen items, ascending."""
        found = np.frombuffer(self.taken, np.int64 if self.counted else np.bool_).nonzero()[0]
        if self.order is not None:
            return np.sort(self.order[found])
        return found.astype(np.int64, copy=False)

    @property
    def weight(self):
        """Total weight of the chosen items."""
        return self._weight

    @property
    def status(self):
        """How the solve ended."""
        return STATUSES[<int>self.ending]

    @property
    def success(self):
        """Whether the gap is within eps."""
        return self.ending <= APPROXIMATE

    @property
    def stats(self):
        """Which steps ran and their work, for diagnosis. The contents may change."""
        cdef list work = self.work
        steps = {name: spent - 1 for name, spent in zip(STEP_NAMES, work) if spent}
        notes = dict(self.notes or {})
        for name, spent in notes.pop("steps", {}).items():
            steps[name] = steps.get(name, 0) + spent
        return {"steps": steps, **notes}

    @property
    def runners_up(self):
        """The next best results, if any were asked for."""
        return self.others or ()

    def _copies(self):
        """`x` in the model's order, read-only."""
        return np.frombuffer(self.taken, np.int64 if self.counted else np.uint8)

    def _labels(self):
        """A sequence with the label of each group; None without groups."""
        if self.groups is None or self.labelling is not None:
            return self.labelling
        return range(len(self.groups) // sizeof(Group))

    def _positions(self):
        """For each group the position of the option taken, or -1; None unless each has one pick."""
        if self.groups is None:
            return None
        begins, _, _, most = np.frombuffer(self.groups, np.int64).reshape(-1, 4).T
        if most.max(initial=0) > 1:
            return None
        positions = np.full(len(begins), -1, np.int64)
        taken = self._copies().nonzero()[0]
        owners = begins.searchsorted(taken, "right") - 1
        positions[owners] = taken - begins[owners]
        return positions

    def __reduce__(self):
        return restore, (
            type(self), self.taken, self.counted, self._value, self._weight, self._bound, self.gap,
            self.status, self.groups, self.order, self.notes, self.work, self.labelling,
            self.others,
        )


def restore(
    type kind, bytes taken, bint counted, value, weight, bound, double gap, status,
    bytes groups=None, order=None, dict notes=None, list work=None, labels=None, tuple others=None,
):
    """A result of this kind from its fields. `taken` has an int64 or else a byte for each item."""
    cdef Result result = Result.__new__(kind)
    result.taken, result.counted, result.groups, result.order = taken, counted, groups, order
    result._value, result._weight, result._bound, result.gap = value, weight, bound, gap
    result.ending, result.notes = <JobStatus><int>STATUSES.index(status), notes
    if work is not None:
        result.work = work
    result.labelling, result.others = labels, others
    return result


def make_result(
    type kind, Model model not None, x, value, weight, bound, double gap, status,
    dict stats=None, tuple runners_up=(),
):
    """The result that takes so many copies of each of the model's items."""
    counted = model.statement.counts != NULL
    return restore(
        kind, x.astype(np.int64 if counted else np.uint8).tobytes(), counted, value, weight, bound,
        gap, status, model.group_buffer, model.order, stats, None, model.labels, runners_up,
    )


cdef inline object number_in(const ColumnView* column, Total total):
    return <object>total.whole if column.form == INTEGERS else <object>total.real


cdef int note_resolution(
    Result result, name, const ColumnView* column, const Placed* placed
) except -1:
    if placed.inexact != NULL:
        result.notes = result.notes or {}
        result.notes[name] = total_from_units(column, placed, 1, 0).real
    return 0


cdef Result result_of(type kind, const Job* job, Model model, bytes taken, dict notes):
    """The result of a job that has no fault."""
    cdef Result result = Result.__new__(kind)
    result.taken, result.counted = taken, job.statement.counts != NULL
    result.groups, result.order, result.labelling = model.group_buffer, model.order, model.labels
    result._value = number_in(&job.statement.values, job.outcome.value)
    result._weight = number_in(&job.statement.weights, job.outcome.weight)
    result._bound = number_in(&job.statement.values, job.outcome.bound)
    result.gap, result.ending = job.outcome.gap, job.outcome.status
    memcpy(result.work, job.plan.work, sizeof(result.work))
    if notes and "stats" in notes:
        result.notes = {"scheme_stats": notes["stats"]}
    if notes and "steps" in notes:
        result.notes = {"steps": notes["steps"], **(result.notes or {})}
    note_resolution(result, "profit_resolution", &job.statement.values, &job.values)
    note_resolution(result, "weight_resolution", &job.statement.weights, &job.weights)
    # Only labels can make it part of a cycle, and in a batch collections hold up every thread.
    if model.labels is None and PyObject_GC_IsTracked(<PyObject*>result):
        PyObject_GC_UnTrack(<void*>result)
    return result
