# The linear relaxation of ordered groups, as *swaps* of one option for another.
#
# The swaps lead from the lightest choice to the best along the upper hull of all choices. So a
# prefix of them is a choice too, and the best one of its weight. One swap at a time is enough,
# because the choices that picks and a total of picks allow are those of a generalised matroid.
# Where a swap only takes or only drops, its other option is the blank after the last one.

cdef struct HullEdge:
    i64 group
    i64 taken
    i64 dropped

cdef struct Hull:
    i64 picks  # the group's lightest choice is so many of its first options
    i64 weight  # what its swaps add
    i64 end  # of its swaps, which follow those of the group before

cdef struct Hulls:
    const Problem* problem
    Hull* groups
    HullEdge* swaps
    Item* order  # the swaps by efficiency, each with its index in `swaps`
    i64 count
    i64 room
    Item lightest  # the totals of the lightest choice, and its picks
    i64 profit  # what the best choice adds

cdef struct Ascent:
    # A choice on its way up the hull.
    Hulls* hulls
    i64 owner  # the group that its swaps are filed under
    u8* taken
    i64* groups  # of each option
    i64* picks  # of each group
    i64 additions  # that the total of picks still allows
    i64 removals

cdef struct Level:
    # An option and its height over a slope, which is its profit less what the slope charges.
    Wide height
    i64 option  # -1 for none

cdef struct Rivals:
    Level low  # the lowest of some options that are taken
    Level high  # and the highest of the others


cdef inline const HullEdge* swap_at(const Hulls* hulls, i64 position) noexcept nogil:
    """The swap at this position in the order of efficiency."""
    return hulls.swaps + hulls.order[position].index


cdef inline Item exchange(const Problem* problem, i64 taken, i64 dropped) noexcept nogil:
    """What one option adds in place of another."""
    return Item(
        problem.weights[taken] - problem.weights[dropped],
        problem.profits[taken] - problem.profits[dropped],
        taken,
    )


cdef inline void mark_lightest(Group group, u8* taken) noexcept nogil:
    cdef i64 k
    for k in range(group.begin, group.begin + group.most):
        taken[k] = 1


cdef inline void mark_swap(const HullEdge* swap, u8* taken) noexcept nogil:
    taken[swap.taken], taken[swap.dropped] = 1, 0


cdef inline Item item_of(const Hulls* hulls, i64 index) noexcept nogil:
    cdef Item item = exchange(hulls.problem, hulls.swaps[index].taken, hulls.swaps[index].dropped)
    item.index = index
    return item


cdef inline int append_swap(Run* run, Hulls* hulls, HullEdge swap) noexcept nogil:
    if reserve(run, <void**>&hulls.swaps, &hulls.room, hulls.count + 1, sizeof(HullEdge)) < 0:
        return -1
    hulls.swaps[hulls.count] = swap
    hulls.count += 1
    return tick(run, 2)


cdef int climb_staircase(Run* run, Hulls* hulls, i64 g) noexcept nogil:
    """The swaps of a group with one pick. Collinear options stay, since small swaps serve best."""
    cdef Group group = hulls.problem.groups[g]
    cdef i64 option, dropped, first = hulls.count
    for option in range(group.begin + 1, group.end):
        dropped = option - 1
        while hulls.count > first and more_efficient(
            exchange(hulls.problem, option, dropped), item_of(hulls, hulls.count - 1)
        ):
            hulls.count -= 1
            dropped = hulls.swaps[hulls.count].dropped
        if append_swap(run, hulls, HullEdge(g, option, dropped)) < 0:
            return -1
    return 0


cdef inline Level level_of(const Problem* problem, Item slope, i64 option) noexcept nogil:
    cdef Level level
    level.height, level.option = product(0, 0), option
    if 0 <= option < problem.count:
        level.height = height_over(slope, problem.weights[option], problem.profits[option])
    return level


cdef inline void admit(Rivals* rivals, Level level, bint taken) noexcept nogil:
    if level.option < 0:
        return
    if taken:
        if rivals.low.option < 0 or wide_less(level.height, rivals.low.height):
            rivals.low = level
    elif rivals.high.option < 0 or wide_less(rivals.high.height, level.height):
        rivals.high = level


cdef inline bint gains(Level taken, Level dropped) noexcept nogil:
    return min(taken.option, dropped.option) >= 0 and wide_less(dropped.height, taken.height)


cdef inline i64 rivals_in_group(
    const Ascent* ascent, const i64* options, i64 count, Item slope, Rivals* rivals
) noexcept nogil:
    """The rivals among the first options, which are of one group. Returns how many those are."""
    cdef const Problem* problem = ascent.hulls.problem
    cdef i64 k = 0, end = problem.groups[ascent.groups[options[0]]].end
    rivals.low = rivals.high = level_of(problem, slope, -1)
    while k < count and options[k] < end:
        admit(rivals, level_of(problem, slope, options[k]), ascent.taken[options[k]])
        k += 1
    return k


