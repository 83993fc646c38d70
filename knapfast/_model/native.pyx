"""The one compiled path from the caller's arguments to a result.

    arguments -> Model -> scaling -> Problem -> the engines -> certifying -> Result

job.pxd has the plain data that passes along it, and `run_job` in driver/running.pxi is the way.
"""

cimport cython
from cpython.buffer cimport PyBUF_STRIDES, PyBuffer_Release, PyObject_GetBuffer
from cpython.bytes cimport PyBytes_AsString, PyBytes_FromStringAndSize
from cpython.exc cimport PyErr_CheckSignals
from cpython.float cimport PyFloat_AsDouble, PyFloat_Check
from cpython.long cimport PyLong_AsLongLongAndOverflow, PyLong_Check
from cpython.mem cimport PyMem_Free, PyMem_Malloc
from cpython.ref cimport PyObject
from libc.float cimport DBL_MAX, DBL_MIN, FLT_MAX
from libc.math cimport INFINITY, copysign, fabs, floor, fma, frexp, ldexp, nextafter
from libc.string cimport memcpy, memset

cimport knapfast._runtime.problem as engine
cimport knapfast._runtime.native as halts
from knapfast._model.job cimport (
    APPROXIMATE, CHOOSE, COVER, CUT_SHORT, ENDLESS, FLOATS, INFEASIBLE, INTEGERS, MEMORY_LIMIT,
    NEGATIVE_WEIGHT, NO_FAULT, OBJECTS, OPTIMAL, PACK, STOPPED, TIME_LIMIT, TOO_MANY_COPIES,
    VALUES_OVERFLOW, VALUES_TOO_LARGE, WEIGHTS_OVERFLOW, WEIGHTS_TOO_LARGE, Amount, ColumnView,
    JobStatus, Fault, FloatGrid, JobOutcome, JobProof, ModelKind, Placed, Rounded, Statement,
    copies_in, refuse, required_of, set_copies, set_width, sign_of, unit_at,
)
from knapfast._runtime.arithmetic cimport INT64_MAX, i64, scale_down, scale_up, u8, u64
from knapfast._runtime.arrays cimport data_of, int64_data
from knapfast._runtime.native cimport STRIDE, Limits, allocate, tick
from knapfast._runtime.loan cimport lend, take_back
from knapfast._runtime.problem cimport Group, Problem, plain_problem
from knapfast._runtime.tolerance cimport allowed_gap, eps_units
from knapfast._search.plan cimport SCHEME, STEPS, Plan, usual_plan
from knapfast._search.solver cimport solve_problem

import numpy as np

cdef i64 LIMIT = (<i64>1) << 62  # of the engines' totals
cdef object INT64 = np.dtype(np.int64)
cdef object FLOAT64 = np.dtype(np.float64)

# What floats mean, and checks of the arguments. Floats come first, as the Python modules that the
# other files import need them.
include "input/floats.pxi"
include "input/labels.pxi"
include "input/models.pxi"
include "input/options.pxi"

# Floats as whole units, any column as whole units, the choice of unit, and the integer problem.
include "scaling/grids.pxi"
include "scaling/placing.pxi"
include "scaling/scaling.pxi"
include "scaling/posing.pxi"

# A set's totals; proofs that it truly fits and is truly best; exact arithmetic for what is left.
include "certify/totals.pxi"
include "certify/proving.pxi"
include "certify/corners.pxi"
include "certify/fixing.pxi"
include "certify/settling.pxi"

# The result; every call of the engines; one job; one call from Python; a batch; chosen steps.
include "results/result.pxi"
include "driver/searching.pxi"
include "driver/running.pxi"
include "driver/call.pxi"
include "driver/chunks.pxi"
include "driver/integers.pxi"
