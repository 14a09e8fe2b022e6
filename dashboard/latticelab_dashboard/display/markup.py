"""All the HTML that the page writes. Text is escaped here, whoever wrote it."""

import re
import threading
from collections.abc import Iterable
from functools import lru_cache
from html import escape

from latticelab.files import MAX_BYTES
from latticelab.lemmas import Check
from latticelab_dashboard.figures import wording
from latticelab_dashboard.figures.palette import Look
from latticelab_dashboard.figures.plots import Action, Plot, Precise, Sheet, Table, Tiles
from latticelab_dashboard.model.pins import query

_TEX_SIZE = 24
_typesetter = threading.Lock()
_POWER = re.compile(r"(?<=[c2kπ)])\^(φ|sym|\(α\)|\d*α)")
_DASHES = {"solid": "", "dashed": "5 3", "dotted": "2 3"}
_MARKERS = {
    "circle": "M-4.5 0a4.5 4.5 0 1 0 9 0a4.5 4.5 0 1 0-9 0",
    "square": "M-4-4h8v8h-8z",
    "diamond": "M0-6l4.5 6L0 6l-4.5-6z",
    "triangle": "M0-5l5 9H-5z",
    "inverted_triangle": "M0 5l5-9H-5z",
    "hex": "M-5 0l2.5-4.3h5L5 0L2.5 4.3h-5z",
    "star": "M0-6L1.4-1.9H5.7L2.2.7L3.5 4.9L0 2.3L-3.5 4.9L-2.2.7L-5.7-1.9H-1.4z",
}


def text(words: str) -> str:
    """With the few exponents that Unicode lacks set as superscripts."""
    return _POWER.sub(r"<sup>\1</sup>", escape(words))


@lru_cache(maxsize=256)
def formula(tex: str) -> str:
    """Typeset on the server as SVG outlines, so that it looks the same when served, in a notebook, and offline."""
    if not tex:
        return ""
    with _typesetter:
        import ziamath  # loads its font, which the first page should not wait for

        svg = ziamath.Latex(tex, size=_TEX_SIZE, inline=True, color="currentColor").svg()
    svg = re.sub(
        r'width="([\d.]+)" height="[\d.]+"',
        lambda m: f'style="width:{1.2 * float(m[1]) / _TEX_SIZE:.2f}em"',
        svg,
        count=1,
    )
    return f'<div class="formula" role="img" aria-label="{escape(tex)}">{svg}</div>'


def button(label: str, action: str, value: str = "", kind: str = "") -> str:
    return f'<button class="{kind}" data-do="{action}" data-value="{escape(value)}">{text(label)}</button>'


def action_button(action: Action) -> str:
    return button(action.label, "set", query(action.changes))


def file_button(label: str) -> str:
    return f'<label class="file">{text(label)}<input type="file" data-limit="{MAX_BYTES}"></label>'


def message(words: str, is_bad: bool = False, after: str = "") -> str:
    role = 'class="message bad" role="alert"' if is_bad else 'class="message" role="status"'
    return f"<div {role}>{escape(words)} {after}</div>"


def head(key: str, title: str, phase: str, extras: str) -> str:
    heading = f'<h2 title="{escape(title)}">{text(title)}</h2>' if title else ""
    return f'<div class="{"head" if title else ""}" data-figure="{key}" data-phase="{phase}">{heading}{extras}</div>'


def marker(link: str) -> str:
    """Names the settings that are completely drawn, for whoever drives the page by script."""
    return f'<span hidden data-drawn="{escape(link)}"></span>'


def progress(fraction: float) -> str:
    return f'<progress value="{fraction:.2f}" aria-label="Computing"></progress>'


def status(words: str, after: str = "") -> str:
    return f'<div class="status">{text(words)} {after}</div>'


def why_not(words: str, after: str = "") -> str:
    return f'<div class="why" role="status">{escape(words)} {after}</div>'


def _swatch(look: Look) -> str:
    line = (
        f'<path d="M-12 0h24" stroke-width="{look.width}" stroke-dasharray="{_DASHES[look.dash]}"/>'
        if look.dash
        else ""
    )
    fill = "none" if look.hollow else look.colour
    marker = f'<path d="{_MARKERS[look.marker]}" fill="{fill}" stroke-width="1.5"/>' if look.marker else ""
    width = 24 if look.dash else 14
    box = f'viewBox="{-width / 2} -7 {width} 14" style="width:{width / 14:.2f}em"'
    return f'<svg {box} stroke="{look.colour}">{line}{marker}</svg>'


def legend(plot: Plot) -> str:
    entries = [
        _swatch(s.look) + f"<span>{text(s.label)}</span>" for s in plot.series() if s.label and plot.visible(s).any()
    ]
    if layer := plot.coloured():
        label, palette, low, high, log = layer.scale
        ramp = f'<span class="ramp" style="background:linear-gradient(90deg,{",".join(palette[::4])})"></span>'
        name = f"<span>{text(label)}{', log scale' * log}:</span>"
        entries.append(f"{name} {wording.number(low)} {ramp} {wording.number(high)}")
    return _joined("legend", (f"<span>{entry}</span>" for entry in entries))


def _joined(kind: str, pieces: Iterable[str]) -> str:
    inner = "".join(pieces)
    return f'<div class="{kind}">{inner}</div>' if inner else ""


def _mark(holds: bool) -> str:
    return '<span class="mark holds">✓ holds</span>' if holds else '<span class="mark fails">✗ fails</span>'


def _verdict(check: Check) -> str:
    residual, tolerance = (wording.number(value, 2) for value in (check.residual, check.tolerance))
    relation = "≤" if check.passed else "&gt;"
    words = f"{_mark(check.passed)} residual {residual} {relation} tolerance {tolerance}"
    return f'<div class="verdict" title="{escape(check.name)}">{words}</div>'


def _plain(value: str | Precise) -> str:
    return value.before + wording.number(value.value, 8) if isinstance(value, Precise) else value


def _cell(value: str | bool | Precise | Action) -> str:
    if isinstance(value, Action):
        return action_button(value)
    return _mark(value) if isinstance(value, bool) else text(_plain(value))


def _table(table: Table) -> str:
    header = "".join(f"<th>{text(name)}</th>" for name in table.header)
    rows = "".join("<tr>" + "".join(f"<td>{_cell(value)}</td>" for value in row) + "</tr>" for row in table.rows)
    return f"<table><tr>{header}</tr>{rows}</table>"


def _tiles(sheet: Tiles) -> str:
    tiles = (
        f'<div class="tile"><small>{text(label)}</small>'
        f'<b data-tile="{key}" title="{escape(_plain(value))}">{text(_plain(value))}</b></div>'
        for key, label, value in sheet.tiles
    )
    return _joined("tiles", tiles) + (message(sheet.note) if sheet.note else "")


def body(sheet: Sheet) -> str:
    if isinstance(sheet, Tiles):
        return _tiles(sheet)
    return (
        _joined("tables", map(_table, sheet.tables))
        + "".join(map(_verdict, sheet.checks))
        + f'<p class="note">{text(sheet.note)}</p>'
        + _joined("actions", map(action_button, sheet.actions))
    )
