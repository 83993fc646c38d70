"""Branch and bound on counts. docs/internals/counts.md has the whole argument.

Where an LP takes 3.4 large items and every set takes 3 or 4, branching on one item does nothing, as
a near twin takes its place. So a node is split by a row: its sum is at most k, or at least k + 1.
The node of the highest bound comes next, and of nearly equal ones the shallowest.

Rows cannot close every gap: what is left may be an exact fill. So a node that has much narrowed the
gap is a *stem*. It keeps its columns, and the core search tries to settle it whole, with a budget
in step with the work spent on the nodes below it. That stays within a constant factor of the better
of the two ways, for each stem on a path.
"""

cdef enum:
    LEVEL_BITS = 12  # bounds that agree in so many bits of the root's count as equal
    DEPTH_BITS = 16
    DELAY = 1 << (LEVEL_BITS + DEPTH_BITS - 3)  # of a node that waits: an eighth of the levels
    NODE_WORK = 200  # operations, besides those on its columns
    LEAST_SEARCH = 10000  # operations of a core search
    SEARCH_START = 30  # the first is due after so many for each column,
    LATEST_SEARCH = 1000  # or up to so many more
    SEARCH_GROWTH = 3
    SCORING_WORK = 10000  # of the tree, before which it takes the plainest rows
    LATE_WORK = 30000  # and after which every path has a stem

cdef struct TreeNode:
    TreeNode* parent
    TreeNode* stem  # the nearest at or above it, or NULL
    Columns* columns  # NULL until it is visited, and once it has no users
    i64 users  # itself while it is queued, its queued children, and for a stem all queued below
    Row row  # that sets it apart from its parent
    i64 bound
    i64 depth
    i64 work  # of a stem: spent on it and below it, not counting its own core searches
    i64 next_search  # the work at which it gets another

cdef struct Tree:
    Search* search
    Heap queue  # an item's weight is its priority, and its index the node's address
    i64 queue_room
    int level_shift
    i64 root_bound
    i64 work
    bint short_of_memory
    Spacings spacings[2]  # of the weights, and of their distances from one of them


cdef inline TreeNode* stem_above(const TreeNode* node) noexcept nogil:
    return NULL if node.parent == NULL else node.parent.stem


cdef void count_user(Run* run, TreeNode* node, int change) noexcept nogil:
    if node != NULL:
        node.users += change
        if node.users == 0:
            release(run, node.columns)
            node.columns = NULL


cdef void count_users(Run* run, TreeNode* node, int change) noexcept nogil:
    """A node joins the queue or leaves it."""
    cdef TreeNode* stem = stem_above(node)
    count_user(run, node, change)
    count_user(run, node.parent, change)
    while stem != NULL:
        count_user(run, stem, change)
        stem = stem_above(stem)


cdef int enqueue(Tree* tree, TreeNode* node, i64 priority) noexcept nogil:
    cdef Run* run = tree.search.run
    cdef i64 count = tree.queue.count + 16
    if reserve(run, <void**>&tree.queue.items, &tree.queue_room, count, sizeof(Item)) < 0:
        return -1
    push(&tree.queue, Item(priority, 0, <i64><size_t>node))
    count_users(run, node, 1)
    return 0


cdef int add_node(Tree* tree, TreeNode* parent, Row row, i64 bound) noexcept nogil:
    cdef TreeNode* node = <TreeNode*>allocate(tree.search.run, 1, sizeof(TreeNode))
    if node == NULL:
        return -1
    node[0] = TreeNode(parent, NULL, NULL, 0, row, bound, 0, 0, 0)
    if parent != NULL:
        node.stem, node.depth = parent.stem, min(parent.depth + 1, (1 << DEPTH_BITS) - 1)
    return enqueue(tree, node, (bound >> tree.level_shift << DEPTH_BITS) - node.depth)


cdef i64 bound_of(const TreeNode* node) noexcept nogil:
    """Its own, or that of a stem above it."""
    cdef i64 bound = node.bound
    cdef const TreeNode* stem = stem_above(node)
    while stem != NULL:
        bound, stem = min(bound, stem.bound), stem_above(stem)
    return bound


cdef bint adopt_break(const Search* search, Columns* columns) noexcept nogil:
    """The LP optimum of single items is known, if the break item is still free; whether it is."""
    cdef i64 j
    for j in range(columns.count if search.model == ITEMS else 0):
        if columns.data[j].index == search.break_item.index:
            columns.data[j].role, columns.rows[0].basic, columns.warm = BASIC, False, True
            columns.data[j].x = <double>search.room / search.break_item.weight
            price_at_nothing(columns, search.bound)
            return True
    return False


cdef int relax_node(Tree* tree, TreeNode* node) noexcept nogil:
    """Give a node its columns and their bound, and look for a set."""
    cdef Search* search = tree.search
    cdef TreeNode* parent = node.parent
    cdef Columns* columns = (
        list_columns(search) if parent == NULL else copy_columns(search.run, parent.columns)
    )
    cdef int place
    if columns == NULL:
        return -1
    node.columns = columns
    if parent != NULL:
        place = place_of(columns, &node.row)
        columns.rows[place], columns.row_count = node.row, max(columns.row_count, place + 1)
    elif adopt_break(search, columns):
        return find_set(search, columns) if search.eps else 0
    if bound_columns(search, columns, &node.bound) < 0:
        return -1
    if node.bound <= search.cutoff:
        return 0
    return find_set(search, columns)


