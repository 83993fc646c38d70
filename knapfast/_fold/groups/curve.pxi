# A curve of groups, as steps that are refined until each is within eps of its bound.
#
# The first steps are corners of the linear relaxation, which also bounds them. A step whose bound
# is too high is *open*. Steps leave out the problem's offset, but eps is relative to the total.

cdef double COARSEST = 1.0 / 16  # up to this eps, the losses' second-order terms stay in the margin

cdef enum Sign:
    GAINS
    LOSSES
    MIXED

cdef struct GroupCurve:
    const Hulls* hulls
    i64 capacity
    double eps
    Sign sign  # of the totals
    i64 largest  # with both signs, a magnitude that some step will have
    Item* corners  # the totals after each number of swaps
    Stairs steps
    Stairs refined  # the steps that this round has passed
    Vertex corner
    CoreProblem core
    Tracing tracing


cdef Sign sign_of_totals(const Problem* problem) noexcept nogil:
    """By the totals that the least or the greatest profit of each group gives for all its picks."""
    cdef i64 g, k, least, greatest, lowest = problem.offset, highest = problem.offset
    cdef Group group
    for g in range(problem.group_count):
        group = problem.groups[g]
        least = greatest = problem.profits[group.begin] if group.least == group.most else 0
        for k in range(group.begin, group.end):
            least, greatest = min(least, problem.profits[k]), max(greatest, problem.profits[k])
        lowest += group.most * least
        highest += group.most * greatest
    return GAINS if lowest >= 0 else LOSSES if highest <= 0 else MIXED


cdef bint has_one_sign(const Problem* problem) noexcept nogil:
    return sign_of_totals(problem) != MIXED


cdef inline i64 size_of_total(const GroupCurve* curve, i64 profit) noexcept nogil:
    profit += curve.hulls.problem.offset
    return max(profit, -profit, curve.largest)


cdef inline i64 target_of(const GroupCurve* curve, i64 profit) noexcept nogil:
    """The greatest bound that is within eps of this profit. It rises with the profit."""
    return profit + share_of(curve.eps, size_of_total(curve, profit))


cdef inline bint is_open(const GroupCurve* curve, i64 step) noexcept nogil:
    return curve.steps.steps[step].bound > target_of(curve, curve.steps.steps[step].profit)


cdef inline i64 last_of(const GroupCurve* curve, i64 step) noexcept nogil:
    """The greatest capacity that the step serves."""
    if step + 1 == curve.steps.count:
        return curve.capacity
    return curve.steps.steps[step + 1].weight - 1


cdef inline i64 corner_at(const GroupCurve* curve, i64 weight) noexcept nogil:
    """The last corner that fits."""
    cdef i64 half, first = 0, count = curve.hulls.count + 1
    while count > 1:
        half = count // 2
        first += half if curve.corners[first + half].weight <= weight else 0
        count -= half
    return first


cdef inline i64 bound_after(const GroupCurve* curve, i64 k, i64 weight) noexcept nogil:
    """The relaxation's bound at a weight between corner k and the next."""
    if k == curve.hulls.count:
        return curve.corners[k].profit
    cdef Item swap = curve.hulls.order[k]
    weight -= curve.corners[k].weight
    return curve.corners[k].profit + scale_down(swap.profit, weight, swap.weight)


cdef inline i64 relaxed_bound(const GroupCurve* curve, i64 weight) noexcept nogil:
    return bound_after(curve, corner_at(curve, weight), weight)


cdef int find_corners(Run* run, GroupCurve* curve) noexcept nogil:
    """Also ends the capacities at the best choice."""
    cdef const Hulls* hulls = curve.hulls
    cdef Item corner = hulls.lightest
    cdef i64 k
    curve.corners = <Item*>allocate(run, hulls.count + 1, sizeof(Item))
    if curve.corners == NULL:
        return -1
    for k in range(hulls.count):
        curve.corners[k] = corner
        corner.weight += hulls.order[k].weight
        corner.profit += hulls.order[k].profit
        if add_swap(run, &curve.tracing, swap_at(hulls, k).taken, swap_at(hulls, k).dropped) < 0:
            return -1
    curve.corners[hulls.count], curve.capacity = corner, min(curve.capacity, corner.weight)
    return 0


cdef void update_largest(GroupCurve* curve, i64 profit) noexcept nogil:
    """Take note of a profit that some step has."""
    if curve.sign == MIXED:
        curve.largest = size_of_total(curve, max(profit, curve.hulls.lightest.profit))


cdef int start_steps(Run* run, GroupCurve* curve) noexcept nogil:
    """The corners, without those that the step before serves well enough."""
    cdef const Item* corners = curve.corners
    cdef i64 k, bound, last = corner_at(curve, curve.capacity)
    cdef Stair step = Stair(corners.weight, corners.profit, corners.profit, 0)
    update_largest(curve, corners.profit)
    update_largest(curve, corners[last].profit)
    for k in range(last + 1):
        bound = bound_after(curve, k, corners[k + 1].weight - 1 if k < last else curve.capacity)
        if k == last or bound > target_of(curve, step.profit):
            if add_step(run, &curve.steps, step) < 0:
                return -1
            step = Stair(corners[k].weight, corners[k].profit, bound, -2 * k)
        step.bound = bound
    return add_step(run, &curve.steps, step)
