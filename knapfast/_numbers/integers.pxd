from knapfast._runtime.problem cimport Problem, Totals, Verdict
from knapfast._runtime.run cimport Halt
from knapfast._search.plan cimport Plan

cdef bint read_instance(profits, weights, capacity, Problem* instance) except -1
cdef tuple describe(Verdict verdict, Halt halt, const Plan* plan, const Totals* totals, taken)
cdef tuple with_notes(tuple result, dict notes)
