"""Two ways from several picks to one.

*Dealing* gives each pick of the base choice a share of the other options to swap with. That leaves
out sets, but is linear, and the core search then finds good ones and exact fills.

*Expanding* lists the undominated subsets of a group that are not hopeless. It decides on the
options from the highest down, with a list of states for each number of picks still open. A state
counts those picks as filled with the next options, which is the best that they can do. So it is a
real subset, taking the next option changes nothing, and passing over it is a swap. While the lists
are too long for the budget it raises the cutoff, so that the subsets of least shortfall remain.
"""

from libc.string cimport memset

from knapfast._runtime.arithmetic cimport Item, u8, u64
from knapfast._runtime.problem cimport Group
from knapfast._runtime.run cimport Run, allocate, reserve, tick
from knapfast._runtime.trail cimport (
    Reader, Tags, Trail, clear, open_move, read_choice, reader_of, record,
)
from knapfast._groups.part cimport add_option, close_group
from knapfast._search.search cimport Bar, append, falls_short, project, set_bar

cdef enum:
    FEW_STATES = 64

cdef struct Subset:
    i64 x  # weight, less the base's
    i64 y
    u64 tag  # the options passed over

# Lists end to end: the one with r picks open is from bounds[r] up to bounds[r + 1].
cdef struct Lists:
    Subset* data
    i64 room
    i64* bounds
    i64 fewest  # the other lists are empty
    i64 most

cdef struct Expansion:
    Search* search
    const Item* options  # of the group
    i64 count
    i64 picks
    i64 most_states
    Lists lists
    Lists spare
    Trail trail
    u8* passed


cdef int add_swap(Run* run, Swaps* swaps, Item dropped, Item added) noexcept nogil:
    cdef Item change = Item(
        added.weight - dropped.weight, added.profit - dropped.profit, swaps.flips.count
    )
    return (
        add_option(run, &swaps.part, change) or append(run, &swaps.flips, 2)
        or append(run, &swaps.flips, dropped.index) or append(run, &swaps.flips, added.index)
    )


cdef int deal(Search* search, const Part* pool, i64 round, Swaps* swaps) noexcept nogil:
    """Deal the options out from the threshold, starting at another pick in each round."""
    cdef Run* run = search.run
    cdef i64 g, pick, k, first
    cdef Group group
    cdef Item dropped
    for g in range(pool.group_count):
        group = pool.groups[g]
        first = group.begin + group.most
        for pick in range(group.most):
            dropped, k = pool.options[first - 1 - pick], first + (pick + round) % group.most
            if add_swap(run, swaps, dropped, dropped) < 0:
                return -1
            while k < group.end:
                if add_swap(run, swaps, dropped, pool.options[k]) < 0:
                    return -1
                k += group.most
            if close_group(run, &swaps.part, 1) < 0:
                return -1
    return 0


cdef i64 merge_into(
    Expansion* task, i64 end, i64 open_picks, Subset swap, bint may_pass
) noexcept nogil:
    """Write from `end` the states that have so many picks open next; the new end, or -1."""
    cdef const Lists* lists = &task.lists
    cdef Subset* out = task.spare.data
    cdef i64 i = 0, i_end = 0, j = 0, j_end = 0, first = end
    cdef Bar bar = set_bar(task.search, task.search.pivot, 0)
    cdef Subset state
    if open_picks < lists.most:
        i, i_end = lists.bounds[open_picks + 1], lists.bounds[open_picks + 2]
    if open_picks >= lists.fewest and may_pass:
        j, j_end = lists.bounds[open_picks], lists.bounds[open_picks + 1]
    while i < i_end or j < j_end:
        if tick(task.search.run, 1) < 0:
            return -1
        if j == j_end or i < i_end and lists.data[i].x <= lists.data[j].x + swap.x:
            state, i = lists.data[i], i + 1
        else:
            state, j = lists.data[j], j + 1
            state = Subset(state.x + swap.x, state.y + swap.y, state.tag | swap.tag)
        if end > first and state.y <= out[end - 1].y:
            continue
        if not falls_short(task.search, &bar, state.x, state.y):
            end -= end > first and state.x == out[end - 1].x
            out[end], end = state, end + 1
    return end


