"""Operation 3, one vertex at a time.

A *chord* joins two real points whose profits differ by at most delta. Joining the vertices in
order takes linear time, since each vertex is removed at most once. Afterwards the two neighbours
of every base are more than delta apart, so the convex number is O(range / delta).
"""

from knapfast._runtime.arithmetic cimport Item, i64

cdef struct Joint:
    Point entry  # the direction of the edge that ends at this vertex
    i64 anchor  # the vertex at the left end of that edge if it is a chord, otherwise -1


cdef inline i64 predecessor(const Joint* joints, i64 vertex) noexcept nogil:
    """The real vertex before this one in the reduced set; -1 before the first."""
    return joints[vertex].anchor if joints[vertex].anchor >= 0 else vertex - 1


cdef inline void join(
    const Item* points, Joint* joints, i64 vertex, Point entry, i64 delta
) noexcept nogil:
    """Add a real vertex, reached along `entry`, and draw the longest chord that ends at it.

    Whatever lies between two real vertices in a row must be bases. The chord grows leftwards for
    as long as its anchor is no apex, so all that it passes over is on or under it.
    """
    cdef i64 anchor = vertex - 1
    cdef Item end = points[vertex]
    joints[vertex] = Joint(entry, -1)
    while anchor >= 0 and end.profit - points[anchor].profit <= delta:
        entry = Point(end.weight - points[anchor].weight, end.profit - points[anchor].profit)
        joints[vertex] = Joint(entry, anchor)
        if steeper(joints[anchor].entry, entry):
            break
        anchor = predecessor(joints, anchor)
