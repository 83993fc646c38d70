"""Folds groups for the *window* of weights that greedy prefixes do not serve.

With gains the window is at the light end. Groups come most efficient first, and U moves on
from their lightest choices. With losses all is mirrored: the window is at the heavy end, the least
efficient group is first, and U moves back from the best choices.
"""

from libc.string cimport memset

from knapfast._runtime.arithmetic cimport INT64_MAX, Item, u8, u64
from knapfast._runtime.run cimport allocate, release, tick
from knapfast._runtime.trail cimport open_move, record
from knapfast._fold.envelope cimport Envelope, locate, pace, tags_of
from knapfast._fold.hulls cimport Hull, Swap, swap_at
from knapfast._fold.picking cimport Part, fold_part, part_of
from knapfast._fold.seeding cimport seed
from knapfast._fold.shifting cimport start_at
from knapfast._fold.survey cimport Survey, is_stale, line_through
from knapfast._fold.tracing cimport (
    Split, add_member, add_swap, end_tracing, name_members, read_off, start_tracing, survey_afresh,
)

cdef enum:
    LOOKAHEAD = 32  # groups whose widths set a survey's horizon

cdef enum Fate:
    LARGE
    SMALL
    WAITING
    LIGHTEST  # unless its tag says otherwise, an anchor has the group's lightest choice
    BEST  # or its best
    PICKED  # the tags have all of its several picks

cdef struct Window:
    Tracing* tracing
    const Hulls* hulls
    bint losses
    u8* fates  # of each group
    Item* queue  # of each group that waits: its first swap, or with losses its last, and its number
    i64 length
    Item base  # what the groups at their best choice add; U leaves it out
    i64 needed  # the window's first weight, less `base` and with losses the waiting groups' best


cdef inline Part part_at(const Window* window, i64 g) noexcept nogil:
    cdef const Problem* problem = window.hulls.problem
    cdef Part part = part_of(problem, g, window.tracing.name_count)
    if window.losses:
        part.from_best, part.nearest = True, greatest_profit(problem, problem.groups[g])
    return part


cdef inline i64 width_of(const Window* window, i64 g) noexcept nogil:
    cdef const Problem* problem = window.hulls.problem
    return problem.weights[problem.groups[g].end - 1] - problem.weights[problem.groups[g].begin]


cdef void pass_over(Window* window, const Part* part, i64 gain) noexcept nogil:
    """Put a choice worth so much more than the lightest into the origin, as folding would."""
    cdef i64 k
    for k in range(part.picks):
        gain += part.profits[k] - part.nearest
    window.tracing.fold.envelope.rise.origin += gain


cdef int seed_small_groups(Run* run, Window* window) noexcept nogil:
    """Set the origin, and start U from the groups whose swaps are all within the least rise."""
    cdef const Hulls* hulls = window.hulls
    cdef Envelope* envelope = &window.tracing.fold.envelope
    cdef double small = envelope.rise.floor if envelope.grid == 0 else 0
    cdef Part part
    cdef i64 g
    envelope.rise.origin = hulls.problem.offset
    for g in range(hulls.problem.group_count):
        part = part_at(window, g)
        envelope.rise.origin += part.picks * part.nearest
        window.fates[g] = SMALL if <double>hulls.groups[g].largest <= small else LARGE
        if window.fates[g] == SMALL:
            pass_over(window, &part, 0)
            window.needed += hulls.groups[g].weight * window.losses
        if tick(run, part.count) < 0:
            return -1
    return seed(run, window.tracing, hulls, window.fates)


cdef int line_up_groups(Run* run, Window* window) noexcept nogil:
    cdef const Hulls* hulls = window.hulls
    cdef i64 k, position, g
    for k in range(hulls.count):
        position = hulls.count - 1 - k if window.losses else k
        g = swap_at(hulls, position).group
        if window.fates[g] == LARGE:
            window.fates[g] = WAITING
            window.queue[window.length] = hulls.order[position]
            window.queue[window.length].index = g
            window.length += 1
        if tick(run, 1) < 0:
            return -1
    return 0


cdef int survey_from(Run* run, Window* window, i64 position) noexcept nogil:
    cdef i64 k, widest = 0
    for k in range(position, min(position + LOOKAHEAD, window.length)):
        widest = max(widest, width_of(window, window.queue[k].index))
    return survey_afresh(
        run, window.tracing, line_through(window.queue[position]), widest + widest // 8
    )


cdef i64 shortest_move(const Part* part) noexcept nogil:
    """At most the length of any useful swap from the choice that U holds."""
    cdef i64 k, shortest = INT64_MAX, first = 1, end = part.count
    if part.picks == 1:
        first = part.count - 1 if part.from_best else 1
        end = first + 1
    for k in range(first, end):
        if part.weights[k] != part.weights[k - 1]:
            shortest = min(shortest, part.weights[k] - part.weights[k - 1])
    return shortest


cdef int name_options(Run* run, Tracing* tracing, Group group, bint from_best) noexcept nogil:
    """With one pick, an option stands in place of the one that U held."""
    cdef i64 k, begin, held = group.end - 1 if from_best else group.begin
    for k in range(group.begin, group.end):
        begin = tracing.member_count
        if add_member(run, tracing, k) < 0:
            return -1
        if group.most == 1 and add_member(run, tracing, ~held) < 0:
            return -1
        if name_members(run, tracing, begin) < 0:
            return -1
    return 0


