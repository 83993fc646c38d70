"""A depth-first walk that fixes the number of one class after another, the heavy ones first.

The lists bound what the other classes can add. A whole count vector is bounded at every slope in
the table, and if it still passes the cutoff, members.pxi settles it. Its best slope gets a lane
next round.
"""

cdef struct Walk:
    Search* search
    ClassTable table
    Lanes lanes
    Lanes next_lanes  # for the next round
    Entries light[MOST_CLASSES + 1]  # [j] has the classes before j, for j up to the middle
    Entries heavy[MOST_CLASSES + 1]  # [j] has the classes from j on, for j from the middle on
    int middle
    double credits[MOST_LANES]
    double* promises  # for each row, a bound on the sets that go on with it
    i64 root  # the entry of light[middle] that stands in while the heavy classes are fixed
    i64 counts[MOST_CLASSES]
    bint diving  # only to the first count vector
    i64 patience  # the work count after which new lanes are worth a new round

cdef inline double needed(const Walk* walk) noexcept nogil:
    """The least gain that passes the cutoff."""
    return <double>(walk.search.cutoff + 1)


cdef int reach_counts(Walk* walk) noexcept nogil:
    """Rule out the count vector or settle it."""
    cdef const ClassTable* table = &walk.table
    cdef const double* row
    cdef double bounds[SLOPES]
    cdef int s, best = 0
    cdef int j
    memcpy(bounds, table.credits, sizeof(bounds))
    for j in range(table.count):
        row = table.worth + SLOPES * (table.classes[j].first_row + walk.counts[j])
        for s in range(SLOPES):
            bounds[s] += row[s]
    for s in range(SLOPES):
        best = s if bounds[s] < bounds[best] else best
    ask_for_lane(&walk.next_lanes, best)
    if bounds[best] >= needed(walk):
        if settle_counts(walk.search, table, walk.counts, best, bounds[best]) < 0:
            return -1
    return tick(walk.search.run, table.count * SLOPES // 16) or walk.diving or proven(walk.search)


cdef inline void add_row(
    const Walk* walk, const double* worth, i64 row, double* out
) noexcept nogil:
    cdef int lane
    for lane in range(walk.lanes.count):
        out[lane] = worth[lane] + walk.table.worth[SLOPES * row + walk.lanes.slopes[lane]]


cdef int promise(Walk* walk, int j, const double* worth, i64 room) noexcept nogil:
    """Bound each number of class j, after those that have this worth and leave this room."""
    cdef const WeightClass* weight_class = walk.table.classes + j
    cdef const Entries* roots = walk.light + walk.middle
    cdef const Entries* rest = &walk.light[j] if j < walk.middle else &walk.heavy[j + 1]
    cdef double before[MOST_LANES]
    cdef double after[MOST_LANES]
    cdef i64 k
    cdef int lane
    for lane in range(walk.lanes.count):
        before[lane] = worth[lane]
        if j >= walk.middle:
            before[lane] += roots.worth[walk.lanes.count * walk.root + lane]
    room -= roots.weights[walk.root] if j >= walk.middle else 0
    for k in range(weight_class.rows):
        add_row(walk, before, weight_class.first_row + k, after)
        walk.promises[weight_class.first_row + k] = best_match(
            walk.search.run, &walk.lanes, rest, after, room - k * weight_class.members.weight,
            needed(walk),
        )
        if tick(walk.search.run, 0) < 0:
            return -1
    return 0


cdef int descend(Walk* walk, int depth, const double* worth, i64 room) noexcept nogil:
    """Try the numbers of the next class, the most promising first. `worth` has the credit."""
    if depth == walk.table.count:
        return reach_counts(walk)
    cdef int j = walk.middle + depth, outcome = 0
    j = j if j < walk.table.count else walk.table.count - 1 - depth
    cdef const WeightClass* weight_class = walk.table.classes + j
    cdef double* promises = walk.promises + weight_class.first_row
    cdef double after[MOST_LANES]
    cdef i64 k, best
    if promise(walk, j, worth, room) < 0:
        return -1
    while outcome == 0:
        best = 0
        for k in range(weight_class.rows):
            best = k if promises[k] > promises[best] else best
        if tick(walk.search.run, weight_class.rows // 4) < 0:
            return -1
        if promises[best] < needed(walk):
            return 0
        if walk.search.run.work > walk.patience and walk.next_lanes.count > walk.lanes.count:
            return 1
        promises[best], walk.counts[j] = -INFINITY, best
        add_row(walk, worth, weight_class.first_row + best, after)
        outcome = descend(walk, depth + 1, after, room - best * weight_class.members.weight)
    return outcome


cdef int walk_from(Walk* walk, i64 root) noexcept nogil:
    """Rule out or settle the count vectors whose light part is in the root (0).

    It is 1 if the gap is proven first, or the walk was diving or lost patience, and -1 on a halt.
    """
    walk.root = root
    return descend(walk, 0, walk.credits, walk.table.capacity)
