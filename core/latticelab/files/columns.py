"""A spreadsheet's table, whose header says which column to read."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from latticelab.files.cells import NUMBER, Cell, require_counting
from latticelab.support import shown

_VECTOR_NAME = re.compile(r"z|(generating ?)?vector|components?|generator|values?")
WEIGHT_NAME = re.compile(r"gamma|γ|g|w|weights?|values?")
INDEX_NAME = re.compile(r"[ijk]|index|coordinate|dim(ension)?")
MAX_TITLE_LINES = 20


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

    headings: list[str]
    delimiter: str
    lines: list[tuple[int, str]]  # those under the header, with their numbers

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

    def require_counting(self) -> None:
        for column in self.columns(INDEX_NAME)[:1]:
            require_counting(self.cells(column, whole_numbers=True))


def tables(lines: list[str], marks: str = "\t;|,") -> Iterator[Table]:
    """With each line in turn as the header, up to the first that holds a number."""
    filled = [(number, line) for number, line in enumerate(lines, start=1) if re.search(r"\w", line)]
    for start, (_, header) in enumerate(filled[:MAX_TITLE_LINES]):
        delimiter = next((mark for mark in marks if mark in header), ",")
        yield (table := Table(_split(header, delimiter), delimiter, filled[start + 1 :]))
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
        return table.cells(1, whole_numbers)
    if len(table.rows) > 1:
        raise _several_columns(len(names), whole_numbers)
    return [table.cells(column, whole_numbers)[0] for column in range(1, len(first))]


def _several_columns(count: int, whole_numbers: bool) -> ValueError:
    name = "z" if whole_numbers else "gamma"
    return ValueError(f"This is a table of {count} columns: keep one, or give the one to read the heading {name}.")


def named_column(lines: list[str], whole_numbers: bool) -> list[Cell] | None:
    """The cells under a heading such as `z` or `gamma`, or beside an index; None if the text is no such table."""
    for table in tables(lines):
        names, columns = table.names, table.columns(_VECTOR_NAME if whole_numbers else WEIGHT_NAME)
        is_words = not any(map(NUMBER.fullmatch, names))
        if is_words and len(columns) == 1 and sum(map(bool, names)) > 1:
            values = table.cells(columns[0], whole_numbers)
            table.require_counting()
            return values
        if beside := _beside_index(table, whole_numbers):
            return beside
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
