"""Lists the changes in groups with one pick that a better set could make (after Pisinger, 1995).

An option's reduced cost is how far it lies under the line with the break item's slope through its
group's base. Any set gains at most the LP bound less its options' reduced costs. For most options
that alone is more than the gap, so only the others are sorted.
"""

cdef enum:
    FEW_CHANGES = 3  # of a group, near the break: narrow moves reach the most sets for their work
    NEAR_GROUPS = 32
    NEAR_CHANGES = 48

cdef struct Change:
    i64 weight
    i64 profit
    i64 priced  # the profit under the multipliers of counts/leaf.pxi; without those, the same
    i64 key  # what it adds to the counts that the core search must keep; see exact/states.pxi
    i64 group  # counting only the groups that have changes
    i64 option  # the caller's index of the one taken
    i64 base  # and of the one dropped, or BLANK

cdef struct Changes:
    Change* data  # group by group
    i64 count
    i64 room
    i64 group_count
    i64 widest  # the most changes in one group


cdef inline Change change_to(const Pricing* pricing, i64 group, i64 option) noexcept nogil:
    cdef const Problem* problem = pricing.problem
    cdef i64 base = pricing.light.options[group]
    cdef i64 profit = problem.profits[option] - problem.profits[base]
    return Change(
        problem.weights[option] - problem.weights[base], profit, profit, 0, 0, option, base
    )


cdef inline Wide notable_level(const Search* search, const Pricing* pricing, i64 g) noexcept nogil:
    """Under this height an option does not even raise the record of what is set aside."""
    cdef i64 base = pricing.light.options[g]
    return height(
        search.break_item, pricing.problem.weights[base] + search.room,
        pricing.problem.profits[base] + max(search.gain, search.set_aside) + 1,
    )


cdef i64 gather_all(const Search* search, const Pricing* pricing, i64 number) noexcept nogil:
    """Put a group's notable options into `sorted`; their number."""
    cdef const i64* weights = pricing.problem.weights
    cdef const i64* profits = pricing.problem.profits
    cdef Group group = pricing.problem.groups[number]
    cdef Item slope = search.break_item
    cdef Wide notable = notable_level(search, pricing, number)
    cdef i64 k, count = 0
    for k in range(group.begin, group.end):
        if not wide_less(height(slope, weights[k], profits[k]), notable):
            pricing.sorted[count].index, count = k, count + 1
    return count


cdef i64 gather_best(const Search* search, const Pricing* pricing, i64 number) noexcept nogil:
    """The same for only the few of least reduced cost, besides the base."""
    cdef const i64* weights = pricing.problem.weights
    cdef const i64* profits = pricing.problem.profits
    cdef Group group = pricing.problem.groups[number]
    cdef Item slope = search.break_item
    cdef i64 j, k, count = 0, base = pricing.light.options[number]
    cdef Wide level, floor = wide_subtract(notable_level(search, pricing, number), product(1, 1))
    cdef Wide levels[FEW_CHANGES]  # falling
    for k in range(group.begin, group.end):
        level = height(slope, weights[k], profits[k])
        if wide_less(floor, level) and weights[k] != weights[base]:
            count = min(count + 1, <i64>FEW_CHANGES)
            j = count - 1
            while j and wide_less(levels[j - 1], level):
                levels[j], pricing.sorted[j] = levels[j - 1], pricing.sorted[j - 1]
                j -= 1
            levels[j], pricing.sorted[j].index = level, k
            if count == FEW_CHANGES:
                floor = levels[count - 1]
    return count


cdef i64 sift_options(Search* search, const Pricing* pricing, i64 group, i64 count) noexcept nogil:
    """Keep in `sorted` the options that are not hopeless or beaten by the base; their number."""
    cdef Bar bar = set_bar(search, search.break_item, 0)
    cdef i64 k, kept = 0
    cdef Change change
    for k in range(count):
        change = change_to(pricing, group, pricing.sorted[k].index)
        if (change.weight < 0 or change.profit > 0) and change.weight <= pricing.spare:
            if not falls_short(search, &bar, change.weight, change.profit):
                pricing.sorted[kept] = Keyed(<u64>(change.weight + LIMIT), change.option)
                kept += 1
    return kept


cdef inline int reserve_changes(Run* run, Changes* changes, i64 more) noexcept nogil:
    if changes.count + more <= changes.room:
        return 0
    more += changes.count + 20
    return reserve(run, <void**>&changes.data, &changes.room, more, sizeof(Change))


cdef inline void close_changes(Changes* changes, i64 end) noexcept nogil:
    """Make a group of the changes that were written after the last, up to `end`."""
    changes.widest = max(changes.widest, end - changes.count)
    changes.group_count += end > changes.count
    changes.count = end


cdef int list_group(
    Search* search, const Pricing* pricing, i64 group, bint few, Changes* changes
) noexcept nogil:
    """Add a group's free and undominated changes: all of them, or only a few."""
    cdef Run* run = search.run
    cdef i64 k, count, first = changes.count, end = first
    cdef Change change
    count = gather_best(search, pricing, group) if few else gather_all(search, pricing, group)
    count = sift_options(search, pricing, group, count)
    if reserve_changes(run, changes, count) < 0 or sort_keyed(run, pricing.sorted, count) < 0:
        return -1
    for k in range(count):
        change = change_to(pricing, group, pricing.sorted[k].index)
        change.group = changes.group_count
        if end == first or change.profit > changes.data[end - 1].profit:
            end -= end > first and change.weight == changes.data[end - 1].weight
            changes.data[end] = change
            end += 1
    close_changes(changes, end)
    return tick(run, pricing.problem.groups[group].end - pricing.problem.groups[group].begin)


cdef int offer_changes(Search* search, const Changes* changes) noexcept nogil:
    """Make the changes the search's free items."""
    cdef Item* items = <Item*>allocate(search.run, changes.count, sizeof(Item))
    cdef i64 k, split = 0, end = changes.count
    cdef const Change* change
    if items == NULL:
        return -1
    for k in range(changes.count):
        change = changes.data + k
        if change.weight < 0:
            items[split] = Item(-change.weight, -change.priced, k)
            split += 1
        else:
            end -= 1
            items[end] = Item(change.weight, change.priced, k)
    search.changes, search.items, search.count, search.split = changes, items, changes.count, split
    return tick(search.run, changes.count)


cdef int list_near_groups(Search* part, const Pricing* pricing, Changes* changes) noexcept nogil:
    """Give a sub-problem a few changes from each of the groups that pricing settled last."""
    cdef i64 k
    for k in range(min(<i64>NEAR_GROUPS, pricing.problem.group_count)):
        if list_group(part, pricing, pricing.order[k], True, changes) < 0:
            return -1
        if changes.count >= NEAR_CHANGES:
            break
    return offer_changes(part, changes)


cdef int list_all_groups(Search* search, const Pricing* pricing, Changes* changes) noexcept nogil:
    """List the groups in which some option could at least raise the record of what is set aside."""
    cdef i64 end, found, group = 0, count = pricing.problem.group_count
    cdef i64 batch = 1 + STRIDE // pricing.widest, known = max(search.gain, search.set_aside)
    while group < count and known < search.bound:
        end = min(group + batch, count)
        found = next_contested(
            &pricing.scanner, search.break_item, pricing.light.options, group, end,
            height(search.break_item, -search.room, -known - 1),
        )
        if tick(search.run, (found - group) * (1 + pricing.widest // 4)) < 0:
            return -1
        if found < end and list_group(search, pricing, found, False, changes) < 0:
            return -1
        group, known = min(found + 1, end), max(search.gain, search.set_aside)
    return offer_changes(search, changes)
