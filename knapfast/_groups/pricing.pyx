"""The LP optimum of a problem with groups, without sorting.

The choice that is highest over a slope takes each group's highest options, and such choices are
the corners of the hull of all choices. Keep one that fits and one that does not, and replace one of
them by a choice above their chord until there is none. A group in which the two agree is *settled*:
it is the same at every slope between theirs, so it is not looked at again. Usually each round
settles a good share of the groups.

What is left of the hull lies in a triangle over the chord. The choice that is highest over the
chord leaves at most a quarter of its area, which starts under 2**122, and one under 1/2 holds no
further integer point. So there are at most 62 such rounds. Up to ROUGH_ROUNDS others use a
shortened slope.
"""

from knapfast._runtime.arithmetic cimport height, wide_less
from knapfast._runtime.problem cimport Group
from knapfast._runtime.run cimport allocate, tick
from knapfast._groups.heap cimport offer, ranked
from knapfast._groups.heights cimport admit, find_highest, scanner_for, shortened

cdef enum:
    ROUGH_ROUNDS = 32
    BATCH = 1024  # options

cdef struct Span:
    i64 begin
    i64 end


cdef inline Span picks_of(const i64* starts, i64 group) noexcept nogil:
    """Where a group's picks are in a choice."""
    return Span(group, group + 1) if starts == NULL else Span(starts[group], starts[group + 1])


cdef inline void add_totals(
    const Pricing* pricing, Span places, const i64* options, const i64* replaced, Choice* choice
) noexcept nogil:
    """Count the options of the groups at these places of the order, instead of any others."""
    cdef const i64* weights = pricing.problem.weights
    cdef const i64* profits = pricing.problem.profits
    cdef i64 g, k, weight = choice.weight, profit = choice.profit
    cdef Span span
    for g in range(places.begin, places.end):
        span = picks_of(pricing.starts, pricing.order[g])
        for k in range(span.begin, span.end):
            weight, profit = weight + weights[options[k]], profit + profits[options[k]]
            if replaced != NULL:
                weight, profit = weight - weights[replaced[k]], profit - profits[replaced[k]]
    choice.weight, choice.profit = weight, profit


cdef int pick_highest(Pricing* pricing, Item slope, i64 number, i64* picks) noexcept nogil:
    """Write a group's highest options in order. The lowest of them is the price of a pick."""
    cdef const i64* weights = pricing.problem.weights
    cdef const i64* profits = pricing.problem.profits
    cdef Group group = pricing.problem.groups[number]
    cdef Ranked* heap = pricing.heap
    cdef i64 k, ties = 0, count = 0
    for k in range(group.begin, group.end):
        offer(heap, k - group.begin, group.most, ranked(height(slope, weights[k], profits[k]), k))
        if tick(pricing.run, 3) < 0:
            return -1
    for k in range(group.most):
        ties += not wide_less(heap[0].height, heap[k].height)
    for k in range(group.begin, group.end):
        if wide_less(height(slope, weights[k], profits[k]), heap[0].height):
            continue
        if not wide_less(heap[0].height, height(slope, weights[k], profits[k])):
            if ties == 0:
                continue
            ties -= 1
        picks[count], count = k, count + 1
    return 0


