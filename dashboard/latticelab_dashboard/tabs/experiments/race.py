"""The view "Equal cost", which compares randomised lattice rules with Sobol' points and Monte Carlo."""

from collections.abc import Iterator, Mapping

from latticelab.integration import METHODS, Integrand, RmsCurve, has_enough_evaluations
from latticelab.rules import RULES
from latticelab_dashboard.compute.integrand import integrand_and_problem, integrand_view, read_integral
from latticelab_dashboard.plotting import mentions
from latticelab_dashboard.plotting.layout import Figure, Statement
from latticelab_dashboard.plotting.palette import METHOD_LOOKS
from latticelab_dashboard.plotting.plots import Caption, Plot
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs.experiments import phrases
from latticelab_dashboard.tabs.experiments.random_runs import RIVAL_LABELS, Competitor, growing_curves, rms_plot


def _verdict(curves: Mapping[str, RmsCurve], integrand: Integrand) -> str:
    """Compare the best lattice rule with the best other method at the highest cost."""
    if note := phrases.rounding_note(curves, RIVAL_LABELS | {rule: f"the {rule} rule" for rule in RULES}, integrand):
        return note
    rule, rival = (
        min((method for method in methods if method in curves), key=lambda method: curves[method].errors[-1])
        for methods in (RULES, RIVAL_LABELS)
    )
    return (
        f" At the largest number of evaluations, the error of the best lattice rule ({rule}) is "
        f"{phrases.comparison(curves[rule], curves[rival])} that of the best other method ({RIVAL_LABELS[rival]})."
    )


def draw(problem: Problem, settings: Settings) -> Iterator[Plot]:
    """Draw the root mean square error of every randomised method against its number of evaluations."""
    integrand, problem = integrand_and_problem(problem, settings)
    labels = {rule: f"shifted {rule}" for rule in RULES} | RIVAL_LABELS
    competitors = {
        method: Competitor(labels[method], METHOD_LOOKS[method], method, problem.weights, problem.criterion)
        for method in METHODS
    }
    introduction = phrases.integrand_note(settings) + phrases.rms_note(settings, integrand)
    remarks = phrases.dimension_note(settings, problem) + phrases.vectors_note(problem)
    for rule in RULES:
        if not has_enough_evaluations(rule, settings.reach, integrand.s):
            remarks += " " + phrases.too_many_reflections(rule, integrand.s, settings)
    remarks += phrases.smoothness_note(settings)
    formula = phrases.integrand_formula(settings, phrases.RMS_FORMULA)
    for curves, objection in growing_curves(integrand, competitors, problem.alpha, settings):
        note = introduction + (f" {objection}" if objection else _verdict(curves, integrand)) + remarks
        yield rms_plot(curves, competitors, Caption(note.strip(), formula))


STATEMENT = Statement(
    "Comparing randomised methods at equal cost",
    "A random shift adds one random vector to all lattice points, modulo 1. The tent transformation or the "
    "reflections are applied after this shift. Sobol’ points are randomised by scrambling, which writes each "
    "coordinate of a point in base 2 and changes its digits at random. One run of a method is one approximation of "
    "the integral, computed with new random numbers. The root mean square error of several independent runs is:",
    phrases.RMS_FORMULA,
    "The root mean square error varies less by chance than the error of a single run. The cost of a run is its number "
    "of function evaluations, including those at the reflected points of the symmetrized rule.",
)


_SEARCH = mentions.search("each rule", "Generating vector at each N")
_READS = (read_integral(_SEARCH, mentions.search_weights, "reach", "shifts", "seed"),)

VIEW = integrand_view(
    "race",
    "Equal cost",
    (Figure("race-errors", "Randomised methods at equal cost", draw, reads=_READS),),
    ("reach", "shifts", "seed"),
    ignores=("rule", "space", "family", "n"),
    statement=STATEMENT,
)
