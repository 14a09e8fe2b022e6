"""Lists of numbers as people write them: in a row or a column, with any separator, under a title, or numbered."""

import re
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from latticelab.files.cells import NUMBER, Cell, require_counting
from latticelab.files.columns import is_list_name, named_column
from latticelab.files.text import plain_lines
from latticelab.support import shown

CELL_MARGIN = '",; \t'
_COMMENT = re.compile(r"#(?![A-Z/]{3,}[!?0]|N/A)|(?<!\d)//|//(?!\d)|(?<!\S)%(?!\s*\d)|^\s*(?:%|```)")
_WRAPPERS = re.compile(
    r"^\s*\[\d+\](?= +[\d.])"  # R starts each printed line with the place of its first number
    r"|\b(?:(?:np|numpy)\.)?(?:array|c|int64|float64)(?=\()|\bdtype=[\w.]+|[\[\](){}\"|]|(?<!\d)'|'(?!\d)"
)
_LABEL = re.compile(
    r"[\s\"'{(]*(?P<name>[^\W\d](?:[\w ]{0,40}?[^\W\d_])??)?(?:[ _]?[\[({]?(?P<place>\d{1,9})[\])}]?)?"
    r"[\"']?(?<=[\w\])}\"'])\s*(?:[=:]|<-)"
)
_LIST_IN_BRACKETS = re.compile(r"[\[({]\s*[\d.][^\s,;\[\](){}]*[\s,;]+[\d.][^\[\](){}]*[\])}]")
# Values that are not numbers, and numbers with a letter for a digit that looks like it.
_NOT_A_WORD = re.compile(r"(?i:nan?|inf|infinity|n/a|null|none|sqrt|exp|log|pi|π)|[Ool][Ool\d./]*")


class _Line(NamedTuple):
    number: int
    label: re.Match[str] | None
    raw: str  # without the label
    text: str  # also without brackets and quotes


def require_closed_brackets(text: str) -> None:
    if sum(map(text.count, "[({")) > sum(map(text.count, "])}")):
        raise ValueError("A bracket opens and never closes, so the list looks cut off: copy all of it.")


def without_comments(text: str) -> list[str]:
    lines = [_COMMENT.split(line, maxsplit=1)[0] for line in plain_lines(text)]
    require_closed_brackets("".join(lines))
    return lines


def _is_title(line: str) -> bool:
    """A line of words above the numbers. One that starts or goes on as a list is a list with a mistake in it."""
    first, *rest = re.split(r"[\s,;]+", line)
    if _NOT_A_WORD.fullmatch(first.lstrip("+-.")) or re.match(r"[-+.]*\d", first):
        return bool(re.match(r"\S*\w +[^\W\d]{2}", line)) and not _NOT_A_WORD.fullmatch(rest[0])
    if len(rest) > 1 and all(map(NUMBER.fullmatch, rest)):
        return False
    return bool(re.search(r"[^\W\d]", line)) or set(first) <= set("-=:")


def _check_labels(data: list[_Line]) -> None:
    """Labels may name the whole list or number its entries. Any other would bring in numbers of another kind."""
    labelled = [(line, line.label) for line in data if line.label]
    if len(labelled) == len(data) > 1 and all(label["place"] for _, label in labelled):
        names = {label["name"] for _, label in labelled}
        if len(names) == 1 and not any(re.search(r"[\s;]", line.text) for line in data):
            require_counting([Cell(line.number, label["place"]) for line, label in labelled])
            return
    for line, label in labelled:
        opens_bracket = sum(map(line.raw.count, "[({")) > sum(map(line.raw.count, "])}"))
        names_the_list = len(data) == 1 or opens_bracket or is_list_name(label["name"] or "")
        if line is not data[0] or not label["name"] or not names_the_list:
            raise ValueError(
                f"Line {line.number} starts with {shown(label[0].strip())}, so it may not belong to the list: "
                "remove the label, or put # before the line."
            )


def _gap(line: int) -> ValueError:
    return ValueError(f"Line {line} has no value, so the list has a gap: fill it, or remove the line.")