cdef bint is_due(const Search* search, const TreeNode* stem) noexcept nogil:
    """A core search costs some passes to start. With a gap to spend, large nodes seldom need it."""
    cdef i64 count = stem.columns.count, each = SEARCH_START
    if search.eps:
        each += min(count // 4, <i64>LATEST_SEARCH)
    cdef i64 due = max(stem.next_search, each * count - LEAST_SEARCH)
    return stem.bound > search.cutoff and stem.work >= due


cdef int search_stem(Tree* tree, TreeNode* stem) noexcept nogil:
    """A core search that runs out of memory, or finds the numbers too large, is the stem's last."""
    cdef Search* search = tree.search
    cdef i64 since = mark(search.run)
    stem.next_search = SEARCH_GROWTH * stem.work
    cdef int outcome = fix_columns(search, stem.columns) or search_leaf(
        search, stem.columns, stem.work + LEAST_SEARCH, &stem.bound
    )
    unwind(search.run, since)
    search.candidate.count = 0
    if search.run.halt == MEMORY_LIMIT:
        search.run.halt, tree.short_of_memory, outcome = RUNNING, True, 1
    if outcome > 0 or stem.work >= LIMIT // 8:
        stem.next_search = INT64_MAX
    return min(outcome, 0)


cdef int charge_stems(Tree* tree, TreeNode* stem, i64 work) noexcept nogil:
    """Count work below these stems, by half for each further up, and search those that are due."""
    tree.work += work
    while stem != NULL:
        stem.work += work
        if is_due(tree.search, stem) and search_stem(tree, stem) < 0:
            return -1
        stem, work = stem_above(stem), work // 2
    return 0


cdef bint is_stem(const Tree* tree, const TreeNode* node) noexcept nogil:
    """Where there are free items, the core search has its own turns on the root."""
    cdef i64 gain = tree.search.gain
    if node.stem == NULL:
        return tree.search.model == PICKS or node.parent != NULL and (
            tree.work >= LATE_WORK or node.bound - gain <= (tree.root_bound - gain) // 5 * 4
        )
    return node.bound - gain <= (node.stem.bound - gain) // 2


cdef int split_node(Tree* tree, TreeNode* node) noexcept nogil:
    """Queue its two halves; 1 if no row splits it."""
    cdef Run* run = tree.search.run
    cdef Row row
    cdef i64 most = 0
    cdef Columns* columns = node.columns
    cdef bint scoring = tree.work >= SCORING_WORK or tree.search.model == PICKS
    cdef int k
    if columns.count == 0:
        return 1
    for k in range(2 if scoring else 0):
        if not tree.spacings[k].blur:
            open_spacings(
                run, columns, k * columns.data[columns.count // 2].weight, tree.spacings + k
            )
        find_spacings(run, columns, tree.spacings + k, tree.work >> 2 * k)
    cdef int outcome = choose_row(tree.search, columns, tree.spacings, scoring, &row, &most)
    if outcome:
        return outcome
    cdef Row lower = row, upper = row
    lower.high, upper.low = most, most + 1
    return add_node(tree, node, lower, node.bound) or add_node(tree, node, upper, node.bound)


cdef int visit(Tree* tree, TreeNode* node, i64 priority) noexcept nogil:
    """Close a node or split it. One that no row splits is a stem that waits for longer searches.

    It is 1 if not even those are left.
    """
    cdef Search* search = tree.search
    cdef Run* run = search.run
    cdef i64 began = run.work
    cdef bint fresh = node.columns == NULL
    node.bound = bound_of(node)
    if fresh and node.bound > search.cutoff:
        if relax_node(tree, node) < 0:
            return -1
        if node.bound > search.cutoff:
            if fix_columns(search, node.columns) < 0:
                return -1
            node.stem = node if is_stem(tree, node) else node.stem
        if charge_stems(tree, node.stem, NODE_WORK + run.work - began) < 0:
            return -1
    elif node.bound > search.cutoff:
        if node.next_search == INT64_MAX:
            return halt(run, MEMORY_LIMIT) if tree.short_of_memory else 1
        if charge_stems(
            tree, node, max(node.next_search, SEARCH_START * node.columns.count + NODE_WORK)
        ) < 0:
            return -1
    node.bound = bound_of(node)
    if node.bound <= search.cutoff:
        discard(search, node.bound)
        return 0
    began = run.work
    cdef int outcome = split_node(tree, node) if fresh else 1
    if node.stem != NULL:
        node.stem.work += run.work - began
    if outcome <= 0:
        return outcome
    node.stem = node
    return enqueue(tree, node, priority - DELAY) or tick(run, NODE_WORK)


cdef int plant_tree(Search* search, Tree* tree) noexcept nogil:
    memset(tree, 0, sizeof(Tree))
    tree.search, tree.level_shift = search, max(exponent_of(search.bound) - LEVEL_BITS, 0)
    tree.root_bound = search.bound
    return add_node(tree, NULL, open_row(WEIGHT, 0, 0), search.bound)


cdef int branch_on_counts(Tree* tree, i64 budget) noexcept nogil:
    """Visit nodes until the gap is proven or `budget` more work is spent; it can be resumed.

    It is 1 if it can go no further.
    """
    cdef Search* search = tree.search
    cdef i64 k, bound = 0, began = search.run.work
    cdef Item entry
    cdef int outcome
    while tree.queue.count and not proven(search) and search.run.work - began < budget:
        entry = pop(&tree.queue)
        outcome = visit(tree, <TreeNode*><size_t>entry.index, entry.weight)
        if outcome:
            return outcome
        count_users(search.run, <TreeNode*><size_t>entry.index, -1)
    for k in range(tree.queue.count):
        bound = max(bound, bound_of(<TreeNode*><size_t>tree.queue.items[k].index))
    tighten(search, bound)
    return tick(search.run, tree.queue.count)
