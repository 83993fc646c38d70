# The core of a window of capacities: the options that are folded, while the others stay as a corner
# of the linear relaxation has them.
#
# Let the window's *gap* be the most by which the corner's line exceeds the profit that the curve
# has yet to rule out. An option whose reduced cost is greater can be fixed. If the core holds all
# others it is *complete*, and its fold settles the window. Otherwise it is a sample, which serves
# to find better choices, and so to narrow the gap.

cdef enum:
    LARGEST_SAMPLE = 256
    DROPPED_PICKS = 6  # in a sample, for several picks: each one makes the fold a layer deeper

cdef enum Standing:
    FIXED
    FREE
    RELAXED  # see seed.pxi

cdef struct Supply:
    # What some groups can add to a choice, at least and at most.
    i64 lightest
    i64 heaviest
    i64 least  # picks
    i64 most
    i64 nearest  # the profit that leaves a total nearest to 0
    double height  # the Lagrangian bound on their height, less the total's multiplier for each pick

cdef struct CoreGroup:
    Group free  # its options among the core's, and the picks from these
    double threshold  # the sum of the multipliers for its picks and for the total
    i64 nearest  # the profit of one pick, or 0 for none, that leaves a total nearest to 0
    Supply later  # of the groups that are folded after it

cdef struct CoreProblem:
    const Vertex* corner
    Interval window
    Interval edges  # of the relaxation, over the window
    double gap
    double excluded  # the least reduced cost of an option that is fixed
    bint losses
    bint has_relaxed
    u8* roles  # of each option
    Item* options  # in each group by weight, each with its number in the problem
    i64 count
    CoreGroup* groups  # in the order of folding
    i64 group_count
    Item fixed  # the weight, profit and picks of the other options taken
    Group total  # the picks from the core; none at most if the total is free
    double multiplier  # for the total of picks
    double rounding  # covers that of any Lagrangian bound on the core
    Supply whole
    i64 shifts  # of a layer, in its fold
    i64 swept  # the pieces of all those layers

cdef struct Sample:
    # The options with the least keys so far, in their order.
    double keys[LARGEST_SAMPLE]
    i64 options[LARGEST_SAMPLE]
    i64 partners[LARGEST_SAMPLE]
    i64 count


cdef int open_core(Run* run, CoreProblem* core, const Vertex* corner) noexcept nogil:
    cdef const Problem* problem = corner.hulls.problem
    core.corner = corner
    core.roles = <u8*>allocate(run, problem.count + 1, 1)
    core.options = <Item*>allocate(run, problem.count, sizeof(Item))
    core.groups = <CoreGroup*>allocate(run, problem.group_count, sizeof(CoreGroup))
    return -1 if core.roles == NULL or core.options == NULL or core.groups == NULL else 0


cdef inline void offer_to(
    Sample* sample, i64 size, double key, i64 option, i64 partner
) noexcept nogil:
    cdef i64 k = sample.count
    if k == size and key >= sample.keys[k - 1]:
        return
    sample.count = min(k + 1, size)
    k = sample.count - 1
    while k > 0 and sample.keys[k - 1] > key:
        sample.keys[k], sample.options[k] = sample.keys[k - 1], sample.options[k - 1]
        sample.partners[k] = sample.partners[k - 1]
        k -= 1
    sample.keys[k], sample.options[k], sample.partners[k] = key, option, partner


cdef inline double scatter(i64 option, i64 salt) noexcept nogil:
    """A number in [0, 1) that looks random, and is the same everywhere."""
    cdef u64 mixed = (<u64>option + (<u64>salt << 32)) * 0x9E3779B97F4A7C15ULL
    return <double><i64>((mixed ^ mixed >> 29) * 0xBF58476D1CE4E5B9ULL >> 11) / 9007199254740992.0


cdef bint has_several_picks(const Problem* problem) noexcept nogil:
    """Whether a fold needs layers for more than one pick."""
    cdef i64 g
    for g in range(problem.group_count):
        if problem.groups[g].most > 1:
            return True
    return problem.total != NULL


cdef inline void set_free(CoreProblem* core, i64 option, i64 partner) noexcept nogil:
    if core.roles[option] == FIXED and core.corner.costs[option] <= core.gap:
        core.roles[option] = FREE
    if core.roles[partner] == FIXED and core.corner.costs[partner] <= core.gap:
        core.roles[partner] = FREE


