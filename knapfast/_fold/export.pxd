from knapfast._runtime.arithmetic cimport i64
from knapfast._runtime.limits cimport Limits
from knapfast._fold.steps cimport Steps
from knapfast._fold.tracing cimport Tracing


cdef object gather(Limits limits, const i64* first, i64 count, size_t width)
cdef object export_front(Limits limits, const Steps* steps, const Tracing* tracing, object order)
