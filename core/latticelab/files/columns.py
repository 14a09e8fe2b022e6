"""A spreadsheet's table whose header names the column to read."""

import csv
import re

from latticelab.files.cells import NUMBER, Cell, require_counting
from latticelab.support import shown

_VECTOR_NAME = re.compile(r"z|(generating ?)?vector|components?|generator|values?")
_WEIGHT_NAME = re.compile(r"gamma|γ|g|w|weights?|values?")
_INDEX_NAME = re.compile(r"[ijk]|index|coordinate|dim(ension)?")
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
    return any(pattern.fullmatch(name.lower()) for pattern in (_VECTOR_NAME, _WEIGHT_NAME))


def named_column(lines: list[str], whole_numbers: bool) -> list[Cell] | None:
    """The cells under a heading such as `z` or `gamma`; None if the text is no such table."""
    filled = [(number, line) for number, line in enumerate(lines, start=1) if re.search(r"\w", line)]
    wanted = _VECTOR_NAME if whole_numbers else _WEIGHT_NAME
    for start, (_, header) in enumerate(filled[:MAX_TITLE_LINES]):
        delimiter = next((mark for mark in "\t;|," if mark in header), ",")
        headings = _split(header, delimiter)
        names = [re.sub(r"[ _]?[(\[{]?(?<=.)j[)\]}]?$", "", heading.lower()) for heading in headings]
        if any(map(NUMBER.fullmatch, names)):
            return None
        columns = [column for column, name in enumerate(names) if wanted.fullmatch(name)]
        if len(columns) == 1 and sum(map(bool, names)) > 1:
            if start + 1 == len(filled):
                raise ValueError("The table has a header but no rows.")
            rows = [(number, _split(line, delimiter)) for number, line in filled[start + 1 :]]
            values = [_value(number, cells, columns[0], len(names), whole_numbers) for number, cells in rows]
            if index := [column for column, name in enumerate(names) if _INDEX_NAME.fullmatch(name)]:
                require_counting([_value(number, cells, index[0], len(names), True) for number, cells in rows])
            return values
        if len(names) == 1 and _INDEX_NAME.fullmatch(names[0]):
            raise ValueError(
                f"The only column, {shown(headings[0])}, numbers the coordinates: add one with the values."
            )
    return None
