"""The scaling of floats, for callers without the GIL."""

from knapfast._runtime.arithmetic cimport i64

cdef struct Column:
    # An entry is in use if it is in (0, ceiling] and its gate, if any, is at most `gate_limit`.
    const double* values
    Py_ssize_t size
    double ceiling
    const i64* gate
    i64 gate_limit
    const i64* copies  # NULL for one of each

cdef struct Grid:
    # A value v becomes v * 10**places * 2**shift, rounded in one direction.
    int places
    int shift
    int digits  # floats that are decimals of this many digits mean those decimals
    bint has_decimals
    bint upward
    bint rounded

cdef bint scale_column(
    const Column* column, i64 unused, bint upward, Grid* grid, i64* integers
) noexcept nogil
cdef i64 whole_units(double value, Grid grid) noexcept nogil
cdef tuple scale_fields(const Grid* grid)
cdef double sum_of(
    const double* floats, const void* copies, bint marked, Py_ssize_t size
) noexcept nogil