cdef Rivals rivals_across_groups(
    const Ascent* ascent, const i64* options, i64 count, Item slope
) noexcept nogil:
    """Those that can be dropped or taken without another of their group, the blank among them."""
    cdef const Problem* problem = ascent.hulls.problem
    cdef Rivals own, common
    cdef i64 g, k = 0
    common.low = level_of(problem, slope, problem.count if ascent.additions else -1)
    common.high = level_of(problem, slope, problem.count if ascent.removals else -1)
    while k < count and problem.total != NULL:
        g = ascent.groups[options[k]]
        k += rivals_in_group(ascent, options + k, count - k, slope, &own)
        if ascent.picks[g] > problem.groups[g].least:
            admit(&common, own.low, True)
        if ascent.picks[g] < problem.groups[g].most:
            admit(&common, own.high, False)
    return common


cdef i64 keep_gaining(
    const Ascent* ascent, const i64* options, i64 count, Item slope, i64* kept, HullEdge* best
) noexcept nogil:
    """Write the options that are in a swap that gains height, and the best swap; how many."""
    cdef const Problem* problem = ascent.hulls.problem
    cdef Rivals rivals, common = rivals_across_groups(ascent, options, count, slope)
    cdef Level taken, dropped
    cdef Wide most = product(0, 0)
    cdef i64 g, j, end = 0, size = 0
    while end < count:
        g, j = ascent.groups[options[end]], end
        end += rivals_in_group(ascent, options + end, count - end, slope, &rivals)
        if ascent.picks[g] < problem.groups[g].most:
            admit(&rivals, common.low, True)
        if ascent.picks[g] > problem.groups[g].least:
            admit(&rivals, common.high, False)
        for j in range(j, end):
            taken, dropped = level_of(problem, slope, options[j]), rivals.low
            if ascent.taken[options[j]]:
                taken, dropped = rivals.high, taken
            if gains(taken, dropped):
                kept[size], size = options[j], size + 1
                if wide_less(most, wide_subtract(taken.height, dropped.height)):
                    most = wide_subtract(taken.height, dropped.height)
                    best[0] = HullEdge(ascent.owner, taken.option, dropped.option)
    return size


cdef inline void set_taken(Ascent* ascent, i64 option, bint taken) noexcept nogil:
    cdef i64 step = 1 if taken else -1
    if option < ascent.hulls.problem.count:
        ascent.taken[option] = taken
        ascent.picks[ascent.groups[option]] += step
        ascent.additions -= step
        ascent.removals += step


cdef int climb(Run* run, Ascent* ascent, const i64* options, i64 count, Item slope) noexcept nogil:
    """Make all swaps of these options that are steeper than the slope, the steepest first.

    The swap that gains most height is steeper, so those that are steeper still come first, and if
    there are none it is the next (Dinkelbach's method). An option that gains nothing at this slope
    gains nothing at any steeper one that is still to come, so the search soon has few options.
    """
    cdef Hulls* hulls = ascent.hulls
    cdef i64* kept = <i64*>allocate(run, count, sizeof(i64))
    cdef i64 made
    cdef HullEdge best
    if kept == NULL:
        return -1
    while True:
        if tick(run, 2 * count + 8) < 0:
            return -1
        count, options = keep_gaining(ascent, options, count, slope, kept, &best), kept
        if count == 0:
            break
        made = hulls.count
        if count > 1 and climb(
            run, ascent, kept, count, exchange(hulls.problem, best.taken, best.dropped)
        ) < 0:
            return -1
        if hulls.count == made:
            set_taken(ascent, best.taken, True)
            set_taken(ascent, best.dropped, False)
            if append_swap(run, hulls, best) < 0:
                return -1
    release(run, kept)
    return 0


cdef int climb_picks(Run* run, Ascent* ascent, i64 first, i64 end) noexcept nogil:
    """The swaps of a group with several picks, or of all groups under a total of picks."""
    cdef const Problem* problem = ascent.hulls.problem
    cdef i64 g, k, begin = problem.groups[first].begin
    if ascent.groups == NULL:
        ascent.groups = <i64*>allocate(run, 3 * problem.count + problem.group_count, sizeof(i64))
        if ascent.groups == NULL:
            return -1
    cdef i64* options = ascent.groups + problem.count
    ascent.picks = options + problem.count
    ascent.taken, ascent.owner = <u8*>(ascent.picks + problem.group_count), first
    for g in range(first, end):
        ascent.picks[g] = ascent.hulls.groups[g].picks
        for k in range(problem.groups[g].begin, problem.groups[g].end):
            ascent.groups[k], options[k] = g, k
            ascent.taken[k] = k - problem.groups[g].begin < ascent.picks[g]
    return climb(run, ascent, options + begin, problem.groups[end - 1].end - begin, Item(1, 0, 0))


cdef inline bint beats_blank(const Problem* problem, i64 option) noexcept nogil:
    """Whether it is lighter than nothing, or as light and worth more."""
    return problem.weights[option] < (problem.profits[option] > 0)


