"""The flips that a search may make, in the order in which it tries them.

Under a toll (see cardinality.pyx) the moves are ordered by tolled profit, and start from the
break solution for those profits. With no toll, tolled and true profits are the same.
"""

from knapfast._runtime.arithmetic cimport Item, i64, u64
from knapfast._search.search cimport Indices, Search, rule_out

cdef enum:
    DROP = 0
    ADD = 1

# A set, or the change that a move makes to one.
cdef struct State:
    i64 x  # weight, less the break solution's
    i64 y  # gain
    i64 z  # tolled gain
    u64 tag  # of a set: which moves made it; of a move: its index

cdef struct Moves:
    # For DROP and ADD: items or bundles with tolled profits, nearest to the pivot first.
    Item* next[2]
    Item* end[2]
    i64 droppable  # total weight of the drops not yet tried
    int side  # of the last move taken
    Item pivot
    i64 toll
    State origin  # the set that the moves start from
    Indices origin_flips
    Indices bundles  # bundle k has index -1 - k; its two parts and its size are from 3k on

cdef int list_moves(Search* search, Moves* moves) noexcept nogil
cdef int draft_move(Search* search, const Moves* moves, i64 index) noexcept nogil


cdef inline i64 size_of(const Moves* moves, i64 index) noexcept nogil:
    """The number of items in a move."""
    return 1 if index >= 0 else moves.bundles.data[3 * (-1 - index) + 2]


cdef inline State change(const Moves* moves, const Item* item, int side) noexcept nogil:
    cdef i64 sign = 1 if side == ADD else -1
    cdef i64 profit = item.profit + moves.toll * size_of(moves, item.index)
    return State(sign * item.weight, sign * profit, sign * item.profit, <u64>item.index)


cdef inline bint hopeless(Search* search, const Moves* moves, State move) noexcept nogil:
    """Set aside the sets that make this move, if none can pass the cutoff."""
    return rule_out(search, moves.pivot, moves.origin.x + move.x, moves.origin.z + move.z)


cdef inline void skip_hopeless(Search* search, Moves* moves, int side) noexcept nogil:
    cdef State move
    while moves.next[side] != moves.end[side]:
        move = change(moves, moves.next[side], side)
        if not hopeless(search, moves, move):
            break
        moves.droppable += min(move.x, 0)
        moves.next[side] += 1


cdef inline i64 moves_left(const Moves* moves) noexcept nogil:
    return (moves.end[DROP] - moves.next[DROP]) + (moves.end[ADD] - moves.next[ADD])


cdef inline State take_move(Search* search, Moves* moves) noexcept nogil:
    """The next move, from each side in turn. One must be left."""
    if moves.next[1 - moves.side] != moves.end[1 - moves.side]:
        moves.side = 1 - moves.side
    cdef State move = change(moves, moves.next[moves.side], moves.side)
    moves.droppable += min(move.x, 0)
    moves.next[moves.side] += 1
    skip_hopeless(search, moves, DROP)
    skip_hopeless(search, moves, ADD)
    return move


cdef inline Item next_slope(const Moves* moves, int side) noexcept nogil:
    """The best efficiency that the side's remaining moves offer, and at least 0."""
    cdef Item flat = Item(1, 0, 0)
    if moves.next[side] == moves.end[side] or moves.next[side].profit < 0:
        return flat
    return moves.next[side][0]
