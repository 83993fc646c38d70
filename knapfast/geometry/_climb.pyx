"""The convolution of two staircases to within a ratio at every capacity, climbed step by step.

A step of profit p may last for as long as either of these holds:

- No sum is worth more than (1 + near)·p. So the lightest sum that is worth more can be next.
- The roof is no higher than (1 + far)·p. So any richer sum can be next, if it comes before that.

Where sums abound, the second finds a step within a few tries and ignores what the staircases have
lost. Elsewhere the first searches the pairs outwards from the best split of the profit between the
two roofs. Their weight is convex in the split, so the search ends where they are too heavy.
"""

from knapfast._runtime.arithmetic cimport Item, i64, scale_down
from knapfast._runtime.limits cimport Limits
from knapfast._runtime.run cimport Run, mark, tick, unwind
from knapfast.geometry._convolve cimport best_sum
from knapfast.geometry._cursor cimport Cursor, retreat, row, seek
from knapfast.geometry._point cimport Point
from knapfast.geometry._roof cimport between
from knapfast.geometry._staircase cimport Staircase, Steps, copy_points, make_room, rows_of
from knapfast.geometry._unions cimport NOTHING, Links, Unions, make_links, unite

WHOLE = 2**62  # a rise is a multiple of 1 / WHOLE

cdef enum:
    ROUND = 4  # tries on one side, between two looks at the roofs
    FEW_ROUNDS = 6  # after which a search that need not be complete ends
    ALL_ROUNDS = -1

cdef struct Side:  # a search that takes ever more from its own staircase and less from the other
    Cursor own
    Cursor other
    Cursor own_roof
    Cursor other_roof
    bint open

cdef struct Climb:
    Run* run
    i64 capacity
    i64 near
    i64 far
    bint hasty
    Cursor roof
    Side starts[2]  # where the last search began
    i64 target  # the least profit sought
    i64 enough  # a pair this light ends the search
    i64 lightest  # the weight of the best pair so far
    const Item* pair[2]


cdef inline i64 risen(i64 profit, i64 rise) noexcept nogil:
    """The least profit that is more than 1 + rise times this one."""
    return profit + scale_down(profit, rise, <i64>1 << 62) + 1


cdef inline i64 least_weight(Cursor* roof, i64 profit) noexcept nogil:
    """The roof's weight at a profit that it reaches, rounded down."""
    if profit <= 0:
        return 0
    seek(roof, profit)
    cdef const Item* left = row(roof[0]) - 1
    cdef Point edge = between(left[0], left[1])
    return left.weight + scale_down(profit - left.profit, edge.x, edge.y)


cdef void settle_near_roof(Climb* climb, i64 profit) noexcept nogil:
    """Be content with a pair near the target and the roof: a lighter one may lie far deeper."""
    cdef i64 ceiling = risen(profit, climb.far)
    if profit <= risen(climb.target, climb.near) and seek(&climb.roof, ceiling):
        climb.enough = least_weight(&climb.roof, ceiling)


cdef inline bint advance(Climb* climb, Side* side) noexcept nogil:
    """Skip the pairs that are too heavy, then those too poor, or keep one; false at the end."""
    cdef const Item* own = row(side.own)
    if not retreat(&side.other, climb.lightest - own.weight):
        return False
    if own.profit + row(side.other).profit < climb.target:
        return seek(&side.own, climb.target - row(side.other).profit)
    seek(&side.other, climb.target - own.profit)
    climb.pair[0], climb.pair[1] = own, row(side.other)
    climb.lightest = own.weight + climb.pair[1].weight
    if climb.hasty:
        settle_near_roof(climb, own.profit + climb.pair[1].profit)
    return True


cdef inline bint promising(const Climb* climb, Side* side) noexcept nogil:
    """Whether the roofs allow a lighter pair from here on."""
    cdef i64 profit = row(side.own).profit
    cdef i64 own = least_weight(&side.own_roof, profit)
    return own + least_weight(&side.other_roof, climb.target - profit) < climb.lightest


cdef bint open_sides(Climb* climb) noexcept nogil:
    """Start both sides at the roofs' best split of the target; false if they never reach it."""
    if not seek(&climb.roof, climb.target):
        return False
    cdef const Item* edge = row(climb.roof) - 1
    cdef i64 share = min(edge[0].index + climb.target - edge[0].profit, edge[1].index)
    cdef Side* side
    cdef int k
    for k in range(2):
        side = climb.starts + k
        side.open = seek(&side.own, share)
        seek(&side.other, climb.target - row(side.own).profit)
        share = climb.target - share
    return True


cdef int search(Climb* climb, i64 target, i64 enough, i64 rounds) noexcept nogil:
    """Find the lightest pair that reaches the target, or stop at one that is light enough."""
    cdef Side sides[2]
    cdef Side* side
    cdef int _tries, k
    climb.target, climb.enough, climb.lightest = target, enough, climb.capacity + 1
    if not open_sides(climb):
        return 0
    sides[0], sides[1] = climb.starts[0], climb.starts[1]
    while rounds and (sides[0].open or sides[1].open):
        for k in range(2):
            side = sides + k
            for _tries in range(ROUND):
                side.open = side.open and advance(climb, side)
                if climb.lightest <= climb.enough:
                    return tick(climb.run, 8 * ROUND)
            side.open = side.open and promising(climb, side)
            climb.starts[k].own_roof = side.own_roof
            climb.starts[k].other_roof = side.other_roof
        rounds -= 1
        if tick(climb.run, 8 * ROUND) < 0:
            return -1
    return 0


