"""Turns points in any order into a staircase with the lightest point of each profit cell.

If there are few cells, each has a slot in an array. If there are many, as for an exact front, the
array's wider slots reject most dominated points and the rest are sorted.
"""

from knapfast._runtime.arithmetic cimport INT64_MAX
from knapfast._runtime.run cimport allocate, release, tick
from knapfast._runtime.sorting cimport Keyed, order_by_weight
from knapfast.geometry._staircase cimport copy_points, make_room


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
    sieve.spill = Steps(NULL, 0, 0)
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
    cdef Steps* spill = &sieve.spill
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


cdef int drain(Run* run, Sieve* sieve, Steps* out) noexcept nogil:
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
