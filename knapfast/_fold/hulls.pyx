"""The linear relaxation of groups: see hulls.pxd."""

from libc.string cimport memset

from knapfast._runtime.arithmetic cimport Wide, height, more_efficient, wide_less
from knapfast._runtime.run cimport allocate, release, reserve, tick
from knapfast._runtime.sorting cimport sort_by_efficiency


cdef inline Item item_of(const Hulls* hulls, i64 index) noexcept nogil:
    cdef Item item = exchange(hulls.problem, hulls.swaps[index].taken, hulls.swaps[index].dropped)
    item.index = index
    return item


cdef inline int add_swap(Run* run, Hulls* hulls, Swap swap) noexcept nogil:
    if reserve(run, <void**>&hulls.swaps, &hulls.room, hulls.count + 1, sizeof(Swap)) < 0:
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
        if add_swap(run, hulls, Swap(g, option, dropped)) < 0:
            return -1
    return 0


cdef inline Wide height_of(const Problem* problem, Item slope, i64 option) noexcept nogil:
    return height(slope, problem.weights[option], problem.profits[option])


cdef i64 highest(
    const Problem* problem, const i64* options, i64 count, Item slope
) noexcept nogil:
    """The position of the option that is highest over the slope."""
    cdef Wide level, best = height_of(problem, slope, options[0])
    cdef i64 k, found = 0
    for k in range(1, count):
        level = height_of(problem, slope, options[k])
        if wide_less(best, level):
            best, found = level, k
    return found


cdef int swap_best(Run* run, Hulls* hulls, i64 g, i64* options) noexcept nogil:
    """Make the most efficient swap between the picks, which come first, and the other options.

    Returns 0 if none adds profit. Each swap found steepens the slope for the next search, until no
    other option stands higher over it than a pick (Dinkelbach's method).
    """
    cdef const Problem* problem = hulls.problem
    cdef Group group = problem.groups[g]
    cdef i64 low, high, lowest = -1, best = -1, size = group.end - group.begin
    cdef Item slope = Item(1, 0, 0), swap
    while True:
        low = highest(problem, options, group.most, Item(-slope.weight, -slope.profit, 0))
        high = group.most + highest(problem, options + group.most, size - group.most, slope)
        swap = exchange(problem, options[high], options[low])
        if tick(run, size) < 0:
            return -1
        if not more_efficient(swap, slope):
            break
        slope, lowest, best = swap, low, high
    if best < 0:
        return 0
    options[lowest], options[best] = options[best], options[lowest]
    return add_swap(run, hulls, Swap(g, options[lowest], options[best])) or 1


cdef int climb_picks(Run* run, Hulls* hulls, i64 g) noexcept nogil:
    """The swaps of a group with several picks."""
    cdef Group group = hulls.problem.groups[g]
    cdef i64* options = <i64*>allocate(run, group.end - group.begin, sizeof(i64))
    cdef i64 k
    cdef int found = group.end - group.begin > group.most
    if options == NULL:
        return -1
    for k in range(group.end - group.begin):
        options[k] = group.begin + k
    while found > 0:
        found = swap_best(run, hulls, g, options)
    release(run, options)
    return found


cdef int add_hull(Run* run, Hulls* hulls, i64 g) noexcept nogil:
    cdef Group group = hulls.problem.groups[g]
    cdef i64 k, first = hulls.count
    cdef Item swap
    if (climb_staircase(run, hulls, g) if group.most == 1 else climb_picks(run, hulls, g)) < 0:
        return -1
    cdef Hull hull = Hull(0, 0, 0, hulls.count)
    for k in range(first, hulls.count):
        swap = item_of(hulls, k)
        hull.weight += swap.weight
        hull.profit += swap.profit
        hull.largest = max(hull.largest, swap.profit)
    for k in range(group.begin, group.begin + group.most):
        hulls.lightest_profit += hulls.problem.profits[k]
    hulls.groups[g] = hull
    hulls.weight += hull.weight
    hulls.profit += hull.profit
    return tick(run, group.most)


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
    if hulls.groups == NULL:
        return -1
    for g in range(problem.group_count):
        if add_hull(run, hulls, g) < 0:
            return -1
    return put_in_order(run, hulls)
