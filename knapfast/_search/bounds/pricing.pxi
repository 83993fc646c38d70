"""The LP optimum of groups with one pick, without sorting.

The choice that is highest over a slope takes each group's highest option, and such choices are
the corners of the hull of all choices. Keep one that fits and one that does not, and replace one of
them by a choice above their chord until there is none. A group in which the two agree is *settled*:
it is the same at every slope between theirs, so it is not looked at again. Usually each round
settles a good share of the groups.

What is left of the hull lies in a triangle over the chord. The choice that is highest over the
chord leaves at most a quarter of its area, which starts under 2**122, and one under 1/2 holds no
further integer point. So there are at most 62 such rounds. Up to ROUGH_ROUNDS others use a
shortened slope.
"""

cdef struct Corner:
    i64* options  # group by group
    i64 weight
    i64 profit

cdef struct Pricing:
    Run* run
    const Problem* problem
    Corner light  # it fits. In the end it is the break solution: no choice is higher over the slope
    Corner heavy
    Corner trial
    Item slope
    i64 spare  # the capacity that the lightest choice leaves
    i64* order  # the groups, the unsettled first and then the latest settled
    i64 unsettled
    i64 widest  # the most options in a group
    Keyed* sorted  # room for so many
    Heights scanner

cdef enum:
    ROUGH_ROUNDS = 32
    BATCH_OPTIONS = 1024

cdef struct Places:
    i64 begin
    i64 end


cdef inline void add_totals(
    const Pricing* pricing, Places places, const i64* options, const i64* replaced, Corner* corner
) noexcept nogil:
    """Count the options of the groups at these places of the order, instead of any others."""
    cdef const i64* weights = pricing.problem.weights
    cdef const i64* profits = pricing.problem.profits
    cdef i64 g, k, weight = corner.weight, profit = corner.profit
    for k in range(places.begin, places.end):
        g = pricing.order[k]
        weight, profit = weight + weights[options[g]], profit + profits[options[g]]
        if replaced != NULL:
            weight, profit = weight - weights[replaced[g]], profit - profits[replaced[g]]
    corner.weight, corner.profit = weight, profit


