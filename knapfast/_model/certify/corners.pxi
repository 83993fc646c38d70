"""Proves that a set is best for the true profits, by showing that it is for a few roundings.

Another set's lead is linear in the profits. It only grows if an item that is not taken is rounded
up, and one that is taken in full down. So may an option be that equals the one pick of its group,
as it can only replace that. If no set leads even then, none truly does.

Swapping two equal items would lead then, so where it can the proof treats a *mixed* class as one:
items that lie equally far between two units, of which some copies are taken and some not. The true
profits are a mean of the *corners* at which each such class is rounded down or up. Where the
classes are known in order of that distance, it needs only those that round up the first so many.
"""

cdef enum:
    MOST_ORDERED = 32  # mixed classes
    MOST_UNORDERED = 4
    LEAST_BUDGET = 200000  # operations for each corner, beside a few times the first solve's

cdef enum:  # how an item is rounded; from 0 on, with the mixed class of that rank
    DOWN = 254  # exact items too
    UP = 255

cdef struct RoundingClass:
    u64 key  # 0 in an empty slot
    bint mixed

cdef struct Corners:
    void* own  # the job's set, as the problem has it
    void* rival
    i64* profits  # at the corner in hand
    i64* weights  # these two are for `fix_options`, or NULL
    Group* groups
    u8* roundings
    bint ordered
    RoundingClass* classes  # those of which something is taken, by a hash of their keys
    i64 slots
    u64 mixed[MOST_ORDERED]  # their keys, ascending
    int count
    i64 budget


cdef inline bint is_negated(const Job* job, double value) noexcept nogil:
    """Whether a value's profit in the problem is negative."""
    return (value > 0) == (job.statement.kind == CHOOSE and job.statement.minimize)


cdef inline u64 key_of(const Job* job, i64 index, bint ordered) noexcept nogil:
    """What only the items of one class share; if ordered, it is least for the nearest to above."""
    cdef double distance, value = job.statement.values.floats[index]
    cdef u64 bits
    if job.statement.values.form != FLOATS:
        return index + 1
    if ordered:
        distance = ldexp(fabs(value), job.values.grid.shift)
        distance -= floor(distance)
        value = 1 - distance if is_negated(job, value) else distance
    memcpy(&bits, &value, sizeof(u64))
    return ~bits


cdef bint has_exact_distances(const Job* job) noexcept nogil:
    """Whether ordered keys need no rounding. 1 - distance needs none past the first unit."""
    cdef const double* floats = job.statement.values.floats
    cdef i64 index
    if job.statement.values.form != FLOATS or job.values.grid.has_decimals:
        return False
    for index in range(job.statement.size):
        if job.values.inexact[index] and -1 <= job.values.units[index] <= 0:
            if is_negated(job, floats[index]):
                return False
    return job.values.grid.shift >= 0


cdef inline RoundingClass* class_of(const Corners* box, u64 key) noexcept nogil:
    """The class with this key, or the empty slot for it."""
    cdef u64 slot = key * 0x9E3779B97F4A7C15ULL >> 24
    while box.classes[slot & (box.slots - 1)].key not in (key, 0):
        slot += 1
    return box.classes + (slot & (box.slots - 1))


cdef i64 round_against(const Job* job, Corners* box) noexcept nogil:
    """Round what is taken down and the rest up; the number of rounded items that are taken."""
    cdef const double* floats = job.statement.values.floats
    cdef const Group* group
    cdef i64 k, index, other, taken = 0
    for index in range(job.statement.size):
        other = copies_in(job, box.own, index) > 0
        box.roundings[index] = DOWN + (job.values.inexact[index] > other)
        taken += job.values.inexact[index] & other
    for k in range(job.statement.group_count if job.statement.values.form == FLOATS else 0):
        group = job.statement.groups + k
        for index in range(group.begin, group.end if group.most == 1 else 0):
            if copies_in(job, box.own, index):
                for other in range(group.begin, group.end):
                    if floats[other] == floats[index]:
                        box.roundings[other] = DOWN
    return taken


cdef inline bint is_partial(const Job* job, const Corners* box, i64 index) noexcept nogil:
    cdef i64 free = job.most[index] - required_of(job, index) if job.most else 1
    return 0 < copies_in(job, box.own, index) < free


