"""Run the core's checks for the page, and show one of them at a time in the view "Series and bounds".

The checks of Lemmas 1 and 2 and of Theorem 1 have views of their own, in the neighbouring modules.

A check computes both sides of one of the paper's statements, and compares them. The core is the numerical package
`latticelab`.
"""

from dataclasses import replace
from typing import NamedTuple

from latticelab.lemmas import CHECKS, DEFAULT_LATTICE, Check, CheckInputs
from latticelab.support import cached
from latticelab.weights import power_weights
from latticelab_dashboard.compute.results import lattice_of
from latticelab_dashboard.plotting import mentions
from latticelab_dashboard.plotting.layout import Figure, Statement, View, all_but, integer_alpha, lattice_keys
from latticelab_dashboard.plotting.mentions import Reading
from latticelab_dashboard.plotting.plots import Action, Caption, Description, Plot, Precise, Table
from latticelab_dashboard.plotting.rule_styles import series_formulas
from latticelab_dashboard.settings.declarations import SPACE_NAMES_IN_FRAMES
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs import statements
from latticelab_dashboard.tabs.lemmas.pictures import PICTURES, case_names

TABLE_ROWS = 10
NOT_COPRIME = (
    " The formula for the number of points requires every component of the generating vector z to be coprime to N. "
    "The current vector does not satisfy this condition."
)


class Experiment(NamedTuple):
    """How the page presents a check."""

    statement: Statement
    label: str
    formula: str = ""  # what is compared, in TeX; only the view "Series and bounds" shows it
    view: str = "others"


_TENT_INTEGRAL = series_formulas("tent").integral
_SYMMETRIZED_INTEGRAL = series_formulas("symmetrized").integral
_BOUNDS = r"e^{\mathrm{wor}}\le\text{middle bound}\le\text{Korobov bound}"
_DUAL_SUM = (
    r"(e^{\mathrm{wor}})^2=\sum_{u\ne\emptyset}C^{|u|}\sum_{k,\ell\in P^{\perp,u}}\prod_{j\in u}c(|k_j|,|\ell_j|)"
)
# The keys are those of the core's `CHECKS`. The order is that of the paper.
EXPERIMENTS = {
    "reproducing": Experiment(statements.KERNELS, "The reproducing property", r"\langle f,\ K(\cdot,y)\rangle=f(y)"),
    "ends": Experiment(statements.KERNELS, "The boundary conditions", r"K(\cdot,y)\in\mathcal{H}(K)"),
    "definite": Experiment(statements.KERNELS, "Positive eigenvalues", r"\sum_i\lambda_i=\sum_i|\lambda_i|"),
    "mean": Experiment(statements.KERNELS, "The integral is 1", r"\int_0^1K(x,y)\,dx=1"),
    "by-parts": Experiment(statements.LEMMA_1, "Integration by parts", view="cosine"),
    "cosine-norm": Experiment(statements.LEMMA_1, "The cosine norm", view="cosine"),
    "equivalence": Experiment(statements.LEMMA_1, "The ratio of the norms", view="norms"),
    "sharp-constant": Experiment(statements.LEMMA_1, "The best constant", view="norms"),
    "vandermonde": Experiment(statements.LEMMA_2, "The cosines remove the jumps", view="split"),
    "embeddings": Experiment(statements.THEOREM_1, "The embeddings", view="embeddings"),
    "lemma-3": Experiment(statements.LEMMA_3, "The coefficients at α = 2", _TENT_INTEGRAL),
    "tent-coefficients": Experiment(statements.LEMMA_3, "The coefficients at any α (Remark 3)", _TENT_INTEGRAL),
    "lemma-4": Experiment(statements.LEMMA_4, "Averages of Fourier modes", r"N^{-1}\sum_{x\in P}\cos(2\pi k\cdot x)"),
    "lemma-5": Experiment(statements.LEMMA_5, "The coefficients", r"2\int_0^1\sin(2\pi k\phi(x))\cos(2\pi\ell x)\,dx"),
    "theorem-2": Experiment(statements.THEOREM_2, "The error and its bounds", _BOUNDS),
    "tent-bound": Experiment(statements.THEOREM_2, "The constant 58/3", r"\sup_{k,\ell}\,(k\ell)^2c^\phi(k,\ell)=58/3"),
    "tent-dual-sum": Experiment(statements.THEOREM_2, "The sum over the dual lattice", _DUAL_SUM),
    "sym-coefficients": Experiment(statements.SYMMETRIZED_SERIES, "The coefficients", _SYMMETRIZED_INTEGRAL),
    "sym-bound": Experiment(
        statements.SYMMETRIZED_SERIES, "The constant 6", r"\sup_{k,\ell}\,(k\ell)^\alpha c^{\mathrm{sym}}(k,\ell)=6"
    ),
    "theorem-3": Experiment(statements.THEOREM_3, "The error and its bounds", _BOUNDS),
    "sym-dual-sum": Experiment(statements.THEOREM_3, "The sum over the dual lattice", _DUAL_SUM),
    "count": Experiment(statements.COUNT, "The number of points", r"|P^{\mathrm{sym}}|\approx2^{s-1}N"),
}