cdef inline i64 near_target(const Climb* climb, i64 profit) noexcept nogil:
    """The next profit to seek. Steps shorten towards the top, where roofs bend most."""
    cdef i64 top = climb.roof.rows[climb.roof.count - 1].profit
    cdef i64 shortened = max(profit + (top - profit) // 8, risen(profit, climb.near // 16))
    return min(risen(profit, climb.near), shortened)


cdef int find_next(Climb* climb, Item step) noexcept nogil:
    """Find a pair that may follow the step; it does not fit if the step may be the last."""
    cdef i64 ceiling = risen(step.profit, climb.far)
    cdef i64 near = near_target(climb, step.profit)
    cdef i64 leap = max(risen(step.profit, climb.far // 2), near)
    if climb.hasty:
        return search(climb, near, 0, FEW_ROUNDS)
    climb.lightest = climb.capacity + 1
    if not seek(&climb.roof, ceiling):
        return 0
    cdef i64 lasts = least_weight(&climb.roof, ceiling)
    if lasts > climb.capacity:
        return 0
    if lasts > step.weight:
        if search(climb, leap, lasts, FEW_ROUNDS) < 0:
            return -1
        if climb.lightest <= lasts:
            return 0
    return search(climb, near, lasts, ALL_ROUNDS)


cdef inline void raise_to(Steps* steps, Item point) noexcept nogil:
    """Add a point richer than the last, in place of those that are no lighter."""
    while steps.points[steps.count - 1].weight >= point.weight:
        steps.count -= 1
    steps.points[steps.count] = point
    steps.count += 1


cdef int climb_steps(Climb* climb, Links* unions, Steps* steps) noexcept nogil:
    """Climb from the empty set, and end with the best sum of all."""
    cdef Item step = Item(0, 0, NOTHING)
    cdef Side* side = climb.starts
    if make_room(climb.run, steps, 1) < 0:
        return -1
    steps.points[0], steps.count = step, 1
    while True:
        if find_next(climb, step) < 0:
            return -1
        if climb.lightest > climb.capacity:
            break
        if make_room(climb.run, steps, 1) < 0 or make_links(climb.run, unions, 1) < 0:
            return -1
        step.weight, step.profit = climb.lightest, climb.pair[0].profit + climb.pair[1].profit
        step.index = unite(unions, climb.pair[0].index, climb.pair[1].index)
        raise_to(steps, step)
    if best_sum(
        climb.run, unions, Staircase(side.own.rows, side.own.count),
        Staircase(side.other.rows, side.other.count), climb.capacity, steps,
    ) < 0:
        return -1
    steps.count -= 1
    if steps.points[steps.count].profit > step.profit:
        raise_to(steps, steps.points[steps.count])
    return 0


cdef Cursor cursor_on(rows) except *:
    return Cursor(rows_of(rows), len(rows), 0)


cdef Side side_of(own, other) except *:
    (own_steps, own_roof), (other_steps, other_roof) = own, other
    return Side(
        cursor_on(own_steps), cursor_on(other_steps), cursor_on(own_roof), cursor_on(other_roof), 0
    )


def climb_sum(first, second, roof, i64 capacity, rises, Unions unions not None, bint hasty=False):
    """The steps of the sum of two (staircase from (0, 0), roof over it), given `add_roofs` of them.

    With rises of (near, far): at every capacity, the steps' profit times 1 + near is at least the
    best sum's, or times 1 + far is at least the roof's. A hasty climb promises nothing: it
    looks briefly for steps `near` apart, and best within `far` of the roof.
    """
    cdef Limits limits = unions.limits
    cdef Climb climb
    cdef Steps steps = Steps(NULL, 0, 0)
    cdef i64 since = mark(&limits.run)
    cdef int outcome
    climb.run, climb.capacity, climb.roof = &limits.run, capacity, cursor_on(roof)
    climb.near, climb.far = rises
    climb.hasty = hasty
    climb.starts[0], climb.starts[1] = side_of(first, second), side_of(second, first)
    try:
        with nogil:
            outcome = climb_steps(&climb, &unions.links, &steps)
        limits.finish(outcome)
        staircase = limits.empty((steps.count, 3))
        limits.finish(copy_points(&limits.run, rows_of(staircase), steps.points, steps.count))
        return staircase
    finally:
        unwind(&limits.run, since)


def thin(staircase, i64 rise, Limits limits not None):
    """The last step, and the fewest others whose profit times 1 + rise is over the staircase."""
    thinned = limits.empty((len(staircase), 3))
    cdef const Item* steps = rows_of(staircase)
    cdef Item* kept = rows_of(thinned)
    cdef i64 i, count = 0, needed = 0, last = len(staircase) - 1
    for i in range(last + 1):
        if steps[i].profit >= needed or i == last:
            kept[count], needed = steps[i], risen(steps[i].profit, rise)
            count += 1
        limits.finish(tick(&limits.run, 2))
    return thinned[:count]
