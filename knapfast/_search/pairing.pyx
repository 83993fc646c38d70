"""Meet in the middle: pairs the core's states with a second list, of moves outside the core.

One pass over two lists tries every pair (Horowitz and Sahni, 1974). If the second list covers all
remaining moves, that ends the search. Otherwise it holds any subset of the nearest few with at
most one further move, and finds the exact fills that a core reaches only after it has exploded.
"""

from libc.string cimport memset

from knapfast._runtime.arithmetic cimport Item, i64, u64
from knapfast._runtime.run cimport STRIDE, Run, allocate, release, tick
from knapfast._runtime.sorting cimport Keyed, sort_keyed
from knapfast._runtime.trail cimport Reader, Tags, open_move, read_choice, reader_of, record
from knapfast._search.moves cimport (
    Move, State, choice_numbers, draft_move, find_choice, hopeless, moves_left, next_width,
    take_move,
)
from knapfast._search.search cimport accept_draft, proven
from knapfast._search.states cimport Outlook, States, draft_state, extend, note_move, release_sets

cdef enum:
    FEW_MOVES = 64  # with more, the second list is not expected to cover them

cdef i64 SINGLES = (<i64>1) << 62  # in the second list's trail, far choice k is named SINGLES + k

cdef struct Partners:
    Sets sets
    Moves near  # the moves not yet added to the list
    Moves far  # those that give its single choices
    i64 heaviest


cdef i64 order_singles(Search* search, const Moves* far, i64 total, Keyed* order) noexcept nogil:
    """Sort no choice (0) and the far choices (from 1) by weight; their number, or -1."""
    cdef i64 i, count = 1, lift = (<i64>1) << 62
    cdef State choice
    order[0] = Keyed(lift, 0)
    for i in range(total):
        if find_choice(far, i, &choice) and not hopeless(search, far, choice):
            order[count] = Keyed(lift + choice.x, i + 1)
            count += 1
        if tick(search.run, 1) < 0:
            return -1
    return count if sort_keyed(search.run, order, count) == 0 else -1


cdef int list_singles(Search* search, Partners* partners, i64 total) noexcept nogil:
    """Start the list with no choice at all and each far choice with a number below `total`."""
    cdef Run* run = search.run
    cdef Keyed* order = <Keyed*>allocate(run, total + 1, sizeof(Keyed))
    cdef State* out = <State*>allocate(run, total + 2, sizeof(State))
    cdef State choice, origin = partners.far.origin
    memset(&partners.sets, 0, sizeof(Sets))
    if order == NULL or out == NULL:
        return -1
    if not open_move(run, &partners.sets.trail, Tags(NULL, 0, 0, NULL), total):
        return -1
    record(&partners.sets.trail, SINGLES, total)
    cdef i64 i, kept = 0, count = order_singles(search, &partners.far, total, order)
    for i in range(count):
        choice = State(0, 0, 0, 0)
        if order[i].index:
            find_choice(&partners.far, order[i].index - 1, &choice)
        choice = State(
            origin.x + choice.x, origin.y + choice.y, origin.z + choice.z, order[i].index
        )
        if choice.x <= partners.heaviest and (kept == 0 or choice.y > out[kept - 1].y):
            kept -= kept > 0 and choice.x == out[kept - 1].x
            out[kept] = choice
            kept += 1
        if tick(run, 1) < 0:
            return -1
    release(run, order)
    partners.sets.states = States(out, kept, total + 2)
    return min(count, 0)


cdef int add_near(Search* search, Partners* partners) noexcept nogil:
    cdef Move move = take_move(search, &partners.near)
    cdef Item pivot = partners.near.pivot
    cdef Outlook outlook = Outlook(pivot, pivot, partners.heaviest, partners.near.toll.shift)
    cdef u64 unit = note_move(search.run, &partners.sets, move)
    return extend(search, &partners.sets, move, unit, outlook) if unit else -1


cdef int best_pair(
    Search* search, const States* states, const Partners* partners, u64* tags, i64* gain
) noexcept nogil:
    """Raise `gain` to that of the best pair that fits, and give the pair's tags."""
    cdef const State* first = states.data
    cdef const State* second = partners.sets.states.data
    cdef State origin = partners.far.origin  # which both states of a pair count
    cdef i64 steps, i = 0, j = partners.sets.states.count - 1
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


cdef int draft_partner(Search* search, const Partners* partners, u64 tag) noexcept nogil:
    cdef Reader reader = reader_of(&partners.sets.trail, tag, partners.sets.trail.page)
    cdef i64 index = 0
    cdef State single
    while read_choice(&reader, &index):
        if index >= SINGLES:
            find_choice(&partners.far, index - SINGLES, &single)
            index = <i64>single.tag
        if draft_move(search, &partners.far, index) < 0:
            return -1
    return 0


cdef int meet(Search* search, const Sets* sets, Partners* partners) noexcept nogil:
    """Take the best pair if it beats the best set, and free the second list."""
    cdef u64[2] tags = [0, 0]
    cdef i64 gain = search.gain
    if best_pair(search, &sets.states, partners, tags, &gain) < 0:
        return -1
    if gain > search.gain:
        if draft_state(search, sets, &partners.far, tags[0]) < 0:
            return -1
        if draft_partner(search, partners, tags[1]) < 0:
            return -1
        accept_draft(search, gain)
    release_sets(search.run, &partners.sets)
    return 0


cdef int pair_with_subsets(
    Search* search, const Sets* sets, Partners* partners, i64 size
) noexcept nogil:
    """Pair with every subset of the nearest moves, until there are about `size` of them."""
    if list_singles(search, partners, 0) < 0:
        return -1
    while moves_left(&partners.near) and (
        partners.sets.states.count * next_width(&partners.near) <= size
    ):
        if add_near(search, partners) < 0:
            return -1
    return meet(search, sets, partners)


cdef int pair_with_singles(
    Search* search, const Sets* sets, Partners* partners, i64 size
) noexcept nogil:
    """Pair with any subset of a few near moves and at most one far choice: about `size` sets."""
    cdef Moves* far = &partners.far
    cdef i64 near_count = 0
    while moves_left(far) and choice_numbers(far) * (next_width(far) + 1) <= size:
        size //= take_move(search, far).count + 1
        near_count += 1
    if list_singles(search, partners, choice_numbers(far)) < 0:
        return -1
    for _ in range(near_count):
        if add_near(search, partners) < 0:
            return -1
    return meet(search, sets, partners)


cdef int pair_states(Search* search, const Sets* sets, const Moves* moves) noexcept nogil:
    """Look for a better set; 1 if every remaining move was covered, else 0 or -1."""
    cdef Partners partners
    cdef i64 size = sets.states.count * next_width(moves)
    cdef i64 heaviest = search.room - (sets.states.data[0].x - moves.origin.x) + moves.droppable
    partners.heaviest = min(heaviest, ((<i64>1) << 62) - 1)
    partners.near = partners.far = moves[0]
    if moves_left(moves) <= FEW_MOVES:
        if pair_with_subsets(search, sets, &partners, size) < 0:
            return -1
        if moves_left(&partners.near) == 0 or proven(search):
            return moves_left(&partners.near) == 0
    partners.near = moves[0]
    return pair_with_singles(search, sets, &partners, size)
