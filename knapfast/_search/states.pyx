"""The merge of a list of states with its shifted copy, dropping states by dominance and bound."""

from knapfast._runtime.arithmetic cimport Wide, height, wide_less
from knapfast._runtime.run cimport STRIDE, release, reserve, tick
from knapfast._search.search cimport discard, project


cdef struct Merge:
    const State* kept  # next state without the move
    const State* moved  # next state to take the move
    State* out
    i64 top  # the largest gain so far


cdef inline bint merge_some(
    Search* search, Merge* merge, State move, u64 bit, Item slope, i64 last_x
) noexcept nogil:
    """Merge up to STRIDE states, all bounded by one slope; whether those up to `last_x` are done.

    Which list is next and whether its state stays are unpredictable, so neither is a branch.
    """
    cdef const State* kept = merge.kept
    cdef const State* moved = merge.moved
    cdef const State* source
    cdef State* out = merge.out
    cdef i64 x, y, z, mask, top = merge.top, room = search.room
    cdef Wide level, needed = height(slope, room, search.cutoff + 1)
    cdef Wide notable = height(slope, room, max(search.gain, search.set_aside) + 1)
    cdef bint better, take, hopeless, done = False
    for _ in range(STRIDE):
        # Lighter first; then higher gain; then higher tolled gain.
        better = moved.y + move.y + (moved.z + move.z > kept.z) > kept.y
        take = moved.x + move.x - better < kept.x
        mask = -<i64>take
        source = <const State*>(<size_t>kept ^ ((<size_t>kept ^ <size_t>moved) & <size_t>mask))
        x = source.x + (move.x & mask)
        if x > last_x:
            done = True
            break
        y = source.y + (move.y & mask)
        z = source.z + (move.z & mask)
        out[0] = State(x, y, z, source.tag | (bit & <u64>mask))
        moved += take
        kept += 1 - take
        level = height(slope, x, z)
        hopeless = wide_less(level, needed)
        if <int>hopeless > <int>wide_less(level, notable):
            discard(search, project(slope, x, z, room))
            notable = height(slope, room, project(slope, x, z, room) + 1)
        out += <int>(y > top) > <int>hopeless
        top = max(top, y)
    merge[0] = Merge(kept, moved, out, top)
    return done


cdef int extend(
    Search* search, States* states, States* spare, State move, u64 bit, Outlook outlook
) noexcept nogil:
    """Let every state take the move or not; those that do get `bit` in their tag."""
    cdef i64 limit = (<i64>1) << 62
    cdef Merge merge
    cdef int part
    if spare.room < 2 * states.count + 1:
        release(search.run, spare.data)  # growing it would copy what is not needed
        spare[0] = States(NULL, 0, 0)
        if reserve(
            search.run, <void**>&spare.data, &spare.room,
            min(4 * states.count, 2 * states.count + states.count // 2 + 4096) + 32, sizeof(State),
        ) < 0:
            return -1
    states.data[states.count] = State(limit - min(move.x, 0), 0, 0, 0)
    merge = Merge(states.data, states.data, spare.data, -limit)
    for part in range(2):
        while not merge_some(
            search, &merge, move, bit,
            outlook.shed if part else outlook.fill, outlook.heaviest if part else search.room,
        ):
            if tick(search.run, STRIDE) < 0:
                return -1
    spare.count = merge.out - spare.data
    states[0], spare[0] = spare[0], states[0]
    return tick(search.run, 8 + 2 * spare.count % STRIDE)
