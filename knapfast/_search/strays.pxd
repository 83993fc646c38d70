"""Branches on the few items that are off a spacing, since a part of one would fill any cut's gap.

Every set takes some subset of these *strays*. For each subset the other free items are a knapsack
of their own, which the cut bounds and scouts. The greatest of those bounds holds for all sets.
"""

from libc.math cimport fabs
from libc.string cimport memset

from knapfast._runtime.arithmetic cimport Item, i64, u8
from knapfast._runtime.run cimport allocate, mark, tick, unwind
from knapfast._search.offshoot cimport enter_copy
from knapfast._search.plan cimport Plan
from knapfast._search.scouting cimport scout_cut
from knapfast._search.search cimport (
    Search, accept_marked, free_part, open_search, proven, tighten,
)
from knapfast._search.toll cimport units_of

cdef enum:
    MOST_STRAYS = 5  # the sums of more leave few gaps between the multiples
    STRAY = 32  # a stray is off by more than one of so many parts of a spacing

cdef struct Branches:
    Item* strays  # these are indexed by their positions in the search
    int stray_count
    Item* others  # by efficiency
    i64 count
    u8* taken  # by position


cdef inline int part_strays(const Search* search, double density, Branches* parted) noexcept nogil:
    """Divide the free items, which must be sorted; 1 if there is no stray or too many."""
    cdef Item item
    cdef i64 i
    for i in range(search.count):
        item = Item(search.items[i].weight, search.items[i].profit, i)
        if fabs(density * item.weight - units_of(density, item.weight)) * STRAY <= 1:
            parted.others[parted.count], parted.count = item, parted.count + 1
        elif parted.stray_count < MOST_STRAYS:
            parted.strays[parted.stray_count], parted.stray_count = item, parted.stray_count + 1
        else:
            return 1
        if tick(search.run, 1) < 0:
            return -1
    return parted.stray_count == 0


cdef inline int search_branch(
    Search* search, const Plan* plan, Branches* parted, int subset, double density, i64 budget,
    i64* bound,
) noexcept nogil:
    """Raise `bound` to one on the gains of the sets with these strays."""
    cdef Item base = free_part(search)
    cdef i64 k, split = 0, room = search.room + base.weight, gain = -base.profit
    memset(parted.taken, 0, search.count)
    for k in range(parted.stray_count):
        if subset >> k & 1:
            room, gain = room - parted.strays[k].weight, gain + parted.strays[k].profit
            parted.taken[parted.strays[k].index] = True
            if room < 0:
                return 0
    while split < parted.count and parted.others[split].weight <= room:
        room, gain = room - parted.others[split].weight, gain + parted.others[split].profit
        parted.taken[parted.others[split].index], split = True, split + 1
    cdef Search part
    cdef Item pivot = parted.others[split] if split < parted.count else Item(1, 0, 0)
    cdef i64 floor = enter_copy(search)
    cdef int outcome = open_search(
        &part, search.run, pivot, room, search.base_profit + gain, search.offset, 0
    )
    part.items, part.count, part.split, part.eps = parted.others, parted.count, split, search.eps
    part.cutoff = max(search.cutoff - gain, 0)
    cdef i64 most = part.bound
    if outcome == 0 and not proven(&part):
        outcome = scout_cut(&part, plan, density, budget, &most)
    search.run.bound_floor = floor
    bound[0] = max(bound[0], gain + most)
    if gain + part.gain > search.gain:
        for k in range(part.flips.count):
            parted.taken[part.flips.data[k]] ^= 1
        outcome = accept_marked(search, parted.taken, gain + part.gain) or outcome
    return outcome or tick(search.run, split)


cdef inline int branch_on_strays(
    Search* search, const Plan* plan, double density, i64 budget
) noexcept nogil:
    """Tighten the bound, if there are a few strays. Each branch may scout for `budget`."""
    cdef Item strays[MOST_STRAYS]
    cdef Branches parted = Branches(&strays[0], 0, NULL, 0, NULL)
    cdef i64 bound = 0, since = mark(search.run)
    cdef int subset
    if (search.room + free_part(search).weight) >> 60:  # a branch may hold oversized items
        return 0
    parted.others = <Item*>allocate(search.run, search.count, sizeof(Item) + 1)
    if parted.others == NULL:
        return -1
    parted.taken = <u8*>(parted.others + search.count)
    cdef int outcome = part_strays(search, density, &parted)
    cdef i64 branching = mark(search.run)
    for subset in range(1 << parted.stray_count):
        outcome = outcome or search_branch(search, plan, &parted, subset, density, budget, &bound)
        unwind(search.run, branching)
        outcome = outcome or proven(search)
    if outcome == 0:
        tighten(search, bound)
    unwind(search.run, since)
    return min(outcome, 0)
