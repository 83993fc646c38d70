# Folds a core, with an envelope for each number of picks: a *layer*.
#
# Layer (t, c) is for the choices with c options of the current group and t of the earlier ones. If
# the total of picks is free, t is always 0. An option raises (t, c + 1) to (t, c) shifted, and when
# the group is done, each (t, c) with enough picks goes into (t + c, 0).
#
# A choice from the options so far, with a weight x that is at least its own, *matters* if the other
# options can complete it to a capacity in the window, and to within the gap of the corner's line.
# Invariant: at x, its layer bounds each choice that matters. Pruning drops pieces where none does.
#
# Weights and profits are the problem's own, and include the fixed options. A layer's origin holds
# the `nearest` profit for every pick still to come, so that no shift lessens an anchor's rise.

cdef enum:
    PRUNING_PERIOD = 8  # options
    GROUP_PRUNING_PERIOD = 4  # groups with one pick

cdef struct Layers:
    CoreProblem* core
    Tracing* tracing
    const CoreGroup* group  # the current one
    Envelope* table  # a layer of no size is empty
    Tags* tags
    Interval rows  # the values of t
    i64 width  # of a row
    i64 left  # the group's first so many options are still to come
    i64* sums  # of the weights of each number of its first options
    i64 negative  # so many of its options weigh less than nothing
    double surplus  # what those to come can add to the Lagrangian bound

cdef struct Prospect:
    # For a layer's choices to matter, they must have one of these weights...
    Interval weights
    double height  # ...and this height over the corner


cdef inline Envelope* layer_at(const Layers* layers, i64 t, i64 c) noexcept nogil:
    return layers.table + (t - layers.rows.begin) * layers.width + c


cdef inline void empty_layer(Run* run, Envelope* layer) noexcept nogil:
    release(run, layer.buffer)
    release(run, layer.spare)
    memset(layer, 0, sizeof(Envelope))


cdef inline Prospect outlook_of(const Layers* layers, i64 t, i64 c) noexcept nogil:
    """Its weights are empty if the picks cannot be met."""
    cdef const CoreProblem* core = layers.core
    cdef const CoreGroup* group = layers.group
    cdef i64 left = layers.left, negative = min(layers.negative, left)
    cdef i64 least = max(group.free.least - c, 0), most = min(group.free.most - c, left)
    cdef double bound = layers.surplus + group.later.height
    bound += picks_bound(group.threshold - core.multiplier, least, most)
    if core.corner.hulls.problem.total != NULL:
        least = max(least, core.total.least - t - c - group.later.most)
        most = min(most, core.total.most - t - c - group.later.least)
        bound += picks_bound(core.multiplier, core.total.least - t - c, core.total.most - t - c)
    if least > most:
        return Prospect(Interval(FAR, -FAR), INFINITY)
    cdef i64 lightest = layers.sums[max(least, min(negative, most))]
    cdef i64 heavy_picks = max(least, min(left - negative, most))
    cdef i64 heaviest = layers.sums[left] - layers.sums[left - heavy_picks]
    return Prospect(
        Interval(
            core.window.begin - heaviest - group.later.heaviest,
            core.window.end - lightest - group.later.lightest,
        ),
        -(bound + core.gap + core.rounding),
    )


cdef inline bint can_matter(
    const Vertex* corner, const Ray* piece, Prospect outlook, Rise lost
) noexcept nogil:
    """For a piece that has some of the outlook's weights."""
    cdef i64 at = piece.start
    if piece.slope > corner.slope:
        at = min(piece[1].start, outlook.weights.end) - 1
    else:
        at = max(at, outlook.weights.begin)
    cdef double above = <double>(piece.y - corner.totals.profit) + height(piece, at)
    above -= corner.slope * <double>(at - corner.totals.weight)
    return above + rise_at(lost, piece.y) >= outlook.height


cdef int prune_layer(Run* run, Layers* layers, Envelope* layer, Prospect outlook) noexcept nogil:
    """Drop the pieces under which nothing matters. A flat one spans each hole."""
    cdef Ray* out = layer.pieces
    cdef const Ray* piece = out + locate(out, 0, layer.size, outlook.weights.begin)
    cdef const Ray* end = out + layer.size
    # A loss was relative to an anchor that is within a rise of U, and a rise is under 1/16 of it.
    cdef Rise lost = scaled(layer.rise, 1.25 * layers.tracing.fold.lost)
    cdef const Vertex* corner = layers.core.corner
    cdef bint rising = False
    cdef i64 work = 1 + (end - piece) // 4
    while piece < end:
        if piece.start < outlook.weights.end and can_matter(corner, piece, outlook, lost):
            out[0], rising = piece[0], piece.slope != 0
            out += 1
        elif rising:
            out[0], rising = Ray(piece.start, (out - 1).x, (out - 1).y, 0, (out - 1).tag), False
            out += 1
        elif piece.start >= outlook.weights.end:
            break
        piece += 1
    out.start, layer.size = FAR, out - layer.pieces
    if layer.size == 0:
        empty_layer(run, layer)
    return tick(run, work)


