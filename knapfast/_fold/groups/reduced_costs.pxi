# Reduced costs of the options at one edge of the linear relaxation.
#
# The edge's slope is a Lagrange multiplier for the capacity. An option's *height* is its profit
# less the slope times its weight, and the corner before the edge is a choice of greatest height.
# So the edge's line bounds every choice. The highest choice that differs from the corner in a given
# option is one swap away from it, as in any generalised matroid, and the height that this swap
# loses is the option's reduced cost. No such choice comes closer to the line than that.

cdef double HEIGHT_ROUNDING = 1.0 / 562949953421312.0  # 2**-49 of a height's terms

cdef struct Border:
    # Between the options that a corner takes and the others. Heights are rounded against a cost.
    double lowest_taken
    double highest_other
    i64 taken  # the options that have these heights
    i64 other
    i64 picks

cdef struct Vertex:
    const Hulls* hulls
    i64 position  # so many swaps lead to it
    Item totals  # its weight, its profit and its picks
    u8* taken
    double slope
    Border* borders  # of each group
    Border common  # of the options that may be taken or dropped without another of their group
    double* costs  # at most each option's reduced cost


cdef int open_corner(Run* run, Vertex* corner, const Hulls* hulls) noexcept nogil:
    """Start at the lightest choice."""
    cdef const Problem* problem = hulls.problem
    cdef i64 g
    corner.hulls, corner.position, corner.totals = hulls, 0, hulls.lightest
    corner.taken = <u8*>allocate(run, problem.count + 1, 1)
    corner.costs = <double*>allocate(run, problem.count + 1, sizeof(double))
    corner.borders = <Border*>allocate(run, problem.group_count, sizeof(Border))
    if corner.taken == NULL or corner.costs == NULL or corner.borders == NULL:
        return -1
    memset(corner.taken, 0, problem.count)
    for g in range(problem.group_count):
        memset(corner.taken + problem.groups[g].begin, 1, hulls.groups[g].picks)
    return tick(run, problem.group_count)


cdef int move_corner(Run* run, Vertex* corner, i64 position) noexcept nogil:
    """Make or undo swaps until so many are made."""
    cdef const Hulls* hulls = corner.hulls
    cdef i64 k, blank = hulls.problem.count, sign = 1 if position > corner.position else -1
    cdef const HullEdge* swap
    while corner.position != position:
        k = corner.position - (sign < 0)
        swap = swap_at(hulls, k)
        corner.taken[swap.taken], corner.taken[swap.dropped] = sign > 0, sign < 0
        corner.totals.weight += sign * hulls.order[k].weight
        corner.totals.profit += sign * hulls.order[k].profit
        corner.totals.index += sign * ((swap.dropped == blank) - (swap.taken == blank))
        corner.position += sign
        if tick(run, 1) < 0:
            return -1
    return 0


cdef inline double slope_of(Item swap) noexcept nogil:
    return <double>swap.profit / <double>swap.weight


cdef inline double option_height(const Vertex* corner, i64 option) noexcept nogil:
    cdef const Problem* problem = corner.hulls.problem
    return <double>problem.profits[option] - corner.slope * <double>problem.weights[option]


cdef inline double magnitude(const Vertex* corner, i64 option) noexcept nogil:
    """The size of the terms of the option's height."""
    cdef const Problem* problem = corner.hulls.problem
    cdef double cost = corner.slope * <double>problem.weights[option]
    return fabs(<double>problem.profits[option]) + fabs(cost)


cdef inline Border find_border(Vertex* corner, Group group) noexcept nogil:
    """Also writes each option's height in place of its cost."""
    cdef Border border = Border(INFINITY, -INFINITY, -1, -1, 0)
    cdef double level, error
    cdef i64 k
    for k in range(group.begin, group.end):
        level, error = option_height(corner, k), HEIGHT_ROUNDING * magnitude(corner, k)
        if corner.taken[k]:
            level -= error
            border.picks += 1
            if level < border.lowest_taken:
                border.lowest_taken, border.taken = level, k
        else:
            level += error
            if level > border.highest_other:
                border.highest_other, border.other = level, k
        corner.costs[k] = level
    return border


cdef inline Border widened(Border border, Group group, Border outer) noexcept nogil:
    """The border of the options that one of the group can swap with, as far as its picks allow."""
    if border.picks < group.most:
        border.lowest_taken = min(border.lowest_taken, outer.lowest_taken)
    if border.picks > group.least:
        border.highest_other = max(border.highest_other, outer.highest_other)
    return border


cdef int find_reduced_costs(Run* run, Vertex* corner, i64 edge) noexcept nogil:
    """Move to the corner before this edge, and fill in the slope, the borders and the costs."""
    cdef const Problem* problem = corner.hulls.problem
    cdef Border border, common = Border(0, 0, -1, -1, 0)  # the blank, which is always at hand...
    cdef Group group
    cdef i64 g, k
    if move_corner(run, corner, edge) < 0:
        return -1
    corner.slope = slope_of(corner.hulls.order[edge])
    if problem.total != NULL:  # ...unless the total of picks is at one of its ends
        common.lowest_taken = 0 if corner.totals.index < problem.total.most else INFINITY
        common.highest_other = 0 if corner.totals.index > problem.total.least else -INFINITY
    for g in range(problem.group_count):
        group = problem.groups[g]
        corner.borders[g] = border = find_border(corner, group)
        if border.picks > group.least:
            common.lowest_taken = min(common.lowest_taken, border.lowest_taken)
        if border.picks < group.most:
            common.highest_other = max(common.highest_other, border.highest_other)
        if tick(run, 1 + (group.end - group.begin) // 2) < 0:
            return -1
    corner.common = common
    for g in range(problem.group_count):
        group = problem.groups[g]
        border = widened(corner.borders[g], group, common)
        for k in range(group.begin, group.end):
            if corner.taken[k]:
                corner.costs[k] -= border.highest_other
            else:
                corner.costs[k] = border.lowest_taken - corner.costs[k]
    return 0


cdef inline double between(Border border) noexcept nogil:
    """A height that parts the options taken from the others: a multiplier for their number."""
    if border.lowest_taken == INFINITY:
        return border.highest_other if border.highest_other != -INFINITY else 0
    if border.highest_other == -INFINITY:
        return border.lowest_taken
    return (border.lowest_taken + border.highest_other) / 2


cdef inline double line_over_corner(const Vertex* corner, i64 weight) noexcept nogil:
    """At least how far the edge's line is above the corner at this weight."""
    cdef double climb = corner.slope * <double>(weight - corner.totals.weight)
    return climb + HEIGHT_ROUNDING * fabs(climb)
