"""The normal form of a problem with groups: no signs, no ranges of picks, no dominated options.

It is a Problem too, with the same optimum (offsets included) at every capacity up to the given one:
- A set takes exactly `least` = `most` >= 1 options from each group. Where the caller may take
  fewer, *blanks* of no weight and no profit make up the number. A group with no picks is left out,
  and one from which any number may be taken becomes a group for each option.
- A group's options are in order of weight, and of equal weights the more profitable is first. So
  its first options are the lightest choice.
- An option is dropped if as many options as there are picks come before it with no less profit, or
  if it does not fit with the lightest choice of the rest.
- Each group's least weight and least profit are subtracted from its options, so no number is
  negative, and no set's total reaches 2**61. With one pick a group is a staircase: it starts at
  (0, 0), and weight and profit rise strictly.
"""

from knapfast._runtime.arithmetic cimport i64, u8
from knapfast._runtime.problem cimport Problem
from knapfast._runtime.run cimport Run

cdef enum:
    BLANK = -1

cdef struct Normal:
    Problem problem  # its capacity is less `weight`, and its offset has `profit` added
    i64* origins  # of each option: the caller's index, or BLANK
    i64 weight  # what a set weighs for the caller, less what it weighs here
    i64 profit  # likewise
    i64 lightest  # the weight here of the lightest choice; 0 if every group has one pick
    i64 most_picks  # of any group

# 0, or 1 if the lightest choice does not fit, or -1 on a halt. The caller unwinds the memory.
cdef int normalise(Run* run, const Problem* problem, Normal* normal) noexcept nogil
cdef int order_groups(Run* run, const Problem* problem, Normal* normal) noexcept nogil


cdef inline void mark_origin(const Normal* normal, i64 option, u8* taken) noexcept nogil:
    """Mark the caller's option that this one stands for."""
    if normal.origins[option] != BLANK:
        taken[normal.origins[option]] = 1
