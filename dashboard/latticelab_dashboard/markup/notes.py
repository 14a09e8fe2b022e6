"""Write the text around a figure as HTML: its tables, tiles and caption, and the statement that it illustrates.

With `is_live=False`, the HTML is for an exported file. No Python runs there, so buttons that change settings and
sentences that invite a click are left out.

A description is the plain data that a figure's drawing function returns: a plot or tables, and a caption. A tile is one
labelled value. A check is a numerical test of a statement, and its verdict says whether it passed.
"""

from markupsafe import Markup

from latticelab.lemmas import Check
from latticelab_dashboard.markup import elements
from latticelab_dashboard.markup.elements import EMPTY, box, classes, element, join, text
from latticelab_dashboard.markup.terms import term, with_formulas, with_glossary_terms
from latticelab_dashboard.markup.typesetting import formula, without_repeated_glyphs
from latticelab_dashboard.plotting import wording
from latticelab_dashboard.plotting.layout import Clause, Statement
from latticelab_dashboard.plotting.plots import Action, Description, Precise, Table, Tile, Tiles

_LONG_TILE = 24  # a longer value may be cut off, so it also gets a tooltip
_FEW_COLUMNS = 4  # this many columns fit on a phone


def _mark(holds: bool) -> Markup:
    return element("span", "✓ holds", kind="mark holds") if holds else element("span", "✗ fails", kind="mark fails")


def _verdict(check: Check) -> Markup:
    """Return the mark that says whether a check passed, with the residual in its tooltip."""
    residual, tolerance = (wording.number(value, 2) for value in (check.residual, check.tolerance))
    outcome = f"The residual, {residual}, is {'within' if check.passed else 'above'} the tolerance of {tolerance}."
    tip = wording.unicode_scripts(f"{check.name.rstrip('.')}. {outcome}")
    mark = element("span", _mark(check.passed), data_tip=tip, tabindex=0)
    return element("div", mark, kind="verdict")


def _cell(value: str | bool | Precise | Action, is_live: bool) -> Markup:
    if isinstance(value, Action):
        return elements.action_button(value) if is_live else text(value.label)
    if isinstance(value, Precise):
        return elements.precise(value)
    return _mark(value) if isinstance(value, bool) else with_formulas(value)


def _entry(table: Table, remark: Markup, cells: Markup, is_live: bool) -> Markup:
    """Return a table in collapsed form: its title as a button, its verdict and a remark, with the rows folded away."""
    title = element("h3", _cell(Action(table.title, table.opens or {}), is_live))
    head = element("header", title + (EMPTY if table.verdict is None else _mark(table.verdict)))
    checks = element("details", element("summary", wording.counted(len(table.rows), "check")) + cells)
    return element("div", head + remark + checks, kind=classes("table", "entry", failed=table.verdict is False))


def _table(table: Table, seen: set[str], is_live: bool) -> Markup:
    remark = box("remark", [with_glossary_terms(table.remark, seen)], "p")
    header = join(element("th" if name else "td", with_glossary_terms(name, seen)) for name in table.header)
    rows = ([header] if any(table.header) else []) + [
        join(
            element("td", _cell(value, is_live), data_label=wording.unicode_scripts(name))
            for name, value in zip(table.header, row, strict=True)
        )
        for row in table.rows
    ]
    cells = element("table", join(element("tr", row) for row in rows))
    if table.opens is not None:
        return _entry(table, remark, cells, is_live)
    inner = box("title", [text(table.title)], "h3") + remark + cells
    return element("div", inner, kind=classes("table", many_columns=len(table.header) > _FEW_COLUMNS))


def _tile(tile: Tile) -> Markup:
    key, label, value = tile
    if isinstance(value, Precise):
        shown = element("b", elements.precise(value, tab_stop=True), data_tile=key)
    else:
        is_long = len(value) > _LONG_TILE
        shown = element("b", text(value), data_tile=key, **({"data_tip": value, "tabindex": 0} if is_long else {}))
    return element("div", element("small", term(key, label)) + shown, kind="tile", data_id=key)


def tables(description: Description, is_live: bool = True) -> Markup:
    """Return the tables or the tiles of a figure."""
    if isinstance(description, Tiles):
        return box("tiles", map(_tile, description.tiles))
    seen = set[str]()
    return box(
        classes("tables", entries=any(table.opens is not None for table in description.tables)),
        (_table(table, seen, is_live) for table in description.tables),
    )


def caption(description: Description, is_live: bool = True) -> Markup:
    """Return what follows a figure: the verdicts of its checks, its caption and its buttons."""
    seen, invitation = set[str](), description.caption.invitation
    words = with_glossary_terms(description.note, seen)
    if invitation and is_live:  # the class marks the words in which the live page differs from an exported file
        words += element("span", with_glossary_terms(f" {invitation}", seen), kind="live-only")
    note = box("note", [words], "p")
    buttons = box("actions", map(elements.action_button, description.actions if is_live else ()))
    return join([*map(_verdict, description.checks), note, buttons])


def _clause(clause: Clause, seen: set[str]) -> Markup:
    heading = element("b", text(f"{clause.heading}. ")) if clause.heading else EMPTY
    return box("clause", [element("p", heading + with_glossary_terms(clause.words, seen)), formula(clause.formula)])


def statement(stated: Statement, is_open: bool, heading: str = "", is_live: bool = True) -> Markup:
    """Return a definition or a theorem as a panel that unfolds. `heading` goes before its name."""
    seen = set[str]()
    words = join(_clause(clause, seen) for clause in (Clause(stated.words, stated.formula), *stated.clauses))
    why = box("why-it-matters", [with_glossary_terms(stated.why, seen)], "p")
    argument = element("p", element("b", "Proof. ") + with_glossary_terms(stated.argument, seen))
    ways = (Action(f"{to.label} →", {"view": to.view, "stop": to.step, "example": 1}) for to in stated.proofs)
    proofs = box("actions", map(elements.action_button, ways if is_live else ()))
    body = without_repeated_glyphs(words + why + (argument if stated.argument else EMPTY) + proofs)
    inner = element("summary", text(heading + stated.name)) + element("div", body)
    return element("details", inner, kind="statement", data_id=stated.name, open="" if is_open else None)
