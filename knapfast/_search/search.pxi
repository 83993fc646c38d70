"""What all steps share: the free items, the incumbent and the bounds.

Everything is relative to the *break solution*, which takes items by efficiency until one, the break
item, does not fit. A set is the list of items that it *flips*; its *gain* is its profit less the
break solution's. An item is fixed by leaving the list of free items.

Invariant: either the optimum gains at most `max(gain, set_aside)`, or it gains at most `bound`
and some optimal set flips free items only. Only sets that gain at most `cutoff` are ever set
aside, so the gap is proven once `bound <= cutoff`.

What a free item stands for depends on the model:

ITEMS     The caller's item of that index.
COPIES    At first, index 2i drops and 2i + 1 adds any number of copies of item i. Before the core
          search, these are split into bundles that are flipped once at most.
ONE_PICK  A change from a group's option in the break solution to another, without its signs. The
          changes to lighter options come first. A set makes at most one change in each group.
PICKS     There are no free items, only `columns`. The break solution is the rounded LP optimum.
"""

cdef enum Variant:
    ITEMS = 1
    COPIES = 2
    ONE_PICK = 4  # exactly one from each group
    PICKS = 8  # all other problems with groups

cdef enum:
    BLANK = -1  # in place of an index: the option of no weight and no profit, which takes no item

cdef i64 LIMIT = (<i64>1) << 62

cdef struct Flip:
    i64 index  # the caller's
    i64 times  # the copies added; negative for a drop

cdef struct Flips:
    Flip* data
    i64 count
    i64 room

cdef struct Changes
cdef struct Columns

cdef struct Search:
    Run* run
    Plan* plan
    const Problem* problem
    Variant model
    void* taken  # the break solution, in the array for the answer
    const Changes* changes  # if not NULL, a free item's index is its place among these
    Flips bundles  # likewise
    const Item* whole_items  # the free items before they were split into those
    i64 whole_count
    Columns* columns
    Item* items  # the free items; the first `split` are in the break solution
    i64 count
    i64 split
    Item break_item
    i64 room  # capacity that the break solution leaves
    i64 base_profit  # of the break solution
    i64 divisor  # divides every free profit
    bint regular  # the free items lie on few lines, so some set is likely to meet the bound
    i64 offset  # of the objective
    i64 eps  # in units of 2**-62
    Flips incumbent
    Flips candidate  # a better set, while a step collects it
    i64 gain  # of the incumbent
    i64 cutoff
    i64 set_aside
    i64 bound

# Heights over a slope that a set must reach.
cdef struct Bar:
    Item slope
    int shift  # its profit, and the gains that it tests, are in units of 2**-shift
    Wide needed  # to pass the cutoff
    Wide notable  # to raise the record of what is set aside


cdef inline bint proven(const Search* search) noexcept nogil:
    """Whether the incumbent is known to be within eps."""
    return search.bound <= search.cutoff


cdef inline i64 attainable(const Search* search, i64 gain) noexcept nogil:
    """Round a bound on flips of free items down to a gain they could have, or to 0."""
    if gain <= 0:
        return 0
    return gain if search.divisor == 1 else gain - gain % search.divisor


cdef inline i64 proven_gain(const Search* search) noexcept nogil:
    """A bound on the gain of every feasible set."""
    return max(search.gain, search.set_aside, search.bound)


cdef inline i64 allowed_gain(const Search* search) noexcept nogil:
    """The largest bound that the incumbent is within eps of."""
    cdef i64 profit = search.base_profit + search.gain
    cdef i64 gap = allowed_gap(search.eps, search.offset + profit)
    return search.gain + min(gap, LIMIT - max(profit, search.gain))


cdef inline void refresh(Search* search) noexcept nogil:
    """Recompute the cutoff: the largest bound that rounds down to an allowed gain."""
    cdef i64 allowed = attainable(search, allowed_gain(search))
    search.cutoff = min(allowed + search.divisor - 1, LIMIT)
    search.run.profit = max(search.run.profit, search.base_profit + search.gain)


cdef inline void discard(Search* search, i64 bound) noexcept nogil:
    """Set aside some flips of free items, which gain at most `bound <= cutoff`."""
    search.set_aside = max(search.set_aside, attainable(search, min(bound, search.bound)))


cdef inline void tighten(Search* search, i64 bound) noexcept nogil:
    """Record that no flips of free items, unless set aside, gain more than `bound`."""
    search.bound = attainable(search, min(search.bound, bound))


cdef int open_search(Search* search, Item break_item, i64 room, i64 base_profit) noexcept nogil:
    """Begin at the break solution, with the LP bound."""
    search.break_item, search.room, search.base_profit = break_item, room, base_profit
    search.bound = scale_down(room, break_item.profit, break_item.weight)
    refresh(search)
    # These two are allocated now so that they outlive every step's memory.
    return grow_flips(search.run, &search.incumbent) or grow_flips(search.run, &search.candidate)


cdef inline Search open_part(const Search* search) noexcept nogil:
    """A sub-problem, to which the caller then gives some of the sets.

    It starts from the same gain, with lists of its own. Nothing that it proves or sets aside
    reaches the search or a progress report, unless the caller carries it over.
    """
    cdef Search part = search[0]
    part.incumbent = part.candidate = Flips(NULL, 0, 0)
    return part


cdef inline Item free_part(const Search* search) noexcept nogil:
    """The weight and profit of the free items in the break solution. Not for groups."""
    cdef Item total = Item(0, 0, 0)
    cdef i64 i
    for i in range(search.split):
        total.weight += search.items[i].weight
        total.profit += search.items[i].profit
    return total


cdef inline bint has_whole_copies(const Search* search) noexcept nogil:
    return search.model == COPIES and search.bundles.data == NULL


cdef inline i64 most_flips(const Search* search, i64 index) noexcept nogil:
    """How many times the free item of this index may be flipped."""
    if not has_whole_copies(search):
        return 1
    cdef i64 taken = (<i64*>search.taken)[index >> 1]
    return search.problem.copies[index >> 1] - taken if index & 1 else taken


cdef int grow_flips(Run* run, Flips* flips) noexcept nogil:
    return reserve(run, <void**>&flips.data, &flips.room, flips.count + 32, sizeof(Flip))


cdef inline int append(Run* run, Flips* flips, i64 index, i64 times) noexcept nogil:
    if flips.count == flips.room and grow_flips(run, flips) < 0:
        return -1
    flips.data[flips.count] = Flip(index, times)
    flips.count += 1
    return 0


cdef int propose(Search* search, i64 index, i64 times=1) noexcept nogil:
    """Add flips of the free item of this index to the candidate."""
    cdef Flip flip
    if search.changes != NULL:
        flip = Flip(search.changes.data[index].option, 1)
        index = search.changes.data[index].base
        if index != BLANK and append(search.run, &search.candidate, index, -1) < 0:
            return -1
    elif search.model == ITEMS:
        flip = Flip(index, 1 - 2 * (<u8*>search.taken)[index])
    elif has_whole_copies(search):
        flip = Flip(index >> 1, times if index & 1 else -times)
    else:
        flip = search.bundles.data[index]
    return append(search.run, &search.candidate, flip.index, flip.times)


cdef inline void accept_candidate(Search* search, i64 gain) noexcept nogil:
    """Make the candidate, a feasible set with this gain, the incumbent."""
    search.incumbent, search.candidate = search.candidate, search.incumbent
    search.candidate.count = 0
    search.gain = gain
    refresh(search)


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
