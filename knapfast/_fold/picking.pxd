"""Folds one group in normal form: U becomes the upper envelope of its shifts by every choice.

A group with one pick is folded as moves from one of its options, which U holds already. With
several picks, weights and profits count from the group's lightest choice. The rise's origin must
then hold for each pick the profit that keeps the total nearest to 0, and ends up with that choice.
"""

from knapfast._runtime.arithmetic cimport i64
from knapfast._runtime.problem cimport Group, Problem
from knapfast._runtime.run cimport Run
from knapfast._fold.state cimport Fold
from knapfast._fold.survey cimport Survey

cdef struct Part:
    const i64* weights
    const i64* profits
    i64 count
    i64 picks
    bint from_best  # whether the moves of one pick are from the last option, and not the first
    i64 nearest  # the profit that the origin holds for each pick
    i64 name  # on the trail, of the first option; the others follow

# 1 if the trail has the part's names now, else 0, or -1 on a halt. With one pick, a tag that has
# none of them stands for the option held. The survey may be NULL.
cdef int fold_part(Run* run, Fold* fold, const Part* part, Survey* survey) noexcept nogil


cdef inline Part part_of(const Problem* problem, i64 g, i64 name) noexcept nogil:
    cdef Group group = problem.groups[g]
    return Part(
        problem.weights + group.begin, problem.profits + group.begin, group.end - group.begin,
        group.most, False, 0, name,
    )
