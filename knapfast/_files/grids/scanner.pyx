"""Picks the rows and the shared strings out of a workbook's XML.

A general parser takes several times as long. This one checks only that elements nest: the
archive's checksums catch damage. No loop passes the end of its tag, or of its piece.
"""

cimport cython
from libc.string cimport memchr, strlen

from knapfast._files.grid import NUMBER, SEPARATOR

cdef enum:
    SHOWN_DIGITS = 15
    MOST_LETTERS = 3
    MOST_DEPTH = 64

cdef enum Element:
    OTHER, ROW, CELL, VALUE, FORMULA, TEXT, PHONETIC, STRING

cdef struct Span:
    const char *start
    const char *stop

cdef struct Attributes:
    Span place
    Span kind
    Span style
    Span hidden


@cython.final
cdef class Scanner:
    """Reads one part, piece by piece. `sheet` types the cells that are not plain."""

    cdef readonly list rows, numbers, hidden, strings
    cdef readonly Py_ssize_t size, most_size  # of the rows, in characters
    cdef readonly Py_ssize_t depth
    cdef object sheet, unescape, number
    cdef str number_mark, separator, kind, formula
    cdef str value, text  # of a <v>, and of the <t> in an inline or shared string
    cdef dict date_styles
    cdef list cells
    cdef Element path[MOST_DEPTH]
    cdef Element inside  # the element whose text is wanted
    cdef Py_ssize_t position

    def __init__(self, list strings, dict date_styles, Py_ssize_t most_size, unescape, sheet):
        self.rows, self.numbers, self.hidden, self.cells, self.number = [], [], [], [], 0
        self.strings, self.date_styles, self.most_size = strings, date_styles, most_size
        self.sheet, self.unescape = sheet, unescape
        self.number_mark, self.separator, self.kind = NUMBER, SEPARATOR, "n"
        self.value = self.text = ""

    def feed(self, bytes piece not None):
        """Scan as far as the tags are whole, and return the rest. Stops once past `most_size`."""
        cdef const char *done = piece
        cdef const char *end = done + len(piece)
        cdef Span markup
        while self.size <= self.most_size:
            markup = next_markup(Span(done, end))
            if markup.stop == NULL:
                break
            if self.inside != OTHER and markup.start > done:
                self.add_text(Span(done, markup.start), is_escaped=True)
            if markup.start[1] not in b"!?":
                self.tag(Span(markup.start + 1, markup.stop - 1))
            elif self.inside != OTHER and starts(markup, b"<![CDATA["):
                self.add_text(Span(markup.start + 9, markup.stop - 3), is_escaped=False)
            done = markup.stop
        return done[:end - done]

    cdef int tag(self, Span tag) except -1:
        cdef bint closes = tag.start[0] == b"/"
        cdef Span name = Span(tag.start + closes, tag.start + closes)
        while name.stop < tag.stop and name.stop[0] not in b" \t\r\n/":
            name.stop += 1
            if (name.stop - 1)[0] == b":":  # the prefix of a namespace
                name.start = name.stop
        cdef Element element = element_named(name)
        if not closes:
            self.begin(element, Span(name.stop, tag.stop))
        if closes or (tag.stop - 1)[0] == b"/":
            self.end(element)
        return 0

    cdef int begin(self, Element element, Span rest) except -1:
        cdef Element parent = self.path[self.depth - 1] if self.depth else OTHER
        if self.depth == MOST_DEPTH or (element == CELL and parent != ROW):
            raise ValueError("an element is out of place")
        self.path[self.depth] = element
        self.depth += 1
        self.inside = element if element in (VALUE, FORMULA, TEXT) and parent != PHONETIC else OTHER
        if element == ROW:
            self.begin_row(attributes_in(rest))
        elif element == CELL:
            self.begin_cell(attributes_in(rest))
        elif element == STRING:
            self.text = ""
        elif element == FORMULA:
            self.formula = ""
        return 0

    cdef int end(self, Element element) except -1:
        if self.depth == 0 or self.path[self.depth - 1] != element:
            raise ValueError("an element is not closed")
        self.depth -= 1
        self.inside = OTHER
        if element == CELL:
            self.end_cell()
        elif element == ROW:
            self.rows.append(self.separator.join(self.cells))
            self.numbers.append(self.number)
        elif element == STRING:
            self.strings.append(self.text)
        return 0

    cdef int begin_row(self, Attributes given) except -1:
        self.number = int(text_of(given.place)) if given.place.stop else self.number + 1
        if spells(given.hidden, b"1") or spells(given.hidden, b"true"):
            self.hidden.append(self.number)
        self.cells = []
        return 0

    cdef int begin_cell(self, Attributes given) except -1:
        cdef Py_ssize_t at, column = 0
        for at in range(min(given.place.stop - given.place.start, <Py_ssize_t>MOST_LETTERS)):
            if given.place.start[at] >= b"A":
                column = 26 * column + given.place.start[at] % 32
        self.position = column - 1 if column else len(self.cells)
        self.value, self.text, self.formula = "", "", None
        self.kind = text_of(given.kind) or "n"
        if self.date_styles and self.kind == "n":
            self.kind = self.date_styles.get(int(text_of(given.style) or 0), "n")
        return 0

    cdef int end_cell(self) except -1:
        cdef Py_ssize_t gap = self.position - len(self.cells)
        cdef str cell = self.typed_cell()
        if gap < 0:
            raise ValueError("the cells of a row are out of order")
        if gap:
            self.cells += [""] * gap
        self.cells.append(cell)
        self.size += gap + len(cell) + 1
        return 0

    cdef str typed_cell(self):
        cdef Py_ssize_t index
        if self.text and (self.kind == "inlineStr" or not self.value):
            self.kind, self.value = "inlineStr", self.text
        elif self.value and (self.value[0] <= " " or self.value[len(self.value) - 1] <= " "):
            self.value = self.value if self.kind in ("str", "inlineStr") else self.value.strip()
        if self.formula is None:
            if self.kind == "n" and 0 < len(self.value) <= SHOWN_DIGITS:
                return self.number_mark + self.value
            if not self.value or self.kind == "inlineStr":
                return self.value
            if self.kind == "s":
                index = int(self.value)
                if not 0 <= index < len(self.strings):
                    raise ValueError("a cell refers to no string")
                return self.strings[index]
        return self.sheet.cell(self.kind, self.value, self.formula, len(self.rows), self.position)

    cdef int add_text(self, Span span, bint is_escaped) except -1:
        cdef str text = text_of(span)
        if is_escaped and has_escape(span):
            text = self.unescape(text)
        if self.inside == FORMULA:
            self.formula += text
        elif self.inside == TEXT:
            self.text += text
        else:
            self.value += text
        return 0


