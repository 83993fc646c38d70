# The steps of a curve, each with a bound for the capacities that it serves.

cdef double HUGE_PROFIT = 2.0**62

cdef struct Stair:
    i64 weight
    i64 profit
    i64 bound
    i64 source  # a node of the trail, or minus a position in the greedy order

cdef struct Stairs:
    Stair* steps
    i64 count
    i64 room
    i64 total_profit  # of all items: no bound need be higher

cdef double BOUND_PAD = 1 + 1.0 / 1099511627776.0


cdef i64 inflated(i64 profit, double height, Rise excess) noexcept nogil:
    """An integer bound on profit + height + the excess at that sum."""
    cdef double total = <double>(profit + excess.origin) + height
    return profit + <i64>((height + max(excess.floor, excess.share * total)) * BOUND_PAD)


cdef int add_step(Run* run, Stairs* steps, Stair step) noexcept nogil:
    """Add a set that serves the next capacities, unless it is dominated; its bound always stays."""
    if reserve(run, <void**>&steps.steps, &steps.room, steps.count + 1, sizeof(Stair)) < 0:
        return -1
    cdef Stair* last
    step.bound = min(step.bound, steps.total_profit)
    if steps.count > 0:
        last = steps.steps + steps.count - 1
        step.bound = max(step.bound, last.bound)
        if step.profit <= last.profit:
            last.bound = step.bound
            return tick(run, 1)
    while steps.count > 0 and steps.steps[steps.count - 1].weight >= step.weight:
        steps.count -= 1
    steps.steps[steps.count] = step
    steps.count += 1
    return tick(run, 1)


cdef int add_steps(Run* run, Stairs* steps, const Stairs* heavier) noexcept nogil:
    cdef i64 k
    for k in range(heavier.count):
        if add_step(run, steps, heavier.steps[k]) < 0:
            return -1
    return 0