cdef inline Places batch_from(const Pricing* pricing, i64 first) noexcept nogil:
    """Places in the order of some unsettled groups, few enough to stay in the cache."""
    return Places(first, min(first + 1 + BATCH_OPTIONS // pricing.widest, pricing.unsettled))


cdef inline void pick_batch(
    Pricing* pricing, Item slope, Places batch, i64* options
) noexcept nogil:
    cdef const i64* groups = pricing.order + batch.begin
    find_highest(&pricing.scanner, slope, groups, batch.end - batch.begin, options)


cdef int try_slope(Pricing* pricing, Item slope) noexcept nogil:
    """Make the trial the light choice, with the highest options of the unsettled groups."""
    cdef Corner* trial = &pricing.trial
    cdef Places batch = Places(0, 0)
    trial.weight, trial.profit = pricing.light.weight, pricing.light.profit
    while batch.end < pricing.unsettled:
        batch = batch_from(pricing, batch.end)
        pick_batch(pricing, slope, batch, trial.options)
        add_totals(pricing, batch, trial.options, pricing.light.options, trial)
        if tick(pricing.run, (batch.end - batch.begin) * (1 + pricing.widest // 4)) < 0:
            return -1
    return 0


cdef void adopt_trial(Pricing* pricing, Corner* side, const i64* trial) noexcept nogil:
    """Copy the trial's options to one side, and settle the groups in which the sides now agree."""
    cdef i64* order = pricing.order
    cdef const i64* light = pricing.light.options
    cdef const i64* heavy = pricing.heavy.options
    cdef i64* options = side.options
    cdef i64 g, k, kept = 0, count = pricing.unsettled
    for k in range(count):
        g = order[k]
        options[g] = trial[g]
        order[k] = order[kept]
        order[kept] = g
        kept += light[g] != heavy[g]
    pricing.unsettled = kept


cdef inline void swap_tie(Pricing* pricing, i64 group) noexcept nogil:
    """Give the light choice the heavy one's option if that fits. If not, it has the slope."""
    cdef const Problem* problem = pricing.problem
    cdef i64 dropped = pricing.light.options[group], added = pricing.heavy.options[group]
    cdef i64 weight = problem.weights[added] - problem.weights[dropped]
    cdef i64 profit = problem.profits[added] - problem.profits[dropped]
    if pricing.light.weight + weight > problem.capacity:
        pricing.slope = Item(weight, profit, 0)
        return
    pricing.light.options[group] = added
    pricing.light.weight += weight
    pricing.light.profit += profit


cdef int narrow_chord(Pricing* pricing) noexcept nogil:
    cdef Corner* light = &pricing.light
    cdef Corner* trial = &pricing.trial
    cdef Corner* side
    cdef Item chord, slope
    cdef int rough = ROUGH_ROUNDS
    while pricing.heavy.profit > light.profit:
        chord = Item(pricing.heavy.weight - light.weight, pricing.heavy.profit - light.profit, 0)
        slope, rough = shortened(&pricing.scanner, chord) if rough > 0 else chord, rough - 1
        if try_slope(pricing, slope) < 0:
            return -1
        if wide_less(
            height(chord, light.weight, light.profit), height(chord, trial.weight, trial.profit)
        ):
            side = light if trial.weight <= pricing.problem.capacity else &pricing.heavy
            side.weight, side.profit = trial.weight, trial.profit
            adopt_trial(pricing, side, trial.options)
        elif slope.weight == chord.weight:
            break
        else:
            rough = 0
    return 0


cdef int find_slope(Pricing* pricing) noexcept nogil:
    """Go on from a lightest choice that fits. The base leaves less room than one swap needs."""
    cdef i64 g, count
    pricing.slope = Item(1, 0, 0)
    if pricing.heavy.weight <= pricing.problem.capacity:
        pricing.light = pricing.heavy
        return 0
    adopt_trial(pricing, &pricing.heavy, pricing.heavy.options)
    if narrow_chord(pricing) < 0:
        return -1
    count = pricing.unsettled if pricing.heavy.profit > pricing.light.profit else 0
    # In this order the first groups lie on both sides of the break, however many tie.
    for g in range(0, count, 2):
        swap_tie(pricing, pricing.order[g])
    for g in range(count - 1 - count % 2, 0, -2):
        swap_tie(pricing, pricing.order[g])
    return 0


cdef int lay_out(Pricing* pricing) noexcept nogil:
    cdef const Group* groups = pricing.problem.groups
    cdef i64 g, widest = 1, count = pricing.problem.group_count
    for g in range(count):
        widest = max(widest, groups[g].end - groups[g].begin)
    cdef i64* order = <i64*>allocate(pricing.run, 4 * count + 2 * widest, sizeof(i64))
    if order == NULL:
        return -1
    for g in range(count):
        order[g] = g
    pricing.order, pricing.unsettled, pricing.widest = order, count, widest
    pricing.light.options, pricing.heavy.options = order + count, order + 2 * count
    pricing.trial.options, pricing.sorted = order + 3 * count, <Keyed*>(order + 4 * count)
    return 0


cdef int find_extremes(
    Run* run, const Problem* problem, int kernel, Pricing* pricing
) noexcept nogil:
    """Begin with a lightest choice and a richest. This does not tick."""
    cdef Corner* light = &pricing.light
    cdef Corner* heavy = &pricing.heavy
    cdef const Group* groups = problem.groups
    cdef Places batch = Places(0, 0)
    pricing.run, pricing.problem = run, problem
    if lay_out(pricing) < 0:
        return -1
    pricing.scanner = scanner_for(problem, pricing.widest, kernel)
    light.weight = light.profit = heavy.weight = heavy.profit = 0
    while batch.end < problem.group_count:
        batch = batch_from(pricing, batch.end)
        admit(&pricing.scanner, groups[batch.begin].begin, groups[batch.end - 1].end)
        pick_batch(pricing, Item(0, 1, 0), batch, light.options)
        pick_batch(pricing, Item(1, 0, 0), batch, heavy.options)
        add_totals(pricing, batch, light.options, NULL, light)
        add_totals(pricing, batch, heavy.options, NULL, heavy)
    pricing.spare = problem.capacity - light.weight
    return 0
