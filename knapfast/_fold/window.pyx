"""Folds groups for the *window* of weights that greedy prefixes do not serve.

With gains the window is at the light end. Groups come most efficient first, and one that can add
nothing stays at its lightest choice. With losses all is mirrored: the window is at the heavy end,
the least efficient group is first, and one that can add nothing goes to its best choice.
"""

from libc.string cimport memset

from knapfast._runtime.arithmetic cimport INT64_MAX, Item, u8, u64
from knapfast._runtime.run cimport allocate, release, tick
from knapfast._runtime.trail cimport open_move, record
from knapfast._fold.envelope cimport Envelope, Piece, locate, pace, tags_of, top
from knapfast._fold.hulls cimport Hull, Swap, swap_at
from knapfast._fold.picking cimport Part, fold_part, part_of
from knapfast._fold.seeding cimport seed
from knapfast._fold.shifting cimport drop_first
from knapfast._fold.survey cimport LOOKAHEAD, Survey, is_stale, mark_changed
from knapfast._fold.tracing cimport (
    add_member, add_swap, end_tracing, name_members, read_off, start_tracing, survey_afresh,
)

cdef enum Fate:
    LIGHTEST  # what a tag does not say of the group is its lightest choice
    SEEDED
    WAITING
    BEST  # every anchor has its best choice
    PICKED  # the tags have all of its several picks

cdef struct Window:
    Tracing* tracing
    const Hulls* hulls
    bint losses
    u8* fates  # of each group
    Item* queue  # of each group that waits: its first swap, or with losses its last, and its number
    i64 length
    Item base  # what the groups at their best choice add; U leaves it out
    i64 needed  # U need bound no set below this weight: with the groups to come it is too light


cdef inline Part part_at(const Window* window, i64 g) noexcept nogil:
    cdef const Problem* problem = window.hulls.problem
    cdef Part part = part_of(problem, g, window.tracing.name_count)
    part.nearest = greatest_profit(problem, problem.groups[g]) if window.losses else 0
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
        window.fates[g] = SEEDED if <double>hulls.groups[g].largest <= small else LIGHTEST
        if window.fates[g] == SEEDED:
            pass_over(window, &part, 0)
            window.needed += hulls.groups[g].weight
        if tick(run, part.count) < 0:
            return -1
    return seed(run, window.tracing, hulls, window.fates)


cdef int line_up_groups(Run* run, Window* window) noexcept nogil:
    cdef const Hulls* hulls = window.hulls
    cdef i64 k, position, g
    for k in range(hulls.count):
        position = hulls.count - 1 - k if window.losses else k
        g = swap_at(hulls, position).group
        if window.fates[g] == LIGHTEST:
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
    return survey_afresh(run, window.tracing, window.queue[position], widest)


cdef i64 least_change(const Part* part, bint losses) noexcept nogil:
    """At most the weight of any useful swap from the best choice, or else from the lightest."""
    cdef i64 k, least = INT64_MAX
    cdef i64 first = part.count - 1 if losses and part.picks == 1 else 1
    for k in range(first, part.count if losses or part.picks > 1 else 2):
        if part.weights[k] != part.weights[k - 1]:
            least = min(least, part.weights[k] - part.weights[k - 1])
    return least


cdef bint is_idle(const Window* window, const Part* part, i64 g) noexcept nogil:
    """Whether the survey shows that no swap gains, and hence no other choice does."""
    cdef const Survey* survey = &window.tracing.survey
    cdef i64 start = window.tracing.fold.envelope.pieces.start
    return (
        width_of(window, g) <= survey.horizon
        and least_change(part, window.losses) > survey.longest_reach
        and (not window.losses or window.needed - start >= survey.longest_reach)
    )


cdef int name_options(Run* run, Tracing* tracing, Group group) noexcept nogil:
    """With one pick, an option stands in place of the first."""
    cdef i64 k, begin
    for k in range(group.begin, group.end):
        begin = tracing.member_count
        if add_member(run, tracing, k) < 0:
            return -1
        if group.most == 1 and add_member(run, tracing, ~group.begin) < 0:
            return -1
        if name_members(run, tracing, begin) < 0:
            return -1
    return 0


cdef int cut_below(Run* run, Envelope* envelope, i64 weight) noexcept nogil:
    """Drop leading pieces, but leave the running maximum of U as it is from this weight on."""
    cdef const Piece* highest = envelope.pieces
    cdef const Piece* piece
    cdef i64 k
    for k in range(1, locate(envelope.pieces, 0, envelope.size, weight)):
        piece = envelope.pieces + k
        if <double>(piece.y - highest.y) + top(piece) >= top(highest):
            highest = piece
        if pace(run, k) < 0:
            return -1
    return drop_first(run, envelope, highest - envelope.pieces)


cdef int fold_group(Run* run, Window* window, const Part* part, i64 g) noexcept nogil:
    cdef Tracing* tracing = window.tracing
    cdef Envelope* envelope = &tracing.fold.envelope
    cdef bint in_spans = not window.losses and envelope.grid == 0
    cdef int named = fold_part(run, &tracing.fold, part, &tracing.survey if in_spans else NULL)
    if named < 0 or named and name_options(run, tracing, window.hulls.problem.groups[g]) < 0:
        return -1
    window.fates[g] = PICKED if part.picks > 1 else LIGHTEST
    if not window.losses:
        return 0
    mark_changed(&tracing.survey, 0)
    window.needed += window.hulls.groups[g].weight
    # The margin, a group's mean weight, leaves room for the reach that `is_idle` asks for.
    return cut_below(run, envelope, window.needed - window.hulls.weight // window.length)


cdef int take_group(Run* run, Window* window, i64 position) noexcept nogil:
    cdef i64 g = window.queue[position].index
    cdef Hull hull = window.hulls.groups[g]
    cdef Part part = part_at(window, g)
    if window.tracing.fold.envelope.grid != 0:
        return fold_group(run, window, &part, g)
    if is_stale(run, &window.tracing.survey) and survey_from(run, window, position) < 0:
        return -1
    if not is_idle(window, &part, g):
        return fold_group(run, window, &part, g)
    window.fates[g] = BEST if window.losses else LIGHTEST
    if window.losses:
        window.base = Item(window.base.weight + hull.weight, window.base.profit + hull.profit, 0)
    pass_over(window, &part, hull.profit if window.losses else 0)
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
    cdef Window window
    memset(&window, 0, sizeof(Window))
    window.tracing, window.hulls, window.needed = tracing, hulls, weights.begin - hulls.weight
    window.losses = tracing.survey.backward = gap.share < 0
    window.queue = <Item*>allocate(run, groups, sizeof(Item) + 1)
    window.fates = <u8*>(window.queue + groups) if window.queue != NULL else NULL
    if (
        window.queue == NULL
        or start_tracing(run, tracing, weights.end - 1, gap, hulls.problem.count, on_grid) < 0
        or seed_small_groups(run, &window) < 0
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
