"""What every engine runs on. This file is its table of contents."""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport INFINITY
from libc.stdint cimport UINT32_MAX
from libc.stdlib cimport free, malloc, realloc
from libc.string cimport memcpy, memset

from knapfast._runtime.arithmetic cimport INT64_MAX, more_efficient
from knapfast._runtime.arrays cimport int64_data

include "run.pxi"
include "limits.pxi"
include "sorting.pxi"
include "trail.pxi"
