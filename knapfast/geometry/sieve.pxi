"""Turns points in any order into a staircase with the lightest point of each profit cell.

If there are few cells, each has a slot in an array. If there are many, as for an exact front, the
array's wider slots reject most dominated points and the rest are sorted.
"""

from knapfast._runtime.arithmetic cimport INT64_MAX, Item, i64
from knapfast._runtime.native cimport Keyed, Run, allocate, order_by_weight, release, tick

cdef struct Sieve:
    i64 floor  # the least profit, where the first cell and the first slot begin
    int cell_bits  # a cell is 2**cell_bits profits wide
    int slot_bits
    Item* slots  # the lightest point seen in each slot, or in a higher one
    i64 slot_count
    StepList spill  # if slots are wider than cells: the points that no slot dominated


cdef int open_sieve(
    Run* run, Sieve* sieve, i64 floor, i64 ceiling, int cell_bits, i64 most_slots
) noexcept nogil:
    """Start an empty sieve. The caller unwinds the memory."""
    cdef i64 i
    sieve.floor, sieve.cell_bits, sieve.slot_bits = floor, cell_bits, cell_bits
    if (ceiling - floor) >> cell_bits >= most_slots:
        while (ceiling - floor) >> sieve.slot_bits > most_slots // 8:
            sieve.slot_bits += 1
    sieve.slot_count = ((ceiling - floor) >> sieve.slot_bits) + 1
    sieve.spill = StepList(NULL, 0, 0)
    sieve.slots = <Item*>allocate(run, sieve.slot_count + 1, sizeof(Item))
    if sieve.slots == NULL:
        return -1
    for i in range(sieve.slot_count + 1):
        sieve.slots[i] = Item(INT64_MAX, 0, 0)
        if tick(run, 1) < 0:
            return -1
    return 0


cdef int sort_spill(Run* run, Sieve* sieve) noexcept nogil:
    """Reduce the spill to a staircase with one point in a cell."""
    cdef StepList* spill = &sieve.spill
    cdef Keyed* order = <Keyed*>allocate(run, spill.count, sizeof(Keyed))
    cdef Item* kept = <Item*>allocate(run, spill.room, sizeof(Item))
    cdef i64 i, cell, last_cell = -1, count = 0
    cdef Item point
    if order == NULL or kept == NULL or order_by_weight(run, spill.points, spill.count, order) < 0:
        return -1
    for i in range(spill.count):
        point = spill.points[order[i].index]
        cell = (point.profit - sieve.floor) >> sieve.cell_bits
        if count > 0 and point.weight == kept[count - 1].weight:
            if point.profit > kept[count - 1].profit:
                kept[count - 1], last_cell = point, cell
        elif cell > last_cell:
            kept[count], last_cell = point, cell
            count += 1
        if tick(run, 3) < 0:
            return -1
    release(run, order)
    release(run, spill.points)
    spill.points, spill.count = kept, count
    return 0


cdef int clear_spill(Run* run, Sieve* sieve, i64 more) noexcept nogil:
    """Drop the spill's dominated points, and leave room that pays for the next such pass."""
    cdef i64 i
    if sieve.spill.count > 0 and sort_spill(run, sieve) < 0:
        return -1
    for i in range(sieve.slot_count - 1, -1, -1):
        if sieve.slots[i + 1].weight < sieve.slots[i].weight:
            sieve.slots[i] = sieve.slots[i + 1]
        if tick(run, 1) < 0:
            return -1
    return make_room(run, &sieve.spill, more + sieve.spill.count + 2 * sieve.slot_count)


cdef int drain(Run* run, Sieve* sieve, StepList* out) noexcept nogil:
    """Append the staircase to `out`."""
    cdef i64 i, first = sieve.slot_count, count
    cdef const Item* steps
    if is_dense(sieve):
        for i in range(sieve.slot_count - 1, -1, -1):
            if sieve.slots[i].weight < sieve.slots[first].weight:
                first -= 1
                sieve.slots[first] = sieve.slots[i]
            if tick(run, 1) < 0:
                return -1
        steps, count = sieve.slots + first, sieve.slot_count - first
    else:
        if sort_spill(run, sieve) < 0:
            return -1
        steps, count = sieve.spill.points, sieve.spill.count
    if make_room(run, out, count) < 0 or copy_points(run, out.points + out.count, steps, count) < 0:
        return -1
    out.count += count
    return 0


cdef inline bint is_dense(const Sieve* sieve) noexcept nogil:
    return sieve.slot_bits == sieve.cell_bits


cdef inline int expect(Run* run, Sieve* sieve, i64 count) noexcept nogil:
    """Let `count` points be offered."""
    if is_dense(sieve) or sieve.spill.count + count <= sieve.spill.room:
        return 0
    return clear_spill(run, sieve, count)


cdef inline void offer(Sieve* sieve, Item point) noexcept nogil:
    """Add a point whose profit is between the floor and the ceiling."""
    cdef Item* slot = sieve.slots + ((point.profit - sieve.floor) >> sieve.slot_bits)
    if point.weight >= slot.weight and (is_dense(sieve) or point.profit <= slot.profit):
        if point.weight > slot.weight or point.profit <= slot.profit:
            return
    if not is_dense(sieve):
        if point.weight >= slot[1].weight:
            return
        sieve.spill.points[sieve.spill.count] = point
        sieve.spill.count += 1
    if point.weight <= slot.weight:
        slot[0] = point
