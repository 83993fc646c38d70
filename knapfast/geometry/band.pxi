"""Which pairs of vertices can reach the boundary of a convolution.

Let F and G be the concave hulls of the two outlines, and H their sum. A point at weight u on the
first outline plus one at v on the second is at least

    excess(u, v) = H(u + v) - F(u) - G(v)

under H. Where F is flatter at u than G is at v, the excess grows with u and falls with v, and the
other way round; so over a rectangle on one side of the path of equal slopes it is least at the
corner nearest that path. A pair is needless if its excess is greater than the *depth* at u + v,
for either of two reasons:

- Each edge of H is an edge of one hull shifted by a real point of the other, so the boundary is no
  further under it than that outline is under its own hull. A deeper pair is not on the boundary.
- A real point that is already in the sieve is no heavier and at most a tolerance poorer.
"""

from knapfast._runtime.arithmetic cimport INT64_MAX, Item, i64, scale_down, scale_up
from knapfast._runtime.native cimport Run, allocate, tick

cdef struct HullHeight:  # the concave hull of an outline, at one vertex
    i64 height  # rounded up
    i64 edge  # the place of its edge there among the edges of the hulls' sum

cdef struct Band:
    const Outline* outlines[2]
    HullHeight* heights[2]
    Point* corners  # of the hulls' sum
    i64 edges
    i64 zones  # a weight's zone is the height of the hulls' sum there, in units of 2**zone_bits
    int zone_bits
    i64* depths  # a tree of maxima, with a leaf for each zone
    i64* fresh  # a new depth for each zone, being worked out

cdef struct Indices:  # the integers from `begin` up to `end`
    i64 begin
    i64 end

cdef enum:
    NEEDLESS = -1  # a depth that every excess is greater than
    VERTICES_PER_ZONE = 4


cdef i64 measure_edge(
    Run* run, const Outline* outline, i64 left, i64 right, i64 edge, HullHeight* heights
) noexcept nogil:
    """Fill in the hull's heights along one of its edges and return its depth, or -1."""
    cdef const Item* points = outline.points
    cdef Point side = between(points[left], points[right])
    cdef i64 i, height, depth = 0
    heights[left] = HullHeight(points[left].profit, edge)
    for i in range(left + 1, right + 1):
        height = points[left].profit + scale_up(
            points[i].weight - points[left].weight, side.y, side.x
        )
        heights[i] = HullHeight(height, edge)
        # A vertex that ends a step stands above a corner as low as the vertex before it.
        depth = max(depth, height - points[i - (outline.turns[i].entry.x == 0)].profit)
        if tick(run, 3) < 0:
            return -1
    return depth


cdef inline i64 zone_of(const Band* band, i64 height) noexcept nogil:
    return (height - band.corners[0].y) >> band.zone_bits


cdef int deepen(Run* run, Band* band, i64 low, i64 high, i64 depth) noexcept nogil:
    """Give the zones between two heights a fresh depth of at least this."""
    cdef i64 zone
    for zone in range(zone_of(band, low), zone_of(band, high) + 1):
        band.fresh[zone] = max(band.fresh[zone], depth)
        if tick(run, 1) < 0:
            return -1
    return 0


cdef int adopt_depths(Run* run, Band* band) noexcept nogil:
    """Keep the lesser of each zone's two depths, and clear the fresh one."""
    cdef i64 k
    for k in range(2 * band.zones - 1, 0, -1):
        if k >= band.zones:
            band.depths[k] = min(band.depths[k], band.fresh[k - band.zones])
            band.fresh[k - band.zones] = NEEDLESS
        else:
            band.depths[k] = max(band.depths[2 * k], band.depths[2 * k + 1])
        if tick(run, 1) < 0:
            return -1
    return 0


cdef int open_zones(Run* run, Band* band) noexcept nogil:
    cdef const Outline* a = band.outlines[0]
    cdef const Outline* b = band.outlines[1]
    cdef i64 k, top = a.points[a.count - 1].profit + b.points[b.count - 1].profit
    band.zone_bits = 0
    while zone_of(band, top) > (a.count + b.count) // VERTICES_PER_ZONE:
        band.zone_bits += 1
    band.zones = zone_of(band, top) + 1
    band.depths = <i64*>allocate(run, 3 * band.zones, sizeof(i64))
    if band.depths == NULL:
        return -1
    band.fresh = band.depths + 2 * band.zones
    for k in range(band.zones):
        band.depths[band.zones + k], band.fresh[k] = INT64_MAX, NEEDLESS
    return tick(run, band.zones)


cdef int add_hulls(Run* run, Band* band, i64** hulls, const i64* sizes) noexcept nogil:
    """Merge the edges of the two hulls by slope."""
    cdef i64 at[2]
    cdef Point sides[2]
    cdef const Item* points
    cdef i64 k, depth
    cdef int s
    at[0] = at[1] = 0
    for k in range(band.edges):
        for s in range(2):
            points = band.outlines[s].points
            sides[s].x, sides[s].y = 1, -1  # flatter than any edge
            if at[s] + 1 < sizes[s]:
                sides[s] = between(points[hulls[s][at[s]]], points[hulls[s][at[s] + 1]])
        s = steeper(sides[1], sides[0])
        depth = measure_edge(
            run, band.outlines[s], hulls[s][at[s]], hulls[s][at[s] + 1], k, band.heights[s]
        )
        band.corners[k + 1] = Point(band.corners[k].x + sides[s].x, band.corners[k].y + sides[s].y)
        if depth < 0 or deepen(run, band, band.corners[k].y, band.corners[k + 1].y, depth) < 0:
            return -1
        at[s] += 1
    return 0


