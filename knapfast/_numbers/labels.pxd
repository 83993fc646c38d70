from knapfast._runtime.arithmetic cimport i64

cpdef bytes equal_groups(i64 count, i64 size, i64 picks)
