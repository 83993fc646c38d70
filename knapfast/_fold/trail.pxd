"""Which items each anchor holds.

A *move* is an item that changed U. Moves are numbered as they come, 32 to a page. The low half
of a tag marks the moves of the current page that the anchor took; the high half is a node, which
records those of an earlier page and points to the node before it. Node 0 is the empty set.
"""

from libc.stdint cimport uint32_t

from knapfast._runtime.arithmetic cimport Item, i64, u8, u64
from knapfast._runtime.run cimport Run
from knapfast._fold.envelope cimport Envelope

cdef enum:
    PAGE = 32

cdef struct Node:
    uint32_t parent  # always an earlier node
    uint32_t page
    uint32_t taken

cdef struct Trail:
    Item* moves
    i64 move_count
    i64 move_room
    Node* nodes
    i64 node_count
    i64 node_room
    i64 survivors  # of the last collection
    i64 pinned  # nodes before this one keep their numbers: copies of tags refer to them

cdef int clear(Run* run, Trail* trail) noexcept nogil
cdef int record(Run* run, Trail* trail, Envelope* envelope, Item move) noexcept nogil
cdef int close_page(Run* run, Trail* trail, Envelope* envelope) noexcept nogil
cdef int collect(Run* run, Trail* trail, Envelope* envelope) noexcept nogil
cdef void mark_moves(const Trail* trail, u64 tag, i64 page, u8* marks) noexcept nogil
cdef i64* sum_by_node(Run* run, const Trail* trail, const i64* by_move) noexcept nogil


cdef inline u64 next_bit(const Trail* trail) noexcept nogil:
    """What marks the next move in a tag."""
    return (<u64>1) << (trail.move_count % PAGE)


cdef inline i64 node_of(u64 tag) noexcept nogil:
    return <i64>(tag >> PAGE)
