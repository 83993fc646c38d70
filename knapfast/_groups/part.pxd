"""Builds a problem with groups, option by option. Whoever took a mark frees it."""

from libc.string cimport memset

from knapfast._runtime.arithmetic cimport Item, i64, u8
from knapfast._runtime.problem cimport Group, Problem
from knapfast._runtime.run cimport Run, allocate, reserve, tick

cdef struct Part:
    Item* options
    i64 count
    i64 room
    Group* groups
    i64 group_count
    i64 group_room
    Problem problem  # these two once it is posed
    u8* taken


cdef inline void open_part(Part* part) noexcept nogil:
    memset(part, 0, sizeof(Part))


cdef inline int add_option(Run* run, Part* part, Item option) noexcept nogil:
    if part.count == part.room:
        if reserve(run, <void**>&part.options, &part.room, part.count + 32, sizeof(Item)) < 0:
            return -1
    part.options[part.count] = option
    part.count += 1
    return tick(run, 1)


cdef inline int close_group(Run* run, Part* part, i64 picks) noexcept nogil:
    """Make a group of the options added since the last."""
    cdef i64 count = part.group_count, begin = part.groups[count - 1].end if count else 0
    if count == part.group_room:
        if reserve(run, <void**>&part.groups, &part.group_room, count + 8, sizeof(Group)) < 0:
            return -1
    part.groups[count] = Group(begin, part.count, picks, picks)
    part.group_count += 1
    return 0


cdef inline int pose_part(Run* run, Part* part, i64 capacity, i64 offset) noexcept nogil:
    cdef i64 k, count = part.count
    cdef i64* numbers = <i64*>allocate(run, count, 2 * sizeof(i64) + 1)
    if numbers == NULL:
        return -1
    for k in range(count):
        numbers[k], numbers[count + k] = part.options[k].profit, part.options[k].weight
    part.problem = Problem(
        numbers, numbers + count, count, capacity, offset, NULL, part.groups, part.group_count, NULL
    )
    part.taken = <u8*>(numbers + 2 * count)
    return tick(run, count)
