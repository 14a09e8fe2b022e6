"""Lists of numbers as people write them: in a row or a column, with any separator, under a title, or numbered."""

import re
from fractions import Fraction

from latticelab.arguments import shown
from latticelab.files.cells import NUMBER, Cell
from latticelab.files.columns import named_column
from latticelab.files.text import plain_lines

_WRAPPERS = re.compile(r"\b(?:(?:np|numpy)\.)?(?:array|c)(?=\()|[\[\](){}\"|]|(?<!\d)'|'(?!\d)")
_LABEL = re.compile(r"^[\s\"'{(]*(?P<name>[^\W\d][\w ]{0,40})[\"']?\s*(?:[=:]|<-)")
_NOT_A_TITLE = re.compile(r"nan|inf|infinity|n/a|null|none|\d.*", re.I)


def without_comments(text: str) -> list[str]:
    lines = [re.split(r"#(?![A-Z/]{3,}[!?0]|N/A)|//|^\s*(?:%|```)", line)[0] for line in plain_lines(text)]
    body = "".join(lines)
    if sum(map(body.count, "[({")) > sum(map(body.count, "])}")):
        raise ValueError("A bracket opens and never closes, so the list looks cut off: copy all of it.")
    return lines


def _is_title(words: list[str], is_last: bool) -> bool:
    """A line of words above the numbers. One that goes on as a list is a list with a mistake in it."""
    if is_last or _NOT_A_TITLE.fullmatch(words[0].lstrip("+-.")) and not any(map(str.isalpha, words[1:])):
        return False
    return any(re.search(r"[^\W\d]", word) and not NUMBER.fullmatch(word) for word in words) or set(words[0]) <= set(
        "-="
    )


def _data_lines(lines: list[str]) -> list[tuple[int, str]]:
    """The numbered lines from the first one of numbers on, without labels such as `z =`, brackets or quotes."""
    cleaned = (
        (number, re.sub(r"\s*/\s*", "/", _WRAPPERS.sub(" ", _LABEL.sub("", line))).strip(" \t,;"))
        for number, line in enumerate(lines, start=1)
    )
    data = [(number, line) for number, line in cleaned if line]
    for start, (_, line) in enumerate(data):
        if not _is_title(re.split(r"[\s,;]+", line), start == len(data) - 1):
            return data[start:]
    raise ValueError("There are no numbers here: write them like 1, 2, 3.")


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
        return False
    # In a bare column, "0,5" could be two cells; but then every row would have two, and not start with 0.
    if is_separated or len(lines) > 1 and (len(marked) < len(lines) or any(word.startswith("0,") for word in marked)):
        return True
    raise ValueError(
        f"{shown(marked[0])} could be one number or two: write a point for decimals, or a space between two."
    )


def _refuse_grouped_digits(lines: list[str]) -> None:
    """A column with thousands separators would otherwise read as more, smaller numbers."""
    grouped = [line for line in lines if re.fullmatch(r"\d{1,3}([, ]\d{3})+", line)]
    is_column = len(lines) > len(grouped) > 0 and lines[0].isdigit() and all(x.isdigit() or x in grouped for x in lines)
    for line in lines:
        marked = re.search(r"(?<![\d,])\d{1,3}(,\d{3})+(?![\d,])", line)
        if marked and re.search(r"[;\t]|\d +\d|, ", line):
            grouped, is_column = [marked[0]], True
    if is_column:
        raise ValueError(f"{shown(grouped[0])} could be one number or several: remove the thousands separators.")


def _rows(lines: list[str], whole_numbers: bool) -> list[list[Cell]]:
    numbers, data = zip(*_data_lines(lines), strict=True)
    if whole_numbers:
        _refuse_grouped_digits(list(data))
    elif _has_decimal_commas(list(data), any(re.search(r'"\s*\d+,\d', line) for line in lines)):
        data = tuple(re.sub(r"(?<=\d),(?=\d)", ".", line) for line in data)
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


def listed_cells(lines: list[str], whole_numbers: bool) -> list[Cell]:
    return named_column(lines, whole_numbers) or _listed(_rows(lines, whole_numbers))


def parse_moderate_numbers(text: str) -> list[Fraction]:
    """For coefficients, whose powers and products must stay within float64's range."""
    numbers = parse_numbers(text)
    if any(number and not Fraction(1, 10**30) <= abs(number) <= 10**30 for number in numbers):
        raise ValueError("A coefficient is too large or too small: use 0, or sizes from 1e-30 to 1e30.")
    return numbers


def parse_numbers(text: str) -> list[Fraction]:
    """A list of real numbers, with fractions, exponents and unambiguous decimal commas."""
    return [cell.number() for cell in listed_cells(without_comments(text), whole_numbers=False)]
