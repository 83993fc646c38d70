from knapfast._runtime.arithmetic cimport i64
from knapfast._search.search cimport Search
from knapfast._search.kinds.table cimport Table

# Raise the best set until none with this tally passes the cutoff. They gain at most `bound`, by
# their worth at the slope with this number.
cdef int settle_tally(
    Search* search, const Table* table, const i64* tally, int slope, double bound
) noexcept nogil