cdef int decide(Expansion* task, i64 option) noexcept nogil:
    """Let every state take this option or pass over it."""
    cdef Run* run = task.search.run
    cdef Lists* lists = &task.lists
    cdef Lists* spare = &task.spare
    cdef i64 r, end = 0, total = lists.bounds[lists.most + 1]
    cdef Item added, dropped = task.options[option]
    cdef Tags tags = Tags(&lists.data.tag, total, sizeof(Subset), NULL)
    cdef u64 bit = open_move(run, &task.trail, tags, 1)
    if bit == 0 or reserve(run, <void**>&spare.data, &spare.room, 2 * total, sizeof(Subset)) < 0:
        return -1
    record(&task.trail, option, 1)
    spare.fewest = spare.most = max(lists.fewest - 1, 0)
    for r in range(spare.fewest, lists.most + 1):
        added, spare.bounds[r] = task.options[min(option + r, task.count - 1)], end
        end = merge_into(
            task, end, r,
            Subset(added.weight - dropped.weight, added.profit - dropped.profit, bit if r else 0),
            option + r < task.count,
        )
        if end < 0 or tick(run, 4) < 0:
            return -1
        spare.bounds[r + 1], spare.most = end, r if end > spare.bounds[r] else spare.most
    lists[0], spare[0] = spare[0], lists[0]
    return 0


cdef int add_subset(Expansion* task, Subset state, i64 decided, Swaps* swaps) noexcept nogil:
    """Add a finished state as an option. It takes the first options that it did not pass over."""
    cdef Run* run = task.search.run
    cdef Reader reader = reader_of(&task.trail, state.tag, task.trail.page)
    cdef i64 k = 0, taken = 0, place = swaps.flips.count
    memset(task.passed, 0, decided)
    while read_choice(&reader, &k):
        task.passed[k] = 1
    if add_option(run, &swaps.part, Item(state.x, state.y, place)) or append(run, &swaps.flips, 0):
        return -1
    k = 0
    while taken < task.picks:
        if task.passed[k] == (k < task.picks):
            if append(run, &swaps.flips, task.options[k].index) < 0:
                return -1
        taken, k = taken + 1 - task.passed[k], k + 1
    swaps.flips.data[place] = swaps.flips.count - place - 1
    return tick(run, k)


cdef void raise_cutoff(Search* search, const Subset* states, i64 count) noexcept nogil:
    """Raise it to about the mean bound of the states, but never so far as to lose the base."""
    cdef double shortfall = 0
    cdef Subset state
    cdef i64 k
    for k in range(FEW_STATES):
        state = states[k * count // FEW_STATES]
        shortfall += max(search.bound - project(search.pivot, state.x, state.y, search.room), 0)
    search.cutoff = max(search.cutoff, search.bound - 1 - <i64>(shortfall / FEW_STATES))


cdef int expand_group(Expansion* task, Swaps* swaps) noexcept nogil:
    cdef Lists* lists = &task.lists
    cdef i64 k, decided = 0
    clear(&task.trail)
    lists.data[0], lists.fewest, lists.most = Subset(0, 0, 0), task.picks, task.picks
    lists.bounds[task.picks], lists.bounds[task.picks + 1] = 0, 1
    while lists.most:
        if decide(task, decided) < 0:
            return -1
        decided += 1
        if lists.bounds[lists.most + 1] > task.most_states:
            raise_cutoff(task.search, lists.data, lists.bounds[lists.most + 1])
    for k in range(lists.bounds[1]):
        if add_subset(task, lists.data[k], decided, swaps) < 0:
            return -1
    return 0


cdef int add_singles(Run* run, const Item* options, i64 count, Swaps* swaps) noexcept nogil:
    cdef i64 k
    for k in range(count):
        if add_swap(run, swaps, options[0], options[k]) < 0:
            return -1
    return 0


cdef int expand(Search* search, const Part* pool, i64 budget, Swaps* swaps) noexcept nogil:
    """Give every group its subsets as options. This may raise the cutoff: pass a copy."""
    cdef Run* run = search.run
    cdef Expansion task
    cdef i64 g, size = pool.count + 2
    cdef int outcome
    memset(&task, 0, sizeof(Expansion))
    task.most_states = FEW_STATES + budget // pool.count
    task.search, task.lists.bounds = search, <i64*>allocate(run, size, 2 * sizeof(i64) + 1)
    if task.lists.bounds == NULL:
        return -1
    task.spare.bounds, task.passed = task.lists.bounds + size, <u8*>(task.lists.bounds + 2 * size)
    if reserve(run, <void**>&task.lists.data, &task.lists.room, 32, sizeof(Subset)) < 0:
        return -1
    for g in range(pool.group_count):
        task.options = pool.options + pool.groups[g].begin
        task.count, task.picks = pool.groups[g].end - pool.groups[g].begin, pool.groups[g].most
        if task.picks == 1:
            outcome = add_singles(run, task.options, task.count, swaps)
        else:
            outcome = expand_group(&task, swaps)
        if outcome < 0 or close_group(run, &swaps.part, 1) < 0:
            return -1
    return 0
