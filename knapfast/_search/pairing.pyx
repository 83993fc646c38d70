"""Meet in the middle: pairs the core's states with a second list, of moves outside the core.

One pass over two lists tries every pair (Horowitz and Sahni, 1974). If the second list covers all
remaining moves, that ends the search. Otherwise it holds any subset of the nearest few with at
most one further move, and finds the exact fills that a core reaches only after it has exploded.
"""

from knapfast._runtime.arithmetic cimport i64, u64
from knapfast._runtime.run cimport STRIDE, Run, allocate, release, tick
from knapfast._runtime.sorting cimport Keyed, sort_keyed
from knapfast._search.moves cimport (
    ADD, DROP, State, change, draft_move, hopeless, moves_left, take_move,
)
from knapfast._search.search cimport accept_draft, proven
from knapfast._search.states cimport Outlook, extend
from knapfast._search.trail cimport draft_state

cdef enum:
    MOST_NEAR = 64  # bits in a tag
    SINGLE_SHIFT = 24  # with singles, the bits from here on say which one

cdef struct Partners:
    States states
    States spare
    State near[MOST_NEAR]
    int near_count
    Moves far  # the moves that are not near


cdef inline State single(const Moves* far, i64 number) noexcept nogil:
    """Far move number 1, 2, ..., the drops first; number 0 is no move."""
    cdef i64 drops = far.end[DROP] - far.next[DROP]
    cdef State none = State(0, 0, 0, 0)
    if number == 0:
        return none
    if number <= drops:
        return change(far, far.next[DROP] + number - 1, DROP)
    return change(far, far.next[ADD] + number - 1 - drops, ADD)


cdef int list_singles(Search* search, Partners* partners, i64 total, i64 heaviest) noexcept nogil:
    """Start the list with no move at all and each of the first `total` far moves."""
    cdef Run* run = search.run
    cdef Keyed* order = <Keyed*>allocate(run, total + 1, sizeof(Keyed))
    cdef State* out = <State*>allocate(run, total + 2, sizeof(State))
    cdef i64 i, count = 1, kept = 0, lift = (<i64>1) << 62
    cdef State move, origin = partners.far.origin
    if order == NULL or out == NULL:
        return -1
    order[0] = Keyed(lift, 0)
    for i in range(1, total + 1):
        move = single(&partners.far, i)
        if not hopeless(search, &partners.far, move):
            order[count] = Keyed(lift + move.x, i)
            count += 1
        if tick(run, 1) < 0:
            return -1
    if sort_keyed(run, order, count) < 0:
        return -1
    for i in range(count):
        move = single(&partners.far, order[i].index)
        move = State(
            origin.x + move.x, origin.y + move.y, origin.z + move.z,
            <u64>order[i].index << SINGLE_SHIFT,
        )
        if move.x <= heaviest and (kept == 0 or move.y > out[kept - 1].y):
            kept -= kept > 0 and move.x == out[kept - 1].x
            out[kept] = move
            kept += 1
        if tick(run, 1) < 0:
            return -1
    release(run, order)
    partners.states, partners.spare = States(out, kept, total + 2), States(NULL, 0, 0)
    return 0


cdef int add_near(Search* search, Partners* partners, int k, i64 heaviest) noexcept nogil:
    return extend(
        search, &partners.states, &partners.spare, partners.near[k], (<u64>1) << k,
        Outlook(partners.far.pivot, partners.far.pivot, heaviest),
    )


cdef int best_pair(
    Search* search, const States* states, const Partners* partners, u64* tags, i64* gain
) noexcept nogil:
    """Raise `gain` to that of the best pair that fits, and give the pair's tags."""
    cdef const State* first = states.data
    cdef const State* second = partners.states.data
    cdef State origin = partners.far.origin  # which both states of a pair count
    cdef i64 steps, i = 0, j = partners.states.count - 1
    cdef i64 best = gain[0] + origin.y, room = search.room + origin.x
    cdef bint fits
    while i < states.count and j >= 0:
        steps = min(states.count - i, j + 1, <i64>STRIDE)
        for _ in range(steps):
            fits = first[i].x + second[j].x <= room
            if fits & (first[i].y + second[j].y > best):
                best, tags[0], tags[1] = first[i].y + second[j].y, first[i].tag, second[j].tag
            i += fits
            j -= 1 - fits
        if tick(search.run, steps) < 0:
            return -1
    gain[0] = best - origin.y
    return 0


cdef int meet(
    Search* search, const States* states, const Trail* trail, Partners* partners, bint singles
) noexcept nogil:
    """Take the best pair if it beats the best set, and free the second list."""
    cdef u64[2] tags = [0, 0]
    cdef i64 gain = search.gain
    cdef const Moves* moves = &partners.far
    cdef int k
    if best_pair(search, states, partners, tags, &gain) < 0:
        return -1
    release(search.run, partners.states.data)
    release(search.run, partners.spare.data)
    if gain == search.gain:
        return 0
    if draft_state(search, trail, moves, tags[0]) < 0:
        return -1
    for k in range(partners.near_count):
        if tags[1] >> k & 1 and draft_move(search, moves, <i64>partners.near[k].tag) < 0:
            return -1
    if singles and tags[1] >> SINGLE_SHIFT:
        if draft_move(search, moves, <i64>single(moves, tags[1] >> SINGLE_SHIFT).tag) < 0:
            return -1
    accept_draft(search, gain)
    return 0


cdef int pair_states(
    Search* search, const States* states, const Trail* trail, const Moves* moves
) noexcept nogil:
    """Look for a better set; 1 if every remaining move was covered, else 0 or -1."""
    cdef Partners partners
    cdef i64 heaviest = search.room - (states.data[0].x - moves.origin.x) + moves.droppable
    cdef int k
    heaviest = min(heaviest, ((<i64>1) << 62) - 1)
    if moves_left(moves) <= MOST_NEAR:
        partners.far, partners.near_count = moves[0], 0
        if list_singles(search, &partners, 0, heaviest) < 0:
            return -1
        while moves_left(&partners.far) and partners.states.count <= states.count:
            partners.near[partners.near_count] = take_move(search, &partners.far)
            if add_near(search, &partners, partners.near_count, heaviest) < 0:
                return -1
            partners.near_count += 1
        if meet(search, states, trail, &partners, False) < 0:
            return -1
        if moves_left(&partners.far) == 0 or proven(search):
            return moves_left(&partners.far) == 0
    partners.far, partners.near_count = moves[0], 0
    while partners.near_count < SINGLE_SHIFT and (
        0 < moves_left(&partners.far) <= states.count >> (partners.near_count + 1)
    ):
        partners.near[partners.near_count] = take_move(search, &partners.far)
        partners.near_count += 1
    if list_singles(search, &partners, moves_left(&partners.far), heaviest) < 0:
        return -1
    for k in range(partners.near_count):
        if add_near(search, &partners, k, heaviest) < 0:
            return -1
    return meet(search, states, trail, &partners, True)
