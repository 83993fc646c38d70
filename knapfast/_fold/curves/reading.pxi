# Reads a trail that was exported as arrays of nodes and fields.


cdef Trail trail_of(nodes, fields) except *:
    cdef Trail trail
    trail.nodes, trail.node_count = <Node*>data_of(nodes, 4), len(nodes)
    trail.fields = <Field*>int64_data(fields)
    return trail


def names_at(nodes, fields, i64 node):
    """The names of the choices that lead to a node."""
    cdef Trail trail = trail_of(nodes, fields)
    cdef Reader reader = reader_of(&trail, <u64>node << PAGE, 0)
    cdef i64 name = 0
    names = []
    while read_choice(&reader, &name):
        names.append(name)
    return np.array(names, np.int64)


def sum_nodes(nodes, fields, by_name):
    """Each node's total of a number for each name."""
    cdef Limits limits = Limits(memory_limit=INT64_MAX)
    cdef Trail trail = trail_of(nodes, fields)
    cdef const i64* sums = sum_by_node(&limits.run, &trail, int64_data(by_name))
    if sums == NULL:
        raise limits.error or MemoryError
    totals = np.empty(trail.node_count, np.int64)
    cdef i64* out = int64_data(totals)
    cdef i64 k
    for k in range(trail.node_count):
        out[k] = sums[k]
    return totals
