from knapfast._runtime.arithmetic cimport i64
from knapfast._runtime.problem cimport Problem
from knapfast._runtime.sorting cimport Keyed
from knapfast._search.search cimport Menu, Search

# What the changes of groups with one pick are listed from.
cdef struct Source:
    const Problem* problem
    i64* bases  # each group's option in the break solution
    i64 heaviest  # no change that is heavier fits
    Keyed* order  # room for the options of any group

cdef int list_group(
    Search* search, const Source* source, i64 group, bint few, Menu* menu
) noexcept nogil
cdef int offer_menu(Search* search, const Menu* menu) noexcept nogil
