"""The view of what the CBC construction guarantees: the bound as a function of λ, and the rate that holds for every s.

Corollaries 1 and 2 and the classical bound for Korobov spaces have one form. For a `Criterion` with the smoothness a,
the constant C and the power t (½ if it is squared, and otherwise 1), the bound holds for 1/(2a) < λ ≤ 1 and is::

    (Σ_u (γ_u·C^|u|)^(tλ)·(2ζ(2aλ))^|u| / (N − 1))^(1/(2tλ))
"""

import math
from typing import NamedTuple

from latticelab.error import CorollaryCurve, Criterion, bounding_criterion, cbc_criterion, corollary_curve
from latticelab.exact import prime_at_most
from latticelab.rules import RULES
from latticelab.spaces import default_space
from latticelab.support import cached
from latticelab_dashboard.plotting import mentions, wording
from latticelab_dashboard.plotting.layout import Changes, Clause, Figure, View
from latticelab_dashboard.plotting.mentions import Mention, Reading
from latticelab_dashboard.plotting.palette import GREY, RED, RULE_LOOKS, Look
from latticelab_dashboard.plotting.plots import Axis, Band, Caption, Labels, Layer, Plot, Series
from latticelab_dashboard.settings.declarations import Parameters
from latticelab_dashboard.settings.problem import Conflict, Problem
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs import statements

# The figure also shows the bound for these multiples of N, so that the best λ can be seen to decrease.
LARGER_SIZES = {10: "dashed", 100: "dotted"}
# The bound tends to infinity, so the axis ends at this multiple of the bound at λ = 1.
HEADROOM = 30
MAX_P = Parameters.param.p.bounds[1]

_curve = cached(corollary_curve)


class Guarantee(NamedTuple):
    """The guarantee that applies to a problem: its criterion, the rule, and a name for the error that it bounds."""

    criterion: Criterion
    rule: str
    error_name: str

    @property
    def look(self) -> Look:
        return RULE_LOOKS[self.rule]

    def rate(self, lam: float) -> float:
        """Return the r for which the bound at this λ decays like N^−r."""
        return 1 / (2 * self.criterion.power * lam)

    @property
    def full_rate(self) -> float:
        """The limit of the rate as λ approaches its lower end."""
        return self.criterion.alpha / self.criterion.power

    @property
    def critical_decay(self) -> float:
        """The decay p that the weights c·j⁻ᵖ must exceed for the bound at λ = 1 to stay bounded as s grows."""
        return 1 / self.criterion.power

    def uniform_rate(self, p: float) -> float:
        """Return the supremum of the rates that hold with a constant independent of s, or 0 if there is none.

        For the weights c·j⁻ᵖ, the sum over u stays bounded exactly if Σ j^(−ptλ) is finite, that is, if the rate
        1/(2tλ) is below p/2.
        """
        return min(self.full_rate, p / 2) if p > self.critical_decay else 0.0


def _guarantee(problem: Problem) -> Guarantee:
    """Return the guarantee for the problem's CBC construction, or raise `Conflict` if none is known."""
    criterion = cbc_criterion(problem.rule, problem.alpha, problem.criterion)
    if problem.criterion == "shift-averaged":
        return Guarantee(criterion, "plain", "the shift-averaged error of the plain rule at α = 1")
    space = default_space(problem.rule, problem.alpha)
    subject = f"the {problem.rule} rule in {wording.the_space(space)}"
    if not bounding_criterion(problem.rule, space, problem.alpha):
        alpha = RULES[problem.rule].max_sobolev_alpha
        message = f"The paper gives no guarantee for {subject} at α = {problem.alpha:g}."
        raise Conflict("alpha", message, f"Use α = {alpha:g}", alpha=alpha)
    return Guarantee(criterion, problem.rule, f"the worst-case error of {subject}")


def _times_lambda(factor: float, letter: str = "λ") -> str:
    return letter if factor == 1 else f"{factor:g}{letter}"


def _bound_formula(criterion: Criterion) -> str:
    """Write the bound in TeX, with the criterion's numbers."""
    lam = r"\lambda"
    power, root = (lam + "/2", "1/" + lam) if criterion.squared else (lam, f"1/(2{lam})")
    digits, _, exponent = f"{float(criterion.constant):.3g}".partition("e")
    constant = rf"({digits}\times10^{{{int(exponent)}}})" if exponent else digits
    scaling = "" if float(criterion.constant) == 1 else rf"\cdot{constant}^{{{power}}}"
    factor = rf"2\,\zeta({_times_lambda(2 * criterion.alpha, lam)}){scaling}"
    return rf"\Biggl(\frac1{{N-1}}\sum_{{u\ne\emptyset}}\gamma_u^{{{power}}}\,({factor})^{{|u|}}\Biggr)^{{{root}}}"


