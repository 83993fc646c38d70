"""The flips that the core search may make, in the order in which it tries them.

A move offers *choices*, of which a set takes one or none: an item or a bundle is one choice, and a
group has one for each of its changes. A group stands in line on each side by its *lead*, the change
whose efficiency is nearest to the break item's, and is tried when either lead comes up.
"""

cdef enum:
    DROP = 0
    ADD = 1

# A set of moves.
cdef struct State:
    i64 x  # weight
    i64 y  # gain
    i64 z  # priced gain, by which it is bounded: see counts/leaf.pxi. Elsewhere it is the gain.
    u64 tag  # which moves made it

cdef struct Choice:
    i64 x
    i64 y
    i64 z
    i64 key
    i64 index

cdef struct Move:
    const Choice* choices  # by rising index; valid until the next move is taken
    i64 count

# Where a core search starts, and how it counts. Outside counts/leaf.pxi this is `plain_origin`.
cdef struct Origin:
    i64 y
    i64 z
    i64 key
    int shift  # z is in units of 2**-shift
    Item idle  # the slope of z for capacity that stays unused
    i64 guards  # the top bit of each field of a key

# The most that some moves can change a set by.
cdef struct Reach:
    i64 lighter
    i64 up  # in each field of the key
    i64 down

cdef struct GroupMove:
    i64 begin  # among the changes
    i64 end
    Reach reach
    const Item* leads[2]  # NULL for a side on which it has no free item

cdef struct Moves:
    # For DROP and ADD: items, bundles or leads, nearest to the break first. A lead's index is its
    # group.
    Item* next[2]
    Item* end[2]
    int side  # of the last move taken
    Reach reach  # of the moves not yet tried
    Reach full_reach
    Origin origin
    Flips pairs  # bundle k has index -1 - k, and the indices of its parts are at 2k and 2k + 1
    const Changes* changes
    const GroupMove* groups
    Choice* choices  # of the last move taken


cdef inline Origin plain_origin() noexcept nogil:
    return Origin(0, 0, 0, 0, Item(1, 0, 0), 0)


cdef inline Reach add_reach(Reach a, i64 sign, Reach b) noexcept nogil:
    return Reach(a.lighter + sign * b.lighter, a.up + sign * b.up, a.down + sign * b.down)


cdef inline Choice choice_of(const Item* item, int side) noexcept nogil:
    cdef i64 sign = 1 if side == ADD else -1
    return Choice(sign * item.weight, sign * item.profit, sign * item.profit, 0, item.index)


cdef inline Choice listed_choice(const Changes* changes, i64 index) noexcept nogil:
    cdef const Change* change = changes.data + index
    return Choice(change.weight, change.profit, change.priced, change.key, index)


cdef inline bint is_left(const Moves* moves, const GroupMove* group) noexcept nogil:
    """Whether the group has a lead, and neither has come up."""
    cdef int side
    for side in range(2):
        if group.leads[side] != NULL and group.leads[side] < moves.next[side]:
            return False
    return group.leads[DROP] != NULL or group.leads[ADD] != NULL


cdef inline bint hopeless(Search* search, const Moves* moves, Choice choice) noexcept nogil:
    """Set aside the sets that make this choice, if none can pass the cutoff."""
    cdef Bar bar = set_bar(search, search.break_item, moves.origin.shift)
    return falls_short(search, &bar, choice.x, moves.origin.z + choice.z)


cdef bint has_hope(Search* search, const Moves* moves, const GroupMove* group) noexcept nogil:
    cdef i64 k
    for k in range(group.begin, group.end):
        if not hopeless(search, moves, listed_choice(moves.changes, k)):
            return True
    return False


cdef inline void skip_hopeless(Search* search, Moves* moves, int side) noexcept nogil:
    """Pass the moves that are hopeless, and the leads of the groups that have been tried."""
    cdef const GroupMove* group
    cdef Choice choice
    while moves.next[side] != moves.end[side]:
        if moves.changes == NULL:
            choice = choice_of(moves.next[side], side)
            if not hopeless(search, moves, choice):
                return
            moves.reach.lighter += min(choice.x, 0)
        elif is_left(moves, moves.groups + moves.next[side].index):
            group = moves.groups + moves.next[side].index
            if has_hope(search, moves, group):
                return
            moves.reach = add_reach(moves.reach, -1, group.reach)
        moves.next[side] += 1


cdef inline i64 moves_left(const Moves* moves) noexcept nogil:
    """How many moves are left; a group may count twice."""
    return (moves.end[DROP] - moves.next[DROP]) + (moves.end[ADD] - moves.next[ADD])


cdef inline i64 choice_numbers(const Moves* moves) noexcept nogil:
    """The choices of all the moves that are left have numbers below this."""
    return moves_left(moves) if moves.changes == NULL else moves.changes.count


cdef inline bint find_choice(const Moves* moves, i64 number, Choice* choice) noexcept nogil:
    """Give the choice with this number; whether its move is left."""
    cdef i64 drops = moves.end[DROP] - moves.next[DROP]
    if moves.changes != NULL:
        choice[0] = listed_choice(moves.changes, number)
        return is_left(moves, moves.groups + moves.changes.data[number].group)
    if number < drops:
        choice[0] = choice_of(moves.next[DROP] + number, DROP)
    else:
        choice[0] = choice_of(moves.next[ADD] + number - drops, ADD)
    return True


