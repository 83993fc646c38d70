from knapfast._runtime.arithmetic cimport i64

cdef struct Options:
    double eps
    bint scheme_only
    double time_limit
    i64 memory_limit  # negative for the default

cdef int read_options(eps, method, time_limit, memory_limit, progress, Options* options) except -1
