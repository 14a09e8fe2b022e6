"""The words of the Experiments tab."""

import math
from collections.abc import Mapping

from scipy import special

from latticelab.integration import INTEGRANDS, Estimate, Integrand, Parameters, RmsCurve, Sensitivities, affordable
from latticelab.weights import power_weights
from latticelab_dashboard.figures import wording
from latticelab_dashboard.figures.integrand import family_of
from latticelab_dashboard.figures.plots import Caption, Precise, Table
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings

LABELS = {"sobol2": "order-2 Sobol’", "sobol": "Sobol’", "monte-carlo": "Monte Carlo"}
RANDOMISED = {
    "plain": "shifted plain",
    "tent": "shifted tent",
    "symmetrized": "shifted symmetrized",
    "sobol2": "scrambled order-2 Sobol’",
    "sobol": "scrambled Sobol’",
    "monte-carlo": "Monte Carlo",
}
FLOAT_FLOOR, DOUBT_FLOOR = "float64’s floor", "the finer rule’s own doubt"
BELOW_FLOOR = " Errors under the dashed line are hollow and left out of the fits; exact zeros are not drawn."
NEEDS_SHIFTS = "Unshifted points include the origin, where this integrand’s normal quantile is infinite."
_RMS = r"\sqrt{\frac{1}{R}\sum_r(Q_r(f)-I(f))^2}"
_FLAWS = {"kink": "a kink", "jump": "a jump", "quantile": "a normal quantile"}
# Two root mean squares of 16 runs each often differ by this factor through chance alone.
_CHANCE = 1.5


def _formula(settings: Settings, otherwise: str) -> str:
    return family.formula if (family := family_of(settings)) else otherwise


def _name(settings: Settings) -> str:
    if family_of(settings):
        return ""
    return "Your Python function. " if callable(settings.integrand) else f"f = {settings.formula}. "


def _flaws(settings: Settings) -> str:
    if not (family := family_of(settings)) or not family.flaws:
        return ""
    flaws = " and ".join(_FLAWS[flaw] for flaw in family.flaws)
    return f" With {flaws} in f, a lattice’s lead shrinks or goes."


def single_runs(settings: Settings, integrand: Integrand, s: int, is_reflected: bool, integral: float) -> Caption:
    weights = "the current weights and α" if integrand.s <= s else "γⱼ = j⁻², as s is smaller"
    note = f"{_name(settings)}In {integrand.s} dimension{'s' * (integrand.s > 1)}: "
    note += f"three rules with CBC’s vectors for {weights}, against Sobol’ points"
    note += ", which here are spaced like the plain rule’s and share its line," * (integrand.s == 1)
    note += " and Monte Carlo, whose slope is partly luck. The symmetrized rule "
    note += "spends" if is_reflected else "is left out: it would spend"
    note += f" 2{wording.raised(integrand.s)}·N evaluations, counting repeats. "
    if integrand.exact is None:
        note += "With no exact integral, errors are against a 16 times finer order-2 Sobol’ rule: "
    else:
        note += "The integral is "
    return Caption(f"{note}{wording.number(integral, 12)}.", _formula(settings, "|Q(f)-I(f)|"))


FIGURE_1 = Caption(
    "The paper’s first test: this f, whose integral is 1, on Fibonacci lattices. Its ends do not meet, so the plain "
    "rule’s error falls like N⁻¹. The tent rule and the symmetrized rule come near N⁻², the first with a leap at each "
    "even N.",
    INTEGRANDS["bivariate"].formula,
)


def figure_2(family: str, parameters: Parameters) -> Caption:
    exponent = f"c₁ = {parameters.c1:g}" if family == "f1" else f"c₂ = {parameters.c2:g}"
    note = (
        f"{exponent}, s = {parameters.s}, ωⱼ = j{wording.raised(-parameters.decay)}, and the paper’s weights "
        "γⱼ = ωⱼ/(4c′) with Lemma 3’s constant c′ = 58/3, whatever the sidebar says. "
        "The tent rule keeps up with order-2 Sobol’ points: both fall about like N⁻²."
    )
    return Caption(note, INTEGRANDS[family].formula)


def _against(one: RmsCurve, other: RmsCurve) -> str | None:
    """How the last errors compare, unless rounding decides it."""
    if any(curve.errors[-1] <= curve.floor[-1] for curve in (one, other)):
        return None
    ratio = other.errors[-1] / one.errors[-1]
    if 1 / _CHANCE < ratio < _CHANCE:
        return "about as much as"
    factor = float(f"{max(ratio, 1 / ratio):.2g}")
    return f"{wording.number(factor, 6)} times {'less' if ratio > 1 else 'more'} than"


