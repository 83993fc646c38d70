# The normal form of a problem with groups: no signs, no ranges of picks, no dominated options.
#
# It is a Problem too, with the same optimum (offsets included) at every capacity up to the given
# one:
# - A set takes exactly `least` = `most` >= 1 options from each group. Where the caller may take
#   fewer, *blanks* of no weight and no profit make up the number. A group with no picks is left
#   out, and one from which any number may be taken becomes a group for each option.
# - A group's options are in order of weight, and of equal weights the more profitable is first. So
#   its first options are the lightest choice.
# - An option is dropped if as many options as there are picks come before it with no less profit,
#   or if it does not fit with the lightest choice of the rest.
# - Each group's least weight and least profit are subtracted from its options, so no number is
#   negative, and no set's total reaches 2**61. With one pick a group is a staircase: it starts at
#   (0, 0), and weight and profit rise strictly.
#
# A curve needs only the order and the dominance: see `order_groups`.

cdef enum:
    BLANK = -1

cdef struct Normal:
    Problem problem  # its capacity is less `weight`, and its offset has `profit` added
    i64* origins  # of each option: the caller's index, or BLANK
    i64 weight  # what a set weighs for the caller, less what it weighs here
    i64 profit  # likewise
    i64 lightest  # the weight here of the lightest choice; 0 if every group has one pick

cdef struct Builder:
    Run* run
    const Problem* source
    Normal* normal
    bint keep_ranges
    i64* profits
    i64* weights
    Group* groups
    Keyed* order  # of one group
    i64* heap  # the greatest profits so far, as many as there are picks, the least first


cdef inline void mark_origin(const Normal* normal, i64 option, u8* taken) noexcept nogil:
    """Mark the caller's option that this one stands for."""
    if normal.origins[option] != BLANK:
        taken[normal.origins[option]] = 1


cdef inline bint takes_any_number(Group group) noexcept nogil:
    """Whether any number of the options may be taken."""
    return group.least == 0 and group.most == group.end - group.begin


cdef inline Item option_at(const Problem* problem, i64 index) noexcept nogil:
    if index == BLANK:
        return Item(0, 0, BLANK)
    return Item(problem.weights[index], problem.profits[index], index)


cdef inline u64 key_of(i64 number) noexcept nogil:
    return <u64>(number + ((<i64>1) << 62))


cdef int order_options(Builder* builder, Group group, i64 count) noexcept nogil:
    """Sort the options and blanks, `count` in all, by weight and then by falling profit."""
    cdef Keyed* order = builder.order
    cdef i64 k, index, first = 0, end
    for k in range(count):
        index = group.begin + k if k < group.end - group.begin else BLANK
        order[k] = Keyed(key_of(option_at(builder.source, index).weight), index)
        if tick(builder.run, 2) < 0:
            return -1
    if sort_keyed(builder.run, order, count) < 0:
        return -1
    while first < count:
        end = first + 1
        while end < count and order[end].key == order[first].key:
            end += 1
        if end - first > 1:
            for k in range(first, end):
                order[k].key = key_of(-option_at(builder.source, order[k].index).profit)
            if sort_keyed(builder.run, order + first, end - first) < 0:
                return -1
        first = end
    return 0


cdef inline void replace_least(i64* heap, i64 size, i64 value) noexcept nogil:
    cdef i64 hole = 0, child = 1
    while child < size:
        child += child + 1 < size and heap[child + 1] < heap[child]
        if heap[child] >= value:
            break
        heap[hole] = heap[child]
        hole, child = child, 2 * child + 1
    heap[hole] = value


cdef int keep_undominated(Builder* builder, i64 count, i64 picks) noexcept nogil:
    """Append the ordered options that fewer than `picks` others dominate."""
    cdef i64 k, end = builder.normal.problem.count
    cdef Item option
    for k in range(picks):
        builder.heap[k] = -((<i64>1) << 62)
    for k in range(count):
        option = option_at(builder.source, builder.order[k].index)
        if option.profit > builder.heap[0]:
            replace_least(builder.heap, picks, option.profit)
            builder.weights[end], builder.profits[end] = option.weight, option.profit
            builder.normal.origins[end] = option.index
            end += 1
        if tick(builder.run, 1) < 0:
            return -1
    builder.normal.problem.count = end
    return 0


cdef void subtract_least(Builder* builder, Group group) noexcept nogil:
    """Any later option beats one of the first, so the least profit is among the first."""
    cdef i64 k, weight = builder.weights[group.begin], profit = builder.profits[group.begin]
    for k in range(group.begin + 1, group.begin + group.most):
        profit = min(profit, builder.profits[k])
        builder.normal.lightest += builder.weights[k] - weight
    for k in range(group.begin, group.end):
        builder.weights[k] -= weight
        builder.profits[k] -= profit
    builder.normal.weight += group.most * weight
    builder.normal.profit += group.most * profit


cdef int add_group(Builder* builder, Group group) noexcept nogil:
    cdef Problem* problem = &builder.normal.problem
    cdef bint ranged = builder.keep_ranges and (group.most > 1 or builder.source.total != NULL)
    cdef i64 blanks = 0 if ranged else group.most - group.least
    cdef i64 begin = problem.count, count = group.end - group.begin + blanks
    if order_options(builder, group, count) < 0 or keep_undominated(builder, count, group.most) < 0:
        return -1
    group = Group(begin, problem.count, group.least + blanks, group.most)
    builder.groups[problem.group_count] = group
    if not builder.keep_ranges:
        subtract_least(builder, group)
    problem.group_count += 1
    return 0


