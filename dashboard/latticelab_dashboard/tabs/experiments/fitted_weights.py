"""The figure of the weights fitted to an integrand, with a button that adopts them after a trial.

The trial integrates with both the fitted weights and the current lattice, and compares their errors. To adopt the
weights is to make them the current weights.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from latticelab import integration
from latticelab.integration import Integrand
from latticelab.search import RankedWeights
from latticelab.support import cached
from latticelab.weights import ProductWeights
from latticelab_dashboard.compute.integrand import integrand_and_problem, integrated_problem, read_integral
from latticelab_dashboard.compute.time_limits import LIVE_SECONDS, OverBudget, time_limit
from latticelab_dashboard.plotting import mentions, weight_axis, wording
from latticelab_dashboard.plotting.layout import Changes, Figure
from latticelab_dashboard.plotting.palette import PINK, RULE_LOOKS
from latticelab_dashboard.plotting.plots import Action, Caption, Plot, Series, cell_axis
from latticelab_dashboard.settings import reshaping
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs.experiments import phrases, typed_integral
from latticelab_dashboard.tabs.experiments.random_runs import RmsError, lattice_runs, rms_error

FITTED_LOOK = PINK

sensitivities = cached(integration.sensitivities)


def _trial(integrand: Integrand, problem: Problem, fitted: RankedWeights, settings: Settings) -> list[RmsError] | None:
    """Return the errors with the fitted weights and with the current lattice, or None if that is slow or fails."""
    try:
        with time_limit(LIVE_SECONDS):
            tried = replace(problem, weights=fitted, source="cbc", given=None), problem
            runs = [lattice_runs(integrand, each, settings) for each in tried]
            if typed_integral.objection(runs, integrand, settings):
                integrand = replace(integrand, exact=None)  # a wrong integral would make both errors look equal
            return [rms_error(each, integrand) for each in runs]
    except (OverBudget, ValueError):
        return None


def _adoption_warning(trial: list[RmsError] | None, problem: Problem) -> str:
    """Return a warning if the trial found a larger error with the fitted weights, or if there was no trial."""
    if trial is None:
        return f"The fitted weights have not been tested at N = {problem.n}."
    fitted, current = trial
    if fitted.error <= max(1.01 * current.error, fitted.floor):
        return ""
    amount = "a larger error than"
    if current.error > current.floor:
        amount = f"{wording.number(fitted.error / current.error)} times the error of"
    finding = (
        f"N = {problem.n}, the fitted weights give {amount} the {'current z' if problem.given else 'current weights'}"
    )
    return (
        f"Warning: at {finding}."
        if current.beats(fitted)
        else f"At {finding}, but the difference may be due to chance."
    )


def _caption(
    settings: Settings, problem: Problem, found: integration.Sensitivities, is_adopted: bool, can_drag: bool
) -> Caption:
    note = (
        "Each star is a fitted weight, which estimates how much the integrand depends on coordinate j. Fitting took "
        f"{found.evaluations:,} function evaluations."
    )
    if not found.shares.any():
        note = (
            f"The integrand was constant at all {found.evaluations:,} sampled points, so no weights can be fitted. "
            "The stars show γⱼ = j⁻² instead."
        )
    note += phrases.dimension_note(settings, problem) + (" The fitted weights are in use." if is_adopted else "")
    invitation = "To change a current weight, drag its marker."
    if not can_drag:
        note += " The current weights of sets with several coordinates are not drawn."
        invitation = ""
    if problem.source != "cbc":
        invitation += " Using the fitted weights also sets the generating vector to “CBC construction”."
    formula = phrases.integrand_formula(settings, r"\gamma_j=\text{total Sobol' index of }x_j")
    return Caption(note, formula, invitation.strip())


def draw(problem: Problem, settings: Settings) -> Iterator[Plot]:
    """Draw the fitted and the current weights. Then test the fitted weights, and add the button that adopts them."""
    integrand, problem = integrand_and_problem(problem, settings)
    found, j = sensitivities(integrand, settings.seed), range(1, problem.s + 1)
    fitted, current = found.weights(problem.s), [problem.weights.of([index]) for index in j]
    y, size = weight_axis.weight_axis("weight γⱼ", [*fitted.product, *current]), weight_axis.dot_size(problem.s)
    layers = [
        *weight_axis.zero_strip(y, problem.s),
        Series("fitted", j, fitted.product, replace(FITTED_LOOK, size=size + 6), "fitted"),
        *weight_axis.weight_dots("current", current, y, RULE_LOOKS[problem.rule].dots(size), "current"),
    ]
    is_adopted = problem.weights == fitted and problem.source == "cbc"
    can_drag = isinstance(problem.weights, ProductWeights)
    caption = _caption(settings, problem, found, is_adopted, can_drag)
    plot = Plot(cell_axis("coordinate j", problem.s), y, layers, handle="current" if can_drag else "", caption=caption)
    yield plot
    if not is_adopted:  # the button appears only after the trial, so that any warning appears with it
        trial = _trial(integrand, problem, fitted, settings)
        adoption = reshaping.as_list(settings.values(), fitted.product)
        adoption |= {"ranked": True, "s": problem.s, "source": "cbc"}
        label = "Use the fitted weights" + (" anyway" if trial and trial[1].beats(trial[0]) else "")
        note = f"{_adoption_warning(trial, problem)} {caption.note}".strip()
        yield replace(plot, caption=caption._replace(note=note), actions=[Action(label, adoption)])


def drag(problem: Problem, settings: Settings, heights: Mapping[int, float]) -> Changes:
    """Return the settings that give each dragged coordinate j the weight `heights[j]`, for product weights only."""
    sized = integrated_problem(problem, settings)
    if not isinstance(sized.weights, ProductWeights):
        return {}
    # Coordinates beyond the integrand's dimension keep their weights.
    changes = reshaping.with_coordinates(settings.values(), max(problem, sized, key=lambda each: each.s), heights)
    return changes | ({"s": sized.s, "source": sized.source} if sized.s > problem.s else {})


FIGURE = Figure(
    "sensitivities",
    "Fitted weights",
    draw,
    drag=drag,
    reads=(read_integral(mentions.weights, "seed", with_exact=False),),
)
