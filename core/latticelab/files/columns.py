"""Read a table saved by a spreadsheet, pandas or R, and use its header to choose the column of values."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import zip_longest

from latticelab.files.cells import NUMBER, Cell, has_indexed_labels, in_label_order, label_indices, require_consecutive
from latticelab.support import short_repr

_VECTOR_NAME = re.compile(r"z|(generating ?)?vector|components?|generator|values?")
WEIGHT_NAME = re.compile(r"gamma|γ|g|w|weights?|values?")
INDEX_NAME = re.compile(r"[ijk]|index|coordinate|dim(ension)?")
_ROW_NAME = re.compile(r"|x|id|no\.?|nr\.?|number|row|name|var(iable)?|input|param(eter)?|feature")
MAX_TITLE_LINES = 20
MAX_LABEL_COLUMNS = 3
_DELIMITERS = "\t;|,"


def _split(line: str, delimiter: str) -> list[str]:
    """Split one line of CSV into cells. A line that is not valid CSV is a single cell."""
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]
    except csv.Error:
        return [line]


def _cell_in_column(line: int, cells: list[str], column: int, width: int, integers: bool) -> Cell:
    """Return one cell of a row, without thousands separators or decimal commas. `width` counts the headings."""
    if any(cells[width:]):
        raise ValueError(
            f"Line {line} has more cells than the header: quote numbers that contain a comma, or use decimal points."
        )
    if column >= len(cells) or not (text := cells[column]):
        raise ValueError(f"Line {line} has no value, so the table is cut off or has a gap: fill in the value.")
    # Within one cell, a comma or a space cannot separate two numbers.
    if integers and re.fullmatch(r"\d{1,3}([, ']\d{3})+", text):
        return Cell(line, re.sub(r"\D", "", text))
    return Cell(line, text.replace(",", ".").replace(" /", "/").replace("/ ", "/"))


def is_list_name(name: str) -> bool:
    """Return whether `name` is a usual name for a vector or for weights, such as z or gamma."""
    return any(pattern.fullmatch(name.lower()) for pattern in (_VECTOR_NAME, WEIGHT_NAME))


@dataclass(frozen=True)
class Table:
    """One way to read the text as a table, with a particular line as its header."""

    header: tuple[int, str]  # the line's number and its text
    delimiter: str
    lines: list[tuple[int, str]]  # the lines under the header, in the same form

    @cached_property
    def headings(self) -> list[str]:
        """The cells of the header, as written."""
        return _split(self.header[1], self.delimiter)

    @cached_property
    def names(self) -> list[str]:
        """The headings in lower case and without a trailing index j, so that `Z_j` becomes `z`."""
        return [re.sub(r"[ _]?[(\[{]?(?<=.)j[)\]}]?$", "", heading.lower()) for heading in self.headings]

    @cached_property
    def rows(self) -> list[tuple[int, list[str]]]:
        """The line number and the cells of each row under the header."""
        if not self.lines:
            raise ValueError("The table has a header but no rows.")
        return [(number, _split(line, self.delimiter)) for number, line in self.lines]

    @property
    def first_row(self) -> list[str]:
        return _split(self.lines[0][1], self.delimiter) if self.lines else []

    def columns(self, name: re.Pattern[str]) -> list[int]:
        """Return the indices of the columns whose names match the pattern."""
        return [column for column, text in enumerate(self.names) if name.fullmatch(text)]

    def cells(self, column: int, integers: bool = False) -> list[Cell]:
        """Return a column of numbers, and refuse it if a value is missing."""
        return [_cell_in_column(number, cells, column, len(self.names), integers) for number, cells in self.rows]

    def texts(self, column: int) -> list[Cell]:
        """Return a column as written. A missing cell is empty."""
        return [Cell(number, "".join(cells[column : column + 1])) for number, cells in self.rows]

    def in_coordinate_order(self, values: list[Cell]) -> list[Cell]:
        """Sort a column's values by the rows' labels, or check that the rows' indices are already in order."""
        indices = self.columns(INDEX_NAME)[:1]
        for column in indices or range(min(len(self.names), MAX_LABEL_COLUMNS)):
            labels = self.texts(column)[: len(values)]
            if has_indexed_labels(labels):
                return in_label_order(labels, values)
        first = sorted(int(cell.text) for cell in self.texts(0) if re.fullmatch(r"[0-9]{1,9}", cell.text))
        is_numbering = first in (list(range(start, start + len(self.rows))) for start in (0, 1))
        if indices or (is_numbering and len(self.rows) > 1 and _ROW_NAME.fullmatch(self.names[0])):
            require_consecutive(self.cells(indices[0] if indices else 0, integers=True))
        return values


def _is_number(text: str) -> bool:
    return bool(NUMBER.fullmatch(text.replace(",", ".")))


