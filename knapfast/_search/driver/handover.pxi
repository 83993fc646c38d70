"""Hands the free items to the fold or the scheme."""

ctypedef int (*Engine)(Search* search, Rest* rest, Pause* pause) noexcept nogil


cdef inline bint is_plain_scheme(const Search* search) noexcept nogil:
    """Whether the scheme is to run once, at the caller's own eps."""
    return search.plan.scheme_only and search.offset >= 0


cdef int hand_over(Search* search, Engine engine, Pause* pause) noexcept nogil:
    """Run an engine until the gap is proven. Only a cost can need a second round (rest.pxi)."""
    cdef Rest rest
    cdef i64 since = mark(search.run)
    cdef int outcome
    while open_rest(search, &rest) == 0:
        outcome = 0
        if rest.upper_bound - rest.profit > rest.slack or is_plain_scheme(search):
            outcome = engine(search, &rest, pause)
        outcome = close_rest(search, &rest) or outcome
        if outcome < 0 or search.offset >= 0 or proven(search):
            return outcome
        unwind(search.run, since)
    return -1


cdef int fold_rest(Search* search, Rest* rest, Pause* pause) noexcept nogil:
    return fold_capacity(
        search.run, pause, rest.items, rest.count, rest.capacity, rest.slack,
        rest.taken, &rest.profit, &rest.upper_bound,
    )


cdef double scheme_eps(const Search* search, const Rest* rest) noexcept nogil:
    """The loosest ratio e on the rest that still keeps its gap within the slack.

    The scheme's gap is an integer, and at most its profit times e / (1 - e). So any e under
    (slack + 1) / (bound + slack + 1) does; the factor covers this quotient's rounding. So does eps
    itself unless the offset is negative, as fixed profit only helps.
    """
    if is_plain_scheme(search):
        return search.plan.eps
    cdef double above = rest.slack + 1
    cdef double loose = above / (rest.upper_bound + above) * (1 - ldexp(1, -48))
    return loose if search.offset < 0 else max(loose, ldexp(search.eps, -62))


cdef object call_scheme(const Search* search, Rest* rest, double eps, Limits limits):
    from knapfast._scheme import solve_scheme

    cdef i64 i, count = rest.count
    profits, weights = limits.empty(count), limits.empty(count)
    cdef i64* profit = int64_data(profits)
    cdef i64* weight = int64_data(weights)
    cdef const Item* items = rest.items
    with nogil:
        for i in range(count):
            profit[i], weight[i] = items[i].profit, items[i].weight
            if tick(&limits.run, 1) < 0:
                break
    limits.check()
    answer = solve_scheme(profits, weights, rest.capacity, eps, limits)
    chosen = answer.items.astype("int64")
    cdef const i64* position = int64_data(chosen)
    rest.upper_bound = min(answer.upper_bound, rest.upper_bound)
    if answer.profit > rest.profit:
        rest.profit = answer.profit
        memset(rest.taken, 0, count)
        for i in range(len(chosen)):
            rest.taken[position[i]] = 1
    return answer.stats


cdef void lend_run(Search* search, Rest* rest) noexcept with gil:
    cdef Limits limits
    try:
        limits = lend(search.run)
    except MemoryError:
        halt(search.run, MEMORY_LIMIT)
        return
    try:
        stats = call_scheme(search, rest, scheme_eps(search, rest), limits)
        if search.plan.notes != NULL:
            (<dict>search.plan.notes)["stats"] = stats
    except BaseException as error:
        limits.record(error)
    take_back(search.run, limits, search.plan.notes)


cdef int scheme_rest(Search* search, Rest* rest, Pause* _pause) noexcept nogil:
    """Mao's scheme, which takes the GIL. No free item may be heavier than their capacity."""
    lend_run(search, rest)
    return -(search.run.halt != RUNNING)