cdef int find_band(
    Run* run, const Outline* first, const Outline* second, Band* band
) noexcept nogil:
    """Prepare `outside_band` for outlines of two or more vertices. The caller unwinds."""
    cdef i64* hulls[2]
    cdef i64 sizes[2]
    cdef i64 k
    cdef Staircase vertices
    band.outlines[0], band.outlines[1] = first, second
    for k in range(2):
        hulls[k] = <i64*>allocate(run, band.outlines[k].count, sizeof(i64))
        band.heights[k] = <HullHeight*>allocate(run, band.outlines[k].count, sizeof(HullHeight))
        if hulls[k] == NULL or band.heights[k] == NULL:
            return -1
        vertices = Staircase(band.outlines[k].points, band.outlines[k].count)
        sizes[k] = concave_hull(run, vertices, hulls[k])
        if sizes[k] < 0:
            return -1
    band.edges = sizes[0] + sizes[1] - 2
    band.corners = <Point*>allocate(run, band.edges + 1, sizeof(Point))
    if band.corners == NULL:
        return -1
    band.corners[0].x = first.points[0].weight + second.points[0].weight
    band.corners[0].y = first.points[0].profit + second.points[0].profit
    if open_zones(run, band) < 0 or add_hulls(run, band, hulls, sizes) < 0:
        return -1
    return adopt_depths(run, band)


cdef inline i64 height_on(const Point* corner, i64 weight) noexcept nogil:
    """H, rounded down, at a weight on the edge that starts at this corner."""
    return corner[0].y + scale_down(
        weight - corner[0].x, corner[1].y - corner[0].y, corner[1].x - corner[0].x
    )


cdef inline i64 hull_height(const Band* band, i64 i, i64 j) noexcept nogil:
    """H, rounded down, at the sum of two vertices."""
    cdef i64 weight = band.outlines[0].points[i].weight + band.outlines[1].points[j].weight
    cdef i64 half, low = 0, count = band.edges
    while count > 1:
        half = count // 2
        low += half if band.corners[low + half].x <= weight else 0
        count -= half
    return height_on(band.corners + low, weight)


cdef int narrow_band(
    Run* run, Band* band, const Sieve* sieve, i64 capacity, i64 tolerance
) noexcept nogil:
    """Lower the depths to what the sieve, which holds the lightest sum, leaves open."""
    cdef const Point* corner = band.corners + band.edges - 1
    cdef i64 k, low, sure, weight = min(capacity, corner[1].x)
    cdef Item point
    while corner[0].x > weight:
        corner -= 1
    cdef i64 high = height_on(corner, weight)
    for k in range(sieve.slot_count - 1, -1, -1):
        point = sieve.slots[k]
        if point.weight <= weight:  # it serves the weights from its own up to `weight`
            weight = point.weight - 1
            while corner != band.corners and corner[0].x > weight:
                corner -= 1
            low = height_on(corner, max(weight, corner[0].x))
            # The point may give way to a lighter one in its cell.
            sure = point.profit - ((point.profit - sieve.floor) & ((<i64>1 << sieve.cell_bits) - 1))
            if deepen(run, band, low, high, high - sure - tolerance - 1) < 0:
                return -1
            high = low
        if tick(run, 1) < 0:
            return -1
    return adopt_depths(run, band)


cdef inline bint shallower(const Band* band, i64 low, i64 high, i64 excess) noexcept nogil:
    """Whether every zone between two heights has a depth less than the excess."""
    low, high = band.zones + zone_of(band, low), band.zones + zone_of(band, high)
    while low <= high:
        if max(band.depths[low], band.depths[high]) >= excess:
            return False
        low, high = (low + 1) // 2, (high - 1) // 2
    return True


cdef inline i64 excess_at(const Band* band, i64 i, i64 j) noexcept nogil:
    """The excess at two vertices, rounded down."""
    return max(hull_height(band, i, j) - band.heights[0][i].height - band.heights[1][j].height, 0)


cdef bint outside_band(const Band* band, Indices first, Indices second) noexcept nogil:
    """Whether every edge at these vertices, shifted by any of the others, is needless."""
    cdef i64 i_low = max(first.begin - 1, 0), i_high = min(first.end, band.outlines[0].count - 1)
    cdef i64 j_low = max(second.begin - 1, 0), j_high = min(second.end, band.outlines[1].count - 1)
    cdef i64 excess = 0
    if band.heights[0][i_low].edge > band.heights[1][j_high].edge:
        excess = excess_at(band, i_low, j_high)
    elif band.heights[1][j_low].edge > band.heights[0][i_high].edge:
        excess = excess_at(band, i_high, j_low)
    cdef i64 low = hull_height(band, i_low, j_low), high = hull_height(band, i_high, j_high)
    return shallower(band, low, high, excess)
