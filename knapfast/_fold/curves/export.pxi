# Copies a traced curve out of its run's memory into a FoldedFront.


cdef object gather(Limits limits, const i64* first, i64 count, size_t width):
    """A new array of one field from records that are `width` bytes long."""
    array = limits.empty(count)
    cdef i64* out = <i64*>data_of(array, sizeof(i64))
    cdef i64 k
    for k in range(count):
        out[k] = (<const i64*>(<const char*>first + k * width))[0]
        if pace(&limits.run, k) < 0:
            limits.finish(-1)
    return array


cdef object export_nodes(Limits limits, const Trail* trail):
    array = limits.empty((trail.node_count, 3), np.uint32)
    cdef Node* nodes = <Node*>data_of(array, 4)
    cdef i64 k
    for k in range(trail.node_count):
        nodes[k] = trail.nodes[k]
        if pace(&limits.run, k) < 0:
            limits.finish(-1)
    return array


cdef object export_fields(Limits limits, const Trail* trail):
    array = limits.empty((trail.page * PAGE, 2))
    cdef Field* fields = <Field*>data_of(array, sizeof(i64))
    cdef i64 k
    array.fill(0)  # the padding too
    for k in range(trail.page * PAGE):
        fields[k].name, fields[k].width = trail.fields[k].name, trail.fields[k].width
        if pace(&limits.run, k) < 0:
            limits.finish(-1)
    return array


cdef object export_front(Limits limits, const Stairs* steps, const Tracing* tracing, object path):
    """`path` is the front's `order` and `detours`."""
    cdef const i64* names = <const i64*>tracing.names
    return FoldedFront(
        weights=gather(limits, &steps.steps.weight, steps.count, sizeof(Stair)),
        profits=gather(limits, &steps.steps.profit, steps.count, sizeof(Stair)),
        bounds=gather(limits, &steps.steps.bound, steps.count, sizeof(Stair)),
        sources=gather(limits, &steps.steps.source, steps.count, sizeof(Stair)),
        order=path[0],
        detours=path[1],
        nodes=export_nodes(limits, &tracing.fold.trail),
        fields=export_fields(limits, &tracing.fold.trail),
        names=gather(limits, names, 2 * tracing.name_count, sizeof(Interval) // 2).reshape(-1, 2),
        members=gather(limits, tracing.members, tracing.member_count, sizeof(i64)),
    )
