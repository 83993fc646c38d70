"""The item sets of some entries of a table, found by undoing its classes from the last.

Paths that meet at an entry take the same items from there on, so only one of them goes on.
"""

from knapfast._runtime.arithmetic cimport scale_up
from knapfast._runtime.run cimport Run, allocate, reserve, tick
from knapfast._uniform.entries cimport FEW_ITEMS, count_taken, took
from knapfast.geometry._staircase cimport add_step
from knapfast.geometry._unions cimport NOTHING, make_links, unite


cdef inline int make_nodes(Run* run, Paths* paths, i64 more) noexcept nogil:
    return reserve(
        run, <void**>&paths.nodes, &paths.node_room, paths.node_count + more, sizeof(Node)
    )


cdef inline i64 new_node(Paths* paths, Item taken) noexcept nogil:
    paths.nodes[paths.node_count] = Node(taken, -1)
    paths.node_count += 1
    return paths.node_count - 1


cdef inline void extend(Paths* paths, Path* path, Item taken, i64 fall) noexcept nogil:
    """Take some items, which are worth `fall` entries."""
    cdef i64 node = new_node(paths, taken)
    paths.nodes[path.node].rest = node
    path[0] = Path(max(path.entry - fall, 0), node)


cdef inline Item together(Links* unions, Item a, Item b) noexcept nogil:
    return Item(a.weight + b.weight, a.profit + b.profit, unite(unions, a.index, b.index))


cdef i64 start_paths(const Table* table, Paths* paths, i64 allowance) noexcept nogil:
    """Start at the fewest entries that stay within a nominal allowance under the table; with a
    negative one, at the last alone. Returns the nominal loss, or -1. The caller unwinds."""
    cdef i64 entry, last = table.length - 1, kept = -1, loss = 0
    cdef i64 most_skipped = max(allowance, 0) // table.pitch
    cdef i64 first = last if allowance < 0 else 0, room = (last - first) // (most_skipped + 1) + 1
    paths.live = <Path*>allocate(table.run, room, sizeof(Path))
    paths.nodes, paths.node_room, paths.node_count, paths.count = NULL, 0, 0, 0
    if paths.live == NULL or make_nodes(table.run, paths, room) < 0:
        return -1
    for entry in range(first, last + 1):
        if entry == last or table.weights[entry] < table.weights[entry + 1]:
            if kept < 0 or entry - kept > most_skipped:
                paths.live[paths.count] = Path(entry, new_node(paths, Item(0, 0, NOTHING)))
                paths.count += 1
                kept = entry
            loss = max(loss, entry - kept)
        if tick(table.run, 1) < 0:
            return -1
    paths.starts = paths.count
    return loss * table.pitch


cdef int trace_few(const Table* table, Paths* paths, Class added, const u8* choices) noexcept nogil:
    cdef i64 item, k
    for item in range(added.count - 1, -1, -1):
        if make_nodes(table.run, paths, paths.count) < 0:
            return -1
        for k in range(paths.count):
            if took(added, choices, item, paths.live[k].entry):
                extend(paths, paths.live + k, table.items[added.begin + item], added.multiple)
            if tick(table.run, 2) < 0:
                return -1
    return 0


cdef int trace_many(
    const Table* table, Paths* paths, Class added, const u8* choices
) noexcept nogil:
    """Each path takes one of the class's prefixes, which come first as nodes of no path."""
    cdef i64 k, count, prefixes = paths.node_count, longest = 0
    if (
        make_nodes(table.run, paths, added.count + 1 + paths.count) < 0
        or make_links(table.run, paths.unions, added.count) < 0
    ):
        return -1
    for k in range(paths.count):
        longest = max(longest, count_taken(choices, paths.live[k].entry))
        if tick(table.run, 1) < 0:
            return -1
    cdef Item prefix = Item(0, 0, NOTHING)
    new_node(paths, prefix)
    for k in range(longest):
        prefix = together(paths.unions, prefix, table.items[added.begin + k])
        new_node(paths, prefix)
        if tick(table.run, 2) < 0:
            return -1
    for k in range(paths.count):
        count = count_taken(choices, paths.live[k].entry)
        if count:
            prefix = paths.nodes[prefixes + count].taken
            extend(paths, paths.live + k, prefix, count * added.multiple)
        if tick(table.run, 2) < 0:
            return -1
    return 0


cdef int join_paths(const Table* table, Paths* paths) noexcept nogil:
    """End each path that has met another, and give the two a common node.

    The spare entries note which path stands where. Whatever else they hold fails the test.
    """
    cdef i64 k, other, kept = 0
    cdef Path path
    if make_nodes(table.run, paths, paths.count) < 0:
        return -1
    for k in range(paths.count):
        path = paths.live[k]
        other = table.spare[path.entry]
        if 0 <= other < kept and paths.live[other].entry == path.entry:
            extend(paths, paths.live + other, Item(0, 0, NOTHING), 0)
            paths.nodes[path.node].rest = paths.live[other].node
        else:
            paths.live[kept], table.spare[path.entry] = path, kept
            kept += 1
        if tick(table.run, 2) < 0:
            return -1
    paths.count = kept
    return 0


cdef int trace_class(
    const Table* table, Paths* paths, Class added, i64 old_pitch, const u8* choices
) noexcept nogil:
    """Move every path to where it was before the class, when the table had the old pitch."""
    cdef i64 k
    if added.count > FEW_ITEMS:
        if trace_many(table, paths, added, choices) < 0:
            return -1
    elif trace_few(table, paths, added, choices) < 0:
        return -1
    if old_pitch != added.pitch:
        for k in range(paths.count):
            paths.live[k].entry = scale_up(paths.live[k].entry, added.pitch, old_pitch)
            if tick(table.run, 8) < 0:
                return -1
    return join_paths(table, paths)


cdef i64 finish_paths(const Table* table, Paths* paths, Item* steps) noexcept nogil:
    """Write the staircase of the paths' sets, with their true profits; return its length or -1."""
    cdef i64 k, count = 0
    cdef Node* nodes = paths.nodes
    if make_links(table.run, paths.unions, paths.node_count) < 0:
        return -1
    for k in range(paths.node_count - 1, -1, -1):
        if nodes[k].rest >= 0:
            nodes[k].taken = together(paths.unions, nodes[nodes[k].rest].taken, nodes[k].taken)
        if tick(table.run, 2) < 0:
            return -1
    for k in range(paths.starts):
        count = add_step(steps, count, nodes[k].taken)
        if tick(table.run, 1) < 0:
            return -1
    return count
