"""A depth-first walk that fixes the number of one kind after another, the heavy kinds first.

The lists bound what the other kinds can add. A whole tally is bounded at every slope in the table,
and if it still passes the cutoff, leaf.pyx settles it. Its best slope gets a lane next round.
"""

from libc.math cimport INFINITY
from libc.string cimport memcpy

from knapfast._runtime.run cimport tick
from knapfast._search.search cimport proven
from knapfast._search.kinds.leaf cimport settle_tally
from knapfast._search.kinds.lists cimport ask_for_lane, best_match
from knapfast._search.kinds.table cimport SLOPES, Kind


cdef int reach_tally(Walk* walk) noexcept nogil:
    """Rule out the tally or settle it."""
    cdef const Table* table = &walk.table
    cdef const double* row
    cdef double bounds[SLOPES]
    cdef int s, best = 0
    cdef int j
    memcpy(bounds, table.credits, sizeof(bounds))
    for j in range(table.count):
        row = table.worth + SLOPES * (table.kinds[j].first_row + walk.tally[j])
        for s in range(SLOPES):
            bounds[s] += row[s]
    for s in range(SLOPES):
        best = s if bounds[s] < bounds[best] else best
    ask_for_lane(&walk.next_lanes, best)
    if bounds[best] >= needed(walk):
        if settle_tally(walk.search, table, walk.tally, best, bounds[best]) < 0:
            return -1
    return tick(walk.search.run, table.count * SLOPES // 16) or walk.diving or proven(walk.search)


cdef inline void add_row(
    const Walk* walk, const double* worth, i64 row, double* out
) noexcept nogil:
    cdef int lane
    for lane in range(walk.lanes.count):
        out[lane] = worth[lane] + walk.table.worth[SLOPES * row + walk.lanes.slopes[lane]]


cdef int promise(Walk* walk, int j, const double* worth, i64 room) noexcept nogil:
    """Bound each number of kind j, after those that have this worth and leave this room."""
    cdef const Kind* kind = walk.table.kinds + j
    cdef const List* roots = walk.light + walk.middle
    cdef const List* rest = &walk.light[j] if j < walk.middle else &walk.heavy[j + 1]
    cdef double before[MOST_LANES]
    cdef double after[MOST_LANES]
    cdef i64 k
    cdef int lane
    for lane in range(walk.lanes.count):
        before[lane] = worth[lane]
        if j >= walk.middle:
            before[lane] += roots.worth[walk.lanes.count * walk.root + lane]
    room -= roots.weights[walk.root] if j >= walk.middle else 0
    for k in range(kind.rows):
        add_row(walk, before, kind.first_row + k, after)
        walk.promises[kind.first_row + k] = best_match(
            walk.search.run, &walk.lanes, rest, after, room - k * kind.members.weight, needed(walk)
        )
        if tick(walk.search.run, 0) < 0:
            return -1
    return 0


cdef int descend(Walk* walk, int depth, const double* worth, i64 room) noexcept nogil:
    """Try the numbers of the next kind, the most promising first. `worth` has the credit in it."""
    if depth == walk.table.count:
        return reach_tally(walk)
    cdef int j = walk.middle + depth, outcome = 0
    j = j if j < walk.table.count else walk.table.count - 1 - depth
    cdef const Kind* kind = walk.table.kinds + j
    cdef double* promises = walk.promises + kind.first_row
    cdef double after[MOST_LANES]
    cdef i64 k, best
    if promise(walk, j, worth, room) < 0:
        return -1
    while outcome == 0:
        best = 0
        for k in range(kind.rows):
            best = k if promises[k] > promises[best] else best
        if tick(walk.search.run, kind.rows // 4) < 0:
            return -1
        if promises[best] < needed(walk):
            return 0
        if walk.search.run.work > walk.patience and walk.next_lanes.count > walk.lanes.count:
            return 1
        promises[best], walk.tally[j] = -INFINITY, best
        add_row(walk, worth, kind.first_row + best, after)
        outcome = descend(walk, depth + 1, after, room - best * kind.members.weight)
    return outcome


cdef int walk_from(Walk* walk, i64 root) noexcept nogil:
    walk.root = root
    return descend(walk, 0, walk.credits, walk.table.capacity)
