"""Upper hulls by quickhull, which sorts nothing and drops most options in its first pass.

The options above a chord lie in a triangle. Those of the next level lie in two that together have
at most a quarter of its area, and an area under 1/2 holds no integer point off the chord. So the
recursion is at most 62 deep, and the time is linear in the options.
"""

from knapfast._runtime.arithmetic cimport Wide, height, more_efficient, wide_less
from knapfast._runtime.problem cimport Group
from knapfast._runtime.run cimport allocate, tick

# The hull of one group so far.
cdef struct Chain:
    Run* run
    Hulls* hulls
    i64 group
    i64 first  # its first edge
    Item last  # its last corner


cdef inline Item option_at(const Problem* problem, i64 index) noexcept nogil:
    return Item(problem.weights[index], problem.profits[index], index)


cdef inline Item chord(Item left, Item right) noexcept nogil:
    return Item(right.weight - left.weight, right.profit - left.profit, 0)


cdef int find_ends(Run* run, const Problem* problem, Hulls* hulls) noexcept nogil:
    """Fill in `ends` and the totals. A halt does not end this pass; only lack of memory fails."""
    cdef const i64* weights = problem.weights
    cdef const i64* profits = problem.profits
    cdef i64 g, k, lightest, richest, least, most
    cdef Group group
    cdef Ends* ends = <Ends*>allocate(run, problem.group_count, sizeof(Ends))
    cdef Hulls found = Hulls(ends, 0, 0, 0, 0, NULL, NULL, 0)
    if ends == NULL:
        return -1
    for g in range(problem.group_count):
        group = problem.groups[g]
        lightest = richest = group.begin
        least, most = weights[lightest], profits[richest]
        for k in range(group.begin + 1, group.end):
            lightest = k if weights[k] < least else lightest
            richest = k if profits[k] > most else richest
            least, most = min(least, weights[k]), max(most, profits[k])
        ends[g] = Ends(lightest, richest)
        found.weight += least
        found.profit += profits[lightest]
        found.top += most
        found.widest = max(found.widest, group.end - group.begin)
    hulls[0] = found
    return 0


cdef inline void add_corner(Chain* chain, Item corner) noexcept nogil:
    """Extend the hull to a corner. Ties can make its edge vertical, flat or in line."""
    cdef Hulls* hulls = chain.hulls
    cdef Item edge = chord(chain.last, corner)
    cdef i64 last = hulls.count - 1
    if edge.profit <= 0:
        return
    if edge.weight == 0:
        hulls.ends[chain.group].lightest = corner.index
        hulls.profit += edge.profit
    elif last >= chain.first and not more_efficient(hulls.edges[last], edge):
        hulls.edges[last].weight += edge.weight
        hulls.edges[last].profit += edge.profit
        hulls.corners[last].option = corner.index
    else:
        hulls.edges[hulls.count] = Item(edge.weight, edge.profit, hulls.count)
        hulls.corners[hulls.count] = Corner(corner.index, chain.last.index, chain.group)
        hulls.count += 1
    chain.last = corner


cdef inline i64 keep_above(Item* points, i64 count, Item left, Item right) noexcept nogil:
    """Move the points that are strictly above the chord to the front; their number."""
    cdef Item point, slope = chord(left, right)
    cdef Wide level = height(slope, left.weight, left.profit)
    cdef i64 k, kept = 0
    for k in range(count):
        point = points[k]
        points[k] = points[kept]
        points[kept] = point
        kept += wide_less(level, height(slope, point.weight, point.profit))
    return kept


cdef inline i64 apex_of(const Item* points, i64 count, Item slope) noexcept nogil:
    cdef Wide level, top = height(slope, points[0].weight, points[0].profit)
    cdef i64 k, apex = 0
    for k in range(1, count):
        level = height(slope, points[k].weight, points[k].profit)
        if wide_less(top, level):
            top, apex = level, k
    return apex


cdef int climb(Chain* chain, Item* points, i64 count, Item right) noexcept nogil:
    """Extend the hull to `right`, over the points that lie above the chord to it."""
    cdef i64 at, lighter
    cdef Item apex
    while count:
        if tick(chain.run, count) < 0:
            return -1
        at = apex_of(points, count, chord(chain.last, right))
        apex, points[at], count = points[at], points[count - 1], count - 1
        lighter = keep_above(points, count, chain.last, apex)
        if lighter == 0:
            add_corner(chain, apex)
        elif climb(chain, points, lighter, apex) < 0:
            return -1
        points += lighter
        count = keep_above(points, count - lighter, apex, right)
    add_corner(chain, right)
    return 0


cdef Item richest_within(const Problem* problem, Group group, Item best, i64 limit) noexcept nogil:
    cdef i64 k
    for k in range(group.begin, group.end):
        if problem.weights[k] <= limit and problem.profits[k] > best.profit:
            best = option_at(problem, k)
    return best


cdef int add_hull(
    Run* run, const Problem* problem, Hulls* hulls, i64 g, Item* points
) noexcept nogil:
    """Append the edges of the options that fit with the lightest of the other groups."""
    cdef Group group = problem.groups[g]
    cdef Item point, left = option_at(problem, hulls.ends[g].lightest)
    cdef Item right = option_at(problem, hulls.ends[g].richest)
    cdef i64 k, count = 0, limit = left.weight + problem.capacity - hulls.weight
    if right.weight > limit:
        right = richest_within(problem, group, left, limit)
    cdef const i64* weights = problem.weights
    cdef const i64* profits = problem.profits
    cdef Item slope = chord(left, right)
    cdef Wide level = height(slope, left.weight, left.profit)
    for k in range(group.begin, group.end):
        point = Item(weights[k], profits[k], k)
        points[count] = point
        count += wide_less(level, height(slope, point.weight, point.profit)) & (
            point.weight <= right.weight
        )
    cdef Chain chain = Chain(run, hulls, g, hulls.count, left)
    return climb(&chain, points, count, right) or tick(run, group.end - group.begin)


cdef int find_edges(Run* run, const Problem* problem, Hulls* hulls) noexcept nogil:
    """Fill in the edges, and make each lightest option the richest of its weight.

    The lightest choice must fit.
    """
    cdef i64 g, most = problem.count - problem.group_count
    hulls.edges = <Item*>allocate(run, 2 * most + hulls.widest, sizeof(Item))
    if hulls.edges == NULL:
        return -1
    hulls.corners = <Corner*>(hulls.edges + most)
    for g in range(problem.group_count):
        if add_hull(run, problem, hulls, g, <Item*>(hulls.corners + most)) < 0:
            return -1
    return 0