cdef int meet_total(Run* run, Hulls* hulls, i64 picks) noexcept nogil:
    """Add the lightest of the optional picks to the least ones, of which there are so many."""
    cdef const Problem* problem = hulls.problem
    cdef Keyed* optional = <Keyed*>allocate(run, problem.count, sizeof(Keyed) + sizeof(i64))
    if optional == NULL:
        return -1
    cdef i64* owners = <i64*>(optional + problem.count)
    cdef i64 g, k, count = 0, bias = (<i64>1) << 62
    cdef Group group
    for g in range(problem.group_count):
        group = problem.groups[g]
        for k in range(group.begin + group.least, group.begin + group.most):
            optional[count], owners[k] = Keyed(<u64>(bias - problem.profits[k]), k), g
            count += 1
    if sort_keyed(run, optional, count) < 0:
        return -1
    for k in range(count):
        optional[k].key = <u64>(bias + problem.weights[optional[k].index])
    if sort_keyed(run, optional, count) < 0:
        return -1
    for k in range(min(count, problem.total.most - picks)):
        if picks + k < problem.total.least or beats_blank(problem, optional[k].index):
            hulls.groups[owners[optional[k].index]].picks += 1
    release(run, optional)
    return 0


cdef int find_lightest(Run* run, Hulls* hulls) noexcept nogil:
    """Start each group's hull at the best of the lightest choices."""
    cdef const Problem* problem = hulls.problem
    cdef i64 g, k, picks, all_picks = 0
    cdef Group group
    for g in range(problem.group_count):
        group, picks = problem.groups[g], problem.groups[g].least
        while problem.total == NULL and picks < group.most and (
            beats_blank(problem, group.begin + picks)
        ):
            picks += 1
        hulls.groups[g] = Hull(picks, 0, 0)
        all_picks += picks
    if problem.total != NULL and meet_total(run, hulls, all_picks) < 0:
        return -1
    for g in range(problem.group_count):
        for k in range(problem.groups[g].begin, problem.groups[g].begin + hulls.groups[g].picks):
            hulls.lightest.weight += problem.weights[k]
            hulls.lightest.profit += problem.profits[k]
            hulls.lightest.index += 1
    return tick(run, hulls.lightest.index)


cdef int add_hull(Run* run, Hulls* hulls, Ascent* ascent, i64 g) noexcept nogil:
    """The swaps of one group. Under a total of picks, the first group has those of all."""
    cdef const Problem* problem = hulls.problem
    cdef Hull* hull = hulls.groups + g
    cdef i64 k, first = hulls.count
    cdef int outcome = 0
    cdef Item swap
    if problem.total != NULL:
        outcome = climb_picks(run, ascent, 0, problem.group_count) if g == 0 else 0
    elif problem.groups[g].most > 1:
        outcome = climb_picks(run, ascent, g, g + 1)
    else:
        outcome = climb_staircase(run, hulls, g)
    hull.end = hulls.count
    for k in range(first, hulls.count):
        swap = item_of(hulls, k)
        hull.weight += swap.weight
        hulls.profit += swap.profit
    return outcome or tick(run, 1)


cdef int put_in_order(Run* run, Hulls* hulls) noexcept nogil:
    """Sort the swaps, and see that equally efficient ones of a group keep their sequence."""
    cdef i64 k, g, groups = hulls.problem.group_count
    hulls.order = <Item*>allocate(run, hulls.count, sizeof(Item))
    if hulls.order == NULL:
        return -1
    for k in range(hulls.count):
        hulls.order[k] = item_of(hulls, k)
        if tick(run, 1) < 0:
            return -1
    if sort_by_efficiency(run, hulls.order, hulls.count) < 0:
        return -1
    cdef i64* next_swap = <i64*>allocate(run, groups, sizeof(i64))
    if next_swap == NULL:
        return -1
    for g in range(groups):
        next_swap[g] = hulls.groups[g - 1].end if g else 0
    for k in range(hulls.count):
        g = swap_at(hulls, k).group
        if hulls.order[k].index != next_swap[g]:
            hulls.order[k] = item_of(hulls, next_swap[g])
        next_swap[g] += 1
        if tick(run, 2) < 0:
            return -1
    release(run, next_swap)
    return 0


cdef int find_hulls(Run* run, const Problem* problem, Hulls* hulls) noexcept nogil:
    """Fill in `hulls`. The caller unwinds the memory."""
    cdef i64 g
    memset(hulls, 0, sizeof(Hulls))
    hulls.problem = problem
    hulls.groups = <Hull*>allocate(run, problem.group_count, sizeof(Hull))
    if hulls.groups == NULL or find_lightest(run, hulls) < 0:
        return -1
    cdef Ascent ascent = Ascent(hulls, 0, NULL, NULL, NULL, INT64_MAX // 2, INT64_MAX // 2)
    if problem.total != NULL:
        ascent.additions = problem.total.most - hulls.lightest.index
        ascent.removals = hulls.lightest.index - problem.total.least
    for g in range(problem.group_count):
        if add_hull(run, hulls, &ascent, g) < 0:
            return -1
    release(run, ascent.groups)
    return put_in_order(run, hulls)