cdef void hold(Window* window, const Part* part, i64 g) noexcept nogil:
    """Let U stand for the group at its lightest choice, or with losses at its best."""
    cdef Hull hull = window.hulls.groups[g] if window.losses else Hull(0, 0, 0, 0)
    window.fates[g] = BEST if window.losses else LIGHTEST
    window.base = Item(window.base.weight + hull.weight, window.base.profit + hull.profit, 0)
    pass_over(window, part, hull.profit)


cdef int fold_group(Run* run, Window* window, const Part* part, i64 g) noexcept nogil:
    cdef Tracing* tracing = window.tracing
    cdef Survey* survey = &tracing.survey if tracing.fold.envelope.grid == 0 else NULL
    cdef int named = fold_part(run, &tracing.fold, part, survey)
    if named < 0 or named and name_options(
        run, tracing, window.hulls.problem.groups[g], part.from_best
    ) < 0:
        return -1
    if part.picks == 1:
        hold(window, part, g)
        return 0
    window.fates[g] = PICKED
    window.needed += window.hulls.groups[g].weight * window.losses
    return start_at(run, &tracing.fold.envelope, window.needed)


cdef int take_group(Run* run, Window* window, i64 position) noexcept nogil:
    """Fold the group, unless the survey shows that no swap gains, and hence no other choice."""
    cdef Survey* survey = &window.tracing.survey
    cdef i64 g = window.queue[position].index
    cdef Part part = part_at(window, g)
    if window.tracing.fold.envelope.grid != 0:
        return fold_group(run, window, &part, g)
    if survey.changes_left < part.count:
        survey.changes_left = 0
    if is_stale(run, survey) and survey_from(run, window, position) < 0:
        return -1
    if width_of(window, g) > survey.horizon or shortest_move(&part) <= survey.longest_reach:
        return fold_group(run, window, &part, g)
    hold(window, &part, g)
    return tick(run, part.count)


cdef int add_common_changes(Run* run, Window* window, i64 g) noexcept nogil:
    cdef const Hulls* hulls = window.hulls
    cdef Group group = hulls.problem.groups[g]
    cdef Swap swap
    cdef i64 k
    if window.fates[g] == BEST:
        for k in range(hulls.groups[g - 1].end if g else 0, hulls.groups[g].end):
            swap = hulls.swaps[k]
            if add_swap(run, window.tracing, swap.taken, swap.dropped) < 0:
                return -1
    for k in range(group.most if window.fates[g] == PICKED else 0):
        if add_member(run, window.tracing, ~(group.begin + k)) < 0:
            return -1
    return tick(run, 1)


cdef int record_common_changes(Run* run, Window* window) noexcept nogil:
    """Make a last move that every anchor takes, so that its tag says all about it."""
    cdef Tracing* tracing = window.tracing
    cdef Envelope* envelope = &tracing.fold.envelope
    cdef i64 k, begin = tracing.member_count
    for k in range(window.hulls.problem.group_count):
        if add_common_changes(run, window, k) < 0:
            return -1
    cdef u64 bit = open_move(run, &tracing.fold.trail, tags_of(envelope), 1)
    if bit == 0:
        return -1
    record(&tracing.fold.trail, tracing.name_count, 1)
    for k in range(envelope.size):
        envelope.pieces[k].tag |= bit
        if pace(run, k) < 0:
            return -1
    return name_members(run, tracing, begin)


cdef int fold_window(
    Run* run, Tracing* tracing, Steps* steps, const Hulls* hulls, Span weights, Rise gap,
    bint on_grid,
) noexcept nogil:
    """Add the steps that serve these weights. The totals are losses if the gap's share is < 0."""
    cdef Envelope* envelope = &tracing.fold.envelope
    cdef i64 k, groups = hulls.problem.group_count
    cdef Split split = Split(0.9, 0.09)  # docs/fold.md shows why losses need this margin
    cdef Window window
    memset(&window, 0, sizeof(Window))
    window.tracing, window.hulls = tracing, hulls
    window.losses = tracing.survey.backward = gap.share < 0
    window.needed = weights.begin - hulls.weight * window.losses
    window.queue = <Item*>allocate(run, groups, sizeof(Item) + 1)
    window.fates = <u8*>(window.queue + groups) if window.queue != NULL else NULL
    if (
        window.queue == NULL
        or start_tracing(run, tracing, weights.end - 1, gap, split, hulls.problem.count, on_grid)
        or seed_small_groups(run, &window) < 0
        or start_at(run, envelope, window.needed) < 0
        or line_up_groups(run, &window) < 0
    ):
        return -1
    for k in range(window.length):
        run.fraction = <double>k / <double>window.length
        if take_group(run, &window, k) < 0:
            return -1
    weights.end -= window.base.weight
    envelope.size = locate(envelope.pieces, 0, envelope.size, weights.end - 1) + 1
    envelope.pieces[envelope.size].start = weights.end
    if record_common_changes(run, &window) < 0 or end_tracing(run, tracing) < 0:
        return -1
    release(run, window.queue)
    return read_off(run, tracing, steps, window.base, NULL, 0)