def _transposed_table(lines: list[tuple[int, str]]) -> Table | None:
    """Return the transpose of a table whose headings start its rows, or None if the text is not such a table.

    An example is the line `j,1,2,3` above the line `gamma,0.9,0.5,0.3`.
    """
    if not 1 < len(lines) <= MAX_TITLE_LINES or any(re.search("[:=]", line) for _, line in lines):
        return None
    delimiter = next((mark for mark in _DELIMITERS if mark in lines[0][1]), " ")
    texts = [line.strip(" ").lstrip("|").rstrip(f" {delimiter}") for _, line in lines]
    top = list(filter(None, _split(texts[0], delimiter)[1:]))
    if not top or not (all(map(_is_number, top)) or label_indices(top)):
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
    # Messages name the last line, which usually holds the values.
    header, *body = [(lines[-1][0], "\t".join(cell.replace("\t", " ") for cell in row)) for row in (names, *entries)]
    return Table(header, "\t", body)


def tables(lines: list[str], delimiters: str = _DELIMITERS) -> Iterator[Table]:
    """Yield a table for each line that could be the header, up to the first line that contains a number."""
    filled = [(number, line) for number, line in enumerate(lines, start=1) if re.search(r"\w", line)]
    for start, header in enumerate(filled[:MAX_TITLE_LINES]):
        if upright := _transposed_table(filled[start:]):
            yield upright
            return
        table = Table(header, next((mark for mark in delimiters if mark in header[1]), ","), filled[start + 1 :])
        yield table
        if any(map(NUMBER.fullmatch, table.names)):
            return


def _values_beside_index(table: Table, integers: bool) -> list[Cell] | None:
    """Return the values of a table whose first column only labels the rows, as pandas and R write it, or None."""
    (corner, *names), first = table.names, table.first_row
    while names and not names[-1] and not any(first[len(names) :]):  # separators at the ends of the lines
        names, first = names[:-1], first[: len(names)]
    has_index = not corner or (len(names) == 1 and INDEX_NAME.fullmatch(corner))
    if not (has_index and names and all(names) and len(first) == 1 + len(names) and first[0]):
        return None
    if len(names) == 1:
        if NUMBER.fullmatch(first[0]):
            require_consecutive(table.cells(0, integers=True))
        return in_label_order(table.texts(0), table.cells(1, integers))
    if len(table.rows) > 1:
        raise _several_columns_error(len(names), integers)
    return _values_of_only_row(table, range(1, len(first)), integers)


def _values_of_only_row(table: Table, columns: range, integers: bool) -> list[Cell]:
    """Return the values of a table with a single row, ordered by their headings."""
    labels = [Cell(1, table.headings[column]) for column in columns]
    if all(label.text.isdigit() for label in labels):
        require_consecutive(labels)
    return in_label_order(labels, [table.cells(column, integers)[0] for column in columns])


def _values_with_labels(table: Table, integers: bool) -> list[Cell] | None:
    """Return the values under a row of labels x1, x2, …, or beside a column of them without a header, or None."""
    if table.delimiter == "," and len(table.headings) == 1:
        table = Table(table.header, " ", table.lines)
    headings, line = list(filter(None, table.headings)), table.header
    if len(table.lines) == 1 and len(table.first_row) >= len(headings) > 1 and label_indices(headings):
        is_flush = table.headings[: len(headings)] == headings and not any(table.first_row[len(headings) :])
        return _values_of_only_row(table, range(len(headings)), integers) if is_flush else None
    if table.lines and len(headings) == 2 and _is_number(headings[1]) and not re.search("[:=]|<-", line[1]):
        rows = Table((0, f"label{table.delimiter}value"), table.delimiter, [line, *table.lines])
        if label_indices([label.text for label in rows.texts(0)]):
            return in_label_order(rows.texts(0), rows.cells(1, integers))
    return None


def _several_columns_error(count: int, integers: bool) -> ValueError:
    name = "z" if integers else "gamma"
    return ValueError(f"This is a table of {count} columns: keep one column, or name the right one {name}.")


def named_column(lines: list[str], integers: bool) -> list[Cell] | None:
    """Return the values under a heading such as `z` or `gamma`, or beside an index. Return None for other text."""
    for table in tables(lines):
        names, columns = table.names, table.columns(_VECTOR_NAME if integers else WEIGHT_NAME)
        is_words = not any(map(NUMBER.fullmatch, names))
        if is_words and len(columns) == 1 and sum(map(bool, names)) > 1:
            return table.in_coordinate_order(table.cells(columns[0], integers))
        if values := _values_beside_index(table, integers) or _values_with_labels(table, integers):
            return values
        if len(names) == 1 and INDEX_NAME.fullmatch(names[0]):
            raise ValueError(
                f"The only column, {short_repr(table.headings[0])}, numbers the coordinates: add a column of values."
            )
        is_grid = len(names) > 2 and all(names) and len(table.lines) > 1
        is_grid = is_grid and all(len(row) == len(names) and all(map(NUMBER.fullmatch, row)) for _, row in table.rows)
        is_header = is_words or names == list(map(str, range(len(names))))
        if is_grid and is_header:
            raise _several_columns_error(len(names), integers)
    return None
