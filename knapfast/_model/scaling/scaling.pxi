"""Decides for each kind of problem which numbers matter and how large their totals get.

That sets each column's scale, so a number that no set can use does not coarsen the others.
"""

cdef enum:
    REACH_BITS = 61  # a bit short of the engines' limit, for rounding
    GROUP_BITS = 59
    MANY_COPIES = 1 << 30  # with fewer, a weight's rounding adds a copy at most


cdef inline double rough(const ColumnView* column, i64 index) noexcept nogil:
    return <double>column.integers[index] if column.form == INTEGERS else column.floats[index]


cdef inline i64 count_of(const Statement* statement, i64 index) noexcept nogil:
    return 1 if statement.counts == NULL else statement.counts[index]


cdef inline i64 copies_to_fill(const Job* job, i64 index) noexcept nogil:
    """At least as many copies as truly weigh the capacity, which a rounded weight cannot tell."""
    if job.weights.inexact == NULL or job.statement.weights.floats[index] < DBL_MIN:
        return INT64_MAX
    cdef double ratio = max(job.statement.capacity.real, 0.0) / job.statement.weights.floats[index]
    return <i64>(ratio * (1 + 1e-15)) + 1 if ratio < LIMIT else INT64_MAX


cdef inline int open_entries(
    Job* job, const ColumnView* column, FloatEntries* entries
) noexcept nogil:
    entries[0] = FloatEntries(column.floats, job.statement.size, <u8*>stored(job, 1), 0, REACH_BITS)
    return -(entries.flags == NULL)


cdef int check_copies(Job* job) noexcept nogil:
    """Refuse a negative weight, and an item of which more copies are always better."""
    cdef const Statement* statement = &job.statement
    cdef bint roomy = statement.kind == COVER or statement.capacity.real == INFINITY
    cdef i64 index
    for index in range(statement.size):
        if rough(&statement.weights, index) < 0:
            return refuse(job, NEGATIVE_WEIGHT, index)
    for index in range(statement.size if statement.counts != NULL else 0):
        if statement.counts[index] == INT64_MAX and (roomy or not rough(&statement.weights, index)):
            if rough(&statement.values, index) * (-1 if statement.minimize else 1) > 0:
                return refuse(job, ENDLESS, index)
    return 0


cdef int scale_weights(Run* run, Job* job) noexcept nogil:
    """Those above the capacity become INT64_MAX, which never fits and meets any demand."""
    cdef const Statement* statement = &job.statement
    cdef const double* weights = statement.weights.floats
    cdef double capacity = max(statement.capacity.real, 0.0)
    cdef bint covering = statement.kind == COVER
    cdef FloatEntries entries
    cdef i64 index, count
    if open_entries(job, &statement.weights, &entries) < 0:
        return -1
    for index in range(statement.size):
        count = count_of(statement, index)
        if statement.counts != NULL and not covering and rough(&statement.values, index) <= 0:
            count = required_of(job, index)
        entries.flags[index] = (count > 0) & (weights[index] <= capacity)
        if covering:  # the copies that meet the demand alone weigh under twice as much
            entries.reach += min(min(weights[index], capacity) * count, 2 * capacity)
        else:
            entries.reach += weights[index] * count if entries.flags[index] else 0
    entries.reach = entries.reach if covering else min(entries.reach, capacity)
    if place_column(run, job, &statement.weights, entries, &job.weights) < 0:
        return -1
    for index in range(statement.size):
        if weights[index] > capacity:
            (<i64*>job.weights.units)[index] = INT64_MAX
    return 0


