"""The best set with a given number of each kind.

The members of most worth make the *first* set. A set that differs from it in a member is worth
less by that member's *loss*: its distance from the nearest member on the other side, or from 0 if
it is loose. The fold chooses among the members of least loss, and then among twice as many, until
the next loss takes the bound down to the cutoff.
"""

from libc.math cimport INFINITY, fabs
from libc.string cimport memcpy

from knapfast._runtime.arithmetic cimport INT64_MAX, Item, u8, u64
from knapfast._runtime.run cimport Run, allocate, grant_work, mark, tick, unwind
from knapfast._runtime.sorting cimport Keyed, sort_keyed
from knapfast._groups.normal cimport BLANK
from knapfast._groups.part cimport Part, add_option, close_group, open_part, pose_part
from knapfast._fold.capacity cimport fold_groups
from knapfast._search.rest cimport Reports, enter_part, leave_part
from knapfast._search.search cimport accept_draft, append
from knapfast._search.kinds.table cimport Kind, worth_of

cdef enum:
    FIRST_CHOICE = 24  # members
    SHARE = 32  # of the work that is left: a tally that needs more is no easier than the whole
    SIGN = 63

cdef struct Leaf:
    Search* search
    const Table* table
    # By position among the free items:
    double* losses
    u8* first
    u8* taken
    Keyed* order  # by loss

# The members in doubt, and what the others come to.
cdef struct Choice:
    Part part
    i64 room
    i64 fixed  # gain
    i64 lightest  # weight of any choice


cdef inline u64 rising_key(double value) noexcept nogil:
    cdef u64 bits
    memcpy(&bits, &value, sizeof(u64))
    return ~bits if bits >> SIGN else bits | (<u64>1) << SIGN


cdef int weigh_kind(Leaf* leaf, const Kind* kind, i64 number, double slope) noexcept nogil:
    """Fill in the members' losses, and which are in the first set."""
    cdef Keyed* order = leaf.order
    cdef double worth, last_in = INFINITY, first_out = -INFINITY
    cdef Item member
    cdef i64 k
    for k in range(kind.size):
        order[k] = Keyed(rising_key(-worth_of(kind.members[k], slope)), k)
    if sort_keyed(leaf.search.run, order, kind.size) < 0:
        return -1
    if number > 0:
        last_in = worth_of(kind.members[order[number - 1].index], slope)
    if number < kind.size:
        first_out = worth_of(kind.members[order[number].index], slope)
    for k in range(kind.size):
        member = kind.members[order[k].index]
        worth = worth_of(member, slope)
        leaf.first[member.index] = worth > 0 if kind.loose else k < number
        leaf.losses[member.index] = (
            fabs(worth) if kind.loose else worth - first_out if k < number else last_in - worth
        )
    return tick(leaf.search.run, 2 * kind.size)


cdef int offer_kind(Leaf* leaf, const Kind* kind, double most_loss, Choice* choice) noexcept nogil:
    """Make groups of the members of little loss, and leave the others as in the first set."""
    cdef Run* run = leaf.search.run
    cdef Part* part = &choice.part
    cdef i64 k, picks = 0, begin = part.count
    cdef Item member
    for k in range(kind.size):
        member = kind.members[k]
        if leaf.losses[member.index] > most_loss:
            choice.room -= leaf.first[member.index] * member.weight
            choice.fixed += leaf.first[member.index] * member.profit
        elif add_option(run, part, member) < 0:
            return -1
        elif not kind.loose:
            picks += leaf.first[member.index]
        elif add_option(run, part, Item(0, 0, BLANK)) < 0 or close_group(run, part, 1) < 0:
            return -1
    for k in range(begin, begin + picks):
        choice.lightest += part.options[k].weight
    return close_group(run, part, picks) if picks else 0


cdef int adopt(Leaf* leaf, const Part* part, i64 gain) noexcept nogil:
    """Make the first set, but for the choice in this part, the best set."""
    cdef Search* search = leaf.search
    cdef i64 k
    memcpy(leaf.taken, leaf.first, search.count)
    for k in range(part.count):
        if part.options[k].index != BLANK:
            leaf.taken[part.options[k].index] = part.taken[k]
    for k in range(search.count):
        if leaf.taken[k] != (k < search.split):
            if append(search.run, &search.draft, search.items[k].index) < 0:
                return -1
    accept_draft(search, gain)
    return 0


cdef int choose_within(Leaf* leaf, double most_loss) noexcept nogil:
    """Settle the sets that differ from the first only in members of at most this loss."""
    cdef Search* search = leaf.search
    cdef Run* run = search.run
    cdef Choice choice
    cdef int j
    open_part(&choice.part)
    choice.room, choice.fixed, choice.lightest = leaf.table.capacity, -leaf.table.base, 0
    for j in range(leaf.table.count):
        if offer_kind(leaf, leaf.table.kinds + j, most_loss, &choice) < 0:
            return -1
    if choice.lightest > choice.room:
        return 0
    if choice.part.count == 0:
        return adopt(leaf, &choice.part, choice.fixed) if choice.fixed > search.gain else 0
    cdef i64 outside = search.base_profit + choice.fixed
    cdef i64 profit = search.gain - choice.fixed, bound = search.bound - choice.fixed
    if pose_part(run, &choice.part, choice.room, search.offset + outside) < 0:
        return -1
    cdef Reports reports = enter_part(search, outside)
    run.bound_floor = INT64_MAX  # the fold's bounds are for this tally only
    cdef int outcome = fold_groups(
        run, &choice.part.problem, search.eps, INT64_MAX, choice.part.taken, &profit, &bound
    )
    leave_part(run, reports)
    if profit + choice.fixed > search.gain and adopt(leaf, &choice.part, profit + choice.fixed):
        return -1
    return outcome


cdef int widen(Leaf* leaf, double bound) noexcept nogil:
    """Choose among ever more members. The bound's credit covers the rounding of a loss too."""
    cdef Search* search = leaf.search
    cdef double most_loss, settled = -INFINITY
    cdef i64 k, since, count = FIRST_CHOICE
    for k in range(search.count):
        leaf.order[k] = Keyed(rising_key(leaf.losses[k]), k)
    if sort_keyed(search.run, leaf.order, search.count) < 0:
        return -1
    while search.bound > search.cutoff and settled < bound - (search.cutoff + 1):
        most_loss = leaf.losses[leaf.order[count].index] if count < search.count else INFINITY
        most_loss, since = min(most_loss, bound - (search.cutoff + 1)), mark(search.run)
        if most_loss > settled and choose_within(leaf, most_loss) < 0:
            return -1
        unwind(search.run, since)
        settled, count = most_loss, 2 * count
    return 0


cdef int settle_tally(
    Search* search, const Table* table, const i64* tally, int slope, double bound
) noexcept nogil:
    cdef i64 count = search.count, since = mark(search.run)
    cdef Keyed* order = <Keyed*>allocate(search.run, count, sizeof(Keyed) + sizeof(double) + 2)
    cdef int j
    if order == NULL:
        return -1
    cdef double* losses = <double*>(order + count)
    cdef u8* first = <u8*>(losses + count)
    cdef Leaf leaf = Leaf(search, table, losses, first, first + count, order)
    for j in range(table.count):
        if weigh_kind(&leaf, table.kinds + j, tally[j], table.slopes[slope]) < 0:
            return -1
    cdef i64 limit = search.run.work_limit
    grant_work(search.run, max(limit - search.run.work, 0) // SHARE)
    cdef int outcome = widen(&leaf, bound)
    search.run.work_limit = limit
    unwind(search.run, since)
    return outcome
