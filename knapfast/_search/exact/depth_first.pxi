"""A short depth-first search outwards from the break (after Pisinger, 1995).

An item's reduced cost is its distance from the break item's line, and a set gains at most the LP
bound less the reduced costs of its flips. Each side is tried in order of cost, so the first flip
that costs too much ends a branch. A set that fits adds an item, and one that does not drops one:
the flips of any set can be made in such an order, but for drops that it does not need. No set needs
two flips that undo each other.
"""

cdef enum:
    DEEPEST = 128
    LONGEST_RUN = 32

# Each side's list ends with one that costs too much.
cdef struct Branch:
    i64 cost
    i64 weight  # negative for a drop, as is the profit
    i64 profit
    i64 index
    i64 copies
    i64 made  # so many times in the present set

cdef struct DepthFirst:
    Search* search
    const Branch* flips  # the drops, and then the adds
    i64 unit  # of costs, as a height over the break item's slope. They are rounded down.
    i64 allowed  # the most cost in this pass; -1 ends it
    i64 least_cut  # the least cost of a branch that was cut off
    i64 steps  # that are left
    int depth
    bint complete


cdef inline i64 in_units(const DepthFirst* tree, Wide cost) noexcept nogil:
    """The cost rounded down, or 2**61 if that is less."""
    return min(quotient(cost, 1) if tree.unit == 1 else quotient(cost, tree.unit), (<i64>1) << 61)


cdef i64 most_cost(const DepthFirst* tree) noexcept nogil:
    """The most cost with which a set could pass the cutoff; -1 if none can."""
    cdef const Search* search = tree.search
    if proven(search):
        return -1
    return in_units(tree, height(search.break_item, -search.room, -search.cutoff - 1))


cdef inline void give_up(DepthFirst* tree) noexcept nogil:
    tree.allowed, tree.complete = -1, False


cdef void take_set(DepthFirst* tree, i64 gain) noexcept nogil:
    cdef Search* search = tree.search
    cdef const Branch* flip = tree.flips
    for _ in range(search.count + 1):
        if flip.made and propose(search, flip.index, flip.made) < 0:
            give_up(tree)
            return
        flip += 1
    tree.steps -= (search.count + search.candidate.count) // 8
    accept_candidate(search, gain)
    tree.allowed = min(tree.allowed, most_cost(tree))


cdef inline i64 repeats(
    const DepthFirst* tree, const Branch* flip, i64 room, i64 cost
) noexcept nogil:
    """How often to make a flip at once: a free drop is repeated if there is no other."""
    cdef i64 times = 1, most = min(flip.copies - flip.made, <i64>LONGEST_RUN)
    if flip.cost == 0 and room < 0 and cost + flip[1].cost > tree.allowed:
        while times < most and room < times * flip.weight:
            times += 1
    return times


cdef void branch(
    DepthFirst* tree, Branch* flip, Branch* other, i64 room, i64 gain, i64 cost
) noexcept nogil:
    """Try the flips from this one on, which are on the side that the set needs."""
    cdef i64 times, spare, raised
    cdef Branch* needed
    cdef Branch* waiting
    tree.depth += 1
    if tree.depth == DEEPEST or tree.steps < 0:
        give_up(tree)
    while cost + flip.cost <= tree.allowed:
        times = repeats(tree, flip, room, cost)
        spare, raised = room - times * flip.weight, gain + times * flip.profit
        flip.made += times
        tree.steps -= 1
        if spare >= 0 and raised > tree.search.gain:
            take_set(tree, raised)
        needed = flip + (flip.made == flip.copies)
        waiting = other + (other.weight == -flip.weight and other.profit == -flip.profit)
        if (spare < 0) != (room < 0):
            needed, waiting = waiting, needed
        if cost + flip.cost + needed.cost <= tree.allowed:
            branch(tree, needed, waiting, spare, raised, cost + flip.cost)
        else:
            tree.least_cut = min(tree.least_cut, cost + flip.cost + needed.cost)
        flip.made -= times
        flip += 1
    tree.least_cut = min(tree.least_cut, cost + flip.cost)
    tree.depth -= 1


cdef void deepen(DepthFirst* tree, Branch* adds, Branch* drops) noexcept nogil:
    """Allow twice the cost in each pass, as a good set found early shortens the last one."""
    cdef i64 limit = most_cost(tree) // 16
    while tree.complete:
        tree.allowed, tree.least_cut = min(limit, most_cost(tree)), INT64_MAX
        branch(tree, adds, drops, tree.search.room, 0, 0)
        if most_cost(tree) < tree.least_cut:
            break
        limit = max(2 * limit, tree.least_cut)


cdef int list_side(
    const DepthFirst* tree, const Item* items, i64 count, i64 sign, Branch* flips
) noexcept nogil:
    cdef Keyed* order = <Keyed*>allocate(tree.search.run, count, sizeof(Keyed))
    cdef i64 k
    cdef Item item
    cdef Wide cost
    if order == NULL:
        return -1
    for k in range(count):
        cost = height(tree.search.break_item, -sign * items[k].weight, -sign * items[k].profit)
        order[k] = Keyed(in_units(tree, cost), k)
    if sort_keyed(tree.search.run, order, count) < 0:
        return -1
    for k in range(count):
        item = items[order[k].index]
        flips[k] = Branch(
            order[k].key, sign * item.weight, sign * item.profit, item.index,
            most_flips(tree.search, item.index), 0,
        )
    flips[count] = Branch((<i64>1) << 62, 0, 0, 0, 0, 0)
    return 0


cdef int search_depth_first(Search* search, i64 budget) noexcept nogil:
    """Search a few free items for about `budget` steps, which is at most STRIDE."""
    cdef Branch* drops = <Branch*>allocate(search.run, search.count + 2, sizeof(Branch))
    cdef i64 split = search.split
    cdef Wide gap = product(search.room, search.break_item.profit)
    cdef DepthFirst tree
    tree.search, tree.unit = search, quotient(gap, (<i64>1) << 61) + 1
    tree.flips = drops
    tree.steps, tree.depth, tree.complete = budget, 0, True
    if drops == NULL or list_side(&tree, search.items, split, -1, drops) < 0:
        return -1
    cdef Branch* adds = drops + split + 1
    if list_side(&tree, search.items + split, search.count - split, 1, adds) < 0:
        return -1
    deepen(&tree, adds, drops)
    if tree.complete and not proven(search):
        if wide_less(product(tree.least_cut, tree.unit), gap):
            gap = wide_subtract(gap, product(tree.least_cut, tree.unit))
            discard(search, min(quotient(gap, search.break_item.weight), search.cutoff))
        tighten(search, 0)
    return tick(search.run, search.count + budget - tree.steps)
