"""The flips that a search may make, in the order in which it tries them.

A move offers *choices*, of which a set takes one or none: an item or a bundle is one choice, and a
group has one for each change on the menu. A group stands in line on each side by its *lead*, the
change whose efficiency is nearest to the pivot's, and is tried when either lead comes up.

Under a toll (see cut.pyx) the moves are ordered by tolled profit, and start from the
break solution for those profits. With no toll, tolled and true profits are the same.
"""

from knapfast._runtime.arithmetic cimport Item, i64, u64
from knapfast._search.search cimport Bar, Change, Indices, Menu, Search, falls_short, set_bar
from knapfast._search.toll cimport Toll, units_of

cdef enum:
    DROP = 0
    ADD = 1

# A set, or the change that a choice makes to one.
cdef struct State:
    i64 x  # weight, less the break solution's
    i64 y  # gain
    i64 z  # tolled gain
    u64 tag  # of a set: which moves made it; of a choice: its index

cdef struct Move:
    const State* choices  # lightest first, by rising index; valid until the next move is taken
    i64 count

cdef struct GroupMove:
    i64 begin  # on the menu
    i64 end
    i64 droppable
    const Item* leads[2]  # NULL for a side on which it has no free item

cdef struct Moves:
    # For DROP and ADD: items, bundles or leads with tolled profits, nearest to the pivot first.
    # A lead's index is its group.
    Item* next[2]
    Item* end[2]
    i64 droppable  # total weight of the drops not yet tried
    int side  # of the last move taken
    Item pivot
    Toll toll
    State origin  # the set that the moves start from
    Indices origin_flips
    Indices bundles  # bundle k has index -1 - k; its two parts and its units are from 3k on
    const Menu* menu
    const GroupMove* groups
    State* choices  # of the last move taken

cdef int list_moves(Search* search, Moves* moves) noexcept nogil
cdef int draft_move(Search* search, const Moves* moves, i64 index) noexcept nogil
cdef void skip_groups(Search* search, Moves* moves, int side) noexcept nogil
cdef i64 list_choices(Search* search, Moves* moves, i64 group) noexcept nogil


cdef inline i64 units_in(const Moves* moves, Item item) noexcept nogil:
    """What an item or a bundle counts for under the toll."""
    if item.index >= 0:
        return units_of(moves.toll.density, item.weight)
    return moves.bundles.data[3 * (-1 - item.index) + 2]


cdef inline State change(const Moves* moves, const Item* item, int side) noexcept nogil:
    cdef i64 sign = 1 if side == ADD else -1
    cdef i64 profit = item.profit
    if moves.toll.rate:
        profit = (profit + moves.toll.rate * units_in(moves, item[0])) >> moves.toll.shift
    return State(sign * item.weight, sign * profit, sign * item.profit, <u64>item.index)


cdef inline State listed_change(const Menu* menu, i64 index) noexcept nogil:
    cdef const Change* listed = menu.changes + index
    return State(listed.weight, listed.profit, listed.profit, <u64>index)


cdef inline bint is_left(const Moves* moves, const GroupMove* group) noexcept nogil:
    """Whether the group has a lead, and neither has come up."""
    cdef int side
    for side in range(2):
        if group.leads[side] != NULL and group.leads[side] < moves.next[side]:
            return False
    return group.leads[DROP] != NULL or group.leads[ADD] != NULL


cdef inline bint hopeless(Search* search, const Moves* moves, State move) noexcept nogil:
    """Set aside the sets that make this move, if none can pass the cutoff."""
    cdef Bar bar = set_bar(search, moves.pivot, moves.toll.shift)
    return falls_short(search, &bar, moves.origin.x + move.x, moves.origin.z + move.z)


cdef inline void skip_hopeless(Search* search, Moves* moves, int side) noexcept nogil:
    cdef State move
    if moves.menu != NULL:
        skip_groups(search, moves, side)
        return
    while moves.next[side] != moves.end[side]:
        move = change(moves, moves.next[side], side)
        if not hopeless(search, moves, move):
            break
        moves.droppable += min(move.x, 0)
        moves.next[side] += 1


cdef inline i64 moves_left(const Moves* moves) noexcept nogil:
    """How many moves are left; a group may count twice."""
    return (moves.end[DROP] - moves.next[DROP]) + (moves.end[ADD] - moves.next[ADD])


cdef inline i64 choice_numbers(const Moves* moves) noexcept nogil:
    """The choices of all the moves that are left have numbers below this."""
    return moves_left(moves) if moves.menu == NULL else moves.menu.count


cdef inline bint find_choice(const Moves* moves, i64 number, State* choice) noexcept nogil:
    """Give the choice with this number; whether its move is left."""
    cdef i64 drops = moves.end[DROP] - moves.next[DROP]
    if moves.menu != NULL:
        choice[0] = listed_change(moves.menu, number)
        return is_left(moves, moves.groups + moves.menu.changes[number].group)
    if number < drops:
        choice[0] = change(moves, moves.next[DROP] + number, DROP)
    else:
        choice[0] = change(moves, moves.next[ADD] + number - drops, ADD)
    return True


cdef inline int next_side(const Moves* moves) noexcept nogil:
    """The sides take turns while both have moves."""
    cdef int other = 1 - moves.side
    return other if moves.next[other] != moves.end[other] else moves.side


cdef inline i64 next_width(const Moves* moves) noexcept nogil:
    """The most choices that the next move can have. One must be left."""
    if moves.menu == NULL:
        return 1
    cdef const GroupMove* group = moves.groups + moves.next[next_side(moves)].index
    return group.end - group.begin


cdef inline Move take_move(Search* search, Moves* moves) noexcept nogil:
    """The next move, with at least one choice. One must be left."""
    cdef i64 count = 1
    moves.side = next_side(moves)
    if moves.menu != NULL:
        count = list_choices(search, moves, moves.next[moves.side].index)
    else:
        moves.choices[0] = change(moves, moves.next[moves.side], moves.side)
        moves.droppable += min(moves.choices[0].x, 0)
    moves.next[moves.side] += 1
    skip_hopeless(search, moves, DROP)
    skip_hopeless(search, moves, ADD)
    return Move(moves.choices, count)


cdef inline Item next_slope(const Moves* moves, int side) noexcept nogil:
    """The best efficiency that the side's remaining moves offer, and at least 0."""
    cdef Item flat = Item(1, 0, 0)
    if moves.next[side] == moves.end[side] or moves.next[side].profit < 0:
        return flat
    return moves.next[side][0]
