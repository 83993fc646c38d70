"""What the steps of the default solver share: the free items, the best set and the bounds.

Everything is relative to the *break solution*, which takes items by efficiency until one, the
pivot, does not fit. A set is the list of items it *flips*; its *gain* is its profit less the
break solution's. An item is fixed by leaving the list of free items.

Invariant: either the optimum gains at most `max(gain, set_aside)`, or it gains at most `bound`
and some optimal set flips free items only. Only sets that gain at most `cutoff` are ever set
aside, so the gap is proven once `bound <= cutoff`.

With groups, the break solution takes from each group the option that is highest over the pivot's
slope. An item is then the change from that option to another, without its signs: the changes to
lighter options come first, as if they were in the break solution. A set flips at most one item of
each group, and is the list of the options that it changes to.
"""

from knapfast._runtime.arithmetic cimport (
    Item, Wide, height, i64, product, quotient, scale_down, u8, wide_less,
)
from knapfast._runtime.run cimport Run, report, reserve
from knapfast._runtime.tolerance cimport allowed_gap, eps_units

cdef struct Indices:
    i64* data
    i64 count
    i64 room

cdef struct Change:
    i64 weight
    i64 profit  # of the same sign as the weight
    i64 option  # the caller's index
    i64 group  # counting only those on the menu

# The changes that were free when it was listed. Within a group, weight and profit rise.
cdef struct Menu:
    Change* changes  # group by group
    i64 count
    i64 room
    i64 group_count
    i64 widest  # the most changes in one group

cdef struct Search:
    Run* run
    const Menu* menu  # NULL without groups; with them, an item's index is its place on the menu
    Item* items  # the free items; the first `split` are in the break solution
    i64 count
    i64 split
    Item pivot
    i64 room  # capacity that the break solution leaves
    i64 base_profit  # of the break solution
    i64 divisor  # divides every free profit
    bint regular  # the free items lie on few lines, so some set is likely to meet the bound
    i64 offset  # of the objective
    i64 eps  # in units of 2**-62
    Indices flips  # of the best set, as the caller's indices
    Indices draft  # the flips of a better set, while a step collects them
    i64 gain  # of the best set
    i64 cutoff
    i64 set_aside
    i64 bound

# Heights over a slope that a set must reach.
cdef struct Bar:
    Item slope
    int shift  # its profit, and the gains that it tests, are in 2**-shift
    Wide needed  # to pass the cutoff
    Wide notable  # to raise the record of what is set aside


cdef inline bint proven(const Search* search) noexcept nogil:
    """Whether the best set is known to be within eps."""
    return search.bound <= search.cutoff


cdef inline bint is_crowded(const Search* search) noexcept nogil:
    """Whether there are many free items for each that the break solution takes."""
    return search.count > 4 * search.split


cdef inline i64 attainable(const Search* search, i64 gain) noexcept nogil:
    """Round a bound on flips of free items down to a gain they could have, or to 0."""
    if gain <= 0:
        return 0
    return gain if search.divisor == 1 else gain - gain % search.divisor


cdef inline i64 proven_gain(const Search* search) noexcept nogil:
    """A bound on the gain of every feasible set."""
    return max(search.gain, search.set_aside, search.bound)


cdef inline i64 allowed_gain(const Search* search) noexcept nogil:
    """The largest bound that the best set is within eps of."""
    cdef i64 profit = search.base_profit + search.gain
    cdef i64 gap = allowed_gap(search.eps, search.offset + profit)
    return search.gain + min(gap, ((<i64>1) << 62) - profit)


cdef inline void refresh(Search* search) noexcept nogil:
    """Recompute the cutoff: the largest bound that rounds down to an allowed gain."""
    cdef i64 allowed = attainable(search, allowed_gain(search))
    search.cutoff = min(allowed + search.divisor - 1, (<i64>1) << 62)
    report(
        search.run, search.base_profit + search.gain, search.base_profit + proven_gain(search)
    )


cdef inline void discard(Search* search, i64 bound) noexcept nogil:
    """Set aside some flips of free items, which gain at most `bound <= cutoff`."""
    search.set_aside = max(search.set_aside, attainable(search, bound))


