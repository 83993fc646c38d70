"""Narrows very many items to a window that holds the break item, without copying the rest.

A sample predicts the window (after Floyd and Rivest, 1975) and one exact pass checks it. Items
are ordered by efficiency and then by index, so equal efficiencies do not widen the window.
"""

from libc.math cimport sqrt

from knapfast._runtime.run cimport STRIDE, allocate, reserve, tick
from knapfast._runtime.sorting cimport sort_by_efficiency
from knapfast._search.selection cimport comes_before

cdef enum:
    LARGEST_SAMPLE = 16384
    LEAST_STEP = 64
    DEVIATIONS = 4  # of the sample's weight, on each side of the predicted break


cdef inline bint is_usable(Item item, i64 capacity) noexcept nogil:
    return (item.profit > 0) & (item.weight > 0) & (item.weight <= capacity)


cdef int predict(Run* run, Problem problem, Item* first, Item* end) noexcept nogil:
    """Set the items at which the window begins and ends, where it does not reach the ends."""
    cdef i64 step = max(<i64>LEAST_STEP, problem.count // LARGEST_SAMPLE) | 1
    cdef i64 k, index, count = 0
    cdef Item* sample = <Item*>allocate(run, problem.count // step, sizeof(Item))
    cdef double weight = 0, squares = 0, capacity = <double>problem.capacity / step
    if sample == NULL:
        return -1
    for k in range(problem.count // step):
        index = k * step
        sample[count] = Item(problem.weights[index], problem.profits[index], index)
        count += is_usable(sample[count], problem.capacity)
    if sort_by_efficiency(run, sample, count) < 0:
        return -1
    for k in range(count):
        if weight - DEVIATIONS * sqrt(squares) > capacity:
            end[0] = sample[k]
            break
        weight += sample[k].weight
        squares += <double>sample[k].weight * sample[k].weight
        if k >= DEVIATIONS * DEVIATIONS and weight + DEVIATIONS * sqrt(squares) < capacity:
            first[0] = sample[k]
    return 0


cdef int screen(Run* run, Problem problem, u8* taken, Window* window) noexcept nogil:
    """Mark the usable items before the window as taken, and copy those in it.

    Returns 1 if the break is not in the window.
    """
    cdef Item item, first = Item(0, 1, 0), end = Item(1, 0, 0)
    cdef i64 i, room = 0, profit = 0, left = problem.capacity, inside = 0
    cdef bint usable, sure
    window[0] = Window(NULL, 0, 0, 0)
    if predict(run, problem, &first, &end) < 0:
        return -1
    for i in range(problem.count):
        item = Item(problem.weights[i], problem.profits[i], i)
        usable = is_usable(item, problem.capacity)
        sure = usable & comes_before(item, first)
        taken[i] |= sure
        profit += item.profit & -<i64>sure
        left -= item.weight & -<i64>sure
        if <int>(usable & comes_before(item, end)) > <int>sure:
            if reserve(run, <void**>&window.items, &room, window.count + 1, sizeof(Item)) < 0:
                return -1
            window.items[window.count] = item
            window.count += 1
            inside = min(inside + item.weight, problem.capacity + 1)
        if left < 0:
            return 1
        if i % STRIDE == STRIDE - 1 and tick(run, STRIDE) < 0:
            return -1
    window.capacity, window.profit = left, profit
    return inside <= left
