"""The view "Single runs", which plots the error of one run of each integration method against N."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from latticelab import integration
from latticelab.integration import FIRST_M, METHODS, ErrorCurve, GalleryEntry, Integrand, Measurement, error_curve
from latticelab.rules import RULES
from latticelab.support import cached, progress_range
from latticelab.weights import Weights
from latticelab_dashboard.compute.integrand import family_of, integrand_and_problem, integrand_view, read_integral
from latticelab_dashboard.compute.remaining_work import TimedRuns
from latticelab_dashboard.plotting import mentions, wording
from latticelab_dashboard.plotting.layout import Figure, Statement
from latticelab_dashboard.plotting.palette import METHOD_LOOKS
from latticelab_dashboard.plotting.plots import Action, Axis, Caption, Layer, Plot
from latticelab_dashboard.settings.problem import Conflict, Problem
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs.experiments import my_integral, phrases, race, typed_integral
from latticelab_dashboard.tabs.experiments.random_runs import floor_line, repeated_runs, split_at_floor
from latticelab_dashboard.tabs.rates import reference_slopes

LABELS = {"sobol2": "order-2 Sobol’", "sobol": "Sobol’", "monte-carlo": "Monte Carlo"}
# The rate of each method on a smooth, non-periodic integrand. It is drawn as a dotted reference line.
RATES = {name: rule.rate("sob", 2) for name, rule in RULES.items()} | {"monte-carlo": 0.5}
# Above this dimension, a rule with reflections is drawn only for a product, whose reflections are cheap to sum.
MAX_REFLECTED_S = 6
# A typed integral is checked by 2⁴ random runs, which together cost about as much as the largest plotted run.
CHECKING_RUNS_LOG2 = 4
NEXT_VIEWS = (
    Action("Compare at equal cost", {"view": race.VIEW.key}),
    Action("Fit weights and get an error bar", {"view": my_integral.VIEW.key}),
)

measure = cached(integration.measure_single_run)
reference = cached(integration.reference_integral)


def error_plot(
    curves: dict[str, ErrorCurve], caption: Caption, extra: Sequence[Layer] = (), is_integral_known: bool = True
) -> Plot:
    """Plot each method's absolute error against N. Errors too small to measure are hollow, and are not fitted."""
    lines, layers = {}, list(extra)
    floor = max(curve.floor.max() for curve in curves.values())
    # The lattice rules are drawn last, on top, because at s = 1 the plain rule and Sobol' points nearly coincide.
    for method, curve in sorted(curves.items(), key=lambda item: item[0] in RULES):
        label = LABELS.get(method, method)
        lines[method], hollow = split_at_floor(method, label, METHOD_LOOKS[method], curve.n, curve, floor)
        layers += [lines[method], hollow]
    layers += floor_line(curves.values(), [curve.n for curve in curves.values()], floor, is_rounding=is_integral_known)
    if any((curve.errors <= curve.floor).any() for curve in curves.values()):
        note = (
            f"{caption.note} Hollow markers are errors too small to measure, and the slopes in the legend ignore them."
        )
        caption = caption._replace(note=note)
    # If several methods have the same rate, the reference line follows the first of them.
    guides = reference_slopes({rate: lines[method] for method, rate in reversed(RATES.items()) if method in lines})
    return Plot(Axis("N", log=True), Axis("absolute error", log=True), [*guides, *layers], caption=caption)


def growing_errors(
    integrand: Integrand,
    methods: list[str],
    last_m: int,
    weights: Weights,
    alpha: float,
    criterion: str = "bound",
    seed: int = 0,
) -> Iterator[dict[str, ErrorCurve]]:
    """Yield the error curve of each method, with one more size N ≈ 2^m each time, up to m = `last_m`."""

    def run(method: str, m: int) -> Measurement:
        # Settings that a method ignores are replaced by constants, so that changing them still hits the cache.
        if method in RULES:
            return measure(integrand, method, m, weights, alpha, criterion=criterion)
        return measure(integrand, method, m, None, 0, seed if method == "monte-carlo" else 0)

    sizes, measured = range(FIRST_M, last_m + 1), {method: list[Measurement]() for method in methods}
    find_truth = partial(reference, integrand, last_m)
    work = TimedRuns([find_truth, *(partial(run, method, m) for m in sizes for method in methods)])
    truth = work.run(find_truth)
    for m in sizes:
        with progress_range(2.0 ** (m - 1 - last_m), 2.0 ** (m - last_m)):
            for method in methods:
                measured[method].append(work.run(partial(run, method, m)))
        yield {method: error_curve(measured[method], truth) for method in methods}


