"""The steps of the default solver, and the switches by which tests and benchmarks steer them."""

from cpython.ref cimport PyObject

from knapfast._runtime.arithmetic cimport i64

cdef enum Step:
    GREEDY
    NEAR
    REDUCTION
    LATTICE
    DIFFERENCING
    DEPTH_FIRST
    BUNDLING  # these two are parts of the core search
    PAIRING
    CORE  # from here on, each can prove any gap by itself
    COUNTS
    CLASSES
    FOLD
    SCHEME
    STEPS

cdef struct Plan:
    double eps
    bint scheme_only
    unsigned skipped  # bit k: leave out Step k
    i64 budget  # for the steps before the scheme; negative for the usual one
    int kernel  # the number of the vector kernels; negative for the fastest
    PyObject* notes  # a dict for the scheme's "stats" and any "error" it raised, or NULL
    i64 work[<int>STEPS]  # filled in: one more than each step's work, 0 if it did not run
    double price  # filled in for groups: the profit per weight at the break; 0 if unknown


cdef inline Plan usual_plan(double eps) noexcept nogil:
    cdef Plan plan
    cdef int step
    plan.eps, plan.scheme_only, plan.notes = eps, False, NULL
    plan.skipped, plan.budget, plan.kernel, plan.price = 0, -1, -1, 0
    for step in range(<int>STEPS):
        plan.work[step] = 0
    return plan


cdef inline bint wants(const Plan* plan, Step step) noexcept nogil:
    return not plan.skipped >> <int>step & 1
