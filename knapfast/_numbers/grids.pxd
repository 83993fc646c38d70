"""Floats as whole units of a grid, and totals of units as floats."""

from knapfast._runtime.arithmetic cimport i64, u8
from knapfast._runtime.run cimport Run

cdef struct Grid:
    # A value v is v * 10**places * 2**shift units.
    int places
    int shift
    int digits  # floats that are decimals of this many digits mean those decimals
    bint has_decimals  # among the values in use, other than whole numbers

cdef struct Entries:
    const double* floats
    i64 size
    u8* flags  # before placing: whether each is in use. After: whether it lay between two units
    double reach  # about the largest magnitude of a total that matters
    int bits  # that the reach may take up

cdef struct Units:
    i64 floor
    bint inexact

cdef int place_floats(Run* run, Entries entries, int digits, Grid* grid, i64* units) noexcept nogil
cdef bint place_amount(double amount, const Grid* grid, Units* units) noexcept nogil
cdef double float_of(i64 total, const Grid* grid, int direction) noexcept nogil
