from knapfast._runtime.arithmetic cimport Item, i64
from knapfast._runtime.run cimport Run
from knapfast.geometry._point cimport Point

cdef struct Turn:  # the directions of the two edges at a vertex
    Point entry
    Point exit

cdef struct Outline:  # the real vertices of a monotone point set, in convex blocks
    Item* points
    Turn* turns
    i64 count
    i64* starts  # block k is the vertices from starts[k] up to starts[k + 1]
    i64 blocks
    i64 tallest_chord

cdef struct Pair:  # a vertex of each of two outlines
    i64 first
    i64 second

cdef int cut_blocks(Run* run, Outline* outline) noexcept nogil
cdef int draw_outline(
    Run* run, const Item* steps, i64 count, i64 delta, Outline* outline
) noexcept nogil
cdef i64 tangent_pairs(
    const Outline* first, i64 a, const Outline* second, i64 b, Pair* pairs
) noexcept nogil
