"""The paged record of moves, from which a search or a fold recovers the items of a set.

A *move* offers some choices, numbered from 1, of which a set takes one or none. An item is a move
with one choice. Each move gets a field of just enough bits on the current page of 32. The low half
of a set's *tag* holds its fields of that page. The high half is a node, which holds those of an
earlier page and points to the node before it. Node 0 is the empty set, and so is tag 0.

To make a move: get its `unit` from `open_move`, give `tag | c * unit` to the sets that take choice
c, and `record` it. A move that no set took need not be recorded.
"""

cdef enum:
    PAGE = 32

cdef struct Node:
    uint32_t parent  # always an earlier node
    uint32_t page
    uint32_t taken

cdef struct Field:
    i64 name  # of the first choice; the others have the names that follow
    int width

# The tags of all the sets that are alive, which may lie in arrays of structs.
cdef struct Tags:
    u64* first
    i64 count
    i64 stride  # in bytes
    const Tags* next  # another array, or NULL

# A new trail is all zeros.
cdef struct Trail:
    Field* fields  # at PAGE * page + the field's lowest bit
    i64 field_room
    i64 page
    int used  # bits of the current page
    Node* nodes
    i64 node_count
    i64 node_room
    i64 survivors  # of the last collection
    i64 pinned  # nodes before this one keep their numbers: copies of tags refer to them

cdef struct Reader:
    const Trail* trail
    Node rest  # `taken` holds the fields not yet read, from `bit` on
    int bit

cdef int turn_page(Run* run, Trail* trail, Tags tags) noexcept nogil
cdef int collect(Run* run, Trail* trail, Tags tags) noexcept nogil
cdef int make_room(Run* run, Trail* trail, Tags tags, i64 choices) noexcept nogil
cdef i64* sum_by_node(Run* run, const Trail* trail, const i64* by_name) noexcept nogil


cdef inline void clear(Trail* trail) noexcept nogil:
    """Forget all moves, but keep the memory."""
    trail.page = trail.used = trail.node_count = trail.survivors = trail.pinned = 0


cdef inline int width_of(i64 choices) noexcept nogil:
    cdef int width = 1
    while choices >> width:
        width += 1
    return width


cdef inline u64 open_move(Run* run, Trail* trail, Tags tags, i64 choices) noexcept nogil:
    """The unit of the next move's field, or 0 on a halt. This may rewrite every tag."""
    if trail.used + width_of(choices) > PAGE or trail.field_room == 0:
        if make_room(run, trail, tags, choices) < 0:
            return 0
    return (<u64>1) << trail.used


cdef inline void record(Trail* trail, i64 name, i64 choices) noexcept nogil:
    """Note the move that was last opened, and the name of its first choice."""
    cdef int width = width_of(choices)
    trail.fields[PAGE * trail.page + trail.used] = Field(name, width)
    trail.used += width


cdef inline i64 node_of(u64 tag) noexcept nogil:
    return <i64>(tag >> PAGE)


cdef inline Reader reader_of(const Trail* trail, u64 tag, i64 page) noexcept nogil:
    """A reader for a tag that was current on this page."""
    return Reader(trail, Node(<uint32_t>node_of(tag), <uint32_t>page, <uint32_t>tag), 0)


cdef inline bint read_choice(Reader* reader, i64* name) noexcept nogil:
    """Give the name of another choice that the set took; False if there is none."""
    cdef Field field
    cdef u64 choice = 0
    while choice == 0:
        if reader.rest.taken == 0:
            if reader.rest.parent == 0:
                return False
            reader.rest, reader.bit = reader.trail.nodes[reader.rest.parent], 0
        field = reader.trail.fields[PAGE * <i64>reader.rest.page + reader.bit]
        choice = reader.rest.taken & (((<u64>1) << field.width) - 1)
        reader.rest.taken = <uint32_t>(<u64>reader.rest.taken >> field.width)
        reader.bit += field.width
    name[0] = field.name + <i64>choice - 1
    return True