cdef int add_groups(Builder* builder) noexcept nogil:
    cdef i64 g, k
    cdef Group group
    for g in range(builder.source.group_count):
        group = builder.source.groups[g]
        if takes_any_number(group):
            for k in range(group.begin, group.end):
                if add_group(builder, Group(k, k + 1, 0, 1)) < 0:
                    return -1
        elif group.most and add_group(builder, group) < 0:
            return -1
    return 0


cdef int drop_oversized(Builder* builder) noexcept nogil:
    """Keep the options that fit in place of the heaviest of their group's lightest choice."""
    cdef Problem* problem = &builder.normal.problem
    cdef i64 g, k, heaviest, kept = 0, spare = problem.capacity - builder.normal.lightest
    cdef Group group
    for g in range(problem.group_count):
        group = builder.groups[g]
        heaviest = builder.weights[group.begin + group.most - 1] + spare
        builder.groups[g].begin = kept
        for k in range(group.begin, group.end):
            if builder.weights[k] > heaviest:
                break
            builder.weights[kept], builder.profits[kept] = builder.weights[k], builder.profits[k]
            builder.normal.origins[kept] = builder.normal.origins[k]
            kept += 1
        builder.groups[g].end = kept
        if tick(builder.run, 1 + (group.end - group.begin) // 2) < 0:
            return -1
    problem.count = kept
    return 0


cdef int open_builder(Builder* builder) noexcept nogil:
    """Allocate for the options with their blanks."""
    cdef Run* run = builder.run
    cdef i64 g, count = builder.source.count + 1, groups = 0, widest = 2
    cdef Group group
    for g in range(builder.source.group_count):
        group = builder.source.groups[g]
        count += group.most - group.least
        groups += group.most if takes_any_number(group) else 1
        if not takes_any_number(group):
            widest = max(widest, group.end - group.begin + group.most - group.least)
    builder.profits = <i64*>allocate(run, 3 * count, sizeof(i64))
    builder.groups = <Group*>allocate(run, groups, sizeof(Group))
    builder.order = <Keyed*>allocate(run, widest, sizeof(Keyed) + sizeof(i64))
    if builder.profits == NULL or builder.groups == NULL or builder.order == NULL:
        return -1
    builder.weights, builder.heap = builder.profits + count, <i64*>(builder.order + widest)
    builder.normal[0] = Normal(
        Problem(builder.profits, builder.weights, 0, 0, 0, NULL, builder.groups, 0, NULL),
        builder.weights + count, 0, 0, 0,
    )
    return 0


cdef int normalise(Run* run, const Problem* problem, Normal* normal) noexcept nogil:
    """Fill in the normal form, in O(n log n) time and linear memory, which the caller unwinds.

    Returns 0, or 1 if the lightest choice does not fit, or -1 on a halt.
    """
    cdef Builder builder
    builder.run, builder.source, builder.normal, builder.keep_ranges = run, problem, normal, False
    if open_builder(&builder) < 0 or add_groups(&builder) < 0:
        return -1
    release(run, builder.order)
    normal.problem.capacity = problem.capacity - normal.weight
    normal.problem.offset = problem.offset + normal.profit
    return 1 if normal.lightest > normal.problem.capacity else drop_oversized(&builder)


cdef int order_groups(Run* run, const Problem* problem, Normal* normal) noexcept nogil:
    """Only order the options and drop the dominated ones. A blank follows the last option.

    Numbers keep their signs, and groups their ranges, unless they have one pick and no total binds.
    """
    cdef Builder builder
    builder.run, builder.source, builder.normal, builder.keep_ranges = run, problem, normal, True
    if open_builder(&builder) < 0 or add_groups(&builder) < 0:
        return -1
    release(run, builder.order)
    cdef i64 blank = normal.problem.count
    builder.weights[blank], builder.profits[blank], normal.origins[blank] = 0, 0, BLANK
    normal.problem.capacity, normal.problem.offset = problem.capacity, problem.offset
    normal.problem.total = problem.total
    return 0


def normal_form(profits, weights, groups, i64 capacity, Limits limits not None):
    """`normalise` for tests: (groups, weight, profit), or None if nothing fits.

    A group is (picks, options), and an option is (weight, profit, origin).
    """
    cdef Problem problem = Problem(
        int64_data(profits), int64_data(weights), len(profits), capacity, 0, NULL,
        <Group*>int64_data(groups), len(groups), NULL,
    )
    cdef Normal normal
    cdef i64 g, k, since = mark(&limits.run)
    cdef int outcome = normalise(&limits.run, &problem, &normal)
    rows = []
    for g in range(normal.problem.group_count if outcome == 0 else 0):
        rows.append((normal.problem.groups[g].most, [
            (normal.problem.weights[k], normal.problem.profits[k], normal.origins[k])
            for k in range(normal.problem.groups[g].begin, normal.problem.groups[g].end)
        ]))
    unwind(&limits.run, since)
    limits.finish(min(outcome, 0))
    return None if outcome else (rows, normal.weight, normal.profit)
