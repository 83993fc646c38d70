"""The break solution of a problem with copies, by selection.

It takes no memory and heeds no limit, so there is a greedy set however a solve ends. The array
for the answer holds the items' indices meanwhile: the later ones first, the loaded ones last.
"""

from knapfast._runtime.arithmetic cimport scale_down
from knapfast._runtime.problem cimport item_at
from knapfast._search.selection cimport comes_before

cdef enum:
    FEW = 6
    SAMPLE = 24
    SAMPLED_FROM = 200

cdef i64 LIMIT = (<i64>1) << 62

# The part of the indices that holds the pivot's, and the capacity that those after it leave.
cdef struct Span:
    i64 begin
    i64 end
    i64 room


cdef inline i64 whole_weight(const Problem* problem, i64 index) noexcept nogil:
    return problem.weights[index] * problem.copies[index]


cdef inline Item median(Item a, Item b, Item c) noexcept nogil:
    if comes_before(b, a):
        a, b = b, a
    if comes_before(b, c):
        return b
    return a if comes_before(c, a) else c


cdef Item choose_middle(const Problem* problem, const i64* order, Span span) noexcept nogil:
    """An item that a sample puts a little to the middle of the pivot, so most items drop out."""
    cdef Item sample[SAMPLE]
    cdef Item item
    cdef i64 j, k, step = (span.end - span.begin) // SAMPLE
    if span.end - span.begin < SAMPLED_FROM:
        return median(
            item_at(problem, order[span.begin]),
            item_at(problem, order[(span.begin + span.end) // 2]),
            item_at(problem, order[span.end - 1]),
        )
    for k in range(SAMPLE):
        item, j = item_at(problem, order[span.begin + k * step + step // 2]), k
        while j and comes_before(item, sample[j - 1]):
            sample[j] = sample[j - 1]
            j -= 1
        sample[j] = item
    cdef i64 left = span.room // step
    k = 0
    while k < SAMPLE - 1 and whole_weight(problem, sample[k].index) <= left:
        left -= whole_weight(problem, sample[k].index)
        k += 1
    return sample[k + 2 if k < SAMPLE // 2 else k - 2]


cdef void narrow(const Problem* problem, i64* order, Span* span) noexcept nogil:
    """One round of quickselect."""
    cdef i64 i, index, weight = 0, later = span.begin
    cdef bint is_later
    cdef Item middle = choose_middle(problem, order, span[0])
    cdef Problem own = problem[0]  # which the compiler knows that `order` does not overwrite
    for i in range(span.begin, span.end):
        index = order[i]
        order[i] = order[later]
        order[later] = index
        is_later = comes_before(middle, item_at(&own, index))
        later += is_later
        weight = min(weight + (whole_weight(&own, index) & (<i64>is_later - 1)), LIMIT)
    if weight <= span.room:
        span.end, span.room = later, span.room - weight
    else:
        span.begin = later


cdef void sift(const Problem* problem, i64* heap, i64 count, i64 parent) noexcept nogil:
    cdef i64 child = 2 * parent + 1
    while child < count:
        child += child + 1 < count and comes_before(
            item_at(problem, heap[child + 1]), item_at(problem, heap[child])
        )
        if comes_before(item_at(problem, heap[parent]), item_at(problem, heap[child])):
            return
        heap[parent], heap[child] = heap[child], heap[parent]
        parent, child = child, 2 * child + 1


cdef void select_pivot(const Problem* problem, i64* order, Span* span) noexcept nogil:
    """Narrow the span until the pivot is its last index, or it is empty as all copies fit.

    A heap takes over when few are left, or when quickselect has had too poor a run.
    """
    cdef i64 k, allowance = 8 * span.end
    while span.end - span.begin > FEW and allowance > 0:
        allowance -= span.end - span.begin
        narrow(problem, order, span)
    cdef i64* heap = order + span.begin
    cdef i64 count = span.end - span.begin
    for k in range(count // 2 - 1, -1, -1):
        sift(problem, heap, count, k)
    for k in range(count - 1, -1, -1):
        heap[0], heap[k] = heap[k], heap[0]
        if whole_weight(problem, heap[k]) > span.room:
            return
        span.end, span.room = span.end - 1, span.room - whole_weight(problem, heap[k])
        sift(problem, heap, k, 0)


cdef i64 fill_profit(const Problem* problem, const i64* order, i64 count, i64 room) noexcept nogil:
    """The profit of the later copies that still fit, tried roughly in order of efficiency."""
    cdef i64 k, times, profit = 0
    cdef Item item
    for k in range(count - 1, -1, -1):
        item = item_at(problem, order[k])
        if item.weight <= room:
            times = min(problem.copies[item.index], room // item.weight)
            room -= times * item.weight
            profit += times * item.profit  # less than one copy of the pivot has, in all
    return profit


cdef Load load_greedily(const Problem* problem, i64* x) noexcept nogil:
    """Set x to the copies that fit in order of efficiency, up to the first that does not."""
    cdef Load load = Load(Item(1, 0, problem.count), 0, 0, 0, 0)
    cdef Span span = Span(0, 0, problem.capacity)
    cdef i64 i, part = 0
    for i in range(problem.count):
        if problem.copies[i] and problem.weights[i]:
            x[span.end] = i
            span.end += 1
            load.heaviest = max(load.heaviest, problem.weights[i])
    select_pivot(problem, x, &span)
    load.room = span.room
    if span.end:
        load.pivot = item_at(problem, x[span.end - 1])
        part, load.room = span.room // load.pivot.weight, span.room % load.pivot.weight
        load.fill = fill_profit(problem, x, span.end - 1, load.room)
    for i in range(problem.count):
        x[i] = problem.copies[i] & -<i64>comes_before(item_at(problem, i), load.pivot)
        if i == load.pivot.index:
            x[i] = part
        load.profit += min(scale_down(problem.profits[i], x[i], 1), LIMIT - load.profit)
    return load
