"""Small HTML for a notebook's cell. It names no colour, so it suits a light theme and a dark one."""

import math
from collections.abc import Callable, Sequence
from decimal import Context, Decimal
from fractions import Fraction
from html import escape
from typing import TypeVar

T = TypeVar("T")

# A long list shows this many of its first entries, and its last.
SHOWN = 8
_CELL = 'style="padding: 0.2em 0.7em; text-align: {}; white-space: nowrap"'


def number(value: float | Fraction) -> str:
    """Write four significant digits, of a number that may lie outside float64's range."""
    if isinstance(value, float):
        return f"{value:.4g}"
    top, bottom = value.as_integer_ratio()
    return f"{Context(prec=4).divide(Decimal(top), Decimal(bottom)):g}"


def measured(value: complex, margin: float) -> str:
    """Write a number down to the second digit of its margin of error."""
    if not (value and 0 < margin < math.inf and math.isfinite(abs(value))):
        return f"{value:.15g}"
    digits = math.floor(math.log10(abs(value))) - math.floor(math.log10(margin)) + 2
    return f"{value:#.{min(max(digits, 2), 17)}g}".removesuffix(".")


def abridged(count: int, entry: Callable[[int], T]) -> list[T | str]:
    """Return the entries from 1 to `count`, with a gap in place of most if they are many."""
    if count <= SHOWN + 2:
        return [entry(index) for index in range(1, count + 1)]
    return [*map(entry, range(1, SHOWN + 1)), "…", entry(count)]


def table(title: str, rows: Sequence[Sequence[str]], header: Sequence[str] = ()) -> str:
    """Return a table whose rows are named by their first cells. A row may be the gap of `abridged`. Text is escaped."""

    def line(cells: Sequence[str], tag: str) -> str:
        first = f"<th {_CELL.format('left')}>{escape(cells[0])}</th>"
        others = "".join(f"<{tag} {_CELL.format('right')}>{escape(cell)}</{tag}>" for cell in cells[1:])
        return f"<tr>{first}{others}</tr>"

    head = f"<thead>{line(header, 'th')}</thead>" if header else ""
    body = "".join(line(cells, "td") for cells in rows)
    return (
        f'<div style="overflow-x: auto"><div style="margin: 0.3em 0">{escape(title)}</div>'
        f'<table style="margin: 0; color: inherit; font-variant-numeric: tabular-nums">'
        f"{head}<tbody>{body}</tbody></table></div>"
    )


def scatter(points: Sequence[Sequence[float]], caption: str) -> str:
    """Return a small picture of points in the unit square."""
    dots = "".join(f"M{1000 * x:.0f} {1000 - 1000 * y:.0f}h0" for x, y in points)
    width = min(400 / len(points) ** 0.5, 40)
    return (
        f'<div style="text-align: center"><svg width="170" height="170" viewBox="-25 -25 1050 1050" role="img" '
        f'aria-label="{escape(caption)}" fill="none" stroke="currentColor">'
        '<rect width="1000" height="1000" stroke-width="4" opacity="0.4"/>'
        f'<path d="{dots}" stroke-width="{width:.0f}" stroke-linecap="round"/></svg>'
        f"<div><small>{escape(caption)}</small></div></div>"
    )


def beside(*parts: str) -> str:
    """Put pieces of HTML in a row, which wraps on a narrow screen."""
    return f'<div style="display: flex; flex-wrap: wrap; gap: 0 2em; align-items: start">{"".join(parts)}</div>'
