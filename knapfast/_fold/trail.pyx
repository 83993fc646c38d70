"""Which items each anchor holds: see trail.pxd."""

from libc.stdint cimport UINT32_MAX

from knapfast._runtime.run cimport MEMORY_LIMIT, allocate, halt, release, reserve, tick
from knapfast._fold.envelope cimport STRIDE, pace


cdef int clear(Run* run, Trail* trail) noexcept nogil:
    """Forget all moves. A new trail is all zeros."""
    if reserve(run, <void**>&trail.nodes, &trail.node_room, 1, sizeof(Node)) < 0:
        return -1
    trail.nodes[0] = Node(0, 0, 0)
    trail.move_count, trail.node_count, trail.survivors, trail.pinned = 0, 1, 1, 1
    return 0


cdef int record(Run* run, Trail* trail, Envelope* envelope, Item move) noexcept nogil:
    """Note the move that was just made with `next_bit`."""
    if reserve(run, <void**>&trail.moves, &trail.move_room, trail.move_count + 1, sizeof(Item)) < 0:
        return -1
    trail.moves[trail.move_count] = move
    trail.move_count += 1
    if trail.move_count % PAGE != 0:
        return 0
    if close_page(run, trail, envelope) < 0:
        return -1
    if trail.node_count > 2 * trail.survivors + 4 * envelope.size + STRIDE:
        return collect(run, trail, envelope)
    return 0


cdef int close_page(Run* run, Trail* trail, Envelope* envelope) noexcept nogil:
    """Turn the low half of every tag into a node. Only a full page may be followed by moves."""
    cdef i64 k, most = trail.node_count + envelope.size
    cdef uint32_t page = <uint32_t>((trail.move_count - 1) // PAGE)
    cdef u64 tag
    if most > <i64>UINT32_MAX:
        return halt(run, MEMORY_LIMIT)
    if reserve(run, <void**>&trail.nodes, &trail.node_room, most, sizeof(Node)) < 0:
        return -1
    for k in range(envelope.size):
        tag = envelope.pieces[k].tag
        if <uint32_t>tag != 0:
            trail.nodes[trail.node_count] = Node(<uint32_t>node_of(tag), page, <uint32_t>tag)
            envelope.pieces[k].tag = <u64>trail.node_count << PAGE
            trail.node_count += 1
        if pace(run, k) < 0:
            return -1
    return 0


cdef int mark_live(Run* run, Trail* trail, Envelope* envelope, uint32_t* live) noexcept nogil:
    cdef i64 k
    for k in range(trail.node_count):
        live[k] = k < trail.pinned
        if pace(run, k) < 0:
            return -1
    for k in range(envelope.size):
        live[node_of(envelope.pieces[k].tag)] = 1
        if pace(run, k) < 0:
            return -1
    for k in range(trail.node_count - 1, 0, -1):
        live[trail.nodes[k].parent] |= live[k]
        if pace(run, k) < 0:
            return -1
    return 0


cdef int collect(Run* run, Trail* trail, Envelope* envelope) noexcept nogil:
    """Drop the nodes that no anchor leads to. The page must be closed."""
    cdef uint32_t* renamed = <uint32_t*>allocate(run, trail.node_count, sizeof(uint32_t))
    cdef i64 k, kept = 1
    if renamed == NULL or mark_live(run, trail, envelope, renamed) < 0:
        return -1
    renamed[0] = 0
    for k in range(1, trail.node_count):
        if renamed[k]:
            trail.nodes[kept] = trail.nodes[k]
            trail.nodes[kept].parent = renamed[trail.nodes[k].parent]
            renamed[k] = <uint32_t>kept
            kept += 1
        if pace(run, k) < 0:
            return -1
    for k in range(envelope.size):
        envelope.pieces[k].tag = <u64>renamed[node_of(envelope.pieces[k].tag)] << PAGE
        if pace(run, k) < 0:
            return -1
    trail.node_count = trail.survivors = kept
    release(run, renamed)
    return 0


cdef void mark_moves(const Trail* trail, u64 tag, i64 page, u8* marks) noexcept nogil:
    """Set marks[move.index] for each move of a tag that was current on this page."""
    cdef Node node = Node(<uint32_t>node_of(tag), <uint32_t>page, <uint32_t>tag)
    cdef int bit
    while True:
        for bit in range(PAGE):
            if node.taken >> bit & 1:
                marks[trail.moves[<i64>node.page * PAGE + bit].index] = 1
        if node.parent == 0:
            return
        node = trail.nodes[node.parent]


cdef i64* sum_by_node(Run* run, const Trail* trail, const i64* by_move) noexcept nogil:
    """A new array of each node's total of a number per move, or NULL on a halt."""
    cdef i64* sums = <i64*>allocate(run, trail.node_count, sizeof(i64))
    cdef i64 k, bit, first
    if sums == NULL:
        return NULL
    sums[0] = 0
    for k in range(1, trail.node_count):
        sums[k], first = sums[trail.nodes[k].parent], <i64>trail.nodes[k].page * PAGE
        for bit in range(min(<i64>PAGE, trail.move_count - first)):
            sums[k] += by_move[first + bit] * (trail.nodes[k].taken >> bit & 1)
        if tick(run, 4) < 0:
            return NULL
    return sums