cdef void draw_sample(CoreProblem* core, i64 size) noexcept nogil:
    """Keep free the window's edges and about so many options, with those that they swap with.

    It favours a low reduced cost for the weight that a swap moves. Costs are blurred by the gap, so
    that the sample has many different weights.
    """
    cdef const Vertex* corner = core.corner
    cdef const Problem* problem = corner.hulls.problem
    cdef Sample samples[2]
    cdef Group group
    cdef Border border
    cdef i64 g, k, partner, blank = problem.count
    cdef double moved, key
    cdef i64 sizes[2]
    samples[0].count = samples[1].count = 0
    sizes[0] = sizes[1] = size // 2
    if has_several_picks(problem):
        sizes[1] = DROPPED_PICKS
    for g in range(problem.group_count):
        group, border = problem.groups[g], corner.borders[g]
        for k in range(group.begin, group.end):
            if core.roles[k] == FREE:
                core.roles[k] = FIXED
                if corner.taken[k]:
                    partner = border.other if border.picks == group.least else blank
                else:
                    partner = border.taken if border.picks == group.most else blank
                moved = corner.slope * fabs(<double>(problem.weights[k] - problem.weights[partner]))
                key = corner.costs[k] + core.gap * scatter(k, corner.position + size)
                key /= min(moved, core.gap) + (core.gap + 1) / 1024
                offer_to(samples + corner.taken[k], sizes[corner.taken[k]], key, k, partner)
    for k in range(core.edges.begin, core.edges.end):
        set_free(core, swap_at(corner.hulls, k).taken, swap_at(corner.hulls, k).dropped)
    for g in range(2):
        for k in range(samples[g].count):
            set_free(core, samples[g].options[k], samples[g].partners[k])


cdef bint relax_group(CoreProblem* core, i64 g, Interval free, double rise) noexcept nogil:
    """Relax a group with one pick if the swaps that span these options are all within the rise."""
    cdef const Hulls* hulls = core.corner.hulls
    cdef const HullEdge* swap
    cdef Interval spanned = free
    cdef i64 k
    for k in range(hulls.groups[g - 1].end if g else 0, hulls.groups[g].end):
        swap = hulls.swaps + k
        if swap.taken > free.begin and swap.dropped < free.end - 1:
            if <double>exchange(hulls.problem, swap.taken, swap.dropped).profit > rise:
                return False
            spanned = Interval(min(spanned.begin, swap.dropped), max(spanned.end, swap.taken + 1))
    memset(core.roles + spanned.begin, RELAXED, spanned.end - spanned.begin)
    core.has_relaxed = True
    return True


cdef i64 assign_roles(CoreProblem* core, i64 g, double rise) noexcept nogil:
    """Fix the group's options whose reduced costs are over the gap. Returns how many stay free."""
    cdef const Problem* problem = core.corner.hulls.problem
    cdef const double* costs = core.corner.costs
    cdef Group group = problem.groups[g]
    cdef i64 k, count = 0, held = core.corner.borders[g].taken
    cdef Interval free = Interval(held, held + 1)
    for k in range(group.begin, group.end):
        core.roles[k] = FIXED
        if costs[k] <= core.gap and costs[k] != INFINITY:
            core.roles[k], count = FREE, count + 1
            free = Interval(min(free.begin, k), max(free.end, k + 1))
    if count and group.most == 1 and problem.total == NULL and relax_group(core, g, free, rise):
        return 0
    return count


