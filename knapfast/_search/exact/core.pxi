"""Dynamic programming on a core that grows outwards from the break item (Pisinger, 1997).

A state is a set of the moves tried so far, and may be overweight. Every set that is not yet set
aside is matched by some state plus moves still to try.
"""

cdef enum:
    FIRST_ROOM = 28
    FIRST_PAIRING = 200

cdef struct Core:
    Moves moves
    Sets sets
    i64 work  # spent on merging so far
    i64 next_pairing  # the work at which to pair; INT64_MAX for never


cdef inline Outlook outlook_of(const Search* search, const Moves* moves) noexcept nogil:
    return Outlook(
        next_slope(moves, ADD), next_slope(moves, DROP), search.room + moves.reach.lighter,
        moves.reach, &moves.origin,
    )


cdef int start_core(Search* search, Core* core, Origin origin) noexcept nogil:
    """Begin with the origin alone, which is no better than the incumbent if it is feasible."""
    memset(core, 0, sizeof(Core))
    cdef Moves* moves = &core.moves
    moves.origin = origin
    if sort_items(search) < 0 or list_moves(search, moves) < 0:
        return -1
    moves.full_reach = moves.reach
    if wants(search.plan, BUNDLING):
        if bundle_moves(search.run, moves, search.room + moves.reach.lighter) < 0:
            return -1
    cdef State* data = <State*>allocate(search.run, FIRST_ROOM, sizeof(State))
    if data == NULL:
        return -1
    data[0], data[2] = head_of(origin.key, 1), head_of(0, 0)
    data[1] = State(0, origin.y, origin.z, 0)
    core.sets.states = States(data, 3, FIRST_ROOM)
    core.next_pairing = FIRST_PAIRING + choice_numbers(moves) // 4
    if not wants(search.plan, PAIRING):
        core.next_pairing = INT64_MAX
    skip_hopeless(search, &core.moves, DROP)
    skip_hopeless(search, &core.moves, ADD)
    return 0


cdef int try_move(Search* search, Core* core) noexcept nogil:
    cdef Move move = take_move(search, &core.moves)
    cdef const States* states = &core.sets.states
    cdef const State* state
    cdef i64 k, gain = search.gain
    cdef Outlook ahead = outlook_of(search, &core.moves)
    if move.count == 1 and states.count < STRIDE:
        if not has_chance(search, states, move.choices[0], &ahead):
            core.work += states.count
            return tick(search.run, states.count)
    cdef u64 tag = 0, unit = note_move(search.run, &core.sets, move)
    if unit == 0:
        return -1
    for k in range(move.count):
        state = best_fitting(states, -move.choices[k].key, search.room - move.choices[k].x)
        if state != NULL and state.y + move.choices[k].y > gain:
            gain, tag = state.y + move.choices[k].y, state.tag | mark_of(move, k, unit)
    if gain > search.gain:
        if propose_state(search, &core.sets, &core.moves, tag) < 0:
            return -1
        accept_candidate(search, gain)
        if proven(search):
            return 0
    core.work += move.count * (2 * states.count + 4)
    return extend(search, &core.sets, move, unit, ahead)


cdef int bound_by_states(Search* search, const Core* core) noexcept nogil:
    cdef Outlook ahead = outlook_of(search, &core.moves)
    cdef const State* head = core.sets.states.data
    cdef i64 i, bound = 0, room = search.room
    cdef Item slope
    while size_of(head):
        for i in range(1, size_of(head) + 1):
            slope = ahead.fill if head[i].x <= room else ahead.shed
            if not wide_less(height(slope, head[i].x, head[i].z), height(slope, room, bound + 1)):
                bound = project(slope, head[i].x, head[i].z, room)
            if tick(search.run, 1) < 0:
                return -1
        head = next_head(head)
    tighten(search, bound >> core.moves.origin.shift)
    return 0


cdef int expand_core(Search* search, Core* core, i64 budget) noexcept nogil:
    """Try moves until the gap is proven or `budget` more work is spent; it can be resumed.

    A move's first choice at most doubles the list, and the work of its others is counted before
    it is made. So the budget is passed by little more than a constant factor.
    """
    cdef i64 coming, began = search.run.work
    cdef int covered = 0
    while size_of(core.sets.states.data) and moves_left(&core.moves) and not covered:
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
    if covered >= 0 and not proven(search):
        tighten(search, 0)
    return min(covered, 0)


cdef int search_core(Search* part, Origin origin, i64 budget) noexcept nogil:
    """One core search of a sub-problem."""
    cdef Core core
    return start_core(part, &core, origin) or expand_core(part, &core, budget)