def _bound_caption(problem: Problem, guarantee: Guarantee, n: int, curve: CorollaryCurve) -> Caption:
    size = f"N = {n:,}" if n == problem.n else f"N = {n:,} (the largest prime below {problem.n:,})"
    note = (
        f"For the generating vector that CBC finds, the formula bounds {guarantee.error_name}. Each plotted λ "
        f"gives a valid bound. For {size}, the smallest bound is {wording.number(curve.best_bound)}, at "
        f"λ = {curve.best_lambda:.2f}. With this λ, the bound decays like "
        f"N^{{−{guarantee.rate(curve.best_lambda):.2f}}}. A smaller λ gives a faster decay, but the factor "
        f"ζ({_times_lambda(2 * guarantee.criterion.alpha)}) tends to infinity as λ decreases to "
        f"{wording.number(curve.min_lambda)}."
    )
    return Caption(note, _bound_formula(guarantee.criterion))


def draw_bound(problem: Problem, settings: Settings) -> Plot:
    """Plot the guaranteed bound against λ for the current N and two larger ones, and mark each minimum."""
    guarantee = _guarantee(problem)
    sizes = [prime_at_most(multiple * problem.n) for multiple in (1, *LARGER_SIZES)]
    curves = [
        _curve(n, problem.s, problem.weights, problem.rule, problem.alpha, criterion=problem.criterion) for n in sizes
    ]
    current = curves[0]
    if not current.best_bound:
        raise Conflict("profile", "All weights are 0, so the bound is 0.", "Use j⁻²", profile="power", c=1, p=2)
    looks = [guarantee.look.line(width=3), *(GREY.line(dash) for dash in LARGER_SIZES.values())]
    low, high = curves[-1].best_bound / 3, min(HEADROOM * float(current.bounds[-1]), 1e308)
    pole, margin = current.min_lambda, 0.05 * (1 - current.min_lambda)
    layers: list[Layer] = [
        Series("pole", pole, [low, high], GREY.line(width=1.2), guide=True),
        Labels("pole label", [pole - margin], [low**0.5 * high**0.5], ["ζ is infinite"], angle=math.pi / 2),
    ]
    for index, (n, curve, look) in enumerate(zip(sizes, curves, looks, strict=True)):
        layers.append(Series(f"bound {index}", curve.lambdas, curve.bounds, look, f"N = {n:,}"))
    best_lambdas, best_bounds = zip(*((curve.best_lambda, curve.best_bound) for curve in curves), strict=True)
    layers.append(Series("best", best_lambdas, best_bounds, RED.dots(15), "best λ"))
    x = Axis("parameter λ", span=(pole - 2 * margin, 1 + margin))
    y = Axis("guaranteed bound on the error", log=True, span=(low, high))
    return Plot(x, y, layers, caption=_bound_caption(problem, guarantee, sizes[0], current))


def _current_decay(settings: Settings) -> float | None:
    """Return the p for which the weights behave like c·j⁻ᵖ as s grows, or None if they have no such p."""
    if settings.profile not in ("power", "constant") or not settings.c:
        return None
    return settings.p if settings.profile == "power" else 0.0


def _rate_caption(guarantee: Guarantee, p: float | None) -> Caption:
    full, critical = guarantee.full_rate, guarantee.critical_decay
    note = (
        f"For the weights γⱼ = c·j⁻ᵖ with p > {critical:g}, the bound above holds with a constant Cᵣ that is "
        f"independent of the dimension s. The exponent r can then approach {full:g} only if p ≥ {2 * full:g}. "
    )
    if p is None:
        note += "The current weights are not marked: the plot covers only “Power decay” and “All equal” with c > 0."
    elif rate := guarantee.uniform_rate(p):
        note += f"At p = {p:g}, this bound holds for every exponent r below {rate:g}."
    else:
        note += f"At p = {p:g}, the guaranteed bound tends to infinity as s grows."
    if RULES[guarantee.rule].reflects:
        note += f" The cost of the {guarantee.rule} rule doubles with each coordinate, whatever the weights are."
    formula = rf"\text{{error}}\le C_r\,N^{{-r}}\quad\text{{for }}r<\min({full:g},\ p/2),\ \ p>{critical:g}"
    return Caption(note, formula, "Click to choose p.")