def _verdicts(curves: Mapping[str, RmsCurve], name: str, rivals: Mapping[str, str]) -> str:
    found = {words: _against(curves[name], curves[rival]) for rival, words in rivals.items() if name in curves}
    return ", and ".join(f"{verdict} {words}" for words, verdict in found.items() if verdict)


def _rms(settings: Settings, integrand: Integrand) -> str:
    about = "errors" if integrand.exact is not None else "spreads, for want of an exact integral,"
    return f"Root mean square {about} of {settings.shifts} random runs; bands show their uncertainty."


def _own_dimension(settings: Settings, problem: Problem) -> str:
    """What stands in for settings that are too short for the integrand."""
    if problem.s == settings.s:
        return ""
    is_replaced = settings.profile != "power" and problem.weights == power_weights(problem.s)
    stand_ins = ["j⁻² for the weights"] * (problem.s > settings.s and is_replaced)
    stand_ins += ["CBC for the vector"] * (settings.source != problem.source and not problem.given)
    return f" This f has its own s = {problem.s}" + f", with {' and '.join(stand_ins)}" * bool(stand_ins) + "."


def too_many_reflections(s: int, settings: Settings) -> str:
    reflections, budget = wording.raised(s), wording.raised(settings.reach)
    return f"With 2{reflections} reflections a point, the symmetrized rule needs more than 2{budget} evaluations."


def race(settings: Settings, problem: Problem, integrand: Integrand, curves: Mapping[str, RmsCurve]) -> Caption:
    note = _name(settings) + _rms(settings, integrand) + _own_dimension(settings, problem)
    rivals = {"sobol": "scrambled Sobol’ points", "sobol2": "order-2 Sobol’ points"}
    if verdicts := _verdicts(curves, "tent", rivals):
        note += f" At {curves['sobol'].evaluations[-1]:,} evaluations the tent rule errs {verdicts}."
    if not affordable("symmetrized", settings.reach, integrand.s):
        note += " " + too_many_reflections(integrand.s, settings)
    return Caption(note + _flaws(settings), _formula(settings, _RMS))


def sensitivities(
    settings: Settings, problem: Problem, found: Sensitivities, is_adopted: bool, can_drag: bool
) -> Caption:
    note = f"A fitted weight is its coordinate’s sensitivity, estimated from {found.evaluations:,} evaluations."
    if not found.shares.any():
        note = f"f was constant at all {found.evaluations:,} points tried, so the fitted weights are just j⁻²."
    note += _own_dimension(settings, problem) + " These weights are in use." * is_adopted
    note += "" if can_drag else " Of the current weights, only those of single coordinates are drawn."
    invitation = "Drag a current weight, and the other figures follow." if can_drag else ""
    return Caption(note, r"\gamma_j=\text{share of the variance that involves }x_j", invitation)


def _to_its_margin(value: float, margin: float) -> str:
    """Down to the margin's second digit."""
    decimals = 1 - math.floor(math.log10(margin))
    if 0 <= decimals <= 12:
        return f"{value:z.{decimals}f}".replace("-", "−")
    digits = math.floor(math.log10(abs(value))) + 1 + decimals if value else 1
    return wording.number(value, min(max(digits, 2), 17))


def estimate(problem: Problem, result: Estimate, integrand: Integrand) -> Caption:
    (low, high), runs = result.interval(), len(result.means)
    factor = special.stdtrit(runs - 1, 0.975)
    note = f"Each dot is the {problem.rule} rule at N = {problem.n} under one random shift: "
    note += f"{wording.count(result.evaluations)} evaluations in all. The band, their mean’s 95% interval, "
    if integrand.exact is None:
        note += "is the error bar."
    elif low - integrand.doubt <= integrand.exact <= high + integrand.doubt:
        note += "holds the exact integral."
    else:
        note += "misses the exact integral. By chance, about one in twenty does."
    return Caption(note, rf"\text{{mean}}\pm{factor:.2f}\cdot\text{{standard deviation}}/\sqrt{{{runs}}}")


def estimate_table(result: Estimate, integrand: Integrand) -> Table:
    low, high = result.interval()
    margin = high / 2 - low / 2
    rows: list[list[str | Precise]] = [["estimate", _to_its_margin(result.value, margin), Precise(margin, "± ")]]
    if integrand.exact is not None:
        rows.append(["exact", _to_its_margin(integrand.exact, margin), ""])
    return Table(["", "integral", "error bar"], rows)


def gain(settings: Settings, integrand: Integrand, curves: Mapping[str, RmsCurve], is_adopted: bool) -> Caption:
    rivals = {"current": "the current ones"} if not is_adopted else {}
    verdicts = _verdicts(curves, "fitted", rivals | {"sobol": "Sobol’ points"})
    note = _rms(settings, integrand) + f" At the highest cost, fitted weights err {verdicts}." * bool(verdicts)
    return Caption(note + _flaws(settings), _formula(settings, _RMS))