cdef bint find_mixed(const Job* job, Corners* box) noexcept nogil:
    """List the mixed classes, unless they are too many."""
    cdef RoundingClass* found
    cdef i64 index, place
    cdef u64 key
    for index in range(job.statement.size):
        if job.values.inexact[index] and copies_in(job, box.own, index):
            key = key_of(job, index, box.ordered)
            class_of(box, key).key = key
    for index in range(job.statement.size):
        if box.roundings[index] == UP or job.values.inexact[index] and is_partial(job, box, index):
            found = class_of(box, key_of(job, index, box.ordered))
            if found.key and not found.mixed:
                if box.count == (MOST_ORDERED if box.ordered else MOST_UNORDERED):
                    return False
                found.mixed, place, box.count = True, box.count, box.count + 1
                while place and box.mixed[place - 1] > found.key:
                    box.mixed[place], place = box.mixed[place - 1], place - 1
                box.mixed[place] = found.key
    return True


cdef bint join_classes(Job* job, Corners* box, i64 taken) noexcept nogil:
    """Round each mixed class as one; False if there is none, or too many."""
    cdef i64 index, rank
    cdef u64 key
    box.ordered, box.count, box.slots = has_exact_distances(job), 0, 16
    while box.slots < 4 * taken:
        box.slots *= 2
    box.classes = <RoundingClass*>allocate(&job.store, box.slots, sizeof(RoundingClass))
    if box.classes == NULL:
        return False
    memset(box.classes, 0, box.slots * sizeof(RoundingClass))
    if not find_mixed(job, box) or box.count == 0:
        return False
    for index in range(job.statement.size):
        key = key_of(job, index, box.ordered) if job.values.inexact[index] else 0
        if key and class_of(box, key).mixed:
            for rank in range(box.count):
                box.roundings[index] = rank if box.mixed[rank] == key else box.roundings[index]
    return True


cdef bint best_at_corner(
    Run* run, Job* job, Problem problem, Corners* box, u64 raised
) noexcept nogil:
    """Whether no set leads when the classes in `raised` are rounded up."""
    cdef engine.Totals totals
    cdef i64 index, lift, profit = 0, relaxed = job.statement.kind != COVER
    for index in range(problem.count):
        lift = box.roundings[index] - DOWN
        lift = lift if lift >= 0 else <i64>(raised >> box.roundings[index] & 1)
        box.profits[index] = problem.profits[index] + lift - (relaxed & job.values.inexact[index])
        profit += box.profits[index] * copies_in(job, box.own, index)
    problem.profits, problem.offset = box.profits, 0
    if problem.copies != NULL and problem.groups == NULL and limit_copies(job, &problem) < 0:
        return False
    if box.groups != NULL:
        fix_options(&problem, job.plan.price, profit, box.profits, box.weights, box.groups)
    if search_briefly(run, job, &problem, box.budget, box.rival, &totals) != engine.OPTIMAL:
        return False
    return totals.profit <= profit


cdef bint best_in_box(Run* run, Job* job, const Problem* relaxed, Corners* box) noexcept nogil:
    cdef i64 index, corner, taken = round_against(job, box)
    cdef bint partial = False
    for index in range(relaxed.count if relaxed.copies != NULL else 0):
        partial |= job.values.inexact[index] != 0 and is_partial(job, box, index)
    if not partial and best_at_corner(run, job, relaxed[0], box, 0):
        return True
    if run.halt != halts.RUNNING or not join_classes(job, box, taken):
        return False
    for corner in range(box.count + 1 if box.ordered else 1 << box.count):
        if not best_at_corner(
            run, job, relaxed[0], box, (<u64>1 << corner) - 1 if box.ordered else <u64>corner
        ):
            return False
    return True


cdef bint has_one_pick_each(const Problem* problem) noexcept nogil:
    cdef i64 k
    for k in range(problem.group_count):
        if not problem.groups[k].least == problem.groups[k].most == 1:
            return False
    return problem.groups != NULL and problem.copies == NULL


cdef bint best_at_corners(Run* run, Job* job, const Problem* relaxed) noexcept nogil:
    """Whether that shows the job's set to be best. It gives up on a search that takes long."""
    cdef Corners box
    cdef bint best = False
    box.own, box.rival = stored(job, set_width(job)), stored(job, set_width(job))
    box.profits, box.roundings = <i64*>stored(job, sizeof(i64)), <u8*>stored(job, 1)
    box.groups = NULL
    if job.plan.price > 0 and has_one_pick_each(relaxed):
        box.weights = <i64*>stored(job, sizeof(i64))
        box.groups = <Group*>allocate(&job.store, relaxed.group_count, sizeof(Group))
    box.budget = 4 * (run.work - job.began) + LEAST_BUDGET
    if job.outcome.fault == NO_FAULT:
        memcpy(box.own, job.taken, relaxed.count * set_width(job))
        restate(job, box.own, -1)
        best = best_in_box(run, job, relaxed, &box)
    job.outcome.fault = NO_FAULT
    return best
