"""A heap with the lowest entry first, which keeps the k highest of a stream."""

from knapfast._runtime.arithmetic cimport Wide, i64, wide_less

cdef struct Ranked:
    Wide height
    i64 index


cdef inline void replace_lowest(Ranked* heap, i64 size, Ranked entry) noexcept nogil:
    cdef i64 hole = 0, child = 1
    while child < size:
        child += child + 1 < size and wide_less(heap[child + 1].height, heap[child].height)
        if not wide_less(heap[child].height, entry.height):
            break
        heap[hole] = heap[child]
        hole, child = child, 2 * child + 1
    heap[hole] = entry


cdef inline bint offer(Ranked* heap, i64 seen, i64 size, Ranked entry) noexcept nogil:
    """Offer an entry after `seen` others to a heap of up to `size`; whether it goes in."""
    cdef i64 hole = seen
    if seen >= size:
        if not wide_less(heap[0].height, entry.height):
            return False
        replace_lowest(heap, size, entry)
        return True
    while hole and wide_less(entry.height, heap[(hole - 1) // 2].height):
        heap[hole] = heap[(hole - 1) // 2]
        hole = (hole - 1) // 2
    heap[hole] = entry
    return True


cdef inline Ranked ranked(Wide height, i64 index) noexcept nogil:
    cdef Ranked entry
    entry.height, entry.index = height, index
    return entry
