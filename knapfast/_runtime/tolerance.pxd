"""How far a bound may be above a value, for objectives of either sign."""

from knapfast._runtime.arithmetic cimport i64, scale_down


cdef inline i64 eps_units(double eps) noexcept nogil:
    """An eps in [0, 1) in units of 2**-62, rounded down."""
    return <i64>(eps * 4611686018427387904.0)


cdef inline i64 allowed_gap(i64 units, i64 value) noexcept nogil:
    """The greatest bound - value that is within eps * max(|bound|, |value|), at most 2**62.

    `units` is from `eps_units`. The sum of the value and this gap rises with the value.
    """
    cdef i64 one = (<i64>1) << 62
    if units == 0:
        return 0
    if value < 0:
        return scale_down(-value, units, one)
    return min(scale_down(value, units, one - units), one)
