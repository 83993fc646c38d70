"""The *pool*: the free options of groups with several picks, as a Part.

In each of its groups the options of the base choice come first, and heights over the pivot's slope
fall. An option's index is the caller's, or BLANK. A set is the list of the options that it flips.
"""

from knapfast._runtime.arithmetic cimport i64, u8
from knapfast._groups.normal cimport BLANK, Normal
from knapfast._groups.part cimport Part
from knapfast._search.search cimport Search, append

cdef int fill_pool(Search* search, const Normal* normal, const u8* base, Part* pool) noexcept nogil
cdef int bound_pool(Search* search, const Part* pool) noexcept nogil


cdef inline int draft_flip(Search* search, i64 index) noexcept nogil:
    return 0 if index == BLANK else append(search.run, &search.draft, index)
