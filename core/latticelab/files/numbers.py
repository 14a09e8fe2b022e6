"""Read a list of numbers as people write it: in a row or a column, with any separator, under a title, or numbered.

`listed_cells` finds the entries. It first tries to read the text as a table with a header (see columns.py). Otherwise
it skips the titles, removes labels and brackets, splits the lines, and drops any row or column of indices.

A cell is the text of one entry. A label is a name at the start of a line, such as `z =`.
"""

import re
from fractions import Fraction
from itertools import pairwise, takewhile
from typing import NamedTuple

from latticelab.files.cells import NUMBER, Cell, require_consecutive
from latticelab.files.columns import is_list_name, named_column
from latticelab.files.matlab import join_matlab_blocks
from latticelab.files.text import plain_lines
from latticelab.support import short_repr

CELL_MARGIN = '",; \t'
# A comment starts with #, // or %. Spreadsheet errors such as #DIV/0!, and 1//2 and 50%, are not comments.
_COMMENT = re.compile(r"#(?![A-Z/]{3,}[!?0]|N/A)|(?<!\d)//|//(?!\d)|(?<!\S)%(?!\s*\d)|^\s*(?:%|```)")
# Brackets, quotes and function names that programming languages print around a list.
_WRAPPERS = re.compile(
    r"^\s*\[\d+\](?= +[\d.])"  # R starts each printed line with the index of its first number
    r"|\b(?:(?:np|numpy)\.)?(?:array|c|int64|float64)(?=\()|\bdtype=[\w.]+|[\[\](){}\"|]|(?<!\d)'|'(?!\d)"
)
# A label at the start of a line, such as "z =", "gamma_2:" or "z <-".
_LABEL = re.compile(
    r"[\s\"'{(]*(?P<name>[^\W\d](?:[\w ]{0,40}?[^\W\d_])??)?(?:[ _]?[\[({]?(?P<index>\d{1,9})[\])}]?)?"
    r"[\"']?(?<=[\w\])}\"'])\s*(?:[=:]|<-)"
)
_LIST_IN_BRACKETS = re.compile(r"[\[({]\s*[\d.][^\s,;\[\](){}]*[\s,;]+[\d.][^\[\](){}]*[\])}]")
# Words that are faulty values rather than titles: nan, sqrt and the like, or a number typed with O for 0 or l for 1.
_FAULTY_VALUE = re.compile(r"(?i:nan?|inf|infinity|n/a|null|none|sqrt|exp|log|pi|π)|[Ool][Ool\d./]*")


class _Line(NamedTuple):
    """A non-empty line of the text. `number` counts from 1, and `label` is a leading name such as `z =`."""

    number: int
    label: re.Match[str] | None
    raw: str  # without the label
    text: str  # also without brackets and quotes


def _has_open_bracket(text: str) -> bool:
    return sum(map(text.count, "[({")) > sum(map(text.count, "])}"))


def require_closed_brackets(text: str) -> None:
    if _has_open_bracket(text):
        raise ValueError("A bracket opens and never closes, so the list looks cut off: copy all of it.")


def without_comments(text: str) -> list[str]:
    """Return the lines of the text without comments, and with the blocks of a MATLAB printout joined."""
    lines = [_COMMENT.split(line, maxsplit=1)[0] for line in plain_lines(text)]
    require_closed_brackets("".join(lines))
    return join_matlab_blocks(lines)


def _is_title(line: str) -> bool:
    """Return whether a line is a title above the numbers.

    A line that starts or continues like a list is not a title, even if it contains a word. It is a list with a mistake,
    which must be reported rather than skipped.
    """
    first, *rest = re.split(r"[\s,;]+", line)
    if _FAULTY_VALUE.fullmatch(first.lstrip("+-.")) or re.match(r"[-+.]*\d", first):
        return bool(re.match(r"\S*\w +[^\W\d]{2}", line)) and not _FAULTY_VALUE.fullmatch(rest[0])
    if len(rest) > 1 and all(map(NUMBER.fullmatch, rest)):
        return False
    return bool(re.search(r"[^\W\d]", line)) or set(first) <= set("-=:")


def _check_labels(data: list[_Line]) -> None:
    """Refuse labels, unless one label names the whole list or the labels number its entries in order.

    Any other label, such as `m = 10`, introduces numbers that do not belong to the list.
    """
    labelled = [(line, line.label) for line in data if line.label]
    if len(labelled) == len(data) > 1 and all(label["index"] for _, label in labelled):
        names = {label["name"] for _, label in labelled}
        if len(names) == 1 and not any(re.search(r"[\s;]", line.text) for line in data):
            require_consecutive([Cell(line.number, label["index"]) for line, label in labelled])
            return
    for line, label in labelled:
        names_the_list = len(data) == 1 or _has_open_bracket(line.raw) or is_list_name(label["name"] or "")
        if line is not data[0] or not label["name"] or not names_the_list:
            raise ValueError(
                f"Line {line.number} starts with {short_repr(label[0].strip())}, so it may not belong to the list: "
                "remove the label, or put # before the line."
            )


