"""Sentences and phrases that the captions of several Experiments views share.

A function whose name ends in `_note` returns whole sentences with a leading space, or "" if it has nothing to say.

The gallery is the list of built-in example integrands. The rounding level is the size of error that floating-point
rounding alone can cause.
"""

import math
from collections.abc import Mapping

from latticelab.integration import Integrand, Parameters, RmsCurve
from latticelab.weights import power_weights
from latticelab_dashboard.compute.integrand import family_of
from latticelab_dashboard.plotting import wording
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings

RMS_FORMULA = r"\sqrt{\text{mean of }(\text{result}-\text{integral})^2}"
NARROW_FEATURE = "a narrow feature of the integrand, such as a peak"
_FLAWS = {
    "kink": "a kink",
    "jump": "a jump",
    "quantile": "the quantile function Φ⁻¹ of the normal distribution, which is unbounded",
}
# Two root mean square errors of 16 runs each often differ by this factor through chance alone.
_CHANCE_FACTOR = 1.5


def integrand_formula(settings: Settings, otherwise: str) -> str:
    """Return the TeX formula of a gallery integrand, or `otherwise` for the user's own integrand."""
    return family.formula if (family := family_of(settings)) else otherwise


def formula_with_parameters(settings: Settings, otherwise: str) -> str:
    """Return the integrand's TeX formula if the view has controls for its parameters, and else `otherwise`."""
    return family.formula if (family := family_of(settings)) and family.parameters else otherwise


def integrand_note(settings: Settings) -> str:
    """Return a caption's note on the user's own integrand. A gallery integrand needs none, as its formula is shown."""
    if family_of(settings):
        return ""
    return f" The integrand is {'your Python function' if callable(settings.integrand) else settings.formula}."


def rough_power_note(family: str, parameters: Parameters | Settings) -> str:
    """Say that the paper's f₁ or f₂ is outside the space of Theorem 2, if that is true for its exponent c.

    Both contain x^c, whose second derivative c(c − 1)·x^(c − 2) is square-integrable only if it is 0 or c > 3/2.
    """
    index, exponent = {"f1": ("₁", parameters.c1), "f2": ("₂", parameters.c2)}.get(family, ("", 0))
    if exponent > 1.5 or exponent in (0, 1):
        return ""
    return (
        f" The paper’s error bound for the tent rule (Theorem 2) does not apply to f{index} with c{index} = "
        f"{exponent:g}, because the second derivative of f{index} is not square-integrable."
    )


def smoothness_note(settings: Settings) -> str:
    """Say why the rates for smooth functions are not guaranteed for a gallery integrand, if they are not."""
    if (family := family_of(settings)) and family.flaws:
        flaws = wording.joined([_FLAWS[flaw] for flaw in family.flaws])
        return f" The integrand contains {flaws}, so the errors may decay more slowly than for a smooth function."
    return rough_power_note(str(settings.integrand), settings)


def vectors_note(problem: Problem, subject: str = "The lattice rules") -> str:
    """Say which generating vectors `subject` uses, unless they come from the default CBC search."""
    return "" if problem.source == "cbc" else f" {subject} use {wording.searched_vectors(problem)}."


def dimension_note(settings: Settings, problem: Problem) -> str:
    """Return a sentence that gives the integrand's fixed dimension, if that differs from the setting s.

    If the current weights or vector are too short for that dimension, the sentence also says what is used instead.
    """
    if problem.s == settings.s:
        return ""
    has_default_weights = settings.profile != "power" and problem.weights == power_weights(problem.s)
    substitutes = ["the weights γⱼ = j⁻²"] if problem.s > settings.s and has_default_weights else []
    substitutes += ["a generating vector from CBC"] if settings.source != problem.source else []
    consequence = f", so the figure uses {wording.joined(substitutes)}" if substitutes else ""
    return f" This integrand has the fixed dimension s = {problem.s}{consequence}."


def too_many_reflections(rule: str, s: int, settings: Settings) -> str:
    """Explain that the reflections of a rule exceed the largest number of evaluations."""
    return (
        f"The {rule} rule needs more than the allowed 2{wording.superscript(settings.reach)} evaluations, "
        f"because each lattice point has 2{wording.superscript(s)} reflections."
    )


def rms_note(settings: Settings, integrand: Integrand) -> str:
    """Say what the curves of repeated random runs measure."""
    quantity = "root mean square error" if integrand.exact is not None else "standard deviation"
    return (
        f" Each curve is the {quantity} of {settings.shifts} random runs. The shading shows how much the curve may "
        "vary by chance."
    )


def rounding_note(curves: Mapping[str, RmsCurve], names: Mapping[str, str], integrand: Integrand) -> str:
    """Return a sentence that lists the methods whose last error is at the rounding level, if there are any."""
    if not (exact := [names[key] for key, curve in curves.items() if curve.errors[-1] <= curve.floor[-1]]):
        return ""
    methods = wording.joined(exact) if len(exact) < len(curves) else "every method"
    note = f" At the largest number of evaluations, only rounding errors remain with {methods}."
    if integrand.exact is None and not integrand.is_constant:  # runs can agree with each other and still be wrong
        note += f" Either these runs are exact, or all their points miss {NARROW_FEATURE}."
    return note


def comparison(one: RmsCurve, other: RmsCurve) -> str:
    """Compare the last errors of two curves, in words such as "3 times smaller than"."""
    ratio = other.errors[-1] / one.errors[-1]
    if 1 / _CHANCE_FACTOR < ratio < _CHANCE_FACTOR:
        return "about the same as"
    return f"{wording.factor(max(ratio, 1 / ratio))} times {'smaller' if ratio > 1 else 'larger'} than"


def rounded_to_margin(value: float, margin: float) -> str:
    """Format `value` down to the decimal place of the second significant digit of `margin`."""
    decimals = 1 - math.floor(math.log10(margin))
    if 0 <= decimals <= 12:
        return f"{value:z.{decimals}f}".replace("-", "−")
    digits = math.floor(math.log10(abs(value))) + 1 + decimals if value else 1
    return wording.number(value, min(max(digits, 2), 17))


def with_margin(value: float, margin: float) -> str:
    """Format a value with its error bar, as in "1.2346 ± 0.0012"."""
    return f"{rounded_to_margin(value, margin)} ± {wording.number(margin, 2)}" if value else "0"
