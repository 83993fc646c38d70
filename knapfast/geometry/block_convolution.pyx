"""Convex blocks, and the convolution of two of them.

The upper boundary of a Minkowski sum consists of edges of one set, each shifted by an apex of the
other whose two slopes enclose the edge's slope. Of two equal slopes, the first set's counts as the
steeper. `tangent_pairs` lists the ends of those edges for two blocks in linear time.
"""

from knapfast._runtime.arithmetic cimport Item, i64
from knapfast._runtime.native cimport Run, allocate, release, tick

cdef struct Turn:  # the directions of the two edges at a vertex
    Point entry
    Point exit

cdef struct Outline:  # the real vertices of a monotone point set, in convex blocks
    Item* points
    Turn* turns
    i64 count
    i64* starts  # block k is the vertices from starts[k] up to starts[k + 1]
    i64 blocks
    i64 tallest_chord

cdef struct VertexPair:  # a vertex of each of two outlines
    i64 first
    i64 second


cdef inline bint is_base(Turn turn) noexcept nogil:
    return steeper(turn.exit, turn.entry)


cdef int cut_blocks(Run* run, Outline* outline) noexcept nogil:
    """Cut the vertices into runs of bases and runs of others. A step's corner ends a run too."""
    cdef i64 i
    cdef bint lower, was_lower = False
    outline.blocks = 0
    for i in range(outline.count):
        lower = is_base(outline.turns[i])
        if i == 0 or lower != was_lower or outline.turns[i].entry.x == 0:
            outline.starts[outline.blocks] = i
            outline.blocks += 1
        was_lower = lower
        if tick(run, 1) < 0:
            return -1
    outline.starts[outline.blocks] = outline.count
    return 0


cdef int draw_outline(
    Run* run, const Item* steps, i64 count, i64 delta, Outline* outline
) noexcept nogil:
    """Apply Operation 3 to a staircase that is not empty. The caller unwinds the memory."""
    cdef Joint* joints = <Joint*>allocate(run, count, sizeof(Joint))
    cdef Point onward = Point(1, -1)  # flatter than any edge, so the last vertex is an apex
    cdef i64 i, kept = count
    outline.points = <Item*>allocate(run, count, sizeof(Item))
    outline.turns = <Turn*>allocate(run, count, sizeof(Turn))
    outline.starts = <i64*>allocate(run, count + 1, sizeof(i64))
    if joints == NULL or outline.points == NULL or outline.turns == NULL or outline.starts == NULL:
        return -1
    for i in range(count):
        join(steps, joints, i, Point(0, 1), delta)
        if tick(run, 3) < 0:
            return -1
    outline.tallest_chord = 0
    i = count - 1
    while i >= 0:
        kept -= 1
        outline.points[kept], outline.turns[kept] = steps[i], Turn(joints[i].entry, onward)
        onward = joints[i].entry
        if joints[i].anchor < 0:  # a step, which starts flat
            onward = Point(1, 0)
        outline.tallest_chord = max(outline.tallest_chord, onward.y)
        i = predecessor(joints, i)
        if tick(run, 2) < 0:
            return -1
    release(run, joints)
    outline.points += kept
    outline.turns += kept
    outline.count = count - kept
    return cut_blocks(run, outline)


cdef inline bint precedes(Point own, Point other, bint own_is_first) noexcept nogil:
    """Whether an edge of one set comes before an edge of the other in order of falling slope."""
    return not steeper(other, own) if own_is_first else steeper(own, other)


cdef inline i64 tangent(
    const Turn* turns, i64 low, i64 high, Point edge, bint block_is_first
) noexcept nogil:
    """The first apex of an upper block whose exit comes after the edge, or `high`."""
    cdef i64 middle
    if not precedes(turns[low].exit, edge, block_is_first):
        return low
    low += 1
    while low < high:
        middle = (low + high) // 2
        if precedes(turns[middle].exit, edge, block_is_first):
            low = middle + 1
        else:
            high = middle
    return low


cdef inline i64 pair_upper(
    const Turn* first, i64 i, i64 i_end, const Turn* second, i64 j, i64 j_end, VertexPair* pairs
) noexcept nogil:
    """Two upper blocks: their Minkowski sum, over the slopes that they share."""
    cdef i64 count = 0
    cdef bint advance
    if precedes(first[i].entry, second[j].entry, True):
        i = tangent(first, i, i_end, second[j].entry, True)
    else:
        j = tangent(second, j, j_end, first[i].entry, False)
    while i < i_end and j < j_end:
        pairs[count] = VertexPair(i, j)
        count += 1
        advance = precedes(first[i].exit, second[j].exit, True)
        i += advance
        j += not advance
    return count


cdef inline i64 pair_mixed(
    const Turn* lower, i64 begin, i64 end, const Turn* upper, i64 low, i64 high,
    bint upper_is_first, VertexPair* pairs,
) noexcept nogil:
    """A lower block's slopes rise, so the apex that each edge touches walks backwards."""
    cdef Point edge = lower[begin].entry
    cdef i64 k, base, count = 0, last = -1
    cdef i64 apex = tangent(upper, low, high, edge, upper_is_first)
    for k in range(begin, end + 1):  # edge k runs from base k - 1 to base k
        if k > begin:
            edge = lower[k - 1].exit
        if not precedes(upper[low].entry, edge, upper_is_first):
            break
        while apex > low and not precedes(upper[apex - 1].exit, edge, upper_is_first):
            apex -= 1
        if apex == high:
            continue
        for base in range(max(begin, k - (apex != last)), min(k + 1, end)):
            pairs[count] = VertexPair(apex, base) if upper_is_first else VertexPair(base, apex)
            count += 1
        last = apex
    return count


cdef i64 tangent_pairs(
    const Outline* first, i64 a, const Outline* second, i64 b, VertexPair* pairs
) noexcept nogil:
    """List the pairs for blocks a and b: at most twice as many as the two have vertices."""
    cdef i64 i = first.starts[a], i_end = first.starts[a + 1]
    cdef i64 j = second.starts[b], j_end = second.starts[b + 1]
    if is_base(first.turns[i]):
        if is_base(second.turns[j]):
            return 0  # the apexes at the ends of lower blocks belong to the upper blocks
        return pair_mixed(first.turns, i, i_end, second.turns, j, j_end, False, pairs)
    if is_base(second.turns[j]):
        return pair_mixed(second.turns, j, j_end, first.turns, i, i_end, True, pairs)
    return pair_upper(first.turns, i, i_end, second.turns, j, j_end, pairs)
