"""Passes over the caller's own arrays that mark items in words of 64 bits, and copy none.

Items are ordered by efficiency and then by index, so equal efficiencies do not hold up a selection.
"""

from knapfast._runtime.arithmetic cimport Item, Wide, i64, u64
from knapfast._runtime.problem cimport Problem
from knapfast._runtime.run cimport Run

# The profitable items that fit and come before some place in the order.
cdef struct Prefix:
    u64* marks
    i64 weight  # it stops at 2**62
    i64 profit

cdef struct Marker:
    Run* run
    Problem problem
    i64 words
    int kernel  # that may take these items, or -1

cdef int open_marker(Marker* marker, int kernel, Prefix* none, Prefix* every) noexcept nogil
cdef int mark_prefixes(
    const Marker* marker, const Item* edges, const Prefix* low, const Prefix* high, Prefix* out
) noexcept nogil
cdef int mark_near(
    const Marker* marker, Item slope, Wide most, const u64* among, u64* out
) noexcept nogil
