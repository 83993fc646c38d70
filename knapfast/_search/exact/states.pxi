"""The list of undominated states, and the merge that adds one move to it.

Where a set must take an exact number from some options, states with different numbers cannot
dominate each other. So a state has a *key*, with a field of bits for each such count that says how
far it is off. Only a state with key 0 is feasible. The list has a *bucket* for each key, by rising
key; without such counts there is one. Within a bucket, weight and gain rise.

A bucket starts with a *head*, whose y is the key and whose z is the number of states. A head with
no states ends the list. The merge writes into a head's x, to end the bucket before it.
"""

cdef enum:
    FEW_CHOICES = 4  # are merged in one after another, and more by halves

cdef struct States:
    State* data
    i64 count  # with the heads
    i64 room

# The undominated sets of some moves. All zeros but for `states` at first.
cdef struct Sets:
    States states
    States spares[2]
    Trail trail

# What further moves can do for a state.
cdef struct Outlook:
    Item fill  # no better efficiency is left to fill spare capacity with
    Item shed  # no worse efficiency is left to shed excess weight at
    i64 heaviest  # a state with a larger x cannot be made to fit
    Reach reach
    const Origin* origin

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


cdef inline State head_of(i64 key, i64 size) noexcept nogil:
    return State(0, key, size, 0)


cdef inline i64 key_of(const State* head) noexcept nogil:
    return head.y


cdef inline i64 size_of(const State* head) noexcept nogil:
    return head.z


cdef inline State* next_head(const State* head) noexcept nogil:
    return <State*>head + 1 + size_of(head)


cdef inline bint can_balance(const Outlook* outlook, i64 key) noexcept nogil:
    """Whether each field can still get to 0. One that is negative borrows from its guard bit."""
    cdef i64 guards = outlook.origin.guards
    cdef i64 both = (guards + outlook.reach.up + key) & (guards + outlook.reach.down - key)
    return both & guards == guards


cdef inline const State* best_fitting(const States* states, i64 key, i64 room) noexcept nogil:
    """The last state with this key that weighs at most `room`, or NULL."""
    cdef const State* head = states.data
    while size_of(head) and key_of(head) != key:
        head = next_head(head)
    cdef const State* first = head + 1
    cdef i64 half, length = size_of(head)
    while length > 1:
        half = length // 2
        first += half if first[half].x <= room else 0
        length -= half
    return first if length and first.x <= room else NULL


cdef inline u64 mark_of(Move move, i64 choice, u64 unit) noexcept nogil:
    """What the choice at this position adds to a tag."""
    return (move.choices[choice].index - move.choices[0].index + 1) * unit


cdef void merge_up_to(
    Search* search, Merge* merge, Choice move, u64 bit, Bar bar, i64 last_x
) noexcept nogil:
    """Merge the states that weigh at most `last_x`, all bounded by one slope.

    Of two that weigh the same, the one of higher gain stays, or else that of higher priced gain.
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


cdef inline i64 stride_end(const State* next, const State* end, i64 x) noexcept nogil:
    """The weight of the state STRIDE further on when moved by x, if there is one."""
    return next[STRIDE].x + x if end - next > STRIDE else INT64_MAX


cdef inline State* merge_buckets(
    const Extension* task, const State* kept, const State* moved, Choice move, u64 bit, State* out
) noexcept nogil:
    """Merge the states after two heads, of which the second's make the move; their end, or NULL."""
    cdef Search* search = task.search
    cdef State* kept_end = next_head(kept)
    cdef State* moved_end = next_head(moved)
    cdef Merge merge = Merge(kept + 1, moved + 1, out, -INT64_MAX)
    cdef i64 end, last_x
    cdef Bar bar
    cdef int part
    kept_end.x = moved_end.x = LIMIT - min(move.x, 0)
    for part in range(2):
        end, last_x = task.outlook.heaviest if part else search.room, -INT64_MAX
        end = min(end, task.outlook.heaviest)
        while last_x < end:
            last_x = min(end, stride_end(merge.kept, kept_end, 0))
            last_x = min(last_x, stride_end(merge.moved, moved_end, move.x))
            bar = set_bar(
                search, task.outlook.shed if part else task.outlook.fill, task.outlook.origin.shift
            )
            merge_up_to(search, &merge, move, bit, bar, last_x)
            if last_x < end and tick(search.run, STRIDE) < 0:
                return NULL
    return NULL if tick(search.run, 8 + (size_of(kept) + size_of(moved)) % STRIDE) else merge.out


