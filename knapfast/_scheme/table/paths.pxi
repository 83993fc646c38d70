"""The item sets of some entries of a table, found by undoing its classes from the last.

Paths that meet at an entry take the same items from there on, so only one of them goes on.
"""

from libc.stdint cimport uint32_t
from libc.string cimport memset

from knapfast._runtime.arithmetic cimport Item, i64, scale_up, u64
from knapfast._runtime.native cimport Run, allocate, reserve, tick
from knapfast.geometry._native cimport NOTHING, Links, add_step, make_links, unite

cdef struct Path:  # the way back from an entry of the finished table
    i64 entry  # where it has got to
    i64 node  # the last that it made

cdef struct PathNode:
    Item taken
    i64 rest  # the later node with what else its path takes, or -1

cdef struct Paths:
    Links* unions
    Path* live
    i64 count
    i64 starts  # path k began with node k
    PathNode* nodes
    i64 node_count
    i64 node_room
    u64* bits  # for each segment: the changes of the item being undone, otherwise 0


cdef inline int make_nodes(Run* run, Paths* paths, i64 more) noexcept nogil:
    return reserve(
        run, <void**>&paths.nodes, &paths.node_room, paths.node_count + more, sizeof(PathNode)
    )


cdef inline i64 new_node(Paths* paths, Item taken) noexcept nogil:
    paths.nodes[paths.node_count] = PathNode(taken, -1)
    paths.node_count += 1
    return paths.node_count - 1


cdef inline void extend(Paths* paths, Path* path, Item taken, i64 fall) noexcept nogil:
    """Take some items, which are worth `fall` entries."""
    cdef i64 node = new_node(paths, taken)
    paths.nodes[path.node].rest = node
    path[0] = Path(max(path.entry - fall, 0), node)


cdef inline Item together(Links* unions, Item a, Item b) noexcept nogil:
    return Item(a.weight + b.weight, a.profit + b.profit, unite(unions, a.index, b.index))


