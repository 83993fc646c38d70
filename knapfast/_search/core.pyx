"""Dynamic programming on a core that grows outwards from the break item (Pisinger, 1997).

A state is a set of the moves tried so far, and may be overweight. Every set that is not yet set
aside is matched by some state plus moves still to try.
"""

from libc.string cimport memset

from knapfast._runtime.arithmetic cimport INT64_MAX, Item, height, u64, wide_less
from knapfast._runtime.run cimport STRIDE, allocate, tick
from knapfast._search.bundling cimport bundle_moves
from knapfast._search.lattice cimport bound_by_lattice
from knapfast._search.moves cimport (
    ADD, DROP, Move, State, choice_numbers, list_moves, moves_left, next_slope, next_width,
    skip_hopeless, take_move,
)
from knapfast._search.offshoot cimport copy_near, enter_copy, leave_copy
from knapfast._search.pairing cimport pair_states
from knapfast._search.plan cimport BUNDLING, LATTICE, PAIRING, wants
from knapfast._search.search cimport accept_draft, project, proven, tighten
from knapfast._search.reduction cimport sort_items
from knapfast._search.states cimport (
    Outlook, States, count_up_to, draft_state, extend, has_chance, mark_of, note_move,
)
from knapfast._search.toll cimport no_toll

cdef enum:
    FIRST_ROOM = 32
    FIRST_PAIRING = 200
    MOST_NEAR = 48  # items on each side, in `search_near_break`


cdef inline Outlook outlook(const Search* search, const Moves* moves) noexcept nogil:
    cdef i64 heaviest = search.room + moves.droppable
    return Outlook(next_slope(moves, ADD), next_slope(moves, DROP), heaviest, moves.toll.shift)


cdef int start_core(
    Search* search, Core* core, const Plan* plan, Toll toll, i64 floor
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
    cdef State* first = <State*>allocate(search.run, FIRST_ROOM, sizeof(State))
    if first == NULL:
        return -1
    first[0], core.sets.states = moves.origin, States(first, 1, FIRST_ROOM)
    if moves.origin.y > search.gain:
        if draft_state(search, &core.sets, moves, 0) < 0:
            return -1
        accept_draft(search, moves.origin.y)
    core.next_pairing = FIRST_PAIRING + choice_numbers(moves) // 4
    if not wants(plan, PAIRING):
        core.next_pairing = INT64_MAX
    skip_hopeless(search, &core.moves, DROP)
    skip_hopeless(search, &core.moves, ADD)
    return 0


cdef int try_move(Search* search, Core* core) noexcept nogil:
    cdef Move move = take_move(search, &core.moves)
    cdef const States* states = &core.sets.states
    cdef i64 k, fitting, gain = search.gain
    cdef Outlook ahead = outlook(search, &core.moves)
    if move.count == 1 and states.count < STRIDE:
        if not has_chance(search, states, move.choices[0], ahead):
            core.work += states.count
            return tick(search.run, 2 + states.count)
    cdef u64 tag = 0, unit = note_move(search.run, &core.sets, move)
    if unit == 0:
        return -1
    for k in range(move.count):
        fitting = count_up_to(states, search.room - move.choices[k].x)
        if fitting and states.data[fitting - 1].y + move.choices[k].y > gain:
            gain = states.data[fitting - 1].y + move.choices[k].y
            tag = states.data[fitting - 1].tag | mark_of(move, k, unit)
    if gain > search.gain:
        if draft_state(search, &core.sets, &core.moves, tag) < 0:
            return -1
        accept_draft(search, gain)
        if proven(search):
            return 0
    core.work += move.count * (2 * states.count + 8)
    return extend(search, &core.sets, move, unit, ahead)


cdef int bound_by_states(Search* search, const Core* core) noexcept nogil:
    cdef Outlook ahead = outlook(search, &core.moves)
    cdef const State* state = core.sets.states.data
    cdef i64 i, bound = core.floor << ahead.shift, room = search.room
    cdef Item slope
    for i in range(core.sets.states.count):
        slope = ahead.fill if state[i].x <= room else ahead.shed
        if not wide_less(height(slope, state[i].x, state[i].z), height(slope, room, bound + 1)):
            bound = project(slope, state[i].x, state[i].z, room)
        if tick(search.run, 1) < 0:
            return -1
    tighten(search, bound >> ahead.shift)
    return 0


cdef int expand_core(Search* search, Core* core, i64 budget) noexcept nogil:
    """Try moves until the gap is proven or `budget` more work is spent; it can be resumed.

    A move's first choice at most doubles the list, and the work of its others is counted before
    it is made. So the budget is passed by little more than a constant factor.
    """
    cdef i64 coming, began = search.run.work
    cdef int covered = 0
    while core.sets.states.count and moves_left(&core.moves) and not covered:
        if proven(search):
            return 0
        coming = 2 * core.sets.states.count * (next_width(&core.moves) - 1)
        if search.run.work - began + coming >= budget:
            return bound_by_states(search, core)
        if core.work + coming >= core.next_pairing:
            core.next_pairing = 3 * (core.work + coming)
            covered = pair_states(search, &core.sets, &core.moves)
        else:
            covered = try_move(search, core)
    if covered < 0 or proven(search):
        return min(covered, 0)
    core.finished = True
    tighten(search, core.floor)
    return 0


cdef int search_part(Search* search, Search* part, const Plan* plan, i64 budget) noexcept nogil:
    """Improve the best set by searching a copy of the search that has only some of the items."""
    cdef i64 floor = enter_copy(search)
    cdef Core core
    cdef int outcome = bound_by_lattice(part) if wants(plan, LATTICE) else 0
    if not proven(part):
        outcome = outcome or sort_items(part) or start_core(part, &core, plan, no_toll(), 0)
        outcome = outcome or expand_core(part, &core, budget)
    leave_copy(search, part, floor)
    return outcome


cdef int search_near_break(Search* search, const Plan* plan, i64 budget) noexcept nogil:
    """A short search of the items next to the break and a few further off, before any sort."""
    cdef Item items[2 * MOST_NEAR]
    cdef Search near = copy_near(search, MOST_NEAR, items)
    return search_part(search, &near, plan, budget)