def _data_lines(lines: list[str]) -> list[_Line]:
    """The lines from the first one of numbers on."""
    filled = []
    for number, line in enumerate(lines, start=1):
        label = _LABEL.match(line := line.strip())
        raw = line[label.end() :] if label else line
        if text := "/".join(map(str.strip, _WRAPPERS.sub(" ", raw).split("/"))).strip(" \t,;"):
            filled.append(_Line(number, label, raw, text))
    if not filled:
        raise ValueError("There are no numbers here: write them like 1, 2, 3.")
    data = filled[next(start for start, line in enumerate(filled) if line is filled[-1] or not _is_title(line.text)) :]
    _check_labels(data)
    titles = filled[: -len(data)]
    for heading, last in pairwise(titles[-2:]):
        if is_list_name(heading.text) and re.fullmatch(r"#.*|\S+ [-+.,/\deE]*\d", last.text):
            Cell(last.number, last.text).number()  # it is the column's first cell and no title, so this refuses it
    # pandas writes a missing value as "", and passing over it would move the rest up by one coordinate.
    for number in range((titles[-1] if titles else data[0]).number + 1, data[-1].number):
        if lines[number - 1].strip() == '""':
            raise _gap(number)
    return data


def _has_decimal_commas(lines: list[str], is_quoted: bool) -> bool:
    """Whether commas between digits are decimal marks. They are if something else already separates the numbers."""
    words = [word for line in lines for word in re.split(r",?[\s;]+", line)]
    marked = [word for word in words if "," in word.strip(",")]
    if not marked:
        return False
    is_separated = is_quoted or any(re.search(r"[\s;]", line) for line in lines)
    if any("." in word for word in words) or any(word.count(",") > 1 or "/" in word for word in marked):
        if any(re.search(r"[;\t]", line) for line in lines):
            raise ValueError(f"{shown(marked[0])} could be one number or several: use one separator throughout.")
        if grouped := next((word for word in marked if re.search(r"\d,0\d", word)), None):
            raise ValueError(f"{shown(grouped)} could be one number or several: remove the thousands separators.")
        return False
    below_one = any(word.startswith("0,") for word in marked)
    # Where commas separate too, "1,1, 1" may only lack a space.
    if any(re.search(r",\s", line) for line in lines):
        is_separated = is_quoted or below_one
    # In a bare column, "0,5" could be two cells; but then every row would have two, and not start with 0.
    elif len(lines) > 1:
        is_numbered = len(lines) > 2 and all(line.startswith(f"{row},") for row, line in enumerate(lines))
        is_separated = is_separated or len(marked) < len(lines) or (below_one and not is_numbered)
    if is_separated:
        return True
    raise ValueError(
        f"{shown(marked[0])} could be one number or two: write a point for decimals, or a space between two."
    )


def _refuse_grouped_digits(lines: list[str]) -> None:
    """A column with thousands separators would otherwise read as more, smaller numbers."""
    grouped = [line for line in lines if re.fullmatch(r"\d{1,3}([, ]\d{3})+", line)]
    is_column = len(lines) > len(grouped) > 0 and lines[0].isdigit()
    is_column = is_column and len(grouped) + sum(map(str.isdigit, lines)) == len(lines)
    for line in lines:
        marked = re.search(r"(?<![\d,])\d{1,3}(,\d{3})+(?![\d,])", line)
        if marked and re.search(r"[;\t]|\d +\d|, ", line):
            grouped, is_column = [marked[0]], True
    if is_column:
        raise ValueError(f"{shown(grouped[0])} could be one number or several: remove the thousands separators.")


def _rows(lines: list[_Line], whole_numbers: bool) -> list[list[Cell]]:
    numbers, data = [line.number for line in lines], [line.text for line in lines]
    if whole_numbers:
        _refuse_grouped_digits(data)
    elif _has_decimal_commas(data, any(re.search(r'"\s*\d+,\d', line.raw) for line in lines)):
        data = [re.sub(r"(?<=\d),(?=\d)", ".", line) for line in data]
    for number, line in zip(numbers, data, strict=True):
        if re.search(r"[,;]\s*[,;]", line):
            raise ValueError(f"Line {number} has an empty place between two separators: fill it or remove one.")
    return [
        [Cell(number, text) for text in re.split(r"[\s,;]+", line)] for number, line in zip(numbers, data, strict=True)
    ]