cdef int open_paths(const ProfitTable* table, Paths* paths, i64 room) noexcept nogil:
    """Let so many paths start. The caller unwinds."""
    paths.live = <Path*>allocate(table.run, room, sizeof(Path))
    paths.bits = <u64*>allocate(table.run, table.room // SEGMENT, sizeof(u64))
    paths.nodes, paths.node_room, paths.node_count, paths.count, paths.starts = NULL, 0, 0, 0, 0
    if paths.live == NULL or paths.bits == NULL:
        return -1
    memset(paths.bits, 0, table.room // SEGMENT * sizeof(u64))
    return make_nodes(table.run, paths, room)


cdef inline void start_path(Paths* paths, i64 entry) noexcept nogil:
    paths.live[paths.count] = Path(entry, new_node(paths, Item(0, 0, NOTHING)))
    paths.starts = paths.count = paths.count + 1


cdef i64 start_thinned(const ProfitTable* table, Paths* paths, i64 allowance) noexcept nogil:
    """Start at the fewest entries that stay within a nominal allowance under the table. Returns
    the nominal loss, or -1."""
    cdef i64 entry, last = table.length - 1, kept = -1, loss = 0
    cdef i64 most_skipped = allowance // table.pitch
    if open_paths(table, paths, last // (most_skipped + 1) + 1) < 0:
        return -1
    for entry in range(last + 1):
        if entry == last or table.weights[entry] < table.weights[entry + 1]:
            if kept < 0 or entry - kept > most_skipped:
                start_path(paths, entry)
                kept = entry
            loss = max(loss, entry - kept)
        if tick(table.run, 1) < 0:
            return -1
    return loss * table.pitch


cdef i64 start_best(
    const ProfitTable* table, Paths* paths, const Item* others, i64 count
) noexcept nogil:
    """Start at the entry that is worth most together with a step of another staircase, whose
    profits are nominal too. Returns what they are worth, or -1."""
    cdef i64 k, entry = table.length - 1, best = entry, most = 0
    for k in range(count):
        while table.weights[entry] + others[k].weight > table.capacity:
            entry -= 1
            if tick(table.run, 1) < 0:
                return -1
        if entry * table.pitch + others[k].profit > most:
            best, most = entry, entry * table.pitch + others[k].profit
        if tick(table.run, 1) < 0:
            return -1
    if open_paths(table, paths, 1) < 0:
        return -1
    start_path(paths, best)
    return most


cdef int trace_item(ProfitTable* table, Paths* paths, Item item, i64 multiple) noexcept nogil:
    """Pop one item's changes. Each path at an entry that it lightened takes it."""
    cdef i64 k, entry, count = pop_header(table).size
    table.logged -= count
    cdef const SegmentChange* changes = table.log + table.logged
    if count == 0:
        return 0
    if make_nodes(table.run, paths, paths.count) < 0:
        return -1
    for k in range(count):
        paths.bits[changes[k].segment] = changes[k].bits
    for k in range(paths.count):
        entry = paths.live[k].entry
        if paths.bits[entry // SEGMENT] >> entry % SEGMENT & 1:
            extend(paths, paths.live + k, item, multiple)
        if tick(table.run, 1) < 0:
            return -1
    for k in range(count):
        paths.bits[changes[k].segment] = 0
    return tick(table.run, count)


cdef int trace_many(
    const ProfitTable* table, Paths* paths, ProfitClass added, const uint32_t* taken
) noexcept nogil:
    """Each path takes one of the class's prefixes, which come first as nodes of no path."""
    cdef i64 k, count, prefixes = paths.node_count, longest = 0
    if (
        make_nodes(table.run, paths, added.count + 1 + paths.count) < 0
        or make_links(table.run, paths.unions, added.count) < 0
    ):
        return -1
    for k in range(paths.count):
        longest = max(longest, <i64>taken[paths.live[k].entry])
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
        count = taken[paths.live[k].entry]
        if count:
            prefix = paths.nodes[prefixes + count].taken
            extend(paths, paths.live + k, prefix, count * added.multiple)
        if tick(table.run, 2) < 0:
            return -1
    return 0


cdef int join_paths(const ProfitTable* table, Paths* paths) noexcept nogil:
    """End each path that has met another, and give the two a common node.

    The entries are no longer needed, so they note which path stands where. Whatever else they
    hold fails the test.
    """
    cdef i64 k, other, kept = 0
    cdef Path path
    if make_nodes(table.run, paths, paths.count) < 0:
        return -1
    for k in range(paths.count):
        path = paths.live[k]
        other = table.weights[path.entry]
        if 0 <= other < kept and paths.live[other].entry == path.entry:
            extend(paths, paths.live + other, Item(0, 0, NOTHING), 0)
            paths.nodes[path.node].rest = paths.live[other].node
        else:
            paths.live[kept], table.weights[path.entry] = path, kept
            kept += 1
        if tick(table.run, 2) < 0:
            return -1
    paths.count = kept
    return 0


cdef int trace_class(
    ProfitTable* table, Paths* paths, ProfitClass added, i64 old_pitch
) noexcept nogil:
    """Pop the class's record, and move every path to where it was when the table had the old
    pitch."""
    cdef LogHeader header = pop_header(table)
    cdef ProfitClass rest = added
    cdef i64 k, nodes = paths.node_count
    table.logged -= header.size
    rest.begin, rest.count = added.begin + header.items, added.count - header.items
    if header.size and trace_many(table, paths, rest, <uint32_t*>(table.log + table.logged)) < 0:
        return -1
    for k in range(header.items - 1, -1, -1):
        if trace_item(table, paths, table.items[added.begin + k], added.multiple) < 0:
            return -1
    if old_pitch != added.pitch:
        for k in range(paths.count):
            paths.live[k].entry = scale_up(paths.live[k].entry, added.pitch, old_pitch)
            if tick(table.run, 8) < 0:
                return -1
    return join_paths(table, paths) if paths.node_count > nodes else tick(table.run, 2)


cdef i64 finish_paths(const ProfitTable* table, Paths* paths, Item* steps) noexcept nogil:
    """Write the staircase of the paths' sets, with their true profits; return its length or -1."""
    cdef i64 k, count = 0
    cdef PathNode* nodes = paths.nodes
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