cdef inline void tighten(Search* search, i64 bound) noexcept nogil:
    """Record that no flips of free items, unless set aside, gain more than `bound`."""
    search.bound = attainable(search, min(search.bound, bound))
    report(search.run, search.base_profit, search.base_profit + proven_gain(search))


cdef inline int open_search(
    Search* search, Run* run, Item pivot, i64 room, i64 base_profit, i64 offset, double eps
) noexcept nogil:
    """Begin at the break solution with the LP bound, and no free items yet."""
    search.run, search.menu, search.items, search.count, search.split = run, NULL, NULL, 0, 0
    search.pivot, search.room, search.base_profit = pivot, room, base_profit
    search.divisor, search.regular, search.gain, search.set_aside = 1, False, 0, 0
    search.eps, search.offset = eps_units(eps), offset
    search.bound = scale_down(room, pivot.profit, pivot.weight)
    search.flips = search.draft = Indices(NULL, 0, 0)
    refresh(search)
    # These two are allocated now so that they outlive every step's memory.
    return (
        reserve(run, <void**>&search.flips.data, &search.flips.room, 32, sizeof(i64))
        or reserve(run, <void**>&search.draft.data, &search.draft.room, 32, sizeof(i64))
    )


cdef inline Item free_part(const Search* search) noexcept nogil:
    """The weight and profit of the free items in the break solution. Not for groups."""
    cdef Item total = Item(0, 0, 0)
    cdef i64 i
    for i in range(search.split):
        total.weight += search.items[i].weight
        total.profit += search.items[i].profit
    return total


cdef inline int append(Run* run, Indices* indices, i64 index) noexcept nogil:
    if indices.count == indices.room:
        if reserve(run, <void**>&indices.data, &indices.room, indices.count + 32, sizeof(i64)) < 0:
            return -1
    indices.data[indices.count] = index
    indices.count += 1
    return 0


cdef inline void accept_draft(Search* search, i64 gain) noexcept nogil:
    """Make the draft, a feasible set with this gain, the best set."""
    search.flips, search.draft = search.draft, search.flips
    search.draft.count = 0
    search.gain = gain
    refresh(search)


cdef inline int accept_marked(Search* search, const u8* taken, i64 gain) noexcept nogil:
    """Make the best set that of the free items marked by position, which has this gain."""
    cdef i64 i
    for i in range(search.count):
        if taken[i] != (i < search.split):
            if append(search.run, &search.draft, search.items[i].index) < 0:
                return -1
    accept_draft(search, gain)
    return 0


cdef inline i64 project(Item slope, i64 x, i64 y, i64 room) noexcept nogil:
    """The gain at weight `room` on the line through (x, y), rounded down; 0 if negative."""
    cdef Wide scaled = height(slope, x - room, y)
    return 0 if wide_less(scaled, product(0, 0)) else quotient(scaled, slope.weight)


cdef inline Wide mark_at(const Search* search, Item slope, i64 gain, int shift) noexcept nogil:
    """The height of a set that fills the room with this gain, or a lower one if that overflows."""
    return height(slope, search.room, min(gain, (<i64>1) << (62 - shift)) << shift)


cdef inline Bar set_bar(const Search* search, Item slope, int shift) noexcept nogil:
    cdef Bar bar
    bar.slope, bar.shift = slope, shift
    bar.needed = mark_at(search, slope, search.cutoff + 1, shift)
    bar.notable = mark_at(search, slope, max(search.gain, search.set_aside) + 1, shift)
    return bar


cdef inline bint falls_short(Search* search, Bar* bar, i64 x, i64 y) noexcept nogil:
    """Set aside the sets that contain flips of weight x and gain y, if none can pass the cutoff.

    No further flip may rise above the bar's slope (Dembo and Hammer, 1980).
    """
    cdef Wide level = height(bar.slope, x, y)
    if wide_less(level, bar.notable):
        return True
    if not wide_less(level, bar.needed):
        return False
    cdef i64 bound = project(bar.slope, x, y, search.room) >> bar.shift
    discard(search, bound)
    bar.notable = mark_at(search, bar.slope, bound + 1, bar.shift)
    return True


cdef inline bint rule_out(Search* search, Item slope, i64 x, i64 y) noexcept nogil:
    """`falls_short`, for one test."""
    cdef Bar bar = set_bar(search, slope, 0)
    return falls_short(search, &bar, x, y)
