"""The merge of a list of states with its shifted copies, dropping states by dominance and bound."""

from knapfast._runtime.arithmetic cimport Wide, height, wide_less
from knapfast._runtime.run cimport STRIDE, release, reserve, tick
from knapfast._runtime.trail cimport Reader, Tags, open_move, read_choice, reader_of, record
from knapfast._search.moves cimport draft_move
from knapfast._search.search cimport append, discard, project

cdef enum:
    FEW_CHOICES = 4  # are merged in one after another, and more by halves

cdef struct Extension:
    Search* search
    States* states
    Move move
    u64 unit
    Outlook outlook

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


cdef int merge_lists(
    const Extension* task, States* kept, States* moved, State move, u64 bit, States* out
) noexcept nogil:
    """Merge one list with another, or the same, whose states make the move and get `bit`."""
    cdef Search* search = task.search
    cdef i64 limit = (<i64>1) << 62, most = kept.count + moved.count
    cdef State sentinel = State(limit - min(move.x, 0), 0, 0, 0)
    cdef int part
    if out.room <= most:
        release(search.run, out.data)  # growing it would copy what is not needed
        out[0] = States(NULL, 0, 0)
        most = min(2 * most, most + most // 4 + 4096) + 32
        if reserve(search.run, <void**>&out.data, &out.room, most, sizeof(State)) < 0:
            return -1
    kept.data[kept.count] = moved.data[moved.count] = sentinel
    cdef Merge merge = Merge(kept.data, moved.data, out.data, -limit)
    for part in range(2):
        while not merge_some(
            search, &merge, move, bit, task.outlook.shed if part else task.outlook.fill,
            task.outlook.heaviest if part else search.room,
        ):
            if tick(search.run, STRIDE) < 0:
                return -1
    out.count = merge.out - out.data
    return tick(search.run, 8 + (kept.count + moved.count) % STRIDE)


cdef int merge_choices(
    const Extension* task, i64 first, i64 end, States* out, States* spare
) noexcept nogil:
    """The states with each of these choices, and with none too if the first is among them."""
    cdef i64 k, middle = (first + end) // 2
    cdef State none = State(0, 0, 0, 0)
    cdef States other = States(NULL, 0, 0), empty = States(&none, 0, 1)
    cdef States* kept = task.states if first == 0 else &empty
    if end - first > FEW_CHOICES:
        if (
            merge_choices(task, first, middle, spare, out) < 0
            or merge_choices(task, middle, end, &other, out) < 0
            or merge_lists(task, spare, &other, none, 0, out) < 0
        ):
            return -1
        release(task.search.run, other.data)
        return 0
    for k in range(first, end):
        if k > first:
            out[0], spare[0], kept = spare[0], out[0], spare
        if merge_lists(
            task, kept, task.states, task.move.choices[k], mark_of(task.move, k, task.unit), out
        ) < 0:
            return -1
    return 0


cdef int extend(Search* search, Sets* sets, Move move, u64 unit, Outlook outlook) noexcept nogil:
    """Let every state take one of the move's choices or none. The unit is from `note_move`."""
    cdef Extension task = Extension(search, &sets.states, move, unit, outlook)
    if merge_choices(&task, 0, move.count, &sets.spares[0], &sets.spares[1]) < 0:
        return -1
    sets.states, sets.spares[0] = sets.spares[0], sets.states
    return 0


cdef u64 note_move(Run* run, Sets* sets, Move move) noexcept nogil:
    """Record that this move is tried next; its unit in the tags, or 0 on a halt."""
    cdef Tags tags = Tags(&sets.states.data.tag, sets.states.count, sizeof(State), NULL)
    cdef i64 choices = <i64>mark_of(move, move.count - 1, 1)
    cdef u64 unit = open_move(run, &sets.trail, tags, choices)
    if unit:
        record(&sets.trail, <i64>move.choices[0].tag, choices)
    return unit


cdef void release_sets(Run* run, Sets* sets) noexcept nogil:
    release(run, sets.states.data)
    release(run, sets.spares[0].data)
    release(run, sets.spares[1].data)
    release(run, sets.trail.fields)
    release(run, sets.trail.nodes)


cdef int draft_state(Search* search, const Sets* sets, const Moves* moves, u64 tag) noexcept nogil:
    """Add the items that a state flips to the draft. An item listed twice is not flipped."""
    cdef Reader reader = reader_of(&sets.trail, tag, sets.trail.page)
    cdef i64 k, index = 0
    for k in range(moves.origin_flips.count):
        if append(search.run, &search.draft, moves.origin_flips.data[k]) < 0:
            return -1
    while read_choice(&reader, &index):
        if draft_move(search, moves, index) < 0:
            return -1
    return tick(search.run, search.draft.count)
