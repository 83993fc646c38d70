from knapfast._runtime.arithmetic cimport i64
from knapfast._search.search cimport Search
from knapfast._search.kinds.lists cimport MOST_LANES, Lanes, List
from knapfast._search.kinds.table cimport MOST_KINDS, Table

cdef struct Walk:
    Search* search
    Table table
    Lanes lanes
    Lanes next_lanes  # for the next round
    List light[MOST_KINDS + 1]  # [j] has the kinds before j, for j up to the middle
    List heavy[MOST_KINDS + 1]  # [j] has the kinds from j on, for j from the middle on
    int middle
    double credits[MOST_LANES]
    double* promises  # for each row, a bound on the sets that go on with it
    i64 root  # the entry of light[middle] that stands in while the heavy kinds are fixed
    i64 tally[MOST_KINDS]
    bint diving  # only to the first tally
    i64 patience  # the work count after which new lanes are worth a new round

# Rule out or settle the tallies whose light part is in the root (0). It is 1 if the gap is proven
# first, or the walk was diving or lost patience, and -1 on a halt.
cdef int walk_from(Walk* walk, i64 root) noexcept nogil


cdef inline double needed(const Walk* walk) noexcept nogil:
    """The least gain that passes the cutoff."""
    return <double>(walk.search.cutoff + 1)