def _is_finite_at_the_origin(integrand: Integrand, family: GalleryEntry | None) -> bool:
    if family:
        return "quantile" not in family.flaws
    with np.errstate(all="ignore"):
        return bool(np.isfinite(integrand(np.zeros((1, integrand.s)))).all())


def _check_typed_integral(integrand: Integrand, settings: Settings) -> str:
    """Return a warning if a typed integral seems to be wrong, and otherwise "".

    The plotted runs have no error bars, so this check makes a few small random runs of its own.
    """
    if family_of(settings) or integrand.exact is None:
        return ""
    m = max(FIRST_M, settings.reach - CHECKING_RUNS_LOG2)
    runs = repeated_runs(integrand, "sobol2", m, None, 0, 2**CHECKING_RUNS_LOG2, settings.seed, "bound")
    return typed_integral.objection([runs], integrand, settings)


def _introduction(settings: Settings, integrand: Integrand) -> str:
    """Say what the curves show, and which value of the integral the errors refer to."""
    start, truth = "Each curve shows one method’s error at each N", reference(integrand, settings.reach)
    if integrand.exact is None:
        return (
            f" {start}. The integral is unknown, so each result is compared with the reference value "
            f"{phrases.with_margin(*truth)}. This value is computed from order-2 Sobol’ points, and their number is "
            "16 times the largest N."
        )
    kind = "exact" if family_of(settings) else "given"
    return f" {start}: the distance from its result to the {kind} integral, {wording.number(truth.value, 12)}."


def _reflections_note(rule: str, s: int, is_drawn: bool) -> str:
    """Say how many points a rule with reflections has, since the axis N does not show its cost."""
    points = f"{'2' + wording.superscript(s) if s > 1 else 2}·N points"
    if is_drawn:
        return (
            f" The {rule} rule has {points}, but almost all of them occur twice, so it needs about half as many "
            "function evaluations as points."
        )
    return f" The {rule} rule is left out, because its {points} would take too long."


def _remarks(settings: Settings, problem: Problem, methods: list[str]) -> str:
    """Return the sentences of the caption that apply only to some settings."""
    note = phrases.dimension_note(settings, problem) + phrases.vectors_note(problem)
    if problem.s == 1:
        note += " At s = 1, Sobol’ points are equally spaced, so the plain rule’s curve may hide the Sobol’ curve."
    note += "".join(_reflections_note(name, problem.s, name in methods) for name in RULES if RULES[name].reflects)
    return note + phrases.smoothness_note(settings)


def draw(problem: Problem, settings: Settings) -> Iterator[Plot]:
    """Draw the error of one run of each method against N. The lattice rules are not shifted."""
    (integrand, problem), family = integrand_and_problem(problem, settings), family_of(settings)
    if not callable(settings.integrand) and not _is_finite_at_the_origin(integrand, family):
        message = "The integrand cannot be evaluated at the origin, which is a point of every unshifted lattice rule."
        raise Conflict("integrand", message, "Use random shifts", view=race.VIEW.key)
    can_reflect = integrand.is_product or integrand.s <= MAX_REFLECTED_S
    methods = [method for method in METHODS if can_reflect or not (method in RULES and RULES[method].reflects)]
    objection = _check_typed_integral(integrand, settings)
    arguments = problem.weights, problem.alpha, problem.criterion, settings.seed
    for curves in growing_errors(integrand, methods, settings.reach, *arguments):
        note = objection + phrases.integrand_note(settings) + _introduction(settings, integrand)
        note += _remarks(settings, problem, methods)
        caption = Caption(note.strip(), phrases.integrand_formula(settings, "|Q(f)-I(f)|"))
        yield replace(error_plot(curves, caption, is_integral_known=integrand.exact is not None), actions=NEXT_VIEWS)


STATEMENT = Statement(
    "The error for one integrand",
    "A rule averages the function f over its points. The result Q(f) approximates the integral I(f). If f belongs to "
    "a function space, the error is at most the worst-case error e^wor in that space times the norm ‖f‖.",
    r"|Q(f)-I(f)|\le e^{\mathrm{wor}}\,\Vert f\Vert",
    "The actual error can be far below this bound, and it varies irregularly with N. Each slope in the legend belongs "
    "to a straight line that is fitted to the errors on logarithmic axes. For example, the slope −2 means that the "
    "error decays roughly like N⁻².",
)


_SEARCH = mentions.search("each rule", "Generating vector at each N")
_READS = (read_integral(_SEARCH, mentions.search_weights, "reach", "seed"),)

VIEW = integrand_view(
    "integrate",
    "Single runs",
    (Figure("integration-errors", "Integration error of each method", draw, reads=_READS),),
    ("reach", "seed"),
    ignores=("rule", "space", "family", "n"),
    statement=STATEMENT,
)