cdef int merge_lists(
    const Extension* task, States* kept, States* moved, Choice move, u64 bit, States* out
) noexcept nogil:
    """Merge one list with another, or the same, whose states make the move and get `bit`."""
    cdef Run* run = task.search.run
    cdef i64 key, kept_key, moved_key, most = kept.count + moved.count
    cdef State* first = kept.data
    cdef State* second = moved.data
    cdef State[2] none = [head_of(0, 0), head_of(0, 0)]
    cdef State* end
    if out.room < most:
        release(run, out.data)  # growing it would copy what is not needed
        out[0] = States(NULL, 0, 0)
        most = min(2 * most, most + most // 4 + 4096) + 20
        if reserve(run, <void**>&out.data, &out.room, most, sizeof(State)) < 0:
            return -1
    cdef State* head = out.data
    while size_of(first) or size_of(second):
        kept_key = key_of(first) if size_of(first) else INT64_MAX
        moved_key = key_of(second) + move.key if size_of(second) else INT64_MAX
        key = min(kept_key, moved_key)
        if can_balance(&task.outlook, key):
            end = merge_buckets(
                task, first if kept_key == key else none, second if moved_key == key else none,
                move, bit, head + 1,
            )
            if end == NULL:
                return -1
            head[0] = head_of(key, end - head - 1)
            head = end if size_of(head) else head
        first = next_head(first) if kept_key == key else first
        second = next_head(second) if moved_key == key else second
    head[0], out.count = head_of(0, 0), head + 1 - out.data
    return 0


cdef int merge_choices(
    const Extension* task, i64 first, i64 end, States* out, States* spare
) noexcept nogil:
    """The states with each of these choices, and with none too if the first is among them."""
    cdef i64 k, middle = (first + end) // 2
    cdef State none = head_of(0, 0)
    cdef States other = States(NULL, 0, 0), empty = States(&none, 1, 1)
    cdef States* kept = task.states if first == 0 else &empty
    if end - first > FEW_CHOICES:
        if (
            merge_choices(task, first, middle, spare, out) < 0
            or merge_choices(task, middle, end, &other, out) < 0
            or merge_lists(task, spare, &other, Choice(0, 0, 0, 0, 0), 0, out) < 0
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


cdef bint has_chance(
    Search* search, const States* states, Choice move, const Outlook* outlook
) noexcept nogil:
    """Whether some state could pass the cutoff with this move. If not, those sets are set aside."""
    cdef const State* head = states.data
    cdef const State* state
    cdef const State* end
    cdef Bar bar
    cdef i64 last_x
    cdef int part
    while size_of(head):
        state, end = head + 1, next_head(head)
        for part in range(2 if can_balance(outlook, key_of(head) + move.key) else 0):
            bar = set_bar(search, outlook.shed if part else outlook.fill, outlook.origin.shift)
            last_x = (outlook.heaviest if part else search.room) - move.x
            while state != end and state.x <= last_x:
                if not falls_short(search, &bar, state.x + move.x, state.z + move.z):
                    return True
                state += 1
        head = end
    return False


cdef u64 note_move(Run* run, Sets* sets, Move move) noexcept nogil:
    """Record that this move is tried next; its unit in the tags, or 0 on a halt."""
    cdef Tags tags = Tags(&sets.states.data.tag, sets.states.count, sizeof(State), NULL)
    cdef i64 choices = <i64>mark_of(move, move.count - 1, 1)
    cdef u64 unit = open_move(run, &sets.trail, tags, choices)
    if unit:
        record(&sets.trail, move.choices[0].index, choices)
    return unit


cdef void release_sets(Run* run, Sets* sets) noexcept nogil:
    release(run, sets.states.data)
    release(run, sets.spares[0].data)
    release(run, sets.spares[1].data)
    release(run, sets.trail.fields)
    release(run, sets.trail.nodes)


cdef int propose_state(
    Search* search, const Sets* sets, const Moves* moves, u64 tag
) noexcept nogil:
    """Add the items that a state flips to the candidate."""
    cdef Reader reader = reader_of(&sets.trail, tag, sets.trail.page)
    cdef i64 index = 0
    while read_choice(&reader, &index):
        if propose_choice(search, moves, index) < 0:
            return -1
    return tick(search.run, search.candidate.count)
