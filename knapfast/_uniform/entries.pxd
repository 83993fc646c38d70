from libc.stdint cimport uint32_t

from knapfast._runtime.arithmetic cimport Item, i64, u8
from knapfast._runtime.run cimport Run

cdef enum:
    OCTET = 8  # entries for each byte of choices; an octet counts as one operation
    FEW_ITEMS = 32  # up to here, adding a class's items one by one beats the search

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


cdef inline i64 octets_of(Class added) noexcept nogil:
    """The most octets of entries that the table has when this class is added."""
    return added.cap // added.pitch // OCTET + 1


cdef inline i64 choice_bytes(Class added) noexcept nogil:
    """The size of a class's choices: for few items a bit each for every entry, otherwise a count.

    It is a multiple of a count's size, so that every class's choices are aligned.
    """
    return (octets_of(added) * min(added.count, <i64>FEW_ITEMS) + 3) // 4 * 4


cdef inline bint took(Class added, const u8* choices, i64 item, i64 entry) noexcept nogil:
    """For a class of few items: whether the entry got lighter by taking this one."""
    return choices[item * octets_of(added) + entry // OCTET] >> (entry % OCTET) & 1


cdef inline i64 count_taken(const u8* choices, i64 entry) noexcept nogil:
    """For a class of many items: how many of them the entry took."""
    return (<const uint32_t*>choices)[entry]