cdef inline int next_side(const Moves* moves) noexcept nogil:
    """The sides take turns while both have moves."""
    cdef int other = 1 - moves.side
    return other if moves.next[other] != moves.end[other] else moves.side


cdef inline i64 next_width(const Moves* moves) noexcept nogil:
    """The most choices that the next move can have. One must be left."""
    if moves.changes == NULL:
        return 1
    cdef const GroupMove* group = moves.groups + moves.next[next_side(moves)].index
    return group.end - group.begin


cdef i64 list_choices(Search* search, Moves* moves, const GroupMove* group) noexcept nogil:
    """Take a group's changes that are not hopeless, or else its first; their number."""
    cdef i64 k, count = 0
    for k in range(group.begin, group.end):
        moves.choices[count] = listed_choice(moves.changes, k)
        count += not hopeless(search, moves, moves.choices[count])
    if count == 0:
        moves.choices[0] = listed_choice(moves.changes, group.begin)
    moves.reach = add_reach(moves.reach, -1, group.reach)
    return max(count, 1)


cdef inline Move take_move(Search* search, Moves* moves) noexcept nogil:
    """The next move, with at least one choice. One must be left."""
    cdef i64 count = 1
    moves.side = next_side(moves)
    if moves.changes != NULL:
        count = list_choices(search, moves, moves.groups + moves.next[moves.side].index)
    else:
        moves.choices[0] = choice_of(moves.next[moves.side], moves.side)
        moves.reach.lighter += min(moves.choices[0].x, 0)
    moves.next[moves.side] += 1
    skip_hopeless(search, moves, DROP)
    skip_hopeless(search, moves, ADD)
    return Move(moves.choices, count)


cdef inline Item next_slope(const Moves* moves, int side) noexcept nogil:
    """The best efficiency that the side's remaining moves offer, or that of doing nothing."""
    cdef Item idle = moves.origin.idle if side == ADD else Item(1, 0, 0)
    if moves.next[side] == moves.end[side] or more_efficient(idle, moves.next[side][0]):
        return idle
    return moves.next[side][0]


cdef int place_leads(Search* search, Moves* moves, GroupMove* groups, Item* leads) noexcept nogil:
    """Put in line each group's first free item on each side, going outwards from the break."""
    cdef const Change* change
    cdef Reach* reach
    cdef i64 k
    cdef Item item
    cdef int side
    for side in range(2):
        moves.next[side] = leads
        for k in range(search.count - search.split if side == ADD else search.split):
            item = search.items[search.split + k if side == ADD else search.split - 1 - k]
            change = search.changes.data + item.index
            reach = &groups[change.group].reach
            reach.lighter = max(reach.lighter, -change.weight)
            reach.up, reach.down = max(reach.up, change.key), max(reach.down, -change.key)
            if groups[change.group].leads[side] == NULL:
                groups[change.group].leads[side] = leads
                leads[0] = Item(item.weight, item.profit, change.group)
                leads += 1
            if tick(search.run, 1) < 0:
                return -1
        moves.end[side] = leads
    for k in range(search.changes.group_count):
        moves.reach = add_reach(moves.reach, 1, groups[k].reach)
    return 0


cdef int list_group_moves(Search* search, Moves* moves) noexcept nogil:
    cdef const Changes* changes = search.changes
    cdef i64 k, count = changes.group_count
    cdef i64 size = count * (sizeof(GroupMove) + 2 * sizeof(Item)) + changes.widest * sizeof(Choice)
    cdef GroupMove* groups = <GroupMove*>allocate(search.run, size, 1)
    if groups == NULL:
        return -1
    memset(groups, 0, count * sizeof(GroupMove))
    for k in range(changes.count):
        groups[changes.data[k].group].end = k + 1
    for k in range(1, count):
        groups[k].begin = groups[k - 1].end
    moves.changes, moves.groups, moves.choices = changes, groups, <Choice*>(groups + count)
    return place_leads(search, moves, groups, <Item*>(moves.choices + changes.widest))


cdef int list_moves(Search* search, Moves* moves) noexcept nogil:
    """Fill in moves, zeroed but for the origin, for the free items, which must be sorted."""
    if search.changes != NULL:
        return list_group_moves(search, moves)
    cdef Item* copy = <Item*>allocate(search.run, search.count * sizeof(Item) + sizeof(Choice), 1)
    cdef i64 i, split = search.split
    if copy == NULL:
        return -1
    moves.choices = <Choice*>(copy + search.count)
    for i in range(search.count):
        copy[i] = search.items[split - 1 - i if i < split else i]
        moves.reach.lighter += copy[i].weight if i < split else 0
        if tick(search.run, 1) < 0:
            return -1
    moves.next[DROP], moves.end[DROP] = copy, copy + split
    moves.next[ADD], moves.end[ADD] = copy + split, copy + search.count
    return 0


cdef int propose_choice(Search* search, const Moves* moves, i64 index) noexcept nogil:
    """Add a choice's items to the candidate."""
    if index >= 0:
        return propose(search, index)
    cdef const Flip* parts = moves.pairs.data + 2 * (-1 - index)
    if propose_choice(search, moves, parts[0].index) < 0:
        return -1
    return propose_choice(search, moves, parts[1].index)
