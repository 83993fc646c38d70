"""The merge of a list of states with its shifted copies, dropping states by dominance and bound."""

from knapfast._runtime.arithmetic cimport INT64_MAX
from knapfast._runtime.run cimport STRIDE, release, reserve, tick
from knapfast._runtime.trail cimport Reader, Tags, open_move, read_choice, reader_of, record
from knapfast._search.moves cimport draft_move
from knapfast._search.search cimport Bar, append, falls_short, set_bar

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


cdef void merge_up_to(
    Search* search, Merge* merge, State move, u64 bit, Bar bar, i64 last_x
) noexcept nogil:
    """Merge the states that weigh at most `last_x`, all bounded by one slope.

    Of two that weigh the same, the one of higher gain stays, or else that of higher tolled gain.
    """
    cdef const State* kept = merge.kept
    cdef const State* moved = merge.moved
    cdef State* out = merge.out
    cdef i64 x, y, z, top = merge.top
    while True:
        x = moved.x + move.x
        while x <= last_x and falls_short(search, &bar, x, moved.z + move.z):
            moved += 1
            x = moved.x + move.x
        while kept.x < min(x, last_x + 1):
            if kept.y > top:
                top = kept.y
                if not falls_short(search, &bar, kept.x, kept.z):
                    out[0] = kept[0]
                    out += 1
            kept += 1
        if x > last_x:
            break
        y, z = moved.y + move.y, moved.z + move.z
        if y > top and (kept.x > x or y + (z > kept.z) > kept.y):
            out[0], top = State(x, y, z, moved.tag | bit), y
            out += 1
        moved += 1
    merge[0] = Merge(kept, moved, out, top)


cdef inline i64 stride_end(const States* states, const State* next, i64 x) noexcept nogil:
    """The weight of the state STRIDE further on when moved by x, if there is one."""
    return next[STRIDE].x + x if next - states.data + STRIDE < states.count else INT64_MAX


cdef int merge_lists(
    const Extension* task, States* kept, States* moved, State move, u64 bit, States* out
) noexcept nogil:
    """Merge one list with another, or the same, whose states make the move and get `bit`."""
    cdef Search* search = task.search
    cdef i64 limit = (<i64>1) << 62, most = kept.count + moved.count
    cdef State sentinel = State(limit - min(move.x, 0), 0, 0, 0)
    cdef i64 end, last_x
    cdef int part, shift = task.outlook.shift
    cdef Item slope
    if out.room <= most:
        release(search.run, out.data)  # growing it would copy what is not needed
        out[0] = States(NULL, 0, 0)
        most = min(2 * most, most + most // 4 + 4096) + 32
        if reserve(search.run, <void**>&out.data, &out.room, most, sizeof(State)) < 0:
            return -1
    kept.data[kept.count] = moved.data[moved.count] = sentinel
    cdef Merge merge = Merge(kept.data, moved.data, out.data, -limit)
    for part in range(2):
        slope = task.outlook.shed if part else task.outlook.fill
        end, last_x = task.outlook.heaviest if part else search.room, -INT64_MAX
        while last_x < end:
            last_x = min(end, stride_end(kept, merge.kept, 0))
            last_x = min(last_x, stride_end(moved, merge.moved, move.x))
            merge_up_to(search, &merge, move, bit, set_bar(search, slope, shift), last_x)
            if last_x < end and tick(search.run, STRIDE) < 0:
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


cdef int has_chance(
    Search* search, const States* states, State move, Outlook outlook
) noexcept nogil:
    """Whether some state could pass the cutoff with this move. If not, those sets are set aside."""
    cdef const State* state = states.data
    cdef const State* end = state + states.count
    cdef Bar bar
    cdef i64 last_x
    cdef int part
    for part in range(2):
        bar = set_bar(search, outlook.shed if part else outlook.fill, outlook.shift)
        last_x = (outlook.heaviest if part else search.room) - move.x
        while state != end and state.x <= last_x:
            if not falls_short(search, &bar, state.x + move.x, state.z + move.z):
                return True
            state += 1
    return False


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
