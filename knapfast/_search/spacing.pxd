from knapfast._runtime.arithmetic cimport i64
from knapfast._search.search cimport Search

cdef enum:
    SAMPLE = 24  # few enough to be sorted in place

# A search for ever narrower and sharper spacings.
cdef struct Spacings:
    i64 sample[SAMPLE]
    int count
    i64 multiple  # the spacings in the sample's first weight, at the last try
    int checks  # left, of a spacing against all the items
    double blur  # that the next spacing must stay under

cdef void open_spacings(const Search* search, Spacings* spacings) noexcept nogil
cdef double next_density(const Search* search, Spacings* spacings, i64 spent) noexcept nogil
