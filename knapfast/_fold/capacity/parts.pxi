# What the fold for one capacity adds one at a time: items, or groups in normal form.
#
# A set is a mark for each item or option. Its weight and profit count from the lightest choice.

cdef struct PartSet:
    const Item* swaps  # by efficiency, best first; an item is a swap of its own
    i64 swap_count
    const Hulls* hulls  # NULL for items
    i64 count
    i64 option_count
    i64 capacity
    i64* ranked  # the parts, heaviest first
    i64* ranks  # of each swap's part


cdef inline PartSet parts_of_items(const Item* items, i64 count, i64 capacity) noexcept nogil:
    return PartSet(items, count, NULL, count, count, capacity, NULL, NULL)


cdef inline PartSet parts_of_groups(const Hulls* hulls, i64 capacity) noexcept nogil:
    return PartSet(
        hulls.order, hulls.count, hulls, hulls.problem.group_count, hulls.problem.count, capacity,
        NULL, NULL,
    )


cdef inline i64 weight_of(const PartSet* parts, i64 part) noexcept nogil:
    return parts.swaps[part].weight if parts.hulls == NULL else parts.hulls.groups[part].weight


cdef int rank_parts(Run* run, PartSet* parts) noexcept nogil:
    """Fill in `ranked` and `ranks`."""
    cdef Keyed* entries = <Keyed*>allocate(run, parts.count, sizeof(Keyed))
    cdef i64 k
    parts.ranked = <i64*>allocate(run, parts.count + parts.swap_count, sizeof(i64))
    if parts.ranked == NULL or entries == NULL:
        return -1
    parts.ranks = parts.ranked + parts.count
    for k in range(parts.count):
        entries[k] = Keyed(<u64>(INT64_MAX - weight_of(parts, k)), k)
        if tick(run, 1) < 0:
            return -1
    if sort_keyed(run, entries, parts.count) < 0:
        return -1
    for k in range(parts.count):
        parts.ranked[k] = entries[k].index
        entries[entries[k].index].key = k  # the keys are done with, and now hold each part's rank
        if tick(run, 1) < 0:
            return -1
    for k in range(parts.swap_count):
        parts.ranks[k] = entries[k if parts.hulls == NULL else swap_at(parts.hulls, k).group].key
        if tick(run, 1) < 0:
            return -1
    release(run, entries)
    return 0


cdef int fold_rank(Run* run, Fold* fold, const PartSet* parts, i64 rank) noexcept nogil:
    """Add one part. The trail's names are positions of items or options."""
    cdef i64 k = parts.ranked[rank]
    cdef Interval everywhere = Interval(0, INT64_MAX)
    if parts.hulls == NULL:
        return fold_item(
            run, fold, Item(parts.swaps[k].weight, parts.swaps[k].profit, k), &everywhere, 1
        )
    if parts.hulls.groups[k].weight == 0:
        return 0
    return fold_group(run, fold, parts.hulls.problem, parts.hulls.problem.groups[k])


cdef void mark_prefix(const PartSet* parts, i64 length, Interval ranks, u8* taken) noexcept nogil:
    """Mark what the first swaps make of the parts with these ranks."""
    cdef i64 k
    for k in range(ranks.begin, ranks.end if parts.hulls != NULL else 0):
        mark_lightest(parts.hulls.problem.groups[parts.ranked[k]], taken)
    for k in range(length):
        if not ranks.begin <= parts.ranks[k] < ranks.end:
            continue
        if parts.hulls == NULL:
            taken[k] = 1
        else:
            mark_swap(swap_at(parts.hulls, k), taken)


cdef i64 fill_with_items(const PartSet* parts, u8* taken) noexcept nogil:
    cdef const Item* items = parts.swaps
    cdef i64 k, room = parts.capacity, profit = 0
    for k in range(parts.count):
        room -= taken[k] * items[k].weight
        profit += taken[k] * items[k].profit
    for k in range(parts.count):
        if not taken[k] and items[k].weight <= room:
            taken[k] = 1
            room -= items[k].weight
            profit += items[k].profit
    return profit


cdef Item complete_group(const Problem* problem, Group group, u8* taken) noexcept nogil:
    """Give a group with no marks its lightest choice. What its choice adds to the lightest."""
    cdef Item total = Item(0, 0, 0), change
    cdef i64 k, lightest = group.begin
    for k in range(group.begin, group.end):
        if taken[k]:
            change = exchange(problem, k, lightest)
            total = Item(total.weight + change.weight, total.profit + change.profit, 0)
            lightest += 1
    if lightest == group.begin:
        mark_lightest(group, taken)
    return total


cdef i64 fill_with_swaps(const PartSet* parts, u8* taken) noexcept nogil:
    cdef const Hulls* hulls = parts.hulls
    cdef i64 k, room = parts.capacity, profit = 0
    cdef Item choice
    for k in range(parts.count):
        choice = complete_group(hulls.problem, hulls.problem.groups[k], taken)
        room -= choice.weight
        profit += choice.profit
    for k in range(parts.swap_count):
        if parts.swaps[k].weight <= room and (
            taken[swap_at(hulls, k).dropped] and not taken[swap_at(hulls, k).taken]
        ):
            mark_swap(swap_at(hulls, k), taken)
            room -= parts.swaps[k].weight
            profit += parts.swaps[k].profit
    return profit


cdef i64 fill_up(const PartSet* parts, u8* taken) noexcept nogil:
    """Add greedily to a set that fits, and return its profit."""
    return fill_with_items(parts, taken) if parts.hulls == NULL else fill_with_swaps(parts, taken)
