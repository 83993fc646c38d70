"""Sorts options into groups by their labels, and tabulates the groups."""


def number_objects(list labels not None):
    """Each label's number in order of first appearance, and where each number first appears."""
    codes = np.empty(len(labels), np.int64)
    cdef i64* code = int64_data(codes)
    cdef i64 index
    cdef dict numbers = {}
    cdef list firsts = []
    for index in range(len(labels)):
        try:
            code[index] = numbers.setdefault(labels[index], len(firsts))
        except TypeError:
            kind = type(labels[index]).__name__
            raise TypeError(f"groups[{index}] must be a hashable label, not {kind}") from None
        if code[index] == len(firsts):
            firsts.append(index)
    return codes, np.array(firsts, np.int64)


def number_integers(labels, i64 least, i64 span):
    """`number_objects` for int64 labels from `least` up to `least + span`."""
    cdef i64 index, count = 0, size = len(labels)
    codes, firsts = np.empty((2, size), np.int64)
    numbers = np.full(span, -1, np.int64)
    cdef const i64* label = int64_data(labels)
    cdef i64* code = int64_data(codes)
    cdef i64* first = int64_data(firsts)
    cdef i64* number = int64_data(numbers)
    for index in range(size):
        if number[label[index] - least] < 0:
            number[label[index] - least], first[count] = count, index
            count += 1
        code[index] = number[label[index] - least]
    return codes, firsts[:count]


def sort_by_number(codes, i64 count):
    """The groups' sizes, and the stable order of the options by group; None if they are in it."""
    cdef i64 index, size = len(codes)
    sizes = np.zeros(count, np.int64)
    cdef const i64* code = int64_data(codes)
    cdef i64* filled = int64_data(sizes)
    cdef bint ordered = True
    for index in range(size):
        filled[code[index]] += 1
        ordered &= index == 0 or code[index - 1] <= code[index]
    if ordered:
        return sizes, None
    starts, order = sizes.cumsum() - sizes, np.empty(size, np.int64)
    cdef i64* start = int64_data(starts)
    cdef i64* position = int64_data(order)
    for index in range(size):
        position[start[code[index]]] = index
        start[code[index]] += 1
    return sizes, order


cpdef bytes equal_groups(i64 count, i64 size, i64 picks):
    """The `Group`s of a rectangular array of which each row gives so many picks."""
    table = PyBytes_FromStringAndSize(NULL, count * sizeof(Group))
    cdef Group* groups = <Group*>PyBytes_AsString(table)
    cdef i64 k
    for k in range(count):
        groups[k] = Group(k * size, (k + 1) * size, picks, picks)
    return table
