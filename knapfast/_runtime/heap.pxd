"""A heap of items, heaviest first."""

from knapfast._runtime.arithmetic cimport Item, i64

cdef struct Heap:
    Item* items
    i64 count


cdef inline void push(Heap* heap, Item item) noexcept nogil:
    cdef i64 hole = heap.count
    while hole and heap.items[(hole - 1) // 2].weight < item.weight:
        heap.items[hole] = heap.items[(hole - 1) // 2]
        hole = (hole - 1) // 2
    heap.items[hole] = item
    heap.count += 1


cdef inline Item pop(Heap* heap) noexcept nogil:
    cdef Item top = heap.items[0], last = heap.items[heap.count - 1]
    cdef i64 hole = 0, child = 1
    heap.count -= 1
    while child < heap.count:
        child += heap.items[child + 1].weight > heap.items[child].weight
        if heap.items[child].weight <= last.weight:
            break
        heap.items[hole] = heap.items[child]
        hole, child = child, 2 * child + 1
    heap.items[hole] = last
    return top
