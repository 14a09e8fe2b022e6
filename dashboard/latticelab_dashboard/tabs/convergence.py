"""The Convergence tab: the worst-case error against N, and the chain of bounds above it."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from latticelab.error import expected_rate
from latticelab.exact import is_power_of_two, ladder
from latticelab.support import RULES, portion
from latticelab_dashboard.figures import wording
from latticelab_dashboard.figures.layout import PIN_BUTTON, Figure, Tab, View
from latticelab_dashboard.figures.palette import OLIVE, OTHERS, PINK, PURPLE, RING, RULE_LOOKS
from latticelab_dashboard.figures.plots import Axis, Caption, Plot, Series
from latticelab_dashboard.model import results
from latticelab_dashboard.model.problem import MAX_N, Problem
from latticelab_dashboard.model.settings import Settings
from latticelab_dashboard.tabs.rates import fitted, pin_label, reference_slopes

SMALLEST_N = 13
Points = dict[str, tuple[list[float], list[float]]]
Measure = Callable[[Problem], float]


def _is_embedded(problem: Problem) -> bool:
    return (
        problem.source == "typed"
        and is_power_of_two(problem.n)
        and problem.n >= 64
        and all(c % 2 for c in results.lattice_of(problem).z)
    )


def _sizes(problem: Problem, settings: Settings) -> list[int]:
    if _is_embedded(problem):
        return ladder("powers", SMALLEST_N, min(problem.n, 2**settings.reach))
    family = "fibonacci" if problem.source == "fibonacci" else problem.family
    return ladder(family, SMALLEST_N, min(int(1.05 * 2**settings.reach), MAX_N))


def _at(problem: Problem, n: int) -> Problem:
    return (
        replace(problem, n=n, given=results.lattice_of(problem).restrict(n))
        if _is_embedded(problem)
        else results.resized(problem, n)
    )


def _vectors(problem: Problem) -> str:
    if problem.source == "fibonacci":
        return "Fibonacci lattices."
    if _is_embedded(problem):
        return "The typed vector, modulo each N."
    return "CBC’s vectors" + (", as the given one belongs to a single N." if problem.given else ".")


def _growing(curves: dict[str, tuple[Problem, Measure]], settings: Settings) -> Iterator[Points]:
    """All curves, one size further each time."""
    sizes = {name: _sizes(problem, settings) for name, (problem, _) in curves.items()}
    points: Points = {name: ([], []) for name in curves}
    everything = sorted(set().union(*sizes.values()))
    work, done = sum(n * n for n in everything), 0
    for n in everything:
        with portion(done / work, (done := done + n * n) / work):
            for name, (problem, measure) in curves.items():
                if n in sizes[name]:
                    q = _at(problem, n)
                    points[name][1].append(measure(q))
                    points[name][0].append(
                        n if settings.axis == "n" else results.lattice_of(q).count(q.rule, distinct=True)
                    )
        yield points


def _x_axis(settings: Settings) -> Axis:
    return Axis("N" if settings.axis == "n" else "function evaluations (distinct points)", log=True)


def _current(problem: Problem, settings: Settings, curve: Series) -> list[Series]:
    sizes = _sizes(problem, settings)[: len(curve.x)]
    if problem.n not in sizes or _at(problem, problem.n) != problem:
        return []
    index = sizes.index(problem.n)
    return [Series("current", curve.x[index], curve.y[index], RING, f"N = {problem.n}")]


def draw_rules(problem: Problem, settings: Settings) -> Iterator[Plot]:
    pins = {pin_label(index, pin.problem): pin.problem for index, pin in enumerate(settings.pinned)}
    problems = {rule: replace(problem, rule=rule) for rule in RULES} | pins
    note = f"All three rules in {problem.space} at α = {problem.alpha:g}, s = {problem.s}: the steeper, the better. "
    note += _vectors(problem)
    if settings.axis == "evaluations":
        note += f" Symmetrization costs about 2{wording.raised(problem.s - 1)}·N evaluations, the tent rule about N/2."
    for points in _growing({name: (q, results.error_of) for name, q in problems.items()}, settings):
        curves = {rule: fitted(rule, *points[rule], RULE_LOOKS[rule]) for rule in RULES}
        pinned = [
            fitted(f"pin {index + 1}", *points[name], replace(OTHERS[index], dash="dashed"), name)
            for index, name in enumerate(pins)
        ]
        guides = reference_slopes({expected_rate(rule, problem.space, problem.alpha): curves[rule] for rule in RULES})
        layers = [*guides, *curves.values(), *pinned, *_current(problem, settings, curves[problem.rule])]
        formula = r"e^2=|P|^{-2}\sum_{x,y\in P}K(x,y)-1"
        yield Plot(_x_axis(settings), Axis("worst-case error e", log=True), layers, caption=Caption(note, formula))


def _chain(problem: Problem, settings: Settings) -> tuple[dict[str, Measure], str, str]:
    """What is drawn, its formula and its sentence."""
    measures: dict[str, Measure] = {"exact error": results.error_of}
    if not (criterion := results.criterion_of(problem)):
        note = f"No theorem bounds the {problem.rule} rule in {problem.space} at α = {problem.alpha:g}, "
        note += "so this is the exact error alone."
        return measures, r"e=\sup_{\Vert f\Vert\le1}|Q(f)-I(f)|", note
    if criterion.squared:
        measures["middle bound"] = lambda q: results.middle_bound(*results.arguments(q))
    measures["Korobov bound"] = lambda q: results.korobov_bound(*results.arguments(q))
    note = f"{criterion.theorem}: each curve lies under the next, for any vector."
    formula = r"e\le\left(\sum_u\gamma'_u\left(\sum_{k\in P^{\perp,u}}\prod_jk_j^{-a}\right)^2\right)^{1/2}"
    formula = formula.replace("-a", f"-{2 * criterion.alpha:g}").replace("'", "'" if problem.rule == "tent" else "''")
    formula += r"\le e_{\mathrm{kor}}^2"
    if not criterion.theorem:
        formula, note = r"e\le e_{\mathrm{kor}}", "This bound is known from earlier work, outside the paper’s theorems."
    if all(results.has_corollary(_at(problem, n)) for n in _sizes(problem, settings)):
        measures["corollary, best λ"] = lambda q: results.corollary_bound(q.n, q.s, q.weights, q.rule, q.alpha)
        return measures, formula, note + " The top one is what CBC guarantees before it has run."
    return measures, formula, note + " The corollary needs prime N and vectors built by CBC for this very bound."


def draw_bounds(problem: Problem, settings: Settings) -> Iterator[Plot]:
    measures, formula, note = _chain(problem, settings)
    looks = {
        "exact error": RULE_LOOKS[problem.rule],
        "middle bound": PURPLE,
        "Korobov bound": OLIVE,
        "corollary, best λ": PINK,
    }
    for points in _growing({name: (problem, measure) for name, measure in measures.items()}, settings):
        layers = [fitted(name, *points[name], looks[name]) for name in measures]
        yield Plot(
            _x_axis(settings),
            Axis(f"{problem.rule} rule: e and its bounds", log=True),
            layers,
            caption=Caption(note, formula),
        )


TAB = Tab(
    "convergence",
    "Convergence",
    (
        View(
            "rates",
            "Rates",
            (
                Figure("rule-errors", "How fast the error falls", draw_rules),
                Figure("bounds", "The chain of bounds", draw_bounds),
            ),
            ("axis", "reach", PIN_BUTTON),
        ),
    ),
)
