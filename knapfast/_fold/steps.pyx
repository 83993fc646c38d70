"""The steps of a profit curve, read off the folded U and the greedy prefixes past it."""

from knapfast._runtime.run cimport reserve, tick
from knapfast._fold.envelope cimport Piece, pace, top
from knapfast._fold.trail cimport node_of

cdef double ROUND_UP = 1 + 1.0 / 1099511627776.0


cdef inline i64 inflated(i64 profit, double height, double share) noexcept nogil:
    """An integer bound on (profit + height) (1 + share)."""
    return profit + <i64>((height + share * (<double>profit + height)) * ROUND_UP)


cdef inline int add_step(Run* run, Steps* steps, Step step) noexcept nogil:
    """Add a set that serves the next capacities, unless it is dominated; its bound always stays."""
    if reserve(run, <void**>&steps.steps, &steps.room, steps.count + 1, sizeof(Step)) < 0:
        return -1
    cdef Step* last
    step.bound = min(step.bound, steps.total_profit)
    if steps.count > 0:
        last = steps.steps + steps.count - 1
        step.bound = max(step.bound, last.bound)
        if step.profit <= last.profit:
            last.bound = step.bound
            return tick(run, 1)
    while steps.count > 0 and steps.steps[steps.count - 1].weight >= step.weight:
        steps.count -= 1
    steps.steps[steps.count] = step
    steps.count += 1
    return tick(run, 1)


cdef int add_steps(Run* run, Steps* steps, const Steps* heavier) noexcept nogil:
    cdef i64 k
    for k in range(heavier.count):
        if add_step(run, steps, heavier.steps[k]) < 0:
            return -1
    return 0


cdef int find_greedy_steps(
    Run* run, Steps* greedy, const Lineup* lineup, double share
) noexcept nogil:
    """Greedy prefixes at most `share` of a profit apart, from the least weight that allows it.

    They serve all capacities from the first one's weight on, and there may be none. By the linear
    relaxation, a set lighter than a prefix is worth less than 1 + disorder times as much.
    """
    cdef Step step = Step(0, 0, 0, 0), prefix = step
    cdef i64 k, weight, following, margin = lineup.disorder == 0
    for k in range(lineup.count):
        if pace(run, k) < 0:
            return -1
        weight, following = lineup.items[k].weight, prefix.profit + lineup.items[k].profit
        if <double>(following - step.profit) > share * <double>step.profit:
            step.bound = inflated(prefix.profit - margin, 0, lineup.disorder)
            if <double>(following - prefix.profit) > share * <double>prefix.profit:
                greedy.count = 0  # the next item is too large: start afresh after it
                step = Step(prefix.weight + weight, following, 0, -k - 1)
            elif add_step(run, greedy, step) < 0:
                return -1
            else:
                step = prefix
        if weight > lineup.capacity - prefix.weight:
            step.bound = inflated(following - margin, 0, lineup.disorder)
            return add_step(run, greedy, step) if step.weight <= lineup.capacity else 0
        prefix = Step(prefix.weight + weight, following, following, -k - 1)
    step.bound = prefix.profit - (step.source != prefix.source)
    return add_step(run, greedy, step) or add_step(run, greedy, prefix)


cdef int add_folded_steps(
    Run* run, Steps* steps, const Envelope* envelope, const i64* hidden, double share
) noexcept nogil:
    """Add the anchors of U, which bounds all sets once raised by `share`. The page is closed.

    `hidden`, unless NULL, is for each node the profit that rounding hid from the fold.
    """
    cdef const Piece* piece
    cdef Step step
    cdef i64 k
    for k in range(envelope.size):
        piece = envelope.pieces + k
        step = Step(piece.x, piece.y, inflated(piece.y, top(piece), share), node_of(piece.tag))
        if hidden != NULL:
            step.profit += hidden[step.source]
        if add_step(run, steps, step) < 0:
            return -1
    return 0
