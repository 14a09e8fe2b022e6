"""A spreadsheet's table, whose header says which column to read."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest

from latticelab.files.cells import NUMBER, Cell, has_label_numbers, in_label_order, label_places, require_counting
from latticelab.support import shown

_VECTOR_NAME = re.compile(r"z|(generating ?)?vector|components?|generator|values?")
WEIGHT_NAME = re.compile(r"gamma|γ|g|w|weights?|values?")
INDEX_NAME = re.compile(r"[ijk]|index|coordinate|dim(ension)?")
_ROW_NAME = re.compile(r"|x|id|no\.?|nr\.?|number|row|name|var(iable)?|input|param(eter)?|feature")
MAX_TITLE_LINES = 20
MAX_LABEL_COLUMNS = 3
_MARKS = "\t;|,"


def _split(line: str, delimiter: str) -> list[str]:
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]
    except csv.Error:
        return [line]


def _value(line: int, cells: list[str], column: int, width: int, whole_numbers: bool) -> Cell:
    if any(cells[width:]):
        raise ValueError(f"Line {line} has more cells than the header: quote numbers that hold a comma, or use points.")
    if column >= len(cells) or not (text := cells[column]):
        raise ValueError(f"Line {line} has no value, so the table is cut off or has a gap: fill it.")
    # Within one cell, a comma or a space cannot separate two numbers.
    if whole_numbers and re.fullmatch(r"\d{1,3}([, ']\d{3})+", text):
        return Cell(line, re.sub(r"\D", "", text))
    return Cell(line, text.replace(",", ".").replace(" /", "/").replace("/ ", "/"))


def is_list_name(name: str) -> bool:
    return any(pattern.fullmatch(name.lower()) for pattern in (_VECTOR_NAME, WEIGHT_NAME))


@dataclass(frozen=True)
class Table:
    """The text, read with one of its lines as the header."""

    header: tuple[int, str]  # each line comes with its number
    delimiter: str
    lines: list[tuple[int, str]]  # those under the header

    @cached_property
    def headings(self) -> list[str]:
        return _split(self.header[1], self.delimiter)

    @cached_property
    def names(self) -> list[str]:
        """The headings in lower case, without an index j."""
        return [re.sub(r"[ _]?[(\[{]?(?<=.)j[)\]}]?$", "", heading.lower()) for heading in self.headings]

    @cached_property
    def rows(self) -> list[tuple[int, list[str]]]:
        if not self.lines:
            raise ValueError("The table has a header but no rows.")
        return [(number, _split(line, self.delimiter)) for number, line in self.lines]

    @property
    def first_row(self) -> list[str]:
        return _split(self.lines[0][1], self.delimiter) if self.lines else []

    def columns(self, name: re.Pattern[str]) -> list[int]:
        return [column for column, text in enumerate(self.names) if name.fullmatch(text)]

    def cells(self, column: int, whole_numbers: bool = False) -> list[Cell]:
        return [_value(number, cells, column, len(self.names), whole_numbers) for number, cells in self.rows]

    def texts(self, column: int) -> list[Cell]:
        return [Cell(number, "".join(cells[column : column + 1])) for number, cells in self.rows]

    def by_coordinate(self, values: list[Cell]) -> list[Cell]:
        """A column's values in the order that the rows' numbers or labels give them."""
        indices = self.columns(INDEX_NAME)[:1]
        for column in indices or range(min(len(self.names), MAX_LABEL_COLUMNS)):
            labels = self.texts(column)[: len(values)]
            if has_label_numbers(labels):
                return in_label_order(labels, values)
        first = sorted(int(cell.text) for cell in self.texts(0) if re.fullmatch(r"[0-9]{1,9}", cell.text))
        is_numbering = first in (list(range(start, start + len(self.rows))) for start in (0, 1))
        if indices or (is_numbering and len(self.rows) > 1 and _ROW_NAME.fullmatch(self.names[0])):
            require_counting(self.cells(indices[0] if indices else 0, whole_numbers=True))
        return values


def _is_number(text: str) -> bool:
    return bool(NUMBER.fullmatch(text.replace(",", ".")))


def _on_its_side(lines: list[tuple[int, str]]) -> Table | None:
    """A table whose headings start its rows, such as `j,1,2,3` over `gamma,0.9,0.5,0.3`, set upright."""
    if not 1 < len(lines) <= MAX_TITLE_LINES or any(re.search("[:=]", line) for _, line in lines):
        return None
    delimiter = next((mark for mark in _MARKS if mark in lines[0][1]), " ")
    texts = [line.strip(" ").lstrip("|").rstrip(f" {delimiter}") for _, line in lines]
    top = list(filter(None, _split(texts[0], delimiter)[1:]))
    if not top or not (all(map(_is_number, top)) or label_places(top)):
        return None
    rows = [_split(text, delimiter) for text in texts]
    names = [row[0] if row else "" for row in rows]
    is_known = any(is_list_name(re.sub(r"_?[({\[]?[jl][)}\]]?$", "", name)) for name in names)
    is_indexed = INDEX_NAME.fullmatch(names[0].lower())
    if not (is_known or is_indexed) or not all(names[1:]) or any(map(_is_number, names)):
        return None
    _, *entries = zip_longest(*rows, fillvalue="")
    if not all(map(_is_number, filter(None, entries[0][1:]))) or (len(top) < 2 and not is_indexed):
        return None
    # Messages name the last line, which holds the values as a rule.
    header, *body = [(lines[-1][0], "\t".join(cell.replace("\t", " ") for cell in row)) for row in (names, *entries)]
    return Table(header, "\t", body)


def tables(lines: list[str], marks: str = _MARKS) -> Iterator[Table]:
    """With each line in turn as the header, up to the first that holds a number."""
    filled = [(number, line) for number, line in enumerate(lines, start=1) if re.search(r"\w", line)]
    for start, header in enumerate(filled[:MAX_TITLE_LINES]):
        if upright := _on_its_side(filled[start:]):
            yield upright
            return
        yield (table := Table(header, next((mark for mark in marks if mark in header[1]), ","), filled[start + 1 :]))
        if any(map(NUMBER.fullmatch, table.names)):
            return


def _beside_index(table: Table, whole_numbers: bool) -> list[Cell] | None:
    """The values of a table whose first column only labels the rows, as pandas and R write by default."""
    (corner, *names), first = table.names, table.first_row
    while names and not names[-1] and not any(first[len(names) :]):  # separators at the ends of the lines
        names, first = names[:-1], first[: len(names)]
    has_index = not corner or (len(names) == 1 and INDEX_NAME.fullmatch(corner))
    if not (has_index and names and all(names) and len(first) == 1 + len(names) and first[0]):
        return None
    if len(names) == 1:
        if NUMBER.fullmatch(first[0]):
            require_counting(table.cells(0, whole_numbers=True))
        return in_label_order(table.texts(0), table.cells(1, whole_numbers))
    if len(table.rows) > 1:
        raise _several_columns(len(names), whole_numbers)
    return _only_row(table, range(1, len(first)), whole_numbers)


def _only_row(table: Table, columns: range, whole_numbers: bool) -> list[Cell]:
    labels = [Cell(1, table.headings[column]) for column in columns]
    if all(label.text.isdigit() for label in labels):
        require_counting(labels)
    return in_label_order(labels, [table.cells(column, whole_numbers)[0] for column in columns])


def _labelled(table: Table, whole_numbers: bool) -> list[Cell] | None:
    """The values under a row of labels such as x1, x2, …, or beside a column of them that has no header."""
    if table.delimiter == "," and len(table.headings) == 1:
        table = Table(table.header, " ", table.lines)
    headings, line = list(filter(None, table.headings)), table.header
    if len(table.lines) == 1 and len(table.first_row) >= len(headings) > 1 and label_places(headings):
        is_flush = table.headings[: len(headings)] == headings and not any(table.first_row[len(headings) :])
        return _only_row(table, range(len(headings)), whole_numbers) if is_flush else None
    if table.lines and len(headings) == 2 and _is_number(headings[1]) and not re.search("[:=]|<-", line[1]):
        rows = Table((0, f"label{table.delimiter}value"), table.delimiter, [line, *table.lines])
        if label_places([label.text for label in rows.texts(0)]):
            return in_label_order(rows.texts(0), rows.cells(1, whole_numbers))
    return None


def _several_columns(count: int, whole_numbers: bool) -> ValueError:
    name = "z" if whole_numbers else "gamma"
    return ValueError(f"This is a table of {count} columns: keep one, or give the one to read the heading {name}.")


def named_column(lines: list[str], whole_numbers: bool) -> list[Cell] | None:
    """The cells under a heading such as `z` or `gamma`, or beside an index; None if the text is no such table."""
    for table in tables(lines):
        names, columns = table.names, table.columns(_VECTOR_NAME if whole_numbers else WEIGHT_NAME)
        is_words = not any(map(NUMBER.fullmatch, names))
        if is_words and len(columns) == 1 and sum(map(bool, names)) > 1:
            return table.by_coordinate(table.cells(columns[0], whole_numbers))
        if values := _beside_index(table, whole_numbers) or _labelled(table, whole_numbers):
            return values
        if len(names) == 1 and INDEX_NAME.fullmatch(names[0]):
            raise ValueError(
                f"The only column, {shown(table.headings[0])}, numbers the coordinates: add one with the values."
            )
        is_grid = len(names) > 2 and all(names) and len(table.lines) > 1
        is_grid = is_grid and all(len(row) == len(names) and all(map(NUMBER.fullmatch, row)) for _, row in table.rows)
        is_header = is_words or names == list(map(str, range(len(names))))
        if is_grid and is_header:
            raise _several_columns(len(names), whole_numbers)
    return None
