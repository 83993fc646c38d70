from libc.stdint cimport uint32_t

from knapfast._runtime.arithmetic cimport Item, i64, u8
from knapfast._runtime.run cimport Run

cdef enum:
    GROUP = 8  # entries for each byte of choices; a group counts as one operation
    FEW_COPIES = 32  # up to here, adding a class's items one by one beats the search

cdef struct Class:  # items of one nominal profit, lightest first
    i64 begin
    i64 count
    i64 pitch
    i64 multiple  # their nominal profit, in pitches
    i64 cap  # the greatest nominal profit of interest once they are in the table

cdef struct Table:
    Run* run
    const Item* items
    i64 capacity
    i64 pitch
    i64 length  # of the entries that fit
    i64* weights  # with zeros before it, as many as the greatest multiple
    i64* spare  # as long as the table can get

cdef int open_entries(Table* table, const Class* classes, i64 count) noexcept nogil
cdef int copy_weights(Run* run, i64* target, const i64* source, i64 count) noexcept nogil
cdef int add_class(Table* table, Class added, u8* choices) noexcept nogil


cdef inline i64 groups_of(Class added) noexcept nogil:
    """The most groups of entries that the table has when this class is added."""
    return added.cap // added.pitch // GROUP + 1


cdef inline i64 choice_bytes(Class added) noexcept nogil:
    """The size of a class's choices: for few items a bit each for every entry, otherwise a count.

    It is a multiple of a count's size, so that every class's choices are aligned.
    """
    return (groups_of(added) * min(added.count, <i64>FEW_COPIES) + 3) // 4 * 4


cdef inline bint took(Class added, const u8* choices, i64 copy, i64 entry) noexcept nogil:
    """For a class of few items: whether the entry got lighter by taking this one."""
    return choices[copy * groups_of(added) + entry // GROUP] >> (entry % GROUP) & 1


cdef inline i64 copies_taken(const u8* choices, i64 entry) noexcept nogil:
    """For a class of many items: how many of them the entry took."""
    return (<const uint32_t*>choices)[entry]