def draw_rate(problem: Problem, settings: Settings) -> Plot:
    """Plot the best rate with a constant independent of s against the weights' decay p, and mark the current p."""
    guarantee, p = _guarantee(problem), _current_decay(settings)
    full, critical, look = guarantee.full_rate, guarantee.critical_decay, guarantee.look
    end, top = max(6, math.ceil(2 * full) + 2, (p or 0) + 0.5), 1.15 * full
    corners = [critical, 2 * full, end]
    rates = [min(full, corner / 2) for corner in corners]
    layers: list[Layer] = [
        Band("no guarantee", [0, critical], 0, top, GREY.colour, guide=True),
        Labels("shaded", [critical / 2], [full / 2], ["the bound grows with s"], angle=math.pi / 2),
        Series("fixed", [0, end], full, GREY.line("dashed"), "for a fixed s"),
        Series("uniform", corners, rates, look.line(width=3), "independent of s"),
        Series("excluded end", critical, rates[0], Look(look.colour).dots(10, hollow=True), guide=True),
    ]
    if p is not None:
        layers.append(Series("current", p, guarantee.uniform_rate(p), RED.dots(15), "current weights"))
    x = Axis("decay p of the weights", span=(-0.025 * end, end))
    y = Axis("best exponent r in the bound", span=(-0.04 * full, top), column="best guaranteed rate")
    return Plot(x, y, layers, caption=_rate_caption(guarantee, p))


def choose_decay(problem: Problem, settings: Settings, plot: Plot, x: float, y: float) -> Changes:
    """Switch to the weights c·j⁻ᵖ, with the p of a click."""
    return {"profile": "power", "c": settings.c or 1, "p": min(max(round(x, 1), 0), MAX_P)}


def _read_criterion(problem: Problem, settings: Settings) -> list[Reading]:
    return ["source"] if problem.criterion == "shift-averaged" else ["rule", "alpha"]


def _read_rates(problem: Problem, settings: Settings) -> list[Reading]:
    """Return what the rates depend on, for a saved figure's footer. Several rules and values of α share their rates."""
    guarantee, p = _guarantee(problem), _current_decay(settings)
    full, critical = guarantee.full_rate, guarantee.critical_decay
    words = f"Rate for a fixed s: {full:g}; independent of s for p > {critical:g}"
    decay = [] if p is None else [Mention("p", f"Decay p: {p:g}", f"p-{p:g}")]
    return [Mention("rule", words, f"rate-{full:g}-from-{critical:g}"), *decay]


def _ignored_settings(settings: Settings) -> tuple[str, ...]:
    return ("rule", "alpha", "space") if settings.source == "shift-averaged" else ("space",)


STATEMENT = statements.COROLLARIES._replace(
    clauses=(
        *statements.COROLLARIES.clauses,
        Clause(
            "Both bounds contain the Riemann zeta function ζ, which is the sum below. This sum tends to infinity as "
            "the argument of ζ decreases to 1. In the corollaries, the argument is 2λ or αλ. The argument must "
            "exceed 1, and this condition gives the lower limit for λ.",
            r"\zeta(x)=\sum_{k\ge1}k^{-x}",
            "The zeta function",
        ),
        Clause(
            "In each corollary, the bound depends on the dimension s only through the sum over the sets u. Write A for "
            "the fraction that is raised to the power |u| in this sum. For product weights, the sum over u equals the "
            "product of the first s factors in the formula below, minus 1. This product stays bounded as s grows if "
            "and only if the sum over j in the formula is finite. For the weights γⱼ = c·j⁻ᵖ, the sum over j is "
            "finite if and only if 1/λ < p/2. A bound that is independent of s therefore decays like N^{−1/λ} with an "
            "exponent 1/λ below p/2.",
            r"\prod_{j\ge1}(1+A\,\gamma_j^{\lambda/2})<\infty\ \Leftrightarrow"
            "\n"
            r"\sum_{j\ge1}\gamma_j^{\lambda/2}<\infty",
            "A bound that is independent of s",
        ),
        Clause(
            "If neither Corollary 1 nor Corollary 2 applies, the figures show an older, classical bound on the "
            "error of the CBC construction in a Korobov space. Both corollaries follow from this classical bound. It "
            "contains each weight γᵤ raised to the power λ instead of λ/2, and decays like N^{−1/(2λ)}.",
            heading="Other rules and values of α",
        ),
    )
)

VIEW = View(
    "guarantee",
    "CBC’s guarantee",
    (
        Figure(
            "guarantee-bound",
            "The bound for each λ",
            draw_bound,
            reads=(_read_criterion, "n", "s", mentions.weights),
        ),
        Figure(
            "guarantee-rate", "The rate that holds in every dimension", draw_rate, choose_decay, reads=(_read_rates,)
        ),
    ),
    ignores=_ignored_settings,
    statement=STATEMENT,
)