def _missing_value_error(line: int) -> ValueError:
    return ValueError(f"Line {line} has no value, so the list has a gap: fill it, or remove the line.")


def _data_lines(lines: list[str]) -> list[_Line]:
    """Return the lines that hold the list, which are the non-empty lines after the titles."""
    filled = []
    for number, line in enumerate(lines, start=1):
        label = _LABEL.match(line := line.strip())
        raw = line[label.end() :] if label else line
        if text := "/".join(map(str.strip, _WRAPPERS.sub(" ", raw).split("/"))).strip(" \t,;"):
            filled.append(_Line(number, label, raw, text))
    if not filled:
        raise ValueError("There are no numbers here: write them like 1, 2, 3.")
    titles = list(takewhile(lambda line: _is_title(line.text), filled[:-1]))
    data = filled[len(titles) :]
    _check_labels(data)
    for heading, last in pairwise(titles[-2:]):
        if is_list_name(heading.text) and re.fullmatch(r"#.*|\S+ [-+.,/\deE]*\d", last.text):
            Cell(last.number, last.text).number()  # raises: this is the column's faulty first cell, not a title
    # pandas writes a missing value as "", and skipping it would shift all later values by one coordinate.
    for number in range((titles[-1] if titles else data[0]).number + 1, data[-1].number):
        if lines[number - 1].strip() == '""':
            raise _missing_value_error(number)
    return data


def _has_decimal_commas(lines: list[str], is_quoted: bool) -> bool:
    """Return whether the commas between digits are decimal marks, and raise ValueError if that is ambiguous.

    They are decimal marks if something else, such as a semicolon or quotes, already separates the numbers.
    """
    words = [word for line in lines for word in re.split(r",?[\s;]+", line)]
    marked = [word for word in words if "," in word.strip(",")]
    if not marked:
        return False
    is_separated = is_quoted or any(re.search(r"[\s;]", line) for line in lines)
    if any("." in word for word in words) or any(word.count(",") > 1 or "/" in word for word in marked):
        if any(re.search(r"[;\t]", line) for line in lines):
            raise ValueError(f"{short_repr(marked[0])} could be one number or several: use one separator throughout.")
        if grouped := next((word for word in marked if re.search(r"\d,0\d", word)), None):
            raise ValueError(f"{short_repr(grouped)} could be one number or several: remove the thousands separators.")
        return False
    below_one = any(word.startswith("0,") for word in marked)
    # If commas also separate numbers, "1,1, 1" may be three numbers with a space missing.
    if any(re.search(r",\s", line) for line in lines):
        is_separated = is_quoted or below_one
    # In a column, "0,5" could be two cells. Then every row would have two, of which the first numbers the rows.
    elif len(lines) > 1:
        is_numbered = len(lines) > 2 and all(line.startswith(f"{row},") for row, line in enumerate(lines))
        is_separated = is_separated or len(marked) < len(lines) or (below_one and not is_numbered)
    if is_separated:
        return True
    raise ValueError(
        f"{short_repr(marked[0])} could be one number or two: use a decimal point, or put a space after the comma."
    )


def _refuse_grouped_digits(lines: list[str]) -> None:
    """Refuse integers with thousands separators, which would otherwise be read as several smaller numbers."""
    grouped = [line for line in lines if re.fullmatch(r"\d{1,3}([, ]\d{3})+", line)]
    is_column = len(lines) > len(grouped) > 0 and lines[0].isdigit()
    is_column = is_column and len(grouped) + sum(map(str.isdigit, lines)) == len(lines)
    for line in lines:
        marked = re.search(r"(?<![\d,])\d{1,3}(,\d{3})+(?![\d,])", line)
        if marked and re.search(r"[;\t]|\d +\d|, ", line):
            grouped, is_column = [marked[0]], True
    if is_column:
        raise ValueError(f"{short_repr(grouped[0])} could be one number or several: remove the thousands separators.")


def _split_into_cells(lines: list[_Line], integers: bool) -> list[list[Cell]]:
    """Split each line into its numbers, and turn decimal commas into points."""
    texts = [line.text for line in lines]
    if integers:
        _refuse_grouped_digits(texts)
    elif _has_decimal_commas(texts, any(re.search(r'"\s*\d+,\d', line.raw) for line in lines)):
        texts = [re.sub(r"(?<=\d),(?=\d)", ".", text) for text in texts]
    rows = []
    for line, text in zip(lines, texts, strict=True):
        if re.search(r"[,;]\s*[,;]", text):
            raise ValueError(f"Line {line.number} has an empty entry between two separators: fill it or remove one.")
        rows.append([Cell(line.number, entry) for entry in re.split(r"[\s,;]+", text)])
    return rows


def _share_equal_to_index(cells: list[Cell]) -> float:
    """Return the fraction of the cells that equal their own index, counted from 0 or from 1, whichever fits better."""
    values = [cell.number() for cell in cells]
    return max(sum(value == index for index, value in enumerate(values, first)) for first in (0, 1)) / len(values)


