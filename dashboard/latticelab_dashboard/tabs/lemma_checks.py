"""The summary of all checks, and the two sides of those that have no experiment of their own."""

from collections.abc import Iterator

import numpy as np

from latticelab.lemmas import CHECKS, DEFAULT_LATTICE, Check, Trial
from latticelab.support import cached
from latticelab.weights import power_weights
from latticelab_dashboard.figures import wording
from latticelab_dashboard.figures.layout import Figure, View, whole_alpha
from latticelab_dashboard.figures.palette import PURPLE, RING
from latticelab_dashboard.figures.plots import Action, Axis, Caption, Plot, Series, Sheet, Table
from latticelab_dashboard.model.problem import Problem
from latticelab_dashboard.model.results import lattice_of
from latticelab_dashboard.model.settings import Settings

_OWN_VIEWS = {
    "by-parts": "cosine",
    "cosine-norm": "cosine",
    "equivalence": "norms",
    "sharp-constant": "norms",
    "vandermonde": "split",
    "embeddings": "embeddings",
}
_CHAIN = r"e\le e_{\mathrm{middle}}\le e_{\mathrm{kor}}^2"
_STATEMENTS = {
    "lemma-3": r"c^\phi(k,\ell)=" + wording.COEFFICIENT_INTEGRALS["tent"],
    "tent-coefficients": r"c^\phi(k,\ell)=" + wording.COEFFICIENT_INTEGRALS["tent"],
    "sym-coefficients": r"c^{\mathrm{sym}}(k,\ell)=" + wording.COEFFICIENT_INTEGRALS["symmetrized"],
    "lemma-4": r"N^{-1}\sum_{x\in P}e^{2\pi ik\cdot x}=1\text{ if }k\in P^\perp,\text{ else }0",
    "lemma-5": r"\sin(2\pi k\phi(x))=\frac8\pi\sum_{\text{odd }\ell}\frac{k}{4k^2-\ell^2}\cos(2\pi\ell x)",
    "count": r"2^{s-1}(N+1)\text{ for odd }N,\quad2^{s-1}N+1\text{ for even }N",
    "theorem-2": _CHAIN,
    "theorem-3": _CHAIN,
    "definite": r"\sum_{i,j}c_ic_jK(x_i,x_j)\ge0",
    "mean": r"\int_0^1K(x,y)\,dx=1",
    "reproducing": r"\langle f,\ K(\cdot,y)\rangle=f(y)",
    "ends": r"K(\cdot,y)\in\mathcal{H}(K)",
}
TABLE_ROWS = 13


@cached
def _run(key: str, trial: Trial) -> Check:
    return CHECKS[key].run(trial)


def _check(key: str, problem: Problem, broken: bool = False) -> Check:
    setting = (
        (lattice_of(problem), problem.weights) if CHECKS[key].uses_lattice else (DEFAULT_LATTICE, power_weights(3))
    )
    return _run(key, Trial(whole_alpha(problem), *setting, broken))


def draw_summary(problem: Problem, settings: Settings) -> Iterator[Sheet]:
    found: dict[str, Check] = {}
    # Those on the current lattice come last, as they may be slow.
    for key in sorted(CHECKS, key=lambda key: CHECKS[key].uses_lattice):
        found[key] = _check(key, problem)
        rows = [
            (
                check.passed,
                Action(
                    check.name, {"view": _OWN_VIEWS[name]} if name in _OWN_VIEWS else {"view": "others", "check": name}
                ),
                wording.number(check.residual, 2),
                wording.number(check.tolerance, 2),
            )
            for name in CHECKS
            if (check := found.get(name))
        ]
        pending = f"; {len(CHECKS) - len(found)} more not yet computed" * (len(found) < len(CHECKS))
        note = (
            f"{sum(check.passed for check in found.values())} of {len(found)} hold at α = {problem.alpha:g}{pending}. "
            "Each finds its two sides by separate routes; residuals are relative, and tolerances follow from the "
            "method. Click one to experiment."
        )
        if "count" in found and not found["count"].passed:
            note += " The count assumes that every zⱼ is prime to N, which this lattice breaks."
        halves = rows[: len(CHECKS) // 2], rows[len(CHECKS) // 2 :]
        yield Sheet(
            caption=Caption(note), tables=[Table(("", "Statement", "Residual", "Tolerance"), half) for half in halves]
        )


def _chosen(problem: Problem, settings: Settings) -> Check:
    return _check(settings.check, problem, settings.broken and CHECKS[settings.check].breach is not None)


def draw_sides(problem: Problem, settings: Settings) -> Plot:
    check, breach = _chosen(problem, settings), CHECKS[settings.check].breach
    left, right = check._sides
    values, place = np.array([left.values, right.values]), np.arange(1, len(check._cases) + 1)
    log = bool((values > 0).all() and values.max() > 100 * values.min())
    layers = [
        Series("left", place, left.values, PURPLE.dots(9), left.route),
        Series("right", place, right.values, RING, right.route),
    ]
    note = "This statement has no hypothesis to break."
    if breach:
        note = (
            f"Broken on purpose: {breach}." if settings.broken else f"Switch on “Break its hypothesis”, and {breach}."
        )
    x = Axis("row of the table", whole=True)
    return Plot(
        x, Axis("the two sides", log), layers, caption=Caption(note, _STATEMENTS[settings.check]), checks=[check]
    )


def draw_table(problem: Problem, settings: Settings) -> Sheet:
    check = _chosen(problem, settings)
    left, right = check._sides
    rows = [
        (str(row), case, wording.number(a, 8), wording.number(b, 8))
        for row, (case, a, b) in enumerate(zip(check._cases, left.values, right.values, strict=True), start=1)
    ]
    note = f"The first {TABLE_ROWS} of {len(rows)} cases." if len(rows) > TABLE_ROWS else ""
    return Sheet(caption=Caption(note), tables=[Table(("", "Case", left.route, right.route), rows[:TABLE_ROWS])])


SUMMARY = View("checks", "Summary", (Figure("check-list", "The paper, checked", draw_summary),))
OTHERS = View(
    "others",
    "The rest",
    (Figure("sides", "Two routes to the same numbers", draw_sides), Figure("side-values", "The numbers", draw_table)),
    lambda settings: ("check", "broken") if CHECKS[settings.check].breach else ("check",),
)