cdef int choose_core(Run* run, CoreProblem* core, i64 size, double rise) noexcept nogil:
    """Give each option its role. If many more than `size` would be free, only a sample is."""
    cdef const double* costs = core.corner.costs
    cdef i64 k, count = 0, options = core.corner.hulls.problem.count
    core.has_relaxed, core.roles[options] = False, RELAXED
    for k in range(core.corner.hulls.problem.group_count):
        count += assign_roles(core, k, rise)
    if count // 2 > size:
        draw_sample(core, size)
    core.excluded = INFINITY
    for k in range(options):
        core.excluded = min(core.excluded, INFINITY if core.roles[k] else costs[k])
    return tick(run, options // 2 + count)


cdef inline bint is_complete(const CoreProblem* core) noexcept nogil:
    return core.excluded > core.gap or core.excluded == INFINITY


cdef void gather_group(CoreProblem* core, i64 g) noexcept nogil:
    """Add the group's free options to the core, and take those that are taken out of `fixed`."""
    cdef const Vertex* corner = core.corner
    cdef const Problem* problem = corner.hulls.problem
    cdef Group group = problem.groups[g]
    cdef i64 k, begin = core.count, fixed = corner.borders[g].picks
    cdef Item option
    for k in range(group.begin, group.end):
        if core.roles[k] == FREE:
            core.options[core.count] = option = Item(problem.weights[k], problem.profits[k], k)
            core.count += 1
            if corner.taken[k]:
                core.fixed.weight -= option.weight
                core.fixed.profit -= option.profit
                core.fixed.index -= 1
                fixed -= 1
    if core.count == begin:
        return
    cdef CoreGroup* own = core.groups + core.group_count
    core.group_count += 1
    own.free = Group(
        begin, core.count, max(group.least - fixed, 0), min(group.most - fixed, core.count - begin)
    )
    own.threshold = between(
        widened(corner.borders[g], group, Border(core.multiplier, core.multiplier, 0, 0, 0))
    )
    own.nearest = core.options[begin].profit if own.free.least == own.free.most else 0
    for k in range(begin, core.count):
        if core.losses:
            own.nearest = max(own.nearest, core.options[k].profit)
        else:
            own.nearest = min(own.nearest, core.options[k].profit)


cdef inline double picks_bound(double multiplier, i64 least, i64 most) noexcept nogil:
    """The most that a number of picks in this range is worth at so much each."""
    return multiplier * <double>(most if multiplier > 0 else least)


cdef inline double surplus_of(
    const CoreProblem* core, const CoreGroup* group, i64 k
) noexcept nogil:
    """What the core's option k can add to a Lagrangian bound."""
    return max(option_height(core.corner, core.options[k].index) - group.threshold, 0.0)


cdef Supply with_group(CoreProblem* core, const CoreGroup* group) noexcept nogil:
    """The reach of the group and the later ones. Adds its terms to the core's rounding."""
    cdef Supply reach = group.later
    cdef Group free = group.free
    cdef i64 k, light, heavy
    for k in range(free.most):
        light, heavy = core.options[free.begin + k].weight, core.options[free.end - 1 - k].weight
        reach.lightest += light if k < free.least or light < 0 else 0
        reach.heaviest += heavy if k < free.least or heavy > 0 else 0
    reach.least += free.least
    reach.most += free.most
    reach.nearest += free.most * group.nearest
    reach.height += picks_bound(group.threshold - core.multiplier, free.least, free.most)
    for k in range(free.begin, free.end):
        reach.height += surplus_of(core, group, k)
        core.rounding += magnitude(core.corner, core.options[k].index)
        core.rounding += 2 * (fabs(group.threshold) + fabs(core.multiplier))
    return reach


cdef int put_widest_first(Run* run, CoreProblem* core) noexcept nogil:
    """Then the reach of the later groups shrinks soonest."""
    cdef i64 g, count = core.group_count
    cdef Keyed* order = <Keyed*>allocate(run, count, sizeof(Keyed) + sizeof(CoreGroup))
    if order == NULL:
        return -1
    cdef CoreGroup* groups = <CoreGroup*>(order + count)
    cdef Supply reach
    for g in range(count):
        groups[g] = core.groups[g]
        groups[g].later = Supply(0, 0, 0, 0, 0, 0)
        reach = with_group(core, groups + g)
        order[g] = Keyed(<u64>(INT64_MAX - (reach.heaviest - reach.lightest)), g)
    if sort_keyed(run, order, count) < 0:
        return -1
    for g in range(count):
        core.groups[g] = groups[order[g].index]
    release(run, order)
    return 0


cdef int gather_core(Run* run, CoreProblem* core) noexcept nogil:
    """Make a problem of the free options."""
    cdef const Problem* problem = core.corner.hulls.problem
    cdef i64 g
    core.count, core.group_count, core.fixed = 0, 0, core.corner.totals
    core.multiplier = between(core.corner.common) if problem.total != NULL else 0
    for g in range(problem.group_count):
        gather_group(core, g)
    if tick(run, problem.count // 4 + 2 * core.count) < 0 or put_widest_first(run, core) < 0:
        return -1
    core.whole, core.rounding, core.total = Supply(0, 0, 0, 0, 0, 0), 0, Group(0, 0, 0, 0)
    for g in range(core.group_count - 1, -1, -1):
        core.groups[g].later = core.whole
        core.whole = with_group(core, core.groups + g)
    core.rounding = HEIGHT_ROUNDING * <double>(core.count + 8) * (core.rounding + fabs(core.gap))
    if problem.total != NULL:
        core.total.least = max(problem.total.least - core.fixed.index, 0)
        core.total.most = min(problem.total.most - core.fixed.index, core.whole.most)
    return 0
