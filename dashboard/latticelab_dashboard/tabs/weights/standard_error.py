"""The figure of the measured standard error on an integrand, with the current lattice and with the baseline's.

The baseline is what the current lattice is compared with: saved settings (a pin), or those before the last change. A
run is the result of one random shift.
"""

import math
from dataclasses import replace

import numpy as np

from latticelab.integration import Integrand, RepeatedRuns
from latticelab.support import Floats
from latticelab_dashboard.compute.integrand import integrand_controls, integrand_within
from latticelab_dashboard.plotting import mentions, wording
from latticelab_dashboard.plotting.layout import Figure
from latticelab_dashboard.plotting.mentions import Reading
from latticelab_dashboard.plotting.palette import GREY, PURPLE
from latticelab_dashboard.plotting.plots import Axis, Caption, Plot, Precise, Table, cell_axis
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs.experiments.phrases import NARROW_FEATURE, formula_with_parameters
from latticelab_dashboard.tabs.experiments.random_runs import RmsError, error_bars, error_span, rms_error, runs_of_each
from latticelab_dashboard.tabs.weights import changes
from latticelab_dashboard.tabs.weights.common import GIVEN_VECTOR_NOTE

SIGNIFICANCE_LEVEL = 0.05
PERMUTATIONS = 1999


def p_value(first: Floats, second: Floats) -> float:
    """Return the p-value of a permutation test of whether two lattices' results have the same variance.

    Both lattices use the same random shifts, so their results come in pairs, and they are far from normally
    distributed. That rules out the F-test. If neither lattice is better, exchanging the two results of a shift makes
    no difference. The p-value is the fraction of such exchanges that leave the variances at least as far apart.
    """
    deviations = np.array([first, second]) - first[0]
    deviations -= deviations.mean()
    squares = (deviations / (np.abs(deviations).max() or 1)) ** 2
    # The sum of these terms is proportional to the difference of the variances. An exchange flips the sign of a term.
    terms = squares[0] - squares[1]
    signs = np.random.default_rng(0).choice([-1, 1], (PERMUTATIONS, len(terms)))
    signs = np.vstack([np.ones(len(terms)), signs])  # the first row is the observed arrangement
    differences = np.abs((signs * terms).sum(axis=1))
    return float(np.mean(differences >= differences[0]))


def _standard_error(runs: RepeatedRuns, integrand: Integrand) -> RmsError:
    """Return the standard error of the mean of the runs, with its uncertainty and its rounding level."""
    deviation = rms_error(runs, replace(integrand, exact=None, doubt=0.0))
    return RmsError(*(value / math.sqrt(len(runs.runs.means)) for value in deviation))


def _verdict(runs: list[RepeatedRuns], errors: list[RmsError], phrase: str) -> str:
    """Compare the current standard error with the baseline's. Each list has the baseline first."""
    (then, now), (earlier, current) = errors, (each.runs.means for each in runs)
    if np.array_equal(earlier, current):
        return f"The results are exactly the same as {phrase}."
    direction = "smaller" if now.error < then.error else "larger"
    smaller, larger = sorted(errors)
    if larger.error <= larger.floor:
        return "Both standard errors are at the level of rounding errors, so they cannot be compared."
    if smaller.error <= smaller.floor:
        amount = direction
    elif (ratio := larger.error / smaller.error) < 1.5:
        amount = f"{wording.factor(100 * abs(now.error / then.error - 1))}% {direction}"
    else:
        amount = f"{wording.factor(ratio)} times {direction}"
    if p_value(earlier, current) <= SIGNIFICANCE_LEVEL:
        judgement = f"This difference is statistically significant at the {SIGNIFICANCE_LEVEL:.0%} level."
    else:
        judgement = "This difference may be due to chance, and more random runs would give a clearer answer."
    return f"The standard error is now {amount} than {phrase}. {judgement}"


def _caption(
    problem: Problem,
    settings: Settings,
    runs: list[RepeatedRuns],
    errors: list[RmsError],
    other: changes.Baseline | None,
) -> Caption:
    shifts = len(runs[-1].runs.means)
    if other:
        note, invitation = (
            _verdict(runs, errors, other.phrase),
            "Change the seed to repeat the comparison with new shifts.",
        )
        if runs[0].evaluations != runs[1].evaluations:
            note += " The two estimates use different numbers of function evaluations."
    else:
        note = (
            f"The integral is estimated with {shifts} random shifts, and the dot is the standard error of this "
            "estimate. The bar shows how much the standard error may vary by chance."
        )
        invitation = "" if problem.given else "Change a weight to measure its effect."
    if any(each.error <= each.floor for each in errors):
        note += (
            " A hollow dot means that all shifts give the same result up to rounding. Either this result is exact, or "
            f"all points miss {NARROW_FEATURE}."
        )
    definition = rf"\text{{standard deviation of the {shifts} results}}/\sqrt{{{shifts}}}"
    formula = formula_with_parameters(settings, definition)
    return Caption(note + (GIVEN_VECTOR_NOTE if problem.given else ""), formula, invitation)


def draw(problem: Problem, settings: Settings) -> Plot:
    """Draw the standard errors with their uncertainty, and say whether their difference is within chance."""
    integrand, chosen = integrand_within(problem, settings), changes.baseline(settings)
    other = chosen if chosen and chosen.problem.s >= integrand.s else None
    names, problems, looks = ["now"], [problem], {"now": PURPLE}
    if other:
        names, problems, looks = [other.name, *names], [other.problem, problem], {"baseline": GREY} | looks
    runs = runs_of_each(integrand, problems, settings)
    errors = [_standard_error(each, integrand) for each in runs]
    caption = _caption(problem, settings, runs, errors, other)
    if chosen and not other:
        caption = caption._replace(note=f"{caption.note} The pin “{chosen.name}” has too few coordinates to compare.")
    evaluations = [each.evaluations * settings.shifts for each in runs]
    rows = zip(names, (Precise(each.error) for each in errors), map(wording.count, evaluations), strict=True)
    columns = dict(zip(("standard error", "low", "high"), zip(*errors, strict=True), strict=False))
    return Plot(
        cell_axis("", len(names))._replace(names=names),
        Axis("standard error", log=True, span=error_span(errors)),
        list(error_bars(looks, errors)),
        caption=caption,
        tables=[Table(["", "standard error", "function evaluations"], list(rows))],
        numbers={"lattice": names} | columns | {"evaluations": evaluations},
    )


def integrand_keys(settings: Settings) -> list[str]:
    """Return the settings that define the integrand and the shifts. A standard error needs no exact integral."""
    return [key for key in (*integrand_controls(settings), "shifts", "seed") if key != "exact"]


def _read(problem: Problem, settings: Settings) -> list[Reading]:
    readings: list[Reading] = ["rule", mentions.lattice]
    return [*integrand_keys(settings), *readings, *changes.read_baseline(problem, settings, readings)]


FIGURE = Figure("standard-error", "Measured standard error", draw, looks_back=True, reads=(_read,), has_view_data=True)