cdef inline Span batch_from(const Pricing* pricing, i64 first) noexcept nogil:
    """Places in the order of some unsettled groups, few enough to stay in the cache."""
    return Span(first, min(first + 1 + BATCH // pricing.widest, pricing.unsettled))


cdef int pick_batch(Pricing* pricing, Item slope, Span batch, i64* options) noexcept nogil:
    cdef const i64* groups = pricing.order + batch.begin
    cdef i64 g
    if pricing.starts == NULL:
        find_highest(&pricing.scanner, slope, groups, batch.end - batch.begin, options)
        return 0
    for g in range(batch.end - batch.begin):
        if pick_highest(pricing, slope, groups[g], options + pricing.starts[groups[g]]) < 0:
            return -1
    return 0


cdef int try_slope(Pricing* pricing, Item slope) noexcept nogil:
    """Make the trial the light choice, with the highest options of the unsettled groups."""
    cdef Choice* trial = &pricing.trial
    cdef Span batch = Span(0, 0)
    trial.weight, trial.profit = pricing.light.weight, pricing.light.profit
    while batch.end < pricing.unsettled:
        batch = batch_from(pricing, batch.end)
        if pick_batch(pricing, slope, batch, trial.options) < 0:
            return -1
        add_totals(pricing, batch, trial.options, pricing.light.options, trial)
        if tick(pricing.run, (batch.end - batch.begin) * (1 + pricing.widest // 4)) < 0:
            return -1
    return 0


cdef void adopt(Pricing* pricing, Choice* side, const i64* trial) noexcept nogil:
    """Copy the trial's options to one side, and settle the groups in which the sides now agree."""
    cdef i64* order = pricing.order
    cdef const i64* light = pricing.light.options
    cdef const i64* heavy = pricing.heavy.options
    cdef const i64* starts = pricing.starts
    cdef i64* options = side.options
    cdef i64 g, k, number, kept = 0, count = pricing.unsettled
    cdef bint differ
    cdef Span span
    for g in range(count):
        number, differ = order[g], False
        span = picks_of(starts, number)
        for k in range(span.begin, span.end):
            options[k] = trial[k]
            differ |= light[k] != heavy[k]
        order[g] = order[kept]
        order[kept] = number
        kept += differ
    pricing.unsettled = kept


cdef inline void try_swap(Pricing* pricing, i64 place, i64 added) noexcept nogil:
    """Change one pick of the light choice if that fits. If not, the change has the slope."""
    cdef const Problem* problem = pricing.problem
    cdef i64 dropped = pricing.light.options[place]
    cdef i64 weight = problem.weights[added] - problem.weights[dropped]
    cdef i64 profit = problem.profits[added] - problem.profits[dropped]
    if pricing.light.weight + weight > problem.capacity:
        pricing.slope = Item(weight, profit, 0)
        return
    pricing.light.options[place] = added
    pricing.light.weight += weight
    pricing.light.profit += profit


cdef void swap_ties(Pricing* pricing, i64 group) noexcept nogil:
    """Move the light choice towards the heavy one. The options that only one of them takes tie."""
    cdef Span span = picks_of(pricing.starts, group)
    cdef const i64* light = pricing.light.options
    cdef const i64* heavy = pricing.heavy.options
    cdef i64* places = pricing.trial.options + span.begin  # of those that only the light one takes
    cdef i64* added = pricing.heavy.options + span.begin
    cdef i64 k, i = span.begin, j = span.begin, dropped = 0, count = 0
    while i < span.end or j < span.end:
        if j == span.end or i < span.end and light[i] < heavy[j]:
            places[dropped], dropped, i = i, dropped + 1, i + 1
        elif i == span.end or heavy[j] < light[i]:
            added[count], count, j = heavy[j], count + 1, j + 1
        else:
            i, j = i + 1, j + 1
    for k in range(count):
        try_swap(pricing, places[k], added[k])


cdef int narrow_chord(Pricing* pricing) noexcept nogil:
    cdef Choice* light = &pricing.light
    cdef Choice* trial = &pricing.trial
    cdef Choice* side
    cdef Item chord, slope
    cdef int rough = ROUGH_ROUNDS if pricing.starts == NULL else 0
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
            adopt(pricing, side, trial.options)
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
    adopt(pricing, &pricing.heavy, pricing.heavy.options)
    if narrow_chord(pricing) < 0:
        return -1
    count = pricing.unsettled if pricing.heavy.profit > pricing.light.profit else 0
    # In this order the first groups lie on both sides of the break, however many tie.
    for g in range(0, count, 2):
        swap_ties(pricing, pricing.order[g])
    for g in range(count - 1 - count % 2, 0, -2):
        swap_ties(pricing, pricing.order[g])
    return 0


cdef int lay_out(Pricing* pricing) noexcept nogil:
    cdef const Group* groups = pricing.problem.groups
    cdef i64 g, picks = 0, widest = 1, count = pricing.problem.group_count
    for g in range(count):
        picks, widest = picks + groups[g].most, max(widest, groups[g].end - groups[g].begin)
    cdef i64* order = <i64*>allocate(pricing.run, count + 3 * picks, sizeof(i64))
    if order == NULL:
        return -1
    for g in range(count):
        order[g] = g
    pricing.order, pricing.unsettled, pricing.widest = order, count, widest
    pricing.light.options, pricing.heavy.options = order + count, order + count + picks
    pricing.trial.options, pricing.starts = order + count + 2 * picks, NULL
    if picks == count:
        return 0
    pricing.starts = <i64*>allocate(pricing.run, count + 1, sizeof(i64))
    pricing.heap = <Ranked*>allocate(pricing.run, min(picks, widest), sizeof(Ranked))
    if pricing.starts == NULL or pricing.heap == NULL:
        return -1
    pricing.starts[0] = 0
    for g in range(count):
        pricing.starts[g + 1] = pricing.starts[g] + groups[g].most
    return 0


cdef int find_extremes(
    Run* run, const Problem* problem, int kernel, Pricing* pricing
) noexcept nogil:
    """Begin with a lightest choice and a richest. With one pick each, this does not tick."""
    cdef Choice* light = &pricing.light
    cdef Choice* heavy = &pricing.heavy
    cdef const Group* groups = problem.groups
    cdef Span batch = Span(0, 0)
    pricing.run, pricing.problem = run, problem
    if lay_out(pricing) < 0:
        return -1
    pricing.scanner = scanner_for(problem, pricing.widest, kernel)
    light.weight = light.profit = heavy.weight = heavy.profit = 0
    while batch.end < problem.group_count:
        batch = batch_from(pricing, batch.end)
        admit(&pricing.scanner, groups[batch.begin].begin, groups[batch.end - 1].end)
        if pick_batch(pricing, Item(0, 1, 0), batch, light.options) < 0:
            return -1
        if pick_batch(pricing, Item(1, 0, 0), batch, heavy.options) < 0:
            return -1
        add_totals(pricing, batch, light.options, NULL, light)
        add_totals(pricing, batch, heavy.options, NULL, heavy)
    return 0
