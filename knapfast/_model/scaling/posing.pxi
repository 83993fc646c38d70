"""Poses a scaled job as the integer problem.

Values are always rounded in the caller's favour. In the *relaxed* problem so are the weights:
it holds every set that truly fits, so its bound holds for the caller's own numbers. In the
*restricted* one they are rounded the other way, so each of its sets truly fits.

Required copies are not in the problem: they go into its offset, its capacity and its picks.
"""


cdef int round_column(
    Job* job, const Placed* placed, bint upward, i64 sign, const i64** result
) noexcept nogil:
    """The column rounded one way, times a sign; not copied if that changes nothing."""
    cdef i64 index
    result[0] = placed.units
    if sign > 0 and not (upward and placed.inexact != NULL):
        return 0
    cdef i64* column = <i64*>stored(job, sizeof(i64))
    if column == NULL:
        return -1
    for index in range(job.statement.size):
        column[index] = sign * max(unit_at(placed, index, upward), -LIMIT)
    result[0] = column
    return 0


cdef int limit_copies(Job* job, Problem* problem) noexcept nogil:
    """Give the problem the copies that are not required, are of use and fit by themselves."""
    cdef i64* fitting = <i64*>stored(job, sizeof(i64))
    cdef i64 index
    if fitting == NULL:
        return -1
    for index in range(problem.count):
        fitting[index] = (job.most[index] - required_of(job, index)) * (problem.profits[index] > 0)
        if <double>problem.weights[index] * fitting[index] > 0.99 * problem.capacity:
            fitting[index] = min(fitting[index], problem.capacity // problem.weights[index])
    problem.copies = fitting
    return 0


cdef inline i64 weight_of(i64 weight, i64 copies) noexcept nogil:
    """The product of two numbers that are not negative, at most INT64_MAX."""
    return weight * copies if copies <= 1 else scale_down(weight, copies, 1)


cdef int pose_complement(Job* job, bint relaxed, Problem* problem) noexcept nogil:
    """To cover a demand at least cost, leave out the most cost that still meets it."""
    cdef i64* profits = <i64*>stored(job, sizeof(i64))
    cdef i64* weights = <i64*>stored(job, sizeof(i64))
    cdef i64 index, kept, share, total = 0
    cdef i64 demand = max(job.capacity.floor + job.capacity.inexact, 0)
    if profits == NULL or weights == NULL:
        return -1
    if demand >= LIMIT:
        return refuse(job, INFEASIBLE, -1)
    for index in range(problem.count):
        profits[index] = job.values.units[index] if job.most[index] else 0
        weights[index] = min(unit_at(&job.weights, index, relaxed), demand)
        kept = job.most[index] if profits[index] < 0 else required_of(job, index)  # never left out
        share = min(weight_of(weights[index], job.most[index] - kept), LIMIT)
        share += min(weight_of(weights[index], kept), demand)
        if share >= LIMIT - total:
            return refuse(job, WEIGHTS_TOO_LARGE, -1)
        total += share
        problem.offset -= profits[index] * job.most[index]
    problem.profits, problem.weights, problem.capacity = profits, weights, total - demand
    if total < demand:
        return refuse(job, INFEASIBLE, -1)
    return 0 if job.statement.counts == NULL else limit_copies(job, problem)


cdef int take_required(Job* job, Problem* problem) noexcept nogil:
    """Move the required copies into the offset and out of the capacity."""
    cdef i64 index, copies, profit, weight, magnitude = 0
    for index in range(problem.count if job.statement.required != NULL else 0):
        copies, weight = job.statement.required[index], problem.weights[index]
        profit = max(problem.profits[index], -LIMIT)
        magnitude += min(weight_of(max(profit, -profit), copies), LIMIT)
        if magnitude >= LIMIT:
            return refuse(job, VALUES_TOO_LARGE, -1)
        if job.statement.kind != CHOOSE and weight_of(weight, copies) > problem.capacity:
            return refuse(job, INFEASIBLE, -1)
        problem.offset += profit * copies
        problem.capacity -= weight * copies
    return 0


cdef inline Group less_required(Group group, i64 required, i64 free) noexcept nogil:
    """The picks that are left to make from so many free copies."""
    return Group(
        group.begin, group.end, max(group.least - required, 0), min(group.most - required, free)
    )


cdef int pose_picks(Job* job, Problem* problem) noexcept nogil:
    """Give the problem its groups, copies and total of picks, less what is required."""
    cdef const Statement* statement = &job.statement
    cdef i64 k, index, required, free, all_required = 0, least = 0, most = 0
    problem.groups, problem.group_count = statement.groups, statement.group_count
    if job.most == NULL and statement.total == NULL:
        return 0
    cdef Group* groups = <Group*>allocate(&job.store, statement.group_count + 1, sizeof(Group))
    cdef i64* copies = <i64*>stored(job, sizeof(i64))
    if groups == NULL or copies == NULL:
        return refuse(job, CUT_SHORT, -1)
    for k in range(statement.group_count):
        required = free = 0
        for index in range(statement.groups[k].begin, statement.groups[k].end):
            copies[index] = job.most[index] - required_of(job, index) if job.most else 1
            required, free = required + required_of(job, index), free + copies[index]
        groups[k] = less_required(statement.groups[k], required, free)
        if groups[k].least > groups[k].most:
            return refuse(job, INFEASIBLE, -1)
        all_required += required
        least, most = least + groups[k].least, most + groups[k].most
    problem.groups, problem.copies = groups, copies if job.most else NULL
    if statement.total != NULL:
        groups += statement.group_count
        groups[0] = less_required(statement.total[0], all_required, most)
        if max(groups.least, least) > groups.most:
            return refuse(job, INFEASIBLE, -1)
        problem.total = groups if groups.least > least or groups.most < most else NULL
    return 0


cdef int pose(Job* job, bint relaxed, Problem* problem) noexcept nogil:
    """Fill in the problem; -1 with a fault."""
    cdef bint minimize = job.statement.minimize
    problem[0] = plain_problem(NULL, NULL, job.statement.size, job.capacity.floor)
    if job.statement.kind == COVER:
        return pose_complement(job, relaxed, problem)
    if (
        round_column(job, &job.values, not minimize, -1 if minimize else 1, &problem.profits) < 0
        or round_column(job, &job.weights, not relaxed, 1, &problem.weights) < 0
    ):
        return -1
    if job.statement.kind == CHOOSE:  # whose sets weigh under 2**60 either way
        problem.capacity = max(-(LIMIT // 2), min(problem.capacity, LIMIT // 2))
        if pose_picks(job, problem) < 0 or take_required(job, problem) < 0:
            return -1
        problem.capacity = max(-(LIMIT // 4), min(problem.capacity, LIMIT // 4))
        return 0
    problem.copies = job.most
    if job.most == NULL or relaxed and job.statement.required == NULL:
        return 0
    return take_required(job, problem) or limit_copies(job, problem)


cdef void restate(const Job* job, void* taken, int direction) noexcept nogil:
    """Turn the problem's set into the caller's (1), or back (-1)."""
    cdef i64 index
    if job.statement.kind == COVER:
        for index in range(job.statement.size):
            set_copies(job, taken, index, job.most[index] - copies_in(job, taken, index))
    elif job.statement.required != NULL:
        for index in range(job.statement.size):
            (<i64*>taken)[index] += direction * job.statement.required[index]