def _counting(cells: list[Cell]) -> float:
    """The share of the cells that hold their own place, counted from 0 or from 1."""
    values = [cell.number() for cell in cells]
    return max(sum(value == place for place, value in enumerate(values, first)) for first in (0, 1)) / len(values)


def _listed(table: list[list[Cell]]) -> list[Cell]:
    """The list in reading order, or the values of a table that has a column or a row to number them."""
    widths = {len(row) for row in table}
    if len(table) > 1 and widths != {1}:
        numbered = _counting([row[0] for row in table])
        if widths == {2} and numbered == 1:
            return [row[1] for row in table]
        if len(table) == 2 and len(widths) == 1 and _counting(table[0]) == 1:
            return table[1]
        if widths == {2} and _counting([row[1] for row in table]) == 1:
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
    """Whether one list runs on from line to line. A table's rows end alike, the last one included."""
    runs_on = [bool(re.search(r"[\d.],$", line.raw)) for line in data]
    return all(runs_on[:-1]) and (in_brackets or not runs_on[-1])


def _has_default_heading(table: list[list[Cell]], whole_numbers: bool) -> bool:
    """pandas heads an unnamed column with 0. No vector starts with 0, and what writes 1.0 would write 0.0."""
    if len(table) < 2 or table[0][0].text != "0" or any(len(row) > 1 for row in table):
        return False
    return table[1][0].text == "1" if whole_numbers else any(cell.text.endswith(".0") for [cell] in table)


def listed_cells(lines: list[str], whole_numbers: bool) -> list[Cell]:
    if column := named_column(lines, whole_numbers):
        return column
    data = _data_lines(lines)
    table = _rows(data, whole_numbers)
    if _has_default_heading(table, whole_numbers) and data[0].raw.strip(CELL_MARGIN) == "0":
        return [cell for [cell] in table[1:]]
    count = sum(len(_LIST_IN_BRACKETS.findall(line.raw)) for line in data)
    if count > 1 and any(len(row) != 2 for row in table):
        raise ValueError(f"There are {count} lists in brackets here: keep one.")
    is_wrapped = _is_wrapped(data, in_brackets=bool(re.search(r"[\])}]", "".join(lines[data[-1].number :]))))
    return [cell for row in table for cell in row] if is_wrapped else _listed(table)


def require_no_gap(cells: list[Cell], text: str) -> None:
    """A spreadsheet saves an empty cell of a single column as an empty line, and the rest must not move up into it.

    Empty lines above or below the values are padding, and as many between each two are double spacing.
    """
    lines, numbers = without_comments(text), [cell.line for cell in cells]
    if len(cells) < 2 or any(lines[line - 1].strip(CELL_MARGIN).replace(",", ".") != value for line, value in cells):
        return
    above = next((line for line in range(numbers[0] - 1, 0, -1) if lines[line - 1].strip(CELL_MARGIN)), 0)
    heading = lines[above - 1].strip(CELL_MARGIN) if above else ""
    if not (heading == "0" or re.search(r"[^\W\d]", heading)) or heading.endswith(tuple("[({")):
        return
    is_empty = [not line.strip(CELL_MARGIN) for line in plain_lines(text)]  # a comment is no empty cell
    first, *gaps = [sum(is_empty[start : stop - 1]) for start, stop in pairwise([above, *numbers])]
    usual = min(gaps) if len(gaps) > 1 else min(gaps[0], first)
    for line, gap in zip(numbers, gaps, strict=False):
        if gap > usual:
            raise _gap(is_empty.index(True, line) + usual + 1)


def parse_moderate_numbers(text: str) -> list[Fraction]:
    """For coefficients, whose powers and products must stay within float64's range."""
    numbers = parse_numbers(text)
    if any(number and not Fraction(1, 10**30) <= abs(number) <= 10**30 for number in numbers):
        raise ValueError("A coefficient is too large or too small: use 0, or sizes from 1e-30 to 1e30.")
    return numbers


def parse_numbers(text: str) -> list[Fraction]:
    """A list of real numbers, with fractions, exponents and unambiguous decimal commas."""
    require_no_gap(cells := listed_cells(without_comments(text), whole_numbers=False), text)
    return [cell.number() for cell in cells]
