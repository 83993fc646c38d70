"""Remembers which moves made each state: see trail.pxd."""

from libc.stdint cimport uint32_t
from libc.string cimport memset

from knapfast._runtime.run cimport MEMORY_LIMIT, allocate, halt, release, reserve, tick
from knapfast._search.moves cimport draft_move
from knapfast._search.search cimport append

cdef enum:
    BLOCK = 32
    COLLECTED_FROM = 65536


cdef inline u64 renumbered(u64 tag, const uint32_t* numbers) noexcept nogil:
    return (<u64>numbers[tag >> BLOCK] << BLOCK) | <uint32_t>tag


cdef int collect(Run* run, Trail* trail, States* states) noexcept nogil:
    """Drop the nodes that no state descends from. A node's parent always comes before it."""
    cdef uint32_t* numbers = <uint32_t*>allocate(run, trail.count, sizeof(uint32_t))
    cdef i64 i, kept = 1
    if numbers == NULL:
        return -1
    memset(numbers, 0, trail.count * sizeof(uint32_t))
    for i in range(states.count):
        numbers[states.data[i].tag >> BLOCK] = 1
        if tick(run, 1) < 0:
            return -1
    for i in range(trail.count - 1, 0, -1):
        numbers[trail.nodes[i] >> BLOCK] |= numbers[i]
        if tick(run, 1) < 0:
            return -1
    numbers[0] = 0
    for i in range(1, trail.count):
        if numbers[i]:
            trail.nodes[kept] = renumbered(trail.nodes[i], numbers)
            numbers[i] = <uint32_t>kept
            kept += 1
        if tick(run, 1) < 0:
            return -1
    for i in range(states.count):
        states.data[i].tag = renumbered(states.data[i].tag, numbers)
        if tick(run, 1) < 0:
            return -1
    trail.count = trail.live = kept
    release(run, numbers)
    return 0


cdef int close_block(Run* run, Trail* trail, States* states) noexcept nogil:
    cdef i64 i
    if trail.count > COLLECTED_FROM + 3 * trail.live and collect(run, trail, states) < 0:
        return -1
    trail.count = max(trail.count, 1)
    if (trail.count + states.count) >> BLOCK:
        return halt(run, MEMORY_LIMIT)
    if reserve(run, <void**>&trail.nodes, &trail.room, trail.count + states.count, sizeof(u64)) < 0:
        return -1
    for i in range(states.count):
        trail.nodes[trail.count] = states.data[i].tag
        states.data[i].tag = <u64>trail.count << BLOCK
        trail.count += 1
        if tick(run, 1) < 0:
            return -1
    return 0


cdef int record_move(Run* run, Trail* trail, States* states, i64 index, u64* bit) noexcept nogil:
    """Note that this move is tried next, and give the bit for the states that take it."""
    cdef i64 position = trail.moves.count % BLOCK
    if position == 0 and trail.moves.count and close_block(run, trail, states) < 0:
        return -1
    bit[0] = (<u64>1) << position
    return append(run, &trail.moves, index)


cdef int draft_state(
    Search* search, const Trail* trail, const Moves* moves, u64 tag
) noexcept nogil:
    """Add the items that a state flips to the draft. An item listed twice is not flipped."""
    cdef i64 position, block = (trail.moves.count - 1) // BLOCK
    cdef uint32_t bits
    for position in range(moves.origin_flips.count):
        if append(search.run, &search.draft, moves.origin_flips.data[position]) < 0:
            return -1
    while True:
        bits, position = <uint32_t>tag, block * BLOCK
        while bits:
            if bits & 1 and draft_move(search, moves, trail.moves.data[position]) < 0:
                return -1
            bits, position = bits >> 1, position + 1
        if block == 0:
            return tick(search.run, search.draft.count + trail.moves.count // BLOCK)
        tag, block = trail.nodes[tag >> BLOCK], block - 1
