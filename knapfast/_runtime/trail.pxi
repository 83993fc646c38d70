"""The paged record of moves: see trail.pxd."""


cdef inline u64* tag_at(Tags tags, i64 position) noexcept nogil:
    return <u64*>(<char*>tags.first + position * tags.stride)


cdef inline int pace(Run* run, i64 position) noexcept nogil:
    return tick(run, STRIDE) if position % STRIDE == STRIDE - 1 else 0


cdef inline i64 count_of(const Tags* tags) noexcept nogil:
    cdef i64 count = 0
    while tags != NULL:
        count, tags = count + tags.count, tags.next
    return count


cdef int begin_page(Run* run, Trail* trail, i64 page) noexcept nogil:
    if reserve(run, <void**>&trail.fields, &trail.field_room, PAGE * (page + 1), sizeof(Field)) < 0:
        return -1
    memset(trail.fields + PAGE * page, 0, PAGE * sizeof(Field))
    trail.page, trail.used = page, 0
    return 0


cdef int make_nodes(Run* run, Trail* trail, Tags tags) noexcept nogil:
    """Turn the low half of each tag in one array into a node, for which there is room."""
    cdef i64 k, count = trail.node_count
    cdef u64* tag
    for k in range(tags.count):
        tag = tag_at(tags, k)
        if <uint32_t>tag[0] != 0:
            trail.nodes[count] = reader_of(trail, tag[0], trail.page).rest
            tag[0] = <u64>count << PAGE
            count += 1
        if pace(run, k) < 0:
            return -1
    trail.node_count = count
    return tick(run, tags.count % STRIDE)


cdef int turn_page(Run* run, Trail* trail, Tags tags) noexcept nogil:
    """Turn the low half of every tag into a node, and begin a new page."""
    cdef i64 count = max(trail.node_count, 1), most = count + count_of(&tags)
    cdef const Tags* array = &tags
    if max(most, trail.page + 1) > <i64>UINT32_MAX:
        return halt(run, MEMORY_LIMIT)
    if reserve(run, <void**>&trail.nodes, &trail.node_room, most, sizeof(Node)) < 0:
        return -1
    trail.nodes[0], trail.node_count = Node(0, 0, 0), count
    while array != NULL:
        if make_nodes(run, trail, array[0]) < 0:
            return -1
        array = array.next
    return begin_page(run, trail, trail.page + 1)


cdef int mark_live(Run* run, const Trail* trail, const Tags* tags, uint32_t* live) noexcept nogil:
    cdef i64 k
    for k in range(trail.node_count):
        live[k] = k < trail.pinned
        if pace(run, k) < 0:
            return -1
    while tags != NULL:
        for k in range(tags.count):
            live[node_of(tag_at(tags[0], k)[0])] = 1
            if pace(run, k) < 0:
                return -1
        tags = tags.next
    for k in range(trail.node_count - 1, 0, -1):
        live[trail.nodes[k].parent] |= live[k]
        if pace(run, k) < 0:
            return -1
    return 0


cdef int rename_tags(Run* run, const Tags* tags, const uint32_t* renamed) noexcept nogil:
    cdef i64 k
    while tags != NULL:
        for k in range(tags.count):
            tag_at(tags[0], k)[0] = <u64>renamed[node_of(tag_at(tags[0], k)[0])] << PAGE
            if pace(run, k) < 0:
                return -1
        tags = tags.next
    return 0


cdef int collect(Run* run, Trail* trail, Tags tags) noexcept nogil:
    """Drop the nodes that no tag leads to. The page must have just been turned."""
    cdef uint32_t* renamed = <uint32_t*>allocate(run, trail.node_count, sizeof(uint32_t))
    cdef i64 k, kept = 1
    if renamed == NULL or mark_live(run, trail, &tags, renamed) < 0:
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
    if rename_tags(run, &tags, renamed) < 0:
        return -1
    trail.node_count = trail.survivors = kept
    release(run, renamed)
    return 0


cdef int make_room(Run* run, Trail* trail, Tags tags, i64 choices) noexcept nogil:
    """Begin the first page or the next, for `open_move`."""
    if width_of(choices) > PAGE:
        return halt(run, MEMORY_LIMIT)
    if trail.used == 0:
        return begin_page(run, trail, trail.page)
    if turn_page(run, trail, tags) < 0:
        return -1
    if trail.node_count > 2 * trail.survivors + 4 * count_of(&tags) + STRIDE:
        return collect(run, trail, tags)
    return 0


cdef i64* sum_by_node(Run* run, const Trail* trail, const i64* by_name) noexcept nogil:
    """A new array of each node's total of a number per choice, or NULL on a halt.

    A page must have been turned.
    """
    cdef i64* sums = <i64*>allocate(run, trail.node_count, sizeof(i64))
    cdef i64 k, name = 0
    cdef Reader reader
    if sums == NULL:
        return NULL
    sums[0] = 0
    for k in range(1, trail.node_count):
        sums[k] = sums[trail.nodes[k].parent]
        reader = reader_of(trail, trail.nodes[k].taken, trail.nodes[k].page)
        while read_choice(&reader, &name):
            sums[k] += by_name[name]
        if tick(run, 4) < 0:
            return NULL
    return sums
