from knapfast._runtime.arithmetic cimport Item, i64, u8, u64
from knapfast._runtime.problem cimport Problem
from knapfast._runtime.run cimport Run
from knapfast._search.marks cimport Marker
from knapfast._search.search cimport Search

cdef struct Window:
    Item* items
    i64 count
    i64 capacity  # left for them
    i64 profit  # of the items taken outright

# The items that a search has not been given yet.
cdef struct Screen:
    Marker marker
    const u64* taken
    const u64* outside
    u64* doubtful  # those of them that are to join it
    i64 drops  # how many of these are taken
    i64 adds

cdef int screen_items(
    Run* run, Problem problem, int kernel, u8* taken, Screen* screen, Window* window
) noexcept nogil
cdef int find_doubtful(const Search* search, Screen* screen, bint all_of_them) noexcept nogil
cdef int admit_doubtful(Search* search, const Screen* screen, bint fixing) noexcept nogil
