"""A price on each unit that an item counts for: see cut.pyx."""

from knapfast._runtime.arithmetic cimport i64

cdef struct Toll:
    double density  # units for each unit of weight; at most 1/2, or 0 for one unit an item
    int shift  # the rate and all tolled profits are in 2**-shift of a profit
    i64 rate
    i64 credit  # the break solution's tolled gain


cdef inline Toll no_toll() noexcept nogil:
    return Toll(0, 0, 0, 0)


cdef inline i64 units_of(double density, i64 weight) noexcept nogil:
    """Any whole number would be valid here, so rounding errors do no harm."""
    return <i64>(density * weight + 0.5) if density else 1


cdef inline i64 tolled(Toll toll, i64 profit, i64 units) noexcept nogil:
    return (profit << toll.shift) - toll.rate * units
