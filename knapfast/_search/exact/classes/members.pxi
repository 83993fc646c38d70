"""The incumbent with a given number of each class.

The members of most worth make the *first* set. A set that differs from it in a member is worth less
by that member's reduced cost: its distance from the nearest member on the other side, or from 0 if
it is loose. The fold chooses among the members of least reduced cost, and then among twice as many,
until the next reduced cost takes the bound down to the cutoff.
"""

cdef enum:
    FIRST_CHOICE = 24  # members
    MEMBERS_SHARE = 32  # of the work left: a vector that needs more is no easier than the whole
    SIGN = 63

cdef struct Members:
    Search* search
    const ClassTable* table
    # By position among the free items:
    double* costs
    u8* first
    u8* taken
    Keyed* order  # by reduced cost

# The free members, and what the others come to.
cdef struct FreeMembers:
    Pool pool
    i64 room
    i64 fixed  # gain
    i64 lightest  # weight of any choice


cdef inline u64 rising_key(double value) noexcept nogil:
    cdef u64 bits
    memcpy(&bits, &value, sizeof(u64))
    return ~bits if bits >> SIGN else bits | (<u64>1) << SIGN


cdef int weigh_class(
    Members* leaf, const WeightClass* weight_class, i64 number, double slope
) noexcept nogil:
    """Fill in the members' losses, and which are in the first set."""
    cdef Keyed* order = leaf.order
    cdef double worth, last_in = INFINITY, first_out = -INFINITY
    cdef Item member
    cdef i64 k
    for k in range(weight_class.size):
        order[k] = Keyed(rising_key(-worth_of(weight_class.members[k], slope)), k)
    if sort_keyed(leaf.search.run, order, weight_class.size) < 0:
        return -1
    if number > 0:
        last_in = worth_of(weight_class.members[order[number - 1].index], slope)
    if number < weight_class.size:
        first_out = worth_of(weight_class.members[order[number].index], slope)
    for k in range(weight_class.size):
        member = weight_class.members[order[k].index]
        worth = worth_of(member, slope)
        leaf.first[member.index] = worth > 0 if weight_class.loose else k < number
        leaf.costs[member.index] = (
            fabs(worth) if weight_class.loose
            else worth - first_out if k < number else last_in - worth
        )
    return tick(leaf.search.run, 2 * weight_class.size)


cdef int offer_class(
    Members* leaf, const WeightClass* weight_class, double most_cost, FreeMembers* choice
) noexcept nogil:
    """Make groups of the members of little reduced cost. The others stay as in the first set."""
    cdef Run* run = leaf.search.run
    cdef Pool* pool = &choice.pool
    cdef i64 k, picks = 0, begin = pool.count
    cdef Item member
    for k in range(weight_class.size):
        member = weight_class.members[k]
        if leaf.costs[member.index] > most_cost:
            choice.room -= leaf.first[member.index] * member.weight
            choice.fixed += leaf.first[member.index] * member.profit
        elif add_option(run, pool, member) < 0:
            return -1
        elif not weight_class.loose:
            picks += leaf.first[member.index]
        elif add_option(run, pool, Item(0, 0, BLANK)) < 0 or close_group(run, pool, 1, 1) < 0:
            return -1
    for k in range(begin, begin + picks):
        choice.lightest += pool.options[k].weight
    return close_group(run, pool, picks, picks) if picks else 0


cdef int adopt_members(Members* leaf, const Pool* pool, i64 gain) noexcept nogil:
    """Make the first set, but for the choice in this pool, the incumbent."""
    cdef Search* search = leaf.search
    cdef i64 k
    memcpy(leaf.taken, leaf.first, search.count)
    for k in range(pool.count):
        if pool.options[k].index != BLANK:
            leaf.taken[pool.options[k].index] = pool.taken[k]
    for k in range(search.count):
        if leaf.taken[k] != (k < search.split):
            if propose(search, search.items[k].index) < 0:
                return -1
    accept_candidate(search, gain)
    return 0


cdef int choose_within(Members* leaf, double most_cost) noexcept nogil:
    """Settle the sets that differ from the first only in members of at most this reduced cost."""
    cdef Search* search = leaf.search
    cdef FreeMembers choice
    cdef int j
    memset(&choice.pool, 0, sizeof(Pool))
    choice.room, choice.fixed, choice.lightest = leaf.table.capacity, -leaf.table.base, 0
    for j in range(leaf.table.count):
        if offer_class(leaf, leaf.table.classes + j, most_cost, &choice) < 0:
            return -1
    if choice.lightest > choice.room:
        return 0
    if choice.pool.count == 0:
        return adopt_members(leaf, &choice.pool, choice.fixed) if choice.fixed > search.gain else 0
    cdef i64 gain = search.gain, bound = search.bound
    cdef int outcome = fold_pool(
        search, &choice.pool, choice.room, choice.fixed, INT64_MAX, &gain, &bound
    )
    if gain > search.gain and adopt_members(leaf, &choice.pool, gain) < 0:
        return -1
    return outcome


cdef int widen(Members* leaf, double bound) noexcept nogil:
    """Choose among ever more members. The bound's credit covers the rounding of their costs too."""
    cdef Search* search = leaf.search
    cdef double most_cost, settled = -INFINITY
    cdef i64 k, since, count = FIRST_CHOICE
    for k in range(search.count):
        leaf.order[k] = Keyed(rising_key(leaf.costs[k]), k)
    if sort_keyed(search.run, leaf.order, search.count) < 0:
        return -1
    while search.bound > search.cutoff and settled < bound - (search.cutoff + 1):
        most_cost = leaf.costs[leaf.order[count].index] if count < search.count else INFINITY
        most_cost, since = min(most_cost, bound - (search.cutoff + 1)), mark(search.run)
        if most_cost > settled and choose_within(leaf, most_cost) < 0:
            return -1
        unwind(search.run, since)
        settled, count = most_cost, 2 * count
    return 0


cdef int settle_counts(
    Search* search, const ClassTable* table, const i64* counts, int slope, double bound
) noexcept nogil:
    """Raise the incumbent until no set with these counts passes the cutoff.

    They gain at most `bound`, by their worth at the slope with this number.
    """
    cdef i64 count = search.count, since = mark(search.run)
    cdef Keyed* order = <Keyed*>allocate(search.run, count, sizeof(Keyed) + sizeof(double) + 2)
    cdef int j
    if order == NULL:
        return -1
    cdef double* costs = <double*>(order + count)
    cdef u8* first = <u8*>(costs + count)
    cdef Members leaf = Members(search, table, costs, first, first + count, order)
    for j in range(table.count):
        if weigh_class(&leaf, table.classes + j, counts[j], table.slopes[slope]) < 0:
            return -1
    cdef i64 limit = search.run.work_limit
    grant_work(search.run, max(limit - search.run.work, 0) // MEMBERS_SHARE)
    cdef int outcome = widen(&leaf, bound)
    search.run.work_limit = limit
    unwind(search.run, since)
    return outcome