cdef int prune_layers(Run* run, Layers* layers) noexcept nogil:
    cdef i64 t, c
    cdef Envelope* layer
    for t in range(layers.rows.begin, layers.rows.end):
        for c in range(layers.width):
            layer = layer_at(layers, t, c)
            if layer.size and prune_layer(run, layers, layer, outlook_of(layers, t, c)) < 0:
                return -1
    return 0


cdef int thin_layers(Run* run, Layers* layers) noexcept nogil:
    cdef i64 count = (layers.rows.end - layers.rows.begin) * layers.width
    return thin_now_and_then(run, &layers.tracing.fold, layers.table, count)


cdef Tags tags_of_layers(Layers* layers) noexcept nogil:
    cdef Tags* tags = layers.tags
    cdef i64 k
    tags[0] = Tags(NULL, 0, 0, NULL)
    for k in range((layers.rows.end - layers.rows.begin) * layers.width):
        if layers.table[k].size:
            tags[1] = tags_of(layers.table + k)
            tags[1].next = tags
            tags += 1
    return tags[0]


cdef int copy_shifted(Run* run, Envelope* layer, const Shift* shift, i64 nearest) noexcept nogil:
    """Begin an empty layer, whose origin holds the nearest profit for one pick fewer."""
    cdef i64 k
    if copy_envelope(run, layer, shift.source) < 0:
        return -1
    layer.rise.origin -= nearest
    for k in range(layer.size):
        layer.pieces[k] = shifted(
            layer.pieces + k, shift.item, shift.bit, layer.pieces[k].start + shift.item.weight
        )
    return tick(run, layer.size // 4)


cdef int reach_back(Run* run, Envelope* layer, i64 weight) noexcept nogil:
    """Begin it at this lighter weight with a *void*: a piece far under every choice."""
    if reserve_pieces(run, layer, layer.size + 1) < 0:
        return -1
    layer.size += 1
    if move_pieces(run, layer.pieces + 1, layer.pieces, layer.size) < 0:
        return -1
    layer.pieces[0] = Ray(weight, weight - 1, -3 * ((<i64>1) << 60), 0, 0)
    return 0


cdef int raise_layer(
    Run* run, Envelope* layer, const Envelope* source, Item option, u64 bit, Interval weights
) noexcept nogil:
    """Raise it to the shifted source, at these weights at least."""
    cdef i64 begin = max(source.pieces.start + option.weight, weights.begin)
    cdef i64 end = max(weights.end, layer.pieces.start)  # so that no void is left
    cdef i64 length = max(option.weight, 0)
    cdef Interval lighter_ends = Interval(begin - length, end - length)
    cdef Shift shift = Shift(source, option, bit, &lighter_ends, 1, NULL)
    if begin < layer.pieces.start and reach_back(run, layer, begin) < 0:
        return -1
    if shift_onto(run, layer, &shift) < 0:
        return -1
    # A negative weight moves the source's end in from FAR, and leaves a last piece there.
    while layer.pieces[layer.size - 1].start > FAR // 2:
        layer.size -= 1
    layer.pieces[layer.size].start = FAR
    return 0


cdef int offer_to_layers(Run* run, Layers* layers, Item option) noexcept nogil:
    """Offer the option as each pick that it can be, the last first."""
    cdef Tracing* tracing = layers.tracing
    cdef Shift shift = Shift(NULL, option, 0, NULL, 0, NULL)
    cdef Envelope* source
    cdef Interval weights
    cdef i64 t, c
    cdef int outcome
    shift.bit = open_move(run, &tracing.fold.trail, tags_of_layers(layers), 1)
    if shift.bit == 0:
        return -1
    for t in range(layers.rows.begin, layers.rows.end):
        for c in range(layers.width - 1, 0, -1):
            shift.source = source = layer_at(layers, t, c - 1)
            if source.size == 0:
                continue
            weights = outlook_of(layers, t, c).weights
            if source.pieces.start + option.weight >= weights.end:
                continue
            layers.core.swept += source.size
            layers.core.shifts += 1
            if source[1].size:
                outcome = raise_layer(run, source + 1, source, option, shift.bit, weights)
            else:
                outcome = copy_shifted(run, source + 1, &shift, layers.group.nearest)
            if outcome < 0:
                return -1
        if tick(run, 1 + layers.width // 4) < 0:
            return -1
    record(&tracing.fold.trail, tracing.name_count, 1)
    if add_member(run, tracing, option.index) < 0:
        return -1
    return name_members(run, tracing, tracing.member_count - 1)


cdef int open_table(Run* run, Layers* layers, Interval rows, i64 width) noexcept nogil:
    """Begin a table of empty layers. The old one is the caller's to free."""
    cdef i64 count = (rows.end - rows.begin) * width
    layers.table = <Envelope*>allocate(run, count + 1, sizeof(Envelope) + sizeof(Tags))
    if layers.table == NULL:
        return -1
    memset(layers.table, 0, count * sizeof(Envelope))
    layers.tags, layers.rows, layers.width = <Tags*>(layers.table + count), rows, width
    return tick(run, count)


cdef int close_group(Run* run, Layers* layers, i64 width) noexcept nogil:
    """Move the pruned layers into the first column of a new table, which is so wide.

    With a width of 0, which follows the last group's own closing, one layer takes all the rows.
    """
    cdef Layers done = layers[0]
    cdef i64 t, c, counts = layers.core.corner.hulls.problem.total != NULL
    cdef Interval rows = Interval(INT64_MAX, 0)
    cdef Envelope* source
    cdef Envelope* target
    for t in range(done.rows.begin, done.rows.end):
        for c in range(done.width):
            if layer_at(&done, t, c).size:
                rows = Interval(min(rows.begin, t + counts * c), max(rows.end, t + counts * c + 1))
    counts *= width > 0
    if open_table(run, layers, rows if counts and rows.end else Interval(0, 1), max(width, 1)) < 0:
        return -1
    for t in range(done.rows.begin, done.rows.end):
        for c in range(done.width):
            source = layer_at(&done, t, c)
            if source.size == 0:
                continue
            target = layer_at(layers, counts * (t + c), 0)
            if width:
                source.rise.origin -= (done.group.free.most - c) * done.group.nearest
            if target.size == 0:
                target[0] = source[0]
                continue
            if raise_layer(run, target, source, Item(0, 0, 0), 0, Interval(-FAR, FAR)) < 0:
                return -1
            empty_layer(run, source)
    release(run, done.table)
    return 0


cdef int fold_one_pick(Run* run, Layers* layers, const CoreGroup* group) noexcept nogil:
    """In order of reduced cost, since the first options then leave the others little to rewrite."""
    cdef const CoreProblem* core = layers.core
    cdef i64 k, size = group.free.end - group.free.begin
    cdef Keyed* order = <Keyed*>allocate(run, size, sizeof(Keyed))
    cdef double loss
    if order == NULL:
        return -1
    for k in range(size):
        order[k].index = group.free.begin + k
        loss = group.threshold - option_height(core.corner, core.options[order[k].index].index)
        loss = loss if loss > 0 else 0  # so that its bits order as it does
        memcpy(&order[k].key, &loss, sizeof(double))
    if sort_keyed(run, order, size) < 0:
        return -1
    layers.left, layers.surplus = 0, 0
    for k in range(size):
        if offer_to_layers(run, layers, core.options[order[k].index]) < 0:
            return -1
    release(run, order)
    if (group - core.groups) % GROUP_PRUNING_PERIOD and core.corner.hulls.problem.total == NULL:
        if group.free.least:
            empty_layer(run, layers.table)
        return 0
    return prune_layers(run, layers) or thin_layers(run, layers)


cdef int fold_core_group(Run* run, Layers* layers, const CoreGroup* group) noexcept nogil:
    """The heaviest option first: that rules out most weights, and makes the rises greatest."""
    cdef const Item* options = layers.core.options + group.free.begin
    cdef i64 k, size = group.free.end - group.free.begin
    layers.group, layers.negative, layers.surplus, layers.sums[0] = group, 0, 0, 0
    for k in range(size):
        # Only sums of as many weights as there are picks are used, so an overflow here cancels.
        layers.sums[k + 1] = <i64>(<u64>layers.sums[k] + <u64>options[k].weight)
        layers.negative += options[k].weight < 0
        layers.surplus += surplus_of(layers.core, group, group.free.begin + k)
    if group.free.most == 1:
        return fold_one_pick(run, layers, group)
    for k in range(size - 1, -1, -1):
        layers.left = k
        layers.surplus -= surplus_of(layers.core, group, group.free.begin + k)
        if offer_to_layers(run, layers, options[k]) < 0:
            return -1
        if k % PRUNING_PERIOD == 0 and prune_layers(run, layers) < 0:
            return -1
        if k % (2 * PRUNING_PERIOD) == 0 and thin_layers(run, layers) < 0:
            return -1
    return 0


cdef int fold_core(Run* run, Tracing* tracing, CoreProblem* core) noexcept nogil:
    """Fold the core into a new fold's envelope, which ends up empty if no choice matters."""
    cdef Envelope* envelope = &tracing.fold.envelope
    cdef Layers layers
    cdef i64 g, width = core.groups.free.most + 1 if core.group_count else 1
    layers.core, layers.tracing, core.shifts, core.swept = core, tracing, 0, 0
    layers.sums = <i64*>allocate(run, core.count + 1, sizeof(i64))
    if layers.sums == NULL or seed_core(run, tracing, core) < 0:
        return -1
    if open_table(run, &layers, Interval(0, 1), width) < 0:
        return -1
    envelope.rise.origin += core.whole.nearest
    layers.table[0] = envelope[0]
    for g in range(core.group_count):
        width = core.groups[g + 1].free.most + 1 if g + 1 < core.group_count else 1
        if fold_core_group(run, &layers, core.groups + g) or close_group(run, &layers, width):
            return -1
    if close_group(run, &layers, 0) < 0:
        return -1
    envelope[0] = layers.table[0]
    release(run, layers.table)
    release(run, layers.sums)
    return 0