cdef Span next_markup(Span rest) except *:
    """The next tag, comment or literal text. Its stop is NULL if it is absent or cut short."""
    cdef const char *start = find(b"<", rest)
    cdef const char *at = start
    cdef const char *ending = b"-->"
    if rest.stop - start < 3:
        return Span(start, NULL)
    if start[1] in b"!?":
        if start[1] == b"!" and start[2] not in b"[-":
            raise ValueError("a part has a DOCTYPE")
        if start[1] == b"?":
            ending = b"?>"
        elif start[2] == b"[":
            ending = b"]]>"
        while at < rest.stop and not starts(Span(at, rest.stop), ending):
            at += 1
        return Span(start, at + strlen(ending)) if at < rest.stop else Span(start, NULL)
    while at < rest.stop and at[0] != b">":
        if at[0] in b"\"'":
            at = find(at[0], Span(at + 1, rest.stop))
        at += at < rest.stop
    return Span(start, at + 1) if at < rest.stop else Span(start, NULL)


cdef Attributes attributes_in(Span rest) noexcept:
    """The values of the attributes that matter; an empty span at NULL for one that is absent."""
    cdef Span name, value, absent = Span(NULL, NULL)
    cdef Attributes found = Attributes(absent, absent, absent, absent)
    cdef const char *at = rest.start
    while True:
        while at < rest.stop and at[0] in b" \t\r\n\"'":
            at += 1
        name = Span(at, at)
        while at < rest.stop and at[0] not in b"\"'":
            name.stop += at[0] not in b" \t\r\n="
            at += 1
        if at == rest.stop:
            return found
        value = Span(at + 1, find(at[0], Span(at + 1, rest.stop)))
        at = value.stop
        if spells(name, b"r"):
            found.place = value
        elif spells(name, b"t"):
            found.kind = value
        elif spells(name, b"s"):
            found.style = value
        elif spells(name, b"hidden"):
            found.hidden = value


cdef inline Element element_named(Span name) noexcept:
    if name.stop - name.start == 1:
        if name.start[0] in b"cv":
            return CELL if name.start[0] == b"c" else VALUE
        return TEXT if name.start[0] == b"t" else FORMULA if name.start[0] == b"f" else OTHER
    if spells(name, b"row"):
        return ROW
    return STRING if spells(name, b"si") else PHONETIC if spells(name, b"rPh") else OTHER


cdef inline const char *find(char wanted, Span span) noexcept:
    """The first place of a byte in a span, or else its stop."""
    cdef const char *at = <const char *>memchr(span.start, wanted, span.stop - span.start)
    return span.stop if at == NULL else at


cdef inline bint starts(Span span, const char *word) noexcept:
    while word[0] != 0 and span.start < span.stop and span.start[0] == word[0]:
        span.start += 1
        word += 1
    return word[0] == 0


cdef inline bint spells(Span span, const char *word) noexcept:
    return span.stop - span.start == <Py_ssize_t>strlen(word) and starts(span, word)


cdef inline bint has_escape(Span span) noexcept:
    while span.start < span.stop and span.start[0] not in b"&\r" and not starts(span, b"_x"):
        span.start += 1
    return span.start < span.stop


cdef inline str text_of(Span span):
    return span.start[:span.stop - span.start].decode("utf-8") if span.stop else ""
