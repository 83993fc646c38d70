"""The caller's problem, checked, as a `Statement` that points into arrays which it keeps alive.

Plain arrays and lists are read here. Anything else, and any fault, goes through columns.py.
"""

from knapfast._model.input import columns
from knapfast._model.input.shorts import reread

cdef object ARRAY = np.ndarray
cdef tuple KINDS = ("pack", "cover", "choose")

cdef struct ArrayShape:
    i64 rows
    i64 size


cdef bint view(
    array, int dimensions, double least, ColumnView* column, ArrayShape* shape
) except -1:
    """Point at a plain array of int64, or of finite float64 from `least` up; False for others."""
    if type(array) is not ARRAY:
        return False
    dtype = array.dtype
    if dtype is not INT64 and dtype is not FLOAT64:  # an unpickled one is only equal
        dtype = INT64 if dtype == INT64 else FLOAT64 if dtype == FLOAT64 else None
    if dtype is None:
        return False
    cdef Py_buffer buffer
    cdef i64 index
    PyObject_GetBuffer(array, &buffer, PyBUF_STRIDES)
    cdef bint plain = buffer.ndim == dimensions and <size_t>buffer.buf % 8 == 0 and (
        buffer.len == 0 or buffer.strides[dimensions - 1] == 8
        and (dimensions == 1 or buffer.strides[0] == 8 * buffer.shape[1])
    )
    column[0] = ColumnView(INTEGERS, <i64*>buffer.buf, <double*>buffer.buf, NULL, 0)
    shape[0] = ArrayShape(buffer.shape[0] if plain else 0, buffer.len // 8)
    PyBuffer_Release(&buffer)
    if plain and dtype is FLOAT64:
        column.form = FLOATS
        for index in range(shape.size):
            plain &= (least <= column.floats[index]) & (column.floats[index] <= DBL_MAX)
    return plain


cdef inline object packed(values):
    return pack(values) if type(values) is list or type(values) is tuple else values


cdef i64 point_at(Model model, array, ColumnView* column) except -1:
    """Point at a checked column, and return its length."""
    cdef ArrayShape shape
    if array.dtype != object:
        view(array, 1, -DBL_MAX, column, &shape)
        return len(array)
    nearest = columns.rough(array)
    model.nearest = [*(model.nearest or ()), nearest]
    column[0] = ColumnView(OBJECTS, NULL, <double*>data_of(nearest, 8), <PyObject*>array, 0)
    return len(array)


cdef int set_capacity(Model model, capacity) except -1:
    cdef Amount* amount = &model.statement.capacity
    cdef int overflow = 1
    model.capacity = capacity
    if type(capacity) is float:
        amount[0] = Amount(FLOATS, 0, capacity, NULL)
        return 0
    if type(capacity) is int:
        amount.whole = PyLong_AsLongLongAndOverflow(capacity, &overflow)
        amount.form, amount.real = INTEGERS, amount.whole
    if overflow:
        amount[0] = Amount(OBJECTS, 0, columns.as_float(capacity), <PyObject*>capacity)
    return 0


cdef object checked_amount(Model model, amount, str name, bint negatives):
    if type(amount) is int and (negatives or amount >= 0):
        return amount
    if type(amount) is not float or not <double>amount >= 0:
        amount = columns.check_amount(amount, name, negatives)
    return reread(amount, model.weight_shorts, model.weights) if model.weight_shorts else amount


cdef object narrowed(column):
    """A column of Python's ints as int64. Those that are cut are still refused if they matter."""
    if column.dtype != object:
        return np.ascontiguousarray(column)
    if set(map(type, column)) != {int}:
        return column
    return column.clip(-LIMIT, LIMIT).astype(INT64)


cdef int set_columns(Model model, values, weights) except -1:
    model.value_array, model.weight_array = narrowed(values), narrowed(weights)
    model.statement.size = point_at(model, model.value_array, &model.statement.values)
    point_at(model, model.weight_array, &model.statement.weights)
    return 0


cdef int set_counts(Model model, counts) except -1:
    cdef i64 index, size = model.statement.size, common = -1
    cdef ColumnView column
    cdef ArrayShape shape
    cdef i64* filled
    if type(counts) is int and 0 <= counts <= LIMIT:
        common = counts
    elif type(counts) is float and <double>counts == INFINITY:
        common = INT64_MAX
    if common >= 0:
        model.count_buffer = PyBytes_FromStringAndSize(NULL, size * sizeof(i64))
        model.statement.counts = filled = <i64*>PyBytes_AsString(model.count_buffer)
        for index in range(size):
            filled[index] = common
        return 0
    model.count_buffer = packed(counts)
    cdef bint plain = view(model.count_buffer, 1, 0, &column, &shape)
    plain = plain and column.form == INTEGERS and shape.size == size
    for index in range(size if plain else 0):
        plain &= 0 <= column.integers[index] <= LIMIT
    if not plain:
        model.count_buffer = columns.check_counts(counts, size)
    model.statement.counts = column.integers if plain else int64_data(model.count_buffer)
    return 0


cdef int set_rules(Model model, counts, required, total_picks) except -1:
    """Keep checked rules, any of which may be None. Required copies need counts."""
    if counts is not None:
        model.count_buffer = counts.tobytes()
        model.statement.counts = <i64*>PyBytes_AsString(model.count_buffer)
    if required is not None:
        model.required = np.array(required, INT64)
        model.statement.required = int64_data(model.required)
    if total_picks is not None:
        model.total = Group(0, model.statement.size, total_picks[0], total_picks[1])
        model.statement.total = &model.total
    return 0


cdef Model of_items(
    ModelKind kind, values, weights, capacity, counts, required, str value_name, str name
):
    cdef Model model = Model.__new__(Model)
    cdef Statement* statement = &model.statement
    cdef ArrayShape first, second
    statement.kind, statement.minimize = kind, kind == COVER
    model.value_array, model.weight_array = packed(values), packed(weights)
    if (
        view(model.value_array, 1, -DBL_MAX, &statement.values, &first)
        and view(model.weight_array, 1, 0, &statement.weights, &second)
        and first.size == second.size
    ):
        statement.size = first.size
        set_capacity(model, checked_amount(model, capacity, name, kind == COVER))
    else:
        columns.warn_of_indexes(
            **{value_name: values}, weights=weights, counts=counts, required=required
        )
        values, model.value_shorts = columns.check_column(values, value_name, True)
        weights, model.weight_shorts = columns.check_column(weights, "weights", False)
        if len(values) != len(weights):
            raise ValueError(
                f"{value_name} and weights must have the same length, "
                f"not {len(values)} and {len(weights)}"
            )
        set_columns(model, values, weights)
        capacity = checked_amount(model, capacity, name, kind == COVER)
        if kind == PACK and model.weight_array is not weights:  # so keep what fits, and no more
            model.weight_array[weights > capacity], capacity = INT64_MAX, min(capacity, LIMIT)
        set_capacity(model, capacity)
    if counts is not None or required is not None:
        set_counts(model, 1 if counts is None else counts)
    if required is not None:
        set_rules(model, None, columns.check_required(required, model.counts), None)
    return model


cpdef Model packing(profits, weights, capacity, counts, str name="capacity", required=None):
    """The arguments of `solve`, where errors call the capacity by this name."""
    return of_items(PACK, profits, weights, capacity, counts, required, "profits", name)


def covering(costs, weights, demand, counts, required=None):
    """The arguments of `cover`."""
    return of_items(COVER, costs, weights, demand, counts, required, "costs", "demand")


cdef int set_groups(Model model, bytes table) except -1:
    model.group_buffer = table
    model.statement.groups = <Group*>PyBytes_AsString(table)
    model.statement.group_count = len(table) // sizeof(Group)
    return 0


def choosing(
    values, weights, capacity, groups, picks, minimize, str name="capacity", *,
    counts=None, required=None, total_picks=None,
):
    """The arguments of `choose`, where errors call the capacity by this name."""
    cdef Model model = Model.__new__(Model)
    cdef Statement* statement = &model.statement
    cdef ArrayShape first, second
    minimize = minimize if type(minimize) is bool else columns.check_flag(minimize, "minimize")
    statement.kind, statement.minimize = CHOOSE, minimize
    if (
        groups is None and type(picks) is int
        and counts is None and required is None and total_picks is None
        and view(values, 2, -DBL_MAX, &statement.values, &first)
        and view(weights, 2, -DBL_MAX, &statement.weights, &second)
        and first.rows == second.rows > 0 and first.size == second.size
        and 0 <= picks <= first.size // first.rows
    ):
        model.value_array, model.weight_array, statement.size = values, weights, first.size
        set_groups(model, equal_groups(first.rows, first.size // first.rows, picks))
    else:
        from knapfast._model.input.grouping import Rules, check_options

        rules = Rules(picks, counts, required, total_picks)
        grouped = check_options(values, weights, groups, rules, capacity, name)
        set_columns(model, grouped.values.column, grouped.weights.column)
        set_groups(model, grouped.groups.tobytes())
        set_rules(model, grouped.counts, grouped.required, grouped.total_picks)
        model.value_shorts, model.weight_shorts = grouped.values.shorts, grouped.weights.shorts
        model.order, model.labels = grouped.order, grouped.labels
    set_capacity(model, checked_amount(model, capacity, name, True))
    return model


def assembled(
    str kind, bint minimize, values, weights, capacity, counts=None, groups=None, order=None,
    value_shorts=(), weight_shorts=(), digits=(0, 0), required=None, total_picks=None, labels=None,
):
    """A model from checked parts, as its attributes give them."""
    cdef Model model = Model.__new__(Model)
    model.statement.kind, model.statement.minimize = <ModelKind><int>KINDS.index(kind), minimize
    model.order, model.value_shorts, model.weight_shorts = order, value_shorts, weight_shorts
    model.labels = labels
    set_columns(model, values, weights)
    model.statement.values.digits, model.statement.weights.digits = digits
    set_capacity(model, capacity)
    set_rules(model, counts, required, total_picks)
    if groups is not None:
        set_groups(model, groups.tobytes())
    return model


@cython.final
cdef class Model:
    """A checked problem. Options are in order of their groups: option k is the caller's order[k].

    `labels` is None if the groups are only numbered.
    `value_shorts` and `weight_shorts` are the types of short floats that were read as decimals.
    """

    cdef Statement statement
    cdef Group total
    cdef readonly object capacity, order, labels, required, value_shorts, weight_shorts
    cdef object value_array, weight_array, count_buffer, group_buffer
    cdef list nearest

    def __cinit__(self):
        self.value_shorts = self.weight_shorts = ()

    @property
    def kind(self):
        return KINDS[<int>self.statement.kind]

    @property
    def minimize(self):
        return bool(self.statement.minimize)

    @property
    def values(self):
        return self.value_array.ravel()

    @property
    def weights(self):
        return self.weight_array.ravel()

    @property
    def counts(self):
        return None if self.count_buffer is None else np.frombuffer(self.count_buffer, INT64)

    @property
    def groups(self):
        """Rows of begin, end, least and most."""
        if self.group_buffer is None:
            return None
        return np.frombuffer(self.group_buffer, INT64).reshape(-1, 4)

    @property
    def total_picks(self):
        return None if self.statement.total == NULL else (self.total.least, self.total.most)

    @property
    def digits(self):
        """The most digits of a decimal in each column; 0 until a solve has read the column."""
        return self.statement.values.digits, self.statement.weights.digits

    def at(self, capacity, digits, bint copied=False):
        """The model at another capacity, with at most so many digits in each column's decimals."""
        values, weights = self.values, self.weights
        if copied:
            values, weights = values.copy(), weights.copy()
        return assembled(
            self.kind, self.minimize, values, weights, capacity, self.counts, self.groups,
            self.order, self.value_shorts, self.weight_shorts, digits, self.required,
            self.total_picks, self.labels,
        )

    def __reduce__(self):
        return assembled, (
            self.kind, self.minimize, self.values, self.weights, self.capacity, self.counts,
            self.groups, self.order, self.value_shorts, self.weight_shorts, self.digits,
            self.required, self.total_picks, self.labels,
        )