def _values_of_table(table: list[list[Cell]]) -> list[Cell]:
    """Return the cells in reading order, without the row or column of indices if the table has one."""
    widths = {len(row) for row in table}
    if len(table) > 1 and widths != {1}:
        numbered = _share_equal_to_index([row[0] for row in table])
        if widths == {2} and numbered == 1:
            return [row[1] for row in table]
        if len(table) == 2 and len(widths) == 1 and _share_equal_to_index(table[0]) == 1:
            return table[1]
        if widths == {2} and _share_equal_to_index([row[1] for row in table]) == 1:
            return [row[0] for row in table]
        if widths == {2}:
            raise ValueError("This is a table of 2 columns: give one list, alone or numbered 1, 2, 3, … without gaps.")
        if numbered > 1 / 2 or (widths == {1, 2} and len(table) > 2):
            odd = next(row for row in table if len(row) != 2)
            cause = (
                "the file is cut off or has a gap" if len(odd) == 1 else "remove other columns and thousands separators"
            )
            raise ValueError(f"Line {odd[0].line} does not hold one coordinate's number and one value: {cause}.")
    return [cell for row in table for cell in row]


def _is_wrapped(data: list[_Line], in_brackets: bool) -> bool:
    """Return whether the lines are one list that continues after a comma at the end of each line.

    The rows of a table can also end in commas, but then the last row does too.
    """
    runs_on = [bool(re.search(r"[\d.],$", line.raw)) for line in data]
    return all(runs_on[:-1]) and (in_brackets or not runs_on[-1])


def _has_pandas_heading(table: list[list[Cell]], integers: bool) -> bool:
    """Return whether the first line is the heading 0 that pandas writes above an unnamed column.

    No generating vector starts with 0. Among weights, a program that writes 1.0 would write a zero weight as 0.0.
    """
    if len(table) < 2 or table[0][0].text != "0" or any(len(row) > 1 for row in table):
        return False
    return table[1][0].text == "1" if integers else any(cell.text.endswith(".0") for [cell] in table)


def listed_cells(lines: list[str], integers: bool) -> list[Cell]:
    """Return the entries of the one list in these lines, in the order of the coordinates.

    With `integers` the list is a generating vector, so a comma is never a decimal mark.
    """
    if column := named_column(lines, integers):
        return column
    data = _data_lines(lines)
    table = _split_into_cells(data, integers)
    if _has_pandas_heading(table, integers) and data[0].raw.strip(CELL_MARGIN) == "0":
        return [cell for [cell] in table[1:]]
    count = sum(len(_LIST_IN_BRACKETS.findall(line.raw)) for line in data)
    if count > 1 and any(len(row) != 2 for row in table):
        raise ValueError(f"There are {count} lists in brackets here: keep one.")
    is_wrapped = _is_wrapped(data, in_brackets=bool(re.search(r"[\])}]", "".join(lines[data[-1].number :]))))
    return [cell for row in table for cell in row] if is_wrapped else _values_of_table(table)


def require_no_gap(cells: list[Cell], text: str) -> None:
    """Refuse a column under a heading if an empty line interrupts its values.

    A spreadsheet saves an empty cell of a single column as an empty line, and skipping it would shift all later values
    by one coordinate. Empty lines above or below the values are allowed, and so is regular double spacing.
    """
    lines, numbers = without_comments(text), [cell.line for cell in cells]
    if len(cells) < 2 or any(lines[line - 1].strip(CELL_MARGIN).replace(",", ".") != value for line, value in cells):
        return
    above = next((line for line in range(numbers[0] - 1, 0, -1) if lines[line - 1].strip(CELL_MARGIN)), 0)
    heading = lines[above - 1].strip(CELL_MARGIN) if above else ""
    if not (heading == "0" or re.search(r"[^\W\d]", heading)) or heading.endswith(tuple("[({")):
        return
    is_empty = [not line.strip(CELL_MARGIN) for line in plain_lines(text)]  # a comment line is not empty
    first, *gaps = [sum(is_empty[start : stop - 1]) for start, stop in pairwise([above, *numbers])]
    usual = min(gaps) if len(gaps) > 1 else min(gaps[0], first)
    for line, gap in zip(numbers, gaps, strict=False):
        if gap > usual:
            raise _missing_value_error(is_empty.index(True, line) + usual + 1)


def parse_coefficients(text: str) -> list[Fraction]:
    """Read a list of coefficients, limited in size so that their powers and products stay within float64's range."""
    numbers = parse_numbers(text)
    if any(number and not Fraction(1, 10**30) <= abs(number) <= 10**30 for number in numbers):
        raise ValueError("A coefficient is too large or too small: use 0, or absolute values from 1e-30 to 1e30.")
    return numbers


def parse_numbers(text: str) -> list[Fraction]:
    """Read a list of real numbers exactly. Fractions, exponents and unambiguous decimal commas are accepted."""
    require_no_gap(cells := listed_cells(without_comments(text), integers=False), text)
    return [cell.number() for cell in cells]
