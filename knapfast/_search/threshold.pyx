"""Fixes the options that are far from their group's threshold: see threshold.pxd.

A set that flips an option also flips one on the other side of the threshold. So it falls short of
the LP bound by at least as much as the swap with the nearest one there.
"""

from knapfast._runtime.arithmetic cimport Item, height, wide_less
from knapfast._runtime.problem cimport Group
from knapfast._runtime.run cimport allocate, release, tick
from knapfast._groups.heap cimport Ranked, offer, ranked, replace_lowest
from knapfast._groups.part cimport add_option, close_group, open_part
from knapfast._search.lattice cimport bound_by_lattice
from knapfast._search.search cimport rule_out

# The free options of one group that the base choice takes, or those that it leaves.
cdef struct Side:
    Ranked* heap
    i64 count  # without the blanks
    i64 blanks
    Item nearest  # to the threshold

cdef struct Filling:
    Search* search
    const Normal* normal
    const u8* base
    Part* pool
    Ranked* scratch
    Side sides[2]  # by whether the base takes them
    Item blank


cdef inline Item option_at(const Normal* normal, i64 index) noexcept nogil:
    return Item(normal.problem.weights[index], normal.problem.profits[index], normal.origins[index])


cdef void find_nearest(Filling* filling, Group group) noexcept nogil:
    cdef Item option, pivot = filling.search.pivot
    cdef i64 k, sign
    cdef Side* side
    filling.sides[0] = Side(filling.scratch + group.most, 0, 0, Item(-1, 0, 0))
    filling.sides[1] = Side(filling.scratch, 0, 0, Item(-1, 0, 0))
    for k in range(group.begin, group.end):
        option, side = option_at(filling.normal, k), &filling.sides[filling.base[k]]
        sign = -1 if filling.base[k] else 1
        if side.nearest.weight < 0 or wide_less(
            height(pivot, sign * side.nearest.weight, sign * side.nearest.profit),
            height(pivot, sign * option.weight, sign * option.profit),
        ):
            side.nearest = option


cdef int sift(Filling* filling, Group group) noexcept nogil:
    """Put the options whose best swap is not hopeless on their sides."""
    cdef Item option, other, pivot = filling.search.pivot
    cdef i64 k, sign
    cdef Side* side
    for k in range(group.begin, group.end):
        option, side = option_at(filling.normal, k), &filling.sides[filling.base[k]]
        other, sign = filling.sides[1 - filling.base[k]].nearest, -1 if filling.base[k] else 1
        if tick(filling.search.run, 2) < 0:
            return -1
        if rule_out(
            filling.search, pivot,
            sign * (option.weight - other.weight), sign * (option.profit - other.profit),
        ):
            continue
        if option.index == BLANK:
            filling.blank, side.blanks = option, side.blanks + 1
        else:
            rank(side, pivot, option, k)
    return 0


cdef inline void rank(Side* side, Item pivot, Item option, i64 index) noexcept nogil:
    cdef Ranked entry = ranked(height(pivot, option.weight, option.profit), index)
    offer(side.heap, side.count, side.count + 1, entry)
    side.count += 1


cdef inline Item option_of(const Filling* filling, Ranked entry) noexcept nogil:
    return filling.blank if entry.index == BLANK else option_at(filling.normal, entry.index)


cdef int add_side(Filling* filling, Side* side, i64 blanks) noexcept nogil:
    """Add a side's options and so many of its blanks to the pool, highest first."""
    cdef Search* search = filling.search
    cdef i64 k
    cdef Ranked lowest
    for _ in range(blanks):
        rank(side, search.pivot, filling.blank, BLANK)
    for k in range(side.count - 1, 0, -1):
        lowest = side.heap[0]
        replace_lowest(side.heap, k, side.heap[k])
        side.heap[k] = lowest
        if tick(search.run, 8) < 0:
            return -1
    for k in range(side.count):
        if add_option(search.run, filling.pool, option_of(filling, side.heap[k])) < 0:
            return -1
    return 0


cdef int add_apart(Filling* filling, bint taken) noexcept nogil:
    """Make a group of each option of a side and a blank."""
    cdef Search* search = filling.search
    cdef Item option
    cdef i64 k
    for k in range(filling.sides[taken].count):
        option = option_of(filling, filling.sides[taken].heap[k])
        if (
            add_option(search.run, filling.pool, option if taken else filling.blank) < 0
            or add_option(search.run, filling.pool, filling.blank if taken else option) < 0
            or close_group(search.run, filling.pool, 1) < 0
        ):
            return -1
    return 0


cdef int add_group(Filling* filling, Group group) noexcept nogil:
    """A blank is of use only to swap with an option. With one for each, the picks bind no more."""
    cdef Side* left = &filling.sides[0]
    cdef Side* taken = &filling.sides[1]
    if group.most == group.end - group.begin:
        return 0
    find_nearest(filling, group)
    if sift(filling, group) < 0:
        return -1
    if taken.blanks >= left.count and left.blanks >= taken.count:
        return add_apart(filling, True) or add_apart(filling, False)
    cdef i64 blanks = min(left.blanks, taken.count)
    return (
        add_side(filling, taken, min(taken.blanks, left.count))
        or add_side(filling, left, blanks)
        or close_group(filling.search.run, filling.pool, taken.count)
    )


cdef int fill_pool(Search* search, const Normal* normal, const u8* base, Part* pool) noexcept nogil:
    """Make a new pool of the options that a set passing the cutoff could flip."""
    cdef Filling filling
    cdef i64 g, widest = 0
    cdef const Group* groups = normal.problem.groups
    for g in range(normal.problem.group_count):
        widest = max(widest, groups[g].end - groups[g].begin)
    filling.search, filling.normal, filling.base, filling.pool = search, normal, base, pool
    filling.scratch = <Ranked*>allocate(search.run, widest, sizeof(Ranked))
    open_part(pool)
    if filling.scratch == NULL:
        return -1
    for g in range(normal.problem.group_count):
        if add_group(&filling, groups[g]) < 0:
            return -1
    release(search.run, filling.scratch)
    return 0


cdef int bound_pool(Search* search, const Part* pool) noexcept nogil:
    """The lattice bound. The steps from each option to the next generate all swaps."""
    cdef Item* steps = <Item*>allocate(search.run, pool.count, sizeof(Item))
    cdef i64 g, k, weight, profit, split = 0, count = pool.count - pool.group_count, end = count
    if steps == NULL:
        return -1
    for g in range(pool.group_count):
        for k in range(pool.groups[g].begin + 1, pool.groups[g].end):
            weight = pool.options[k].weight - pool.options[k - 1].weight
            profit = pool.options[k].profit - pool.options[k - 1].profit
            if weight < 0:
                steps[split], split = Item(-weight, -profit, 0), split + 1
            else:
                steps[end - 1], end = Item(weight, profit, 0), end - 1
    steps[count] = search.pivot
    search.items, search.split, search.count = steps, split, count + (count > 0)
    cdef int outcome = bound_by_lattice(search)
    search.items, search.split, search.count = NULL, 0, 0
    release(search.run, steps)
    return outcome
