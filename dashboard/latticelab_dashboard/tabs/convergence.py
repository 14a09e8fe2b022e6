"""The Convergence tab: the worst-case error against N, and the chain of bounds above it."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from latticelab.arguments import RULES
from latticelab.error import expected_rate
from latticelab.progress import portion
from latticelab.sizes import is_power_of_two, ladder
from latticelab_dashboard import wording
from latticelab_dashboard.model import results
from latticelab_dashboard.model.problem import MAX_N, Problem
from latticelab_dashboard.palette import OLIVE, OTHERS, PINK, PURPLE, RING, RULE_LOOKS
from latticelab_dashboard.plots import Axis, Plot, Series
from latticelab_dashboard.tabs.layout import PIN_BUTTON, Figure, Options, Tab, View
from latticelab_dashboard.tabs.rates import fitted, pin_label, reference_slopes

SMALLEST_N = 13
Points = dict[str, tuple[list[float], list[float]]]
Measure = Callable[[Problem], float]


def _is_embedded(p: Problem) -> bool:
    return p.source == "typed" and is_power_of_two(p.n) and p.n >= 64 and all(c % 2 for c in results.lattice_of(p).z)


def _sizes(p: Problem, o: Options) -> list[int]:
    if _is_embedded(p):
        return ladder("powers", SMALLEST_N, min(p.n, 2**o.reach))
    family = "fibonacci" if p.source == "fibonacci" else p.family
    return ladder(family, SMALLEST_N, min(int(1.05 * 2**o.reach), MAX_N))


def _at(p: Problem, n: int) -> Problem:
    return replace(p, n=n, given=results.lattice_of(p).restrict(n)) if _is_embedded(p) else results.resized(p, n)


def _vectors(p: Problem) -> str:
    if p.source == "fibonacci":
        return "Fibonacci lattices."
    if _is_embedded(p):
        return "The typed vector, modulo each N."
    return "CBC’s vectors" + (", as the given one belongs to a single N." if p.given else ".")


def _growing(curves: dict[str, tuple[Problem, Measure]], o: Options) -> Iterator[Points]:
    """All curves, one size further each time."""
    sizes = {name: _sizes(p, o) for name, (p, _) in curves.items()}
    points: Points = {name: ([], []) for name in curves}
    everything = sorted(set().union(*sizes.values()))
    work, done = sum(n * n for n in everything), 0
    for n in everything:
        with portion(done / work, (done := done + n * n) / work):
            for name, (p, measure) in curves.items():
                if n in sizes[name]:
                    q = _at(p, n)
                    points[name][1].append(measure(q))
                    points[name][0].append(n if o.axis == "n" else results.lattice_of(q).count(q.rule, distinct=True))
        yield points


def _x_axis(o: Options) -> Axis:
    return Axis("N" if o.axis == "n" else "function evaluations (distinct points)", log=True)


def _current(p: Problem, o: Options, curve: Series) -> list[Series]:
    sizes = _sizes(p, o)[: len(curve.x)]
    if p.n not in sizes or _at(p, p.n) != p:
        return []
    index = sizes.index(p.n)
    return [Series("current", curve.x[index], curve.y[index], RING, f"N = {p.n}")]


def draw_rules(p: Problem, o: Options) -> Iterator[Plot]:
    pins = {pin_label(index, pin): pin for index, pin in enumerate(o.pinned)}
    problems = {rule: replace(p, rule=rule) for rule in RULES} | pins
    note = f"All three rules in {p.space} at α = {p.alpha:g}, s = {p.s}: the steeper, the better. {_vectors(p)}"
    if o.axis == "evaluations":
        note += f" Symmetrization costs about 2{wording.raised(p.s - 1)}·N evaluations, the tent rule about N/2."
    for points in _growing({name: (q, results.error_of) for name, q in problems.items()}, o):
        curves = {rule: fitted(rule, *points[rule], RULE_LOOKS[rule]) for rule in RULES}
        pinned = [
            fitted(f"pin {index + 1}", *points[name], replace(OTHERS[index], dash="dashed"), name)
            for index, name in enumerate(pins)
        ]
        guides = reference_slopes({expected_rate(rule, p.space, p.alpha): curves[rule] for rule in RULES})
        layers = [*guides, *curves.values(), *pinned, *_current(p, o, curves[p.rule])]
        formula = r"e^2=|P|^{-2}\sum_{x,y\in P}K(x,y)-1"
        yield Plot(_x_axis(o), Axis("worst-case error e", log=True), layers, note=note, formula=formula)


def _chain(p: Problem, o: Options) -> tuple[dict[str, Measure], str, str]:
    """What is drawn, its formula and its sentence."""
    measures: dict[str, Measure] = {"exact error": results.error_of}
    if not (criterion := results.criterion_of(p)):
        note = f"No theorem bounds the {p.rule} rule in {p.space} at α = {p.alpha:g}, so this is the exact error alone."
        return measures, r"e=\sup_{\Vert f\Vert\le1}|Q(f)-I(f)|", note
    if criterion.squared:
        measures["middle bound"] = lambda q: results.middle_bound(*results.arguments(q))
    measures["Korobov bound"] = lambda q: results.korobov_bound(*results.arguments(q))
    note = f"{criterion.theorem}: each curve lies under the next, for any vector."
    formula = r"e\le\left(\sum_u\gamma'_u\left(\sum_{k\in P^{\perp,u}}\prod_jk_j^{-a}\right)^2\right)^{1/2}"
    formula = formula.replace("-a", f"-{2 * criterion.alpha:g}").replace("'", "'" if p.rule == "tent" else "''")
    formula += r"\le e_{\mathrm{kor}}^2"
    if not criterion.theorem:
        formula, note = r"e\le e_{\mathrm{kor}}", "This bound is known from earlier work, outside the paper’s theorems."
    if all(results.has_corollary(_at(p, n)) for n in _sizes(p, o)):
        measures["corollary, best λ"] = lambda q: results.corollary_bound(q.n, q.s, q.weights, q.rule, q.alpha)
        return measures, formula, note + " The top one is what CBC guarantees before it has run."
    return measures, formula, note + " The corollary needs prime N and vectors built by CBC for this very bound."


def draw_bounds(p: Problem, o: Options) -> Iterator[Plot]:
    measures, formula, note = _chain(p, o)
    looks = {
        "exact error": RULE_LOOKS[p.rule],
        "middle bound": PURPLE,
        "Korobov bound": OLIVE,
        "corollary, best λ": PINK,
    }
    for points in _growing({name: (p, measure) for name, measure in measures.items()}, o):
        layers = [fitted(name, *points[name], looks[name]) for name in measures]
        yield Plot(_x_axis(o), Axis(f"{p.rule} rule: e and its bounds", log=True), layers, note=note, formula=formula)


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
