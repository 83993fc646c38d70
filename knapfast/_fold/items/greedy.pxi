# The greedy range of a curve of items: the capacities that the linear relaxation proves.
#
# Its corners are the prefixes of the items by efficiency. They are steps where the next item is
# worth under eps of them. A larger item is bridged by a *detour*: it goes in ahead of the small
# items just before it, which then come back one by one.
#
# If no item is more efficient than an earlier one by over the share `disorder`, no set is worth
# more than 1 + disorder times the line through the prefixes: raising each efficiency to the
# greatest of the later ones sorts them.

cdef double GREEDY = 0.99  # of the gap allowed; the rest covers rounding

cdef enum:
    SCANS = 16  # for each item: how far back all detours together may look

cdef struct Detour:
    i64 begin  # of its items in `Greedy.path`, counted from the start of the lineup's
    i64 prefix  # the length of the one that it starts from

cdef struct Greedy:
    # A step's source is minus a position in the lineup's items and, after those, the path's.
    const Lineup* lineup
    double share  # of a step's profit, that its bound may be above it
    Stairs steps
    i64* path
    i64 path_size
    i64 path_room
    Detour* detours
    i64 detour_count
    i64 detour_room
    i64 scans_left


cdef inline bint serves(const Greedy* greedy, Stair step, i64 bound) noexcept nogil:
    return <double>(bound - step.profit) <= greedy.share * <double>step.profit


cdef inline int add_greedy_step(Run* run, Greedy* greedy, Stair step, i64 line) noexcept nogil:
    """Add a step, given the most that the line through the prefixes reaches on it, rounded down."""
    cdef double disorder = greedy.lineup.disorder
    step.bound = inflated(line + (disorder != 0), 0, Rise(0, disorder, 0))
    return add_step(run, &greedy.steps, step)


cdef inline int end_at(Run* run, Greedy* greedy, Stair step, Stair prefix) noexcept nogil:
    """Add a step that serves up to this prefix, unless it is the prefix itself."""
    if step.source == prefix.source:
        return 0
    return add_greedy_step(run, greedy, step, prefix.profit - 1)


cdef i64 detour_start(Greedy* greedy, i64 position, double small) noexcept nogil:
    """From where on the small items before this position outweigh the one there; -1 if nowhere."""
    cdef const Item* items = greedy.lineup.items
    cdef double slope = <double>items[position].profit / <double>items[position].weight, loss = 0
    cdef i64 weight = items[position].weight
    while weight > 0:
        position, greedy.scans_left = position - 1, greedy.scans_left - 1
        if position < 0 or greedy.scans_left < 0 or loss > 2 * small:
            return -1
        if <double>items[position].profit <= small:
            weight -= items[position].weight
            loss += <double>items[position].profit - slope * <double>items[position].weight
    return position


cdef int lay_path(
    Run* run, Greedy* greedy, Interval part, double small, Stair* start
) noexcept nogil:
    """Begin a detour with this part's large items, and take its small ones out of `start`."""
    cdef const Item* items = greedy.lineup.items
    cdef i64 k, size = greedy.path_size, count = greedy.detour_count
    cdef i64 end = size + part.end - part.begin
    if reserve(run, <void**>&greedy.path, &greedy.path_room, end, sizeof(i64)) < 0:
        return -1
    if reserve(run, <void**>&greedy.detours, &greedy.detour_room, count + 1, sizeof(Detour)) < 0:
        return -1
    greedy.detours[count] = Detour(greedy.lineup.count + size, part.begin)
    for k in range(part.begin, part.end):
        if <double>items[k].profit > small:
            greedy.path[size], size = items[k].index, size + 1
        else:
            start.weight -= items[k].weight
            start.profit -= items[k].profit
    greedy.path_size, greedy.detour_count = size, count + 1
    start.source = -greedy.lineup.count - size
    return tick(run, part.end - part.begin)


cdef int take_detour(Run* run, Greedy* greedy, Stair prefix) noexcept nogil:
    """Add steps from this prefix up to the next, or to the capacity. 1 if they are within eps."""
    cdef const Item* items = greedy.lineup.items
    cdef i64 k, line = prefix.profit, reached, position = -prefix.source
    cdef Item large = items[position]
    cdef i64 room = greedy.lineup.capacity - prefix.weight
    cdef double small = greedy.share * <double>prefix.profit / 2
    cdef i64 begin = detour_start(greedy, position, small)
    cdef Stair step = prefix, latest = Stair(large.weight, prefix.profit + large.profit, 0, 0)
    if begin < 0:
        return 0
    if lay_path(run, greedy, Interval(begin, position + 1), small, &latest) < 0:
        return -1
    for k in range(begin, position):  # `latest` counts its weight from the prefix's
        if <double>items[k].profit > small or latest.weight > room:
            continue
        reached = max(0, min(latest.weight + items[k].weight - 1, room))
        reached = prefix.profit + scale_down(large.profit, reached, large.weight)
        if not serves(greedy, step, reached + 1):
            if add_greedy_step(run, greedy, step, line) < 0:
                return -1
            step = Stair(prefix.weight + latest.weight, latest.profit, 0, latest.source)
            if not serves(greedy, step, reached + 1):
                return 0
        greedy.path[greedy.path_size], line = items[k].index, reached
        greedy.path_size += 1
        latest = Stair(
            latest.weight + items[k].weight, latest.profit + items[k].profit, 0, latest.source - 1
        )
    return add_greedy_step(run, greedy, step, line) or 1


cdef int find_greedy_steps(Run* run, Greedy* greedy) noexcept nogil:
    """Steps that serve all capacities from the first one's weight on. There may be none."""
    cdef const Lineup* lineup = greedy.lineup
    cdef Stair step = Stair(0, 0, 0, 0), prefix = step, following
    cdef i64 k
    cdef int bridged
    greedy.scans_left = SCANS * lineup.count
    for k in range(lineup.count):
        following = Stair(0, prefix.profit + lineup.items[k].profit, 0, -k - 1)
        following.weight = prefix.weight + lineup.items[k].weight
        if pace(run, k) < 0:
            return -1
        if not serves(greedy, step, following.profit):
            if end_at(run, greedy, step, prefix) < 0:
                return -1
            step = prefix
            if not serves(greedy, prefix, following.profit):
                step, bridged = following, take_detour(run, greedy, prefix)
                if bridged < 0:
                    return -1
                if not bridged:  # start afresh after this item
                    greedy.steps.count = greedy.path_size = greedy.detour_count = 0
        if following.weight > lineup.capacity:
            if step.weight > lineup.capacity:
                return 0
            return add_greedy_step(run, greedy, step, following.profit - 1)
        prefix = following
    if end_at(run, greedy, step, prefix) < 0:
        return -1
    prefix.bound = prefix.profit
    return add_step(run, &greedy.steps, prefix)


cdef object export_path(Limits limits, const Greedy* greedy):
    """The items that the steps' sources count, and the detours among them."""
    cdef const Lineup* lineup = greedy.lineup
    order = gather(limits, &lineup.items.index, lineup.count, sizeof(Item))
    if greedy.path_size:
        order = np.append(order, gather(limits, greedy.path, greedy.path_size, sizeof(i64)))
    detours = gather(limits, <i64*>greedy.detours, 2 * greedy.detour_count, sizeof(i64))
    return order, np.append([0, 0], detours).reshape(-1, 2)
