from knapfast._runtime.arithmetic cimport Item, i64, u8
from knapfast._uniform.entries cimport Class, Table
from knapfast.geometry._unions cimport Links

cdef struct Path:  # the way back from an entry of the finished table
    i64 entry  # where it has got to
    i64 node  # the last that it made

cdef struct Node:
    Item taken
    i64 rest  # the later node with what else its path takes, or -1

cdef struct Paths:
    Links* unions
    Path* live  # at different entries
    i64 count
    i64 starts  # path k began with node k
    Node* nodes
    i64 node_count
    i64 node_room

cdef i64 start_paths(const Table* table, Paths* paths, i64 allowance) noexcept nogil
cdef int trace_class(
    const Table* table, Paths* paths, Class added, i64 old_pitch, const u8* choices
) noexcept nogil
cdef i64 finish_paths(const Table* table, Paths* paths, Item* steps) noexcept nogil
