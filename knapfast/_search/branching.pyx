"""A short depth-first search outwards from the break (after Pisinger, 1995).

An item's *loss* is its distance from the pivot's line, and a set gains at most the LP bound less
the losses of its flips. Each side is tried in order of loss, so the first flip that loses too much
ends a branch. A set that fits adds an item, and one that does not drops one: the flips of any set
can be made in such an order, but for drops that it does not need. No set needs two flips that
undo each other.
"""

from knapfast._runtime.arithmetic cimport (
    INT64_MAX, Item, Wide, height, product, quotient, wide_less, wide_subtract,
)
from knapfast._runtime.run cimport allocate, tick
from knapfast._runtime.sorting cimport Keyed, sort_keyed
from knapfast._search.search cimport accept_draft, append, discard, proven, tighten

cdef enum:
    DEEPEST = 128
    LONGEST_RUN = 32

# Each side's list ends with one that loses too much.
cdef struct Flip:
    i64 loss
    i64 weight  # negative for a drop, as is the profit
    i64 profit
    i64 index
    i64 copies
    i64 made  # so many times in the present set

cdef struct Tree:
    Search* search
    const Flip* flips  # the drops, and then the adds
    i64 unit  # of losses, as a height over the pivot's slope. They are rounded down.
    i64 allowed  # the most loss in this pass; -1 ends it
    i64 least_cut  # the least loss of a branch that was cut off
    i64 steps  # that are left
    int depth
    bint complete


cdef inline i64 in_units(const Tree* tree, Wide loss) noexcept nogil:
    """The loss rounded down, or 2**61 if that is less."""
    return min(quotient(loss, 1) if tree.unit == 1 else quotient(loss, tree.unit), (<i64>1) << 61)


cdef i64 most_loss(const Tree* tree) noexcept nogil:
    """The most loss with which a set could pass the cutoff; -1 if none can."""
    cdef const Search* search = tree.search
    if proven(search):
        return -1
    return in_units(tree, height(search.pivot, -search.room, -search.cutoff - 1))


cdef inline void give_up(Tree* tree) noexcept nogil:
    tree.allowed, tree.complete = -1, False


cdef void take_set(Tree* tree, i64 gain) noexcept nogil:
    cdef Search* search = tree.search
    cdef const Flip* flip = tree.flips
    for _ in range(search.count + 1):
        for _ in range(flip.made):
            if append(search.run, &search.draft, flip.index) < 0:
                give_up(tree)
                return
        flip += 1
    tree.steps -= (search.count + search.draft.count) // 8
    accept_draft(search, gain)
    tree.allowed = min(tree.allowed, most_loss(tree))


cdef inline i64 repeats(const Tree* tree, const Flip* flip, i64 room, i64 loss) noexcept nogil:
    """How often to make a flip at once: a free drop is repeated if there is no other."""
    cdef i64 times = 1, most = min(flip.copies - flip.made, <i64>LONGEST_RUN)
    if flip.loss == 0 and room < 0 and loss + flip[1].loss > tree.allowed:
        while times < most and room < times * flip.weight:
            times += 1
    return times


cdef void branch(Tree* tree, Flip* flip, Flip* other, i64 room, i64 gain, i64 loss) noexcept nogil:
    """Try the flips from this one on, which are on the side that the set needs."""
    cdef i64 times, spare, raised
    cdef Flip* needed
    cdef Flip* waiting
    tree.depth += 1
    if tree.depth == DEEPEST or tree.steps < 0:
        give_up(tree)
    while loss + flip.loss <= tree.allowed:
        times = repeats(tree, flip, room, loss)
        spare, raised = room - times * flip.weight, gain + times * flip.profit
        flip.made += times
        tree.steps -= 1
        if spare >= 0 and raised > tree.search.gain:
            take_set(tree, raised)
        needed = flip + (flip.made == flip.copies)
        waiting = other + (other.weight == -flip.weight and other.profit == -flip.profit)
        if (spare < 0) != (room < 0):
            needed, waiting = waiting, needed
        if loss + flip.loss + needed.loss <= tree.allowed:
            branch(tree, needed, waiting, spare, raised, loss + flip.loss)
        else:
            tree.least_cut = min(tree.least_cut, loss + flip.loss + needed.loss)
        flip.made -= times
        flip += 1
    tree.least_cut = min(tree.least_cut, loss + flip.loss)
    tree.depth -= 1


cdef void deepen(Tree* tree, Flip* adds, Flip* drops) noexcept nogil:
    """Allow twice the loss in each pass, as a good set found early shortens the last one."""
    cdef i64 limit = most_loss(tree) // 16
    while tree.complete:
        tree.allowed, tree.least_cut = min(limit, most_loss(tree)), INT64_MAX
        branch(tree, adds, drops, tree.search.room, 0, 0)
        if most_loss(tree) < tree.least_cut:
            break
        limit = max(2 * limit, tree.least_cut)


cdef int list_side(
    const Tree* tree, const Item* items, i64 count, i64 sign, const i64* copies, Flip* flips
) noexcept nogil:
    cdef Keyed* order = <Keyed*>allocate(tree.search.run, count, sizeof(Keyed))
    cdef i64 k
    cdef Item item
    cdef Wide loss
    if order == NULL:
        return -1
    for k in range(count):
        loss = height(tree.search.pivot, -sign * items[k].weight, -sign * items[k].profit)
        order[k] = Keyed(in_units(tree, loss), k)
    if sort_keyed(tree.search.run, order, count) < 0:
        return -1
    for k in range(count):
        item = items[order[k].index]
        flips[k] = Flip(
            order[k].key, sign * item.weight, sign * item.profit, item.index,
            1 if copies == NULL else copies[item.index], 0,
        )
    flips[count] = Flip((<i64>1) << 62, 0, 0, 0, 0, 0)
    return 0


cdef int branch_and_bound(Search* search, const i64* copies, i64 budget) noexcept nogil:
    """Search a few free items for about `budget` steps, which is at most STRIDE.

    With `copies`, the item of index i may be flipped copies[i] times, and is listed as often in
    the flips.
    """
    cdef Flip* drops = <Flip*>allocate(search.run, search.count + 2, sizeof(Flip))
    cdef i64 split = search.split
    cdef Wide gap = product(search.room, search.pivot.profit)
    cdef Tree tree
    tree.search, tree.unit = search, quotient(gap, (<i64>1) << 61) + 1
    tree.flips = drops
    tree.steps, tree.depth, tree.complete = budget, 0, True
    if drops == NULL or list_side(&tree, search.items, split, -1, copies, drops) < 0:
        return -1
    cdef Flip* adds = drops + split + 1
    if list_side(&tree, search.items + split, search.count - split, 1, copies, adds) < 0:
        return -1
    deepen(&tree, adds, drops)
    if tree.complete and not proven(search):
        if wide_less(product(tree.least_cut, tree.unit), gap):
            gap = wide_subtract(gap, product(tree.least_cut, tree.unit))
            discard(search, min(quotient(gap, search.pivot.weight), search.cutoff))
        tighten(search, 0)
    return tick(search.run, search.count + budget - tree.steps)