# For the tables whose first column contains only numbers, the sentence that says what these numbers are.
_MEANING_OF_CASES = {
    "lemma-4": "A case in brackets is the frequency k of a Fourier mode. ",
    **dict.fromkeys(("lemma-3", "tent-coefficients", "sym-coefficients"), "Each case is a pair (k, ℓ). "),
    **dict.fromkeys(
        ("tent-bound", "sym-bound"),
        "The two cases are the places where the constant is used: in the theorem, and in the dashed bound of the "
        "Coefficients tab. ",
    ),
}


@cached
def run_check(key: str, inputs: CheckInputs) -> Check:
    """Run one of the core's checks, or return its cached outcome."""
    return CHECKS[key].run(inputs)


def inputs_for(key: str, problem: Problem, broken: bool = False) -> CheckInputs:
    """Return the inputs of a check. Those that it does not use are fixed, so that its cached outcome stays valid."""
    entry = CHECKS[key]
    lattice, weights = (
        (lattice_of(problem), problem.weights) if entry.uses_lattice else (DEFAULT_LATTICE, power_weights(3))
    )
    alpha = integer_alpha(problem) if entry.uses_alpha else 2
    return CheckInputs(alpha, lattice, weights, broken and entry.breach is not None)


def draw_picture(problem: Problem, settings: Settings) -> Plot:
    """Draw the picture of the chosen check, and explain the effect of violating its hypothesis."""
    key, inputs = settings.check, inputs_for(settings.check, problem, settings.broken)
    check, breach = run_check(key, inputs), CHECKS[key].breach
    picture = PICTURES[key](check, inputs)
    note, invitation, actions = picture.note, "", []
    if key in ("theorem-3", "sym-bound", "sym-dual-sum") and inputs.alpha % 2:
        note += f" The statement requires an even α, so α = {inputs.even_alpha} is used."
    if inputs.broken:
        note += f" The hypothesis is violated on purpose: {breach}."
    if key == "sym-coefficients" and inputs.alpha <= 2:
        note += f" At α = {inputs.alpha}, the Sobolev (odd + α) space is the whole Sobolev space, so "
        note += "the formula still holds." if inputs.broken else "the hypothesis cannot be violated."
        actions = [Action("Break it at α = 4", {"alpha": 4, "broken": True})]
    elif inputs.broken:
        if check.passed:
            note += " In this example the statement still holds, because its hypothesis is not a necessary condition."
    elif key == "count" and not check.passed:
        note += NOT_COPRIME
    elif breach:
        invitation = f"Switch on “Break its hypothesis” to see what happens if {breach}."
    caption = Caption(note, EXPERIMENTS[key].formula, invitation)
    return replace(picture, caption=caption, checks=[check], actions=actions)


def draw_table(problem: Problem, settings: Settings) -> Description:
    """List the values of the two sides of the chosen check. The DataFrame has all cases, and the table the first."""
    check = run_check(settings.check, inputs_for(settings.check, problem, settings.broken))
    left, right = check._sides
    rows = [
        (case.replace("all waves at once", "a random sum of modes"), Precise(float(a)), Precise(float(b)))
        for case, a, b in zip(case_names(check), left.values, right.values, strict=True)
    ]
    note = _MEANING_OF_CASES.get(settings.check, "")
    note += "The two numbers in each row are computed by independent methods."
    note += f" The table shows the first {TABLE_ROWS} of {len(rows)} cases." if len(rows) > TABLE_ROWS else ""
    table = Table(("Case", left.label or left.route, right.label or right.route), rows[:TABLE_ROWS])
    numbers = {"Case": case_names(check, SPACE_NAMES_IN_FRAMES), left.route: left.values, right.route: right.values}
    return Description(caption=Caption(note), tables=[table], numbers=numbers)


def _read_inputs(problem: Problem, settings: Settings) -> list[Reading]:
    entry = CHECKS[settings.check]
    used: list[tuple[Reading, object]] = [
        ("broken", entry.breach),
        ("alpha", entry.uses_alpha),
        (mentions.weights, entry.uses_weights),
        (mentions.lattice, entry.uses_lattice),
    ]
    return ["check", *(reading for reading, is_used in used if is_used)]


def _ignored_settings(settings: Settings) -> tuple[str, ...]:
    entry = CHECKS[settings.check]
    read = [key for key, is_read in (("alpha", entry.uses_alpha), ("profile", entry.uses_weights)) if is_read]
    return all_but(*read, *(lattice_keys(settings) if entry.uses_lattice else ()))


VIEW = View(
    "others",
    "Series and bounds",
    (
        Figure("sides", "The statement in a picture", draw_picture, reads=(_read_inputs,)),
        Figure("side-values", "Both sides, case by case", draw_table, reads=(_read_inputs,)),
    ),
    lambda settings: ("check", "broken") if CHECKS[settings.check].breach else ("check",),
    ignores=_ignored_settings,
    statement=lambda settings: EXPERIMENTS[settings.check].statement,
)
