"""Meet in the middle: pairs the core's states with a second list, of moves outside the core.

One pass over two lists tries every pair (Horowitz and Sahni, 1974). If the second list covers all
remaining moves, that ends the search. Otherwise it holds any subset of the nearest few with at
most one further move, and finds the exact fills that a core reaches only after it has exploded.
The states of both lists start from the origin, so a pair counts it twice.
"""

cdef enum:
    FEW_MOVES = 64  # with more, the second list is not expected to cover them

cdef i64 SINGLES = (<i64>1) << 62  # in the second list's trail, far choice k is named SINGLES + k

cdef struct Partners:
    Sets sets
    Moves near  # the moves not yet added to the list
    Moves far  # those that give its single choices
    Reach tried  # of the moves in the core
    i64 heaviest

cdef struct BestPair:
    i64 gain  # with the origin's twice
    u64 first
    u64 second


cdef inline Choice single_choice(const Moves* far, i64 number) noexcept nogil:
    """No choice is number 0."""
    cdef Choice choice = Choice(0, 0, 0, 0, 0)
    if number:
        find_choice(far, number - 1, &choice)
    return choice


cdef i64 order_singles(Search* search, const Moves* far, i64 total, Keyed* order) noexcept nogil:
    """Sort no choice and the far choices by key and then by weight; their number, or -1."""
    cdef i64 i, count = 1
    cdef Choice choice
    order[0] = Keyed(LIMIT, 0)
    for i in range(total):
        if find_choice(far, i, &choice) and not hopeless(search, far, choice):
            order[count] = Keyed(LIMIT + choice.x, i + 1)
            count += 1
        if tick(search.run, 1) < 0:
            return -1
    if sort_keyed(search.run, order, count) < 0:
        return -1
    if far.origin.guards == 0:
        return count
    for i in range(count):
        order[i].key = LIMIT + single_choice(far, order[i].index).key
    return sort_keyed(search.run, order, count) or count


cdef int list_singles(Search* search, Partners* partners, i64 total) noexcept nogil:
    """Start the list with no choice at all and each far choice with a number below `total`."""
    cdef Run* run = search.run
    cdef Origin origin = partners.far.origin
    cdef i64 i, room = (2 * total if origin.guards else total) + 3
    cdef Keyed* order = <Keyed*>allocate(run, total + 1, sizeof(Keyed))
    cdef State* data = <State*>allocate(run, room, sizeof(State))
    cdef Choice choice
    memset(&partners.sets, 0, sizeof(Sets))
    if order == NULL or data == NULL:
        return -1
    if not open_move(run, &partners.sets.trail, Tags(NULL, 0, 0, NULL), total):
        return -1
    record(&partners.sets.trail, SINGLES, total)
    cdef i64 size = 0, count = order_singles(search, &partners.far, total, order)
    cdef State* head = data
    head[0] = head_of(0, 0)
    for i in range(count):
        choice = single_choice(&partners.far, order[i].index)
        choice.y, choice.key = origin.y + choice.y, origin.key + choice.key
        if size and choice.key != key_of(head):
            head, size = next_head(head), 0
            head[0] = head_of(0, 0)
        if choice.x <= partners.heaviest and (size == 0 or choice.y > head[size].y):
            size += size == 0 or choice.x > head[size].x
            head[0] = head_of(choice.key, size)
            head[size] = State(choice.x, choice.y, origin.z + choice.z, order[i].index)
        if tick(run, 1) < 0:
            return -1
    head = next_head(head) if size else head
    head[0], partners.sets.states = head_of(0, 0), States(data, head + 1 - data, room)
    release(run, order)
    return min(count, 0)


cdef int add_near(Search* search, Partners* partners) noexcept nogil:
    cdef Move move = take_move(search, &partners.near)
    cdef Outlook outlook = Outlook(
        search.break_item, search.break_item, partners.heaviest,
        add_reach(partners.near.reach, 1, partners.tried), &partners.near.origin,
    )
    cdef u64 unit = note_move(search.run, &partners.sets, move)
    return extend(search, &partners.sets, move, unit, outlook) if unit else -1


cdef int pair_buckets(
    Search* search, const State* first, const State* second, BestPair* pair
) noexcept nogil:
    """Improve on the pair with the states after two heads."""
    cdef i64 steps, i = 1, j = size_of(second), room = search.room, best = pair.gain
    cdef bint fits
    while i <= size_of(first) and j > 0:
        steps = min(size_of(first) + 1 - i, j, <i64>STRIDE)
        for _ in range(steps):
            fits = first[i].x + second[j].x <= room
            if fits & (first[i].y + second[j].y > best):
                best = first[i].y + second[j].y
                pair[0] = BestPair(best, first[i].tag, second[j].tag)
            i += fits
            j -= 1 - fits
        if tick(search.run, steps) < 0:
            return -1
    return 0


cdef int best_pair(
    Search* search, const States* states, Partners* partners, BestPair* pair
) noexcept nogil:
    """Pair the buckets whose keys balance, going up the first list and down the second."""
    cdef const State* first = states.data
    cdef State* second = partners.sets.states.data
    cdef i64 excess, before = 0
    while size_of(second):  # a head's x now leads back to the one before
        second.x, before = before, 1 + size_of(second)
        second = next_head(second)
    second -= before
    while size_of(first) and size_of(second):
        excess = key_of(first) + key_of(second) - partners.far.origin.key
        if excess == 0 and pair_buckets(search, first, second, pair) < 0:
            return -1
        if excess <= 0:
            first = next_head(first)
        elif second.x:
            second -= second.x
        else:
            break
    return 0


cdef int propose_partner(Search* search, const Partners* partners, u64 tag) noexcept nogil:
    cdef Reader reader = reader_of(&partners.sets.trail, tag, partners.sets.trail.page)
    cdef i64 index = 0
    while read_choice(&reader, &index):
        if index >= SINGLES:
            index = single_choice(&partners.far, index - SINGLES + 1).index
        if propose_choice(search, &partners.far, index) < 0:
            return -1
    return 0


cdef int meet(Search* search, const Sets* sets, Partners* partners) noexcept nogil:
    """Take the best pair if it beats the incumbent, and free the second list."""
    cdef i64 origin = partners.far.origin.y
    cdef BestPair pair = BestPair(search.gain + origin, 0, 0)
    if best_pair(search, &sets.states, partners, &pair) < 0:
        return -1
    if pair.gain - origin > search.gain:
        if propose_state(search, sets, &partners.far, pair.first) < 0:
            return -1
        if propose_partner(search, partners, pair.second) < 0:
            return -1
        accept_candidate(search, pair.gain - origin)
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
    cdef const State* head = sets.states.data
    cdef i64 lightest = LIMIT, size = sets.states.count * next_width(moves)
    while size_of(head):
        lightest, head = min(lightest, head[1].x), next_head(head)
    partners.heaviest = min(search.room - lightest + moves.reach.lighter, LIMIT - 1)
    partners.tried = add_reach(moves.full_reach, -1, moves.reach)
    partners.near = partners.far = moves[0]
    if moves_left(moves) <= FEW_MOVES:
        if pair_with_subsets(search, sets, &partners, size) < 0:
            return -1
        if moves_left(&partners.near) == 0 or proven(search):
            return moves_left(&partners.near) == 0
    partners.near = moves[0]
    return pair_with_singles(search, sets, &partners, size)
