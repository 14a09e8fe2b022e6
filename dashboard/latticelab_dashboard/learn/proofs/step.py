"""Define one step of a proof, and write its HTML.

A `Step` holds the mathematics, which is the same for every example. Its function `illustrate` applies the step to the
example that the student has chosen, and returns a figure and a table of values.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, Literal, NamedTuple, TypeVar

from markupsafe import Markup

from latticelab_dashboard.learn.lesson import Paragraph, paragraphs_html
from latticelab_dashboard.markup.elements import box, classes, element, join, precise, text
from latticelab_dashboard.markup.terms import with_glossary_terms
from latticelab_dashboard.markup.typesetting import outlines, without_repeated_glyphs
from latticelab_dashboard.plotting import wording
from latticelab_dashboard.plotting.plots import Plot, Precise

Example = TypeVar("Example")

# Worst-case errors are computed to this relative accuracy, so values closer than this count as equal.
EQUAL_WITHIN = 1e-8
APPROXIMATELY_WITHIN = 0.01
_EXCESS_TIP = "The bound in this row exceeds the value in the row above by this much."


class Row(NamedTuple):
    """One row in a step's table of values, which evaluates a chain of equalities and inequalities.

    The page never prints `claimed` itself. It prints the result of `relation`, which is computed from the values.
    """

    claimed: Literal["", "=", "≤", "≈"]  # how the proof relates the row above to this one; "" starts a new chain
    name: str
    value: float
    method: str  # how the value was computed
    step: int  # the step of the proof that introduces this row, counted from 1


def are_equal(value: float, other: float) -> bool:
    """Return whether two values agree within the accuracy to which they are computed."""
    return math.isclose(value, other, rel_tol=EQUAL_WITHIN)


def relation(above: Row, row: Row) -> str:
    """Return the relation that `row` claims if the two values satisfy it, and otherwise "≠" or ">".

    A claim fails when the example breaks a hypothesis, or when one of the two values is computed wrongly.
    """
    match row.claimed:
        case "":
            return ""
        case "=":
            return "=" if are_equal(above.value, row.value) else "≠"
        case "≤":
            return "≤" if above.value < row.value or are_equal(above.value, row.value) else ">"
        case "≈":
            return "≈" if math.isclose(above.value, row.value, rel_tol=APPROXIMATELY_WITHIN) else "≠"


class Illustration(NamedTuple):
    """One step of a proof, applied to one example."""

    observation: Paragraph  # what the example shows
    plot: Plot
    rows: Sequence[Row]  # may include rows of later steps, which the proof leaves out


@dataclass(frozen=True, kw_only=True)
class Step(Generic[Example]):
    """One step of a proof.

    Formulas are TeX. A formula is a list of pieces, each narrow enough for a phone, which share a line if there is
    room. Each entry of `derivation` is a reason in words, followed by the pieces of the formula that it justifies.
    Around a sum, use the TeX command bigg for brackets, because ziamath stretches left and right far too much.
    """

    label: str  # beside the slider
    claim: str
    formula: Sequence[str]  # the claim in symbols
    notation: str  # defines the symbols that the proof's goal does not define
    idea: str
    derivation: Sequence[tuple[str, ...]]
    illustrate: Callable[[Example], Illustration]


def _displayed(pieces: Sequence[str]) -> Markup:
    typeset = (outlines(piece, is_inline=False) for piece in pieces)
    return box("formula", typeset, role="img", aria_label=" ".join(pieces))


def step_html(step: Step[Any]) -> Markup:
    """Return the step's claim, notation, idea and derivation. The reader can fold the derivation away."""
    explained_terms = set[str]()

    def prose(words: str) -> Markup:
        return with_glossary_terms(words, explained_terms)

    pieces = [
        element("h3", prose(step.claim), kind="claim", aria_live="polite"),
        _displayed(step.formula),
        element("p", prose(step.notation), kind="notation"),
        element("p", element("b", "Idea. ") + prose(step.idea)),
    ]
    lines = (element("li", element("p", prose(reason)) + _displayed(formula)) for reason, *formula in step.derivation)
    derivation = box("derivation", [element("summary", "Derivation"), element("ol", join(lines))], "details", open="")
    return without_repeated_glyphs(box("argument", [*pieces, derivation]))


def _excess(value: float, bound: float) -> Markup:
    """Return a label that says how much larger the bound is than the value."""
    if are_equal(value, bound):
        words = "equal here"
    elif bound < 1.5 * value:
        words = f"{wording.number(100 * (bound / value - 1), 2)}% larger"
    else:
        words = f"{wording.number(bound / value, 3)} times as large"
    return element("span", text(words), kind="excess", data_tip=_EXCESS_TIP, tabindex=0)


def _row_html(row: Row, above: Row, is_latest: bool) -> Markup:
    sign = relation(above, row)
    excess = _excess(above.value, row.value) if sign == "≤" else ""
    method = element("small", text(f"({row.method})")) if row.method else ""
    cells = [
        element("td", element("span", str(row.step), title=f"From step {row.step}"), kind="step"),
        element("td", text(sign), kind="relation"),
        element("td", join([text(row.name), " ", method, " ", excess])),
        element("td", "∞" if math.isinf(row.value) else precise(Precise(row.value))),
    ]
    return element("tr", join(cells), kind=classes(latest=is_latest, first=not sign) or None)


def illustration_html(illustration: Illustration) -> Markup:
    """Return what the example shows, followed by its table of values. The rows of the latest step are highlighted."""
    rows = illustration.rows
    latest = max(row.step for row in rows)
    table = box(
        "step-values",
        (_row_html(row, rows[index - 1], row.step == latest) for index, row in enumerate(rows)),
        "table",
        aria_label="Values in the example. The columns are: step, relation to the row above, quantity and value.",
    )
    return element("h4", "In the example") + paragraphs_html([illustration.observation], is_live=False) + table
