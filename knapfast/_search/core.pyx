"""Dynamic programming on a core that grows outwards from the break item (Pisinger, 1997).

A state is a set of the moves tried so far, and may be overweight. Every set that is not yet set
aside is matched by some state plus moves still to try.
"""

from libc.string cimport memset

from knapfast._runtime.arithmetic cimport INT64_MAX, Item, height, u64, wide_less
from knapfast._runtime.run cimport Run, allocate, tick
from knapfast._search.bundling cimport bundle_moves
from knapfast._search.moves cimport (
    ADD, DROP, State, list_moves, moves_left, next_slope, skip_hopeless, take_move,
)
from knapfast._search.pairing cimport pair_states
from knapfast._search.plan cimport BUNDLING, PAIRING, wants
from knapfast._search.search cimport accept_draft, project, proven, refresh, tighten
from knapfast._search.reduction cimport sort_items
from knapfast._search.states cimport Outlook, count_up_to, extend
from knapfast._search.trail cimport draft_state, record_move

cdef enum:
    FIRST_ROOM = 32
    FIRST_PAIRING = 500
    NEAR = 24  # items on each side for `search_near_break`


cdef inline Outlook outlook(const Search* search, const Moves* moves) noexcept nogil:
    cdef i64 heaviest = search.room + moves.droppable
    return Outlook(next_slope(moves, ADD), next_slope(moves, DROP), heaviest)


cdef int start_core(
    Search* search, Core* core, const Plan* plan, i64 toll, i64 floor
) noexcept nogil:
    """Begin with the origin alone. The free items must be sorted."""
    memset(core, 0, sizeof(Core))
    cdef Moves* moves = &core.moves
    moves.toll, core.floor = toll, floor
    if list_moves(search, moves) < 0:
        return -1
    cdef i64 capacity = search.room - moves.origin.x + moves.droppable
    if wants(plan, BUNDLING) and bundle_moves(search.run, moves, capacity) < 0:
        return -1
    core.states = States(<State*>allocate(search.run, FIRST_ROOM, sizeof(State)), 1, FIRST_ROOM)
    if core.states.data == NULL:
        return -1
    core.states.data[0] = moves.origin
    if moves.origin.y > search.gain:
        if draft_state(search, &core.trail, moves, 0) < 0:
            return -1
        accept_draft(search, moves.origin.y)
    core.next_pairing = FIRST_PAIRING + moves_left(moves) if wants(plan, PAIRING) else INT64_MAX
    skip_hopeless(search, &core.moves, DROP)
    skip_hopeless(search, &core.moves, ADD)
    return 0


cdef int try_move(Search* search, Core* core) noexcept nogil:
    cdef State move = take_move(search, &core.moves)
    cdef const State* best
    cdef u64 bit
    if record_move(search.run, &core.trail, &core.states, <i64>move.tag, &bit) < 0:
        return -1
    cdef i64 fitting = count_up_to(&core.states, search.room - move.x)
    if fitting:
        best = core.states.data + fitting - 1
        if best.y + move.y > search.gain:
            if draft_state(search, &core.trail, &core.moves, best.tag | bit) < 0:
                return -1
            accept_draft(search, best.y + move.y)
    core.work += 2 * core.states.count + 8
    return extend(search, &core.states, &core.spare, move, bit, outlook(search, &core.moves))


cdef int bound_by_states(Search* search, const Core* core) noexcept nogil:
    cdef Outlook ahead = outlook(search, &core.moves)
    cdef const State* state = core.states.data
    cdef i64 i, bound = core.floor, room = search.room
    cdef Item slope
    for i in range(core.states.count):
        slope = ahead.fill if state[i].x <= room else ahead.shed
        if not wide_less(height(slope, state[i].x, state[i].z), height(slope, room, bound + 1)):
            bound = project(slope, state[i].x, state[i].z, room)
        if tick(search.run, 1) < 0:
            return -1
    tighten(search, bound)
    return 0


cdef int expand_core(Search* search, Core* core, i64 budget) noexcept nogil:
    """Try moves until the gap is proven or `budget` more work is spent; it can be resumed.

    One move at most doubles the list, so the budget is passed by a constant factor at most.
    """
    cdef i64 began = search.run.work
    cdef int covered = 0
    while core.states.count and moves_left(&core.moves) and not covered:
        if proven(search):
            return 0
        if search.run.work - began >= budget:
            return bound_by_states(search, core)
        if core.work >= core.next_pairing:
            core.next_pairing = 3 * core.work
            covered = pair_states(search, &core.states, &core.trail, &core.moves)
        else:
            covered = try_move(search, core)
    if covered < 0:
        return -1
    core.finished = True
    tighten(search, core.floor)
    return 0


cdef int search_near_break(Search* search, const Plan* plan) noexcept nogil:
    """Improve the best set by a short search of the items next to the break, before any sort.

    What this search sets aside or proves holds for those items only, and is forgotten.
    """
    cdef Run* run = search.run
    cdef Search near = search[0]
    cdef i64 first = max(0, search.split - NEAR), floor = run.bound_floor
    cdef Core core
    near.items, near.split = search.items + first, search.split - first
    near.count = min(search.count - first, near.split + NEAR)
    run.bound_floor = INT64_MAX
    cdef int outcome = sort_items(&near) or start_core(&near, &core, plan, 0, 0)
    outcome = outcome or expand_core(&near, &core, 200 + search.count // 2)
    run.bound_floor = floor
    search.flips, search.draft, search.gain = near.flips, near.draft, near.gain
    refresh(search)
    return outcome