cdef int count_fitting(Job* job) noexcept nogil:
    """The copies of each item that fit by themselves; if it has no profit, those required."""
    cdef const Statement* statement = &job.statement
    cdef i64* most = <i64*>stored(job, sizeof(i64))
    cdef i64 index, weight, least, load = 0
    cdef bint vast = job.capacity.floor >= LIMIT
    if most == NULL:
        return -1
    for index in range(statement.size):
        weight, least = job.weights.units[index], required_of(job, index)
        most[index] = statement.counts[index] if rough(&statement.values, index) > 0 else least
        if weight > job.capacity.floor:
            most[index] = 0
        elif vast:  # which stands for any larger capacity, so it must not limit the copies
            load += min(scale_down(weight, most[index], 1), LIMIT - load)
        elif <double>weight * <double>most[index] > 0.99 * <double>job.capacity.floor:
            most[index] = min(most[index], job.capacity.floor // weight)
        if most[index] > MANY_COPIES:
            most[index] = min(most[index], copies_to_fill(job, index))
        if most[index] < least:
            return refuse(job, INFEASIBLE, -1)
        if load == LIMIT:
            return refuse(job, WEIGHTS_TOO_LARGE, -1)
        if most[index] >= LIMIT:
            return refuse(job, TOO_MANY_COPIES, index)
    job.most, job.capacity.floor = most, min(job.capacity.floor, LIMIT - 1)
    return 0


cdef int scale_profits(Run* run, Job* job, bint tight) noexcept nogil:
    """Scale them by their total or, if `tight`, by a capacity full of the most efficient."""
    cdef FloatEntries entries
    cdef i64 index, count, weight
    cdef double size, certain = 0, efficiency = 0
    if open_entries(job, &job.statement.values, &entries) < 0:
        return -1
    for index in range(entries.size):
        weight = job.weights.units[index]
        count = job.most[index] if job.most else weight <= job.capacity.floor
        size = fabs(entries.floats[index]) if job.most else entries.floats[index]
        entries.flags[index] = (count > 0) & (size > 0)
        entries.reach += size * count if entries.flags[index] else 0
        if tight and entries.flags[index] and weight and entries.floats[index] > 0:
            efficiency = max(efficiency, size / weight)
        elif tight and entries.flags[index]:  # weightless, or a required loss
            certain += size * count
    if tight:
        # An efficiency may have underflowed, which the least float above 0 makes up for.
        efficiency += 5e-324
        entries.reach = min(entries.reach, certain + efficiency * job.capacity.floor)
    return place_column(run, job, &job.statement.values, entries, &job.values)


cdef bint strip_twos(Job* job) noexcept nogil:
    """Make exact profits as short as they can be; False if they are rounded."""
    cdef i64* units = <i64*>job.values.units
    cdef i64 index, bits = 0
    cdef int twos = 0
    for index in range(job.statement.size):
        bits |= units[index]
    while twos < 62 and not bits >> twos & 1:
        twos += 1
    for index in range(job.statement.size):
        units[index] >>= twos
    job.values.grid.shift -= twos
    return job.values.inexact == NULL


cdef int scale_pack(Run* run, Job* job) noexcept nogil:
    cdef const Statement* statement = &job.statement
    if statement.counts != NULL and check_copies(job) < 0:
        return -1
    if statement.weights.form != INTEGERS and scale_weights(run, job) < 0:
        return -1
    if place_capacity(run, job) < 0 or statement.counts != NULL and count_fitting(job) < 0:
        return -1
    if statement.values.form == INTEGERS:
        return 0
    if scale_profits(run, job, False) < 0:
        return -1
    cdef Placed by_total = job.values
    job.tight &= by_total.inexact != NULL and job.most != NULL and statement.values.form == FLOATS
    if job.tight and (scale_profits(run, job, True) < 0 or not strip_twos(job)):
        job.values, job.tight, job.outcome.fault = by_total, False, NO_FAULT
    return 0


cdef int count_needed(Job* job) noexcept nogil:
    """All copies at a negative cost; of others those required, or all that the demand needs."""
    cdef const Statement* statement = &job.statement
    cdef i64* most = <i64*>stored(job, sizeof(i64))
    cdef i64 index, weight, demand = job.capacity.floor + job.capacity.inexact
    if most == NULL:
        return -1
    for index in range(statement.size):
        weight, most[index] = job.weights.units[index], count_of(statement, index)
        if rough(&statement.values, index) < 0:
            pass
        elif demand <= 0 or rough(&statement.weights, index) == 0:
            most[index] = 0
        elif most[index] > 1 and weight > 0:
            most[index] = min(most[index], (demand - 1) // weight + 1)
        if most[index] > MANY_COPIES and rough(&statement.values, index) >= 0:
            most[index] = min(most[index], copies_to_fill(job, index))
        most[index] = max(most[index], required_of(job, index))
        if most[index] >= LIMIT:
            return refuse(job, TOO_MANY_COPIES, index)
    job.most = most
    return 0


cdef int check_total(Job* job, const Placed* placed, Fault fault) noexcept nogil:
    """Refuse integers whose magnitudes reach 2**62 in all the copies that a set can use."""
    cdef i64 index, size, total = 0
    for index in range(job.statement.size):
        size = max(placed.units[index], -max(placed.units[index], -LIMIT))
        size = size if job.most[index] == 1 else scale_down(size, job.most[index], 1)
        if size >= LIMIT - total:
            return refuse(job, fault, -1)
        total += size
    return 0


cdef int scale_cover(Run* run, Job* job) noexcept nogil:
    cdef const Statement* statement = &job.statement
    cdef FloatEntries entries
    cdef i64 index
    if check_copies(job) < 0:
        return -1
    if statement.capacity.real == INFINITY:
        return refuse(job, INFEASIBLE, -1)
    if statement.weights.form != INTEGERS and scale_weights(run, job) < 0:
        return -1
    if place_capacity(run, job) < 0 or count_needed(job) < 0:
        return -1
    if statement.weights.form == INTEGERS and check_total(job, &job.weights, WEIGHTS_TOO_LARGE) < 0:
        return -1
    if statement.values.form != INTEGERS:
        if open_entries(job, &statement.values, &entries) < 0:
            return -1
        for index in range(statement.size):
            entries.flags[index] = job.most[index] > 0
            entries.reach += fabs(entries.floats[index]) * job.most[index]
        if place_column(run, job, &statement.values, entries, &job.values) < 0:
            return -1
    return check_total(job, &job.values, VALUES_TOO_LARGE)


cdef bint fits_groups(const Statement* statement, const i64* integers) noexcept nogil:
    """Whether the greatest magnitude in each group, times its picks, add up to under 2**60."""
    cdef const Group* group
    cdef i64 k, index, low, high, room = (<i64>1) << 60, size = statement.size
    cdef u64 changes = 0  # between neighbouring bits: the highest is above every magnitude
    for index in range(size):
        changes |= <u64>integers[index] ^ <u64>integers[index] << 1
    if (<double>changes + 1) * size < 1e18:
        return True
    for k in range(statement.group_count):
        group, low, high = statement.groups + k, 0, 0
        for index in range(group.begin, group.end):
            low, high = min(low, integers[index]), max(high, integers[index])
        room -= scale_down(max(high, -max(low, -LIMIT)), group.most, 1)
        if room <= 0:
            return False
    return True


cdef int scale_options(
    Run* run, Job* job, const ColumnView* column, Placed* placed, Fault fault
) noexcept nogil:
    cdef const Group* group
    cdef FloatEntries entries
    cdef double largest
    cdef i64 k, index
    if column.form == INTEGERS:
        return 0 if fits_groups(&job.statement, column.integers) else refuse(job, fault, -1)
    if open_entries(job, column, &entries) < 0:
        return -1
    for k in range(job.statement.group_count):
        group, largest = job.statement.groups + k, 0
        for index in range(group.begin, group.end):
            entries.flags[index] = group.most > 0 and count_of(&job.statement, index) > 0
            largest = max(largest, fabs(column.floats[index]) if entries.flags[index] else 0)
        entries.reach += largest * group.most
    entries.bits = GROUP_BITS
    return place_column(run, job, column, entries, placed)


cdef int scale_job(Run* run, Job* job) noexcept nogil:
    """Fill in the job's values, weights, capacity and most copies; -1 with a fault."""
    cdef const Statement* statement = &job.statement
    job.values.units, job.weights.units = statement.values.integers, statement.weights.integers
    if statement.kind != CHOOSE:
        return scale_cover(run, job) if statement.kind == COVER else scale_pack(run, job)
    job.most = statement.counts
    return (
        scale_options(run, job, &statement.weights, &job.weights, WEIGHTS_TOO_LARGE)
        or scale_options(run, job, &statement.values, &job.values, VALUES_TOO_LARGE)
        or place_capacity(run, job)
    )
