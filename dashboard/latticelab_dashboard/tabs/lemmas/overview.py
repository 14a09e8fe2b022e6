"""The first view of the Lemmas tab, which is a map of the paper.

Three small figures show Theorem 1 and Lemmas 1 and 2 for one function that the reader chooses. Below them, every result
has a short entry with the verdict of its numerical checks.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import groupby
from typing import Any

import numpy as np

from latticelab import lemmas
from latticelab.lemmas import CHECKS, Check
from latticelab_dashboard.compute.results import lattice_of
from latticelab_dashboard.plotting import mentions, wording
from latticelab_dashboard.plotting.layout import Changes, Figure, Statement, View, all_but, integer_alpha, lattice_keys
from latticelab_dashboard.plotting.palette import GREY, PURPLE
from latticelab_dashboard.plotting.plots import Action, Axis, Caption, Description, Plot, Precise, Series, Table
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs import statements
from latticelab_dashboard.tabs.lemmas import cosine, embeddings, split
from latticelab_dashboard.tabs.lemmas.checks import EXPERIMENTS, NOT_COPRIME, inputs_for, run_check

# The function that a click on a space selects. It lies in that space at every α.
_EXAMPLE_IN_SPACE = {
    "kor": "bump",
    "cos": "flat",
    "sob-odd-bdry0": "flat",
    "kor+cos": "linear",
    "sob-odd": "linear",
    "sob-odd+alpha": "b-alpha",
    "sob": "exp",
}
# The title and the text of each entry.
_SUMMARIES = {
    statements.KERNELS: (
        "Kernels",
        "Each of the seven function spaces is determined by one function of two points, called its reproducing kernel.",
    ),
    statements.LEMMA_1: ("Lemma 1", "The cosine space has the same functions as the subspace odd-bdry0."),
    statements.LEMMA_2: ("Lemma 2", "The Korobov + cosine space has the same functions as the Sobolev (odd) space."),
    statements.THEOREM_1: (
        "Theorem 1",
        "Apart from the Korobov space, the spaces can be ordered so that each space lies inside the next. The largest "
        "space is the Sobolev space.",
    ),
    statements.LEMMA_3: (
        "Lemma 3",
        "Applying the tent transformation to x and y in the kernel K(x, y) of the Sobolev space gives a double "
        "cosine series. The coefficient for the frequencies k and ℓ is at most a constant times 1/(kℓ)².",
    ),
    statements.LEMMA_4: (
        "Lemma 4",
        "The average of a Fourier mode over the lattice points is 0, unless the frequency of the mode lies in the "
        "dual lattice.",
    ),
    statements.LEMMA_5: (
        "Lemma 5",
        "If φ is the tent transformation and k is an integer, then sin(2πkφ(x)) is a series of cosines with odd "
        "frequencies.",
    ),
    statements.THEOREM_2: (
        "Theorem 2",
        "With N well-chosen points, the error of the tent rule decays almost like 1/N² in the Sobolev space with "
        "smoothness α = 2.",
    ),
    statements.SYMMETRIZED_SERIES: (
        "Series of c^sym",
        "Averaging the kernel K(x, y) of the Sobolev (odd + α) space over the reflections of x and y gives a double "
        "cosine series. For even α, the coefficient c^sym for the frequencies k and ℓ decays like 1/(kℓ)^α.",
    ),
    statements.THEOREM_3: (
        "Theorem 3",
        "For even α and a good lattice of N points, the error of the symmetrized rule decays almost like 1/N^α in the "
        "Sobolev (odd + α) space.",
    ),
    statements.COUNT: (
        "Remark 4",
        "For a lattice of N points in s dimensions, the symmetrized rule needs about 2ˢ⁻¹·N function evaluations.",
    ),
}
# The DataFrame's columns "table" and "Experiment" for each check. Users' programs select rows by these texts, so they
# stay the same when the page is reworded.
_NAMES_IN_FRAME = {
    "A kernel describes its space": {
        "reproducing": "Slices read off values",
        "ends": "Slices lie in the space",
        "definite": "No negative eigenvalue",
        "mean": "The mean is 1",
    },
    "Lemma 1: cosine series have flat ends": {
        "by-parts": "Integration by parts",
        "cosine-norm": "The cosine norm",
        "equivalence": "The ratio of the norms",
        "sharp-constant": "The sharp constant",
    },
    "Lemma 2: a periodic part plus cosines": {"vandermonde": "No jump is left"},
    "Theorem 1: how the spaces nest": {"embeddings": "Which spaces hold f"},
    "Lemma 3: the folded kernel as a series": {
        "lemma-3": "The coefficients at α = 2",
        "tent-bound": "58/3 is the best constant",
        "tent-coefficients": "The same at any α",
    },
    "Lemma 4: all or nothing": {"lemma-4": "Means of waves"},
    "Lemma 5: a folded sine": {"lemma-5": "The coefficients"},
    "Theorem 2: the tent rule": {"theorem-2": "The error under its bounds", "tent-dual-sum": "The error as a dual sum"},
    "The mirrored kernel as a series": {"sym-coefficients": "The coefficients", "sym-bound": "6 is the best constant"},
    "Theorem 3: the symmetrized rule": {
        "theorem-3": "The error under its bounds",
        "sym-dual-sum": "The error as a dual sum",
    },
    "The cost of symmetrizing": {"count": "The points, counted"},
}


def draw_spaces(problem: Problem, settings: Settings) -> Plot:
    """Draw Theorem 1's diagram of the spaces, with a shorter caption than in its own view."""
    note = (
        f"The spaces marked ✓ contain the chosen function f. Each arrow {lemmas.STRICT} points to a larger space. The "
        "function written in red beside an arrow lies in the larger space, but not in the smaller one."
    )
    return replace(
        embeddings.draw_diagram(problem, settings),
        caption=Caption(
            note,
            r"\mathcal{H}_1\hookrightarrow\mathcal{H}_2:\quad\Vert f\Vert_2\le C\Vert f\Vert_1",
            invitation="Click a space to choose a function from that space.",
        ),
        checks=[],
        actions=[Action("Explore Theorem 1 →", {"view": "embeddings"})],
    )


def choose_function(problem: Problem, settings: Settings, plot: Plot, x: float, y: float) -> Changes:
    """Select a function from the space that is nearest to a click on the diagram."""
    space = min(embeddings.PLACES, key=lambda space: math.dist(embeddings.PLACES[space], (x, y)))
    return {"function": _EXAMPLE_IN_SPACE[space], "violation": 0}


def draw_coefficients(problem: Problem, settings: Settings) -> Plot:
    """Plot the cosine coefficients of f, beside a line with the slope that the cosine space requires."""
    alpha = integer_alpha(problem)
    spectrum = lemmas.cosine_spectrum(cosine.chosen_function(problem, settings), alpha)
    sizes, ends = np.abs(spectrum.coefficients), spectrum.k[[0, -1]]
    limit = sizes.max() * ends ** -(alpha + 0.5)
    layers = [
        Series("limit", ends, limit, GREY.line("dashed"), f"slope −{alpha + 0.5:g}"),
        Series("coefficients", spectrum.k, sizes, PURPLE.dots(6), "f", slope=wording.slope(spectrum.slope)),
    ]
    speed, verdict = ("faster", "is") if spectrum.converges else ("more slowly", "is not")
    note = (
        f"For large k, the cosine coefficients of f decay {speed} than the dashed line, so f {verdict} in the cosine "
        "space."
    )
    x, y = Axis("frequency k", log=True), Axis("|f̃(k)|", log=True)
    caption = Caption(note, r"\tilde f(k)=\sqrt2\int f(x)\cos(\pi kx)\,dx")
    return Plot(x, y, layers, caption=caption, actions=[Action("Explore Lemma 1 →", {"view": "cosine"})])


def draw_split(problem: Problem, settings: Settings) -> Plot:
    """Plot the split of f from Lemma 2, and continue its part g₁ periodically past x = 1."""
    alpha = integer_alpha(problem)
    decomposition = lemmas.Decomposition.of(cosine.chosen_function(problem, settings), (alpha - 1) // 2)
    f, g1, g2 = split.split_curves(decomposition)
    start = g1.x <= 0.4
    continued = Series("continued", g1.x[start] + 1, g1.y[start], PURPLE.line("dotted", 3), guide=True)
    jumps = np.flatnonzero(decomposition.jumps(range(alpha)).g1)
    if jumps.size:
        note = (
            f"The function g₁ is f minus a sum g₂ of cosines. The derivative of order {jumps[0]} of g₁ takes "
            "different values at 0 and 1, so f is not in the Korobov + cosine space."
        )
    else:
        note = (
            "The function g₁ is f minus a sum g₂ of cosines. Here g₁ lies in the Korobov space, so f is in "
            "the Korobov + cosine space."
        )
    actions = [Action("Explore Lemma 2 →", {"view": "split"})]
    layers = [f, g1, g2, continued]
    caption = Caption(note, r"g_2(x)=-\frac12\sum_k c_k\cos((2k+1)\pi x)")
    return Plot(Axis("x", span=(-0.04, 1.4)), Axis("value"), layers, caption=caption, actions=actions)


def _frame_columns(outcomes: Mapping[str, Check]) -> dict[str, Any]:
    rows = [
        (table, check.passed, name, check.residual, check.tolerance)
        for table, names in _NAMES_IN_FRAME.items()
        for key, name in names.items()
        if (check := outcomes.get(key))
    ]
    return dict(zip(("table", "holds", "Experiment", "Residual", "Tolerance"), zip(*rows, strict=True), strict=True))


def _settings_of_check(key: str, alpha: int) -> Changes:
    """Return the settings that open exactly the case that was checked, and undo any violation of its hypothesis."""
    view = EXPERIMENTS[key].view
    if view == "others":
        return {"view": view, "check": key, "broken": False}
    if view == "split":
        solver = {"floats": False, "printed": False}
        return {"view": view, "split_f": "odd", "split_even": 0, "split_q": (alpha + 1) // 2} | solver
    return {"view": view, "function": "flat", "violation": 0}


def _row(key: str, check: Check, alpha: int) -> tuple[bool, Action, Precise, Precise]:
    button = Action(EXPERIMENTS[key].label, _settings_of_check(key, alpha))
    return check.passed, button, Precise(check.residual), Precise(check.tolerance)


def _entry(statement: Statement, keys: list[str], outcomes: Mapping[str, Check], alpha: int) -> Table:
    """Return the entry of a statement, with a row for each of its checks that has finished."""
    title, summary = _SUMMARIES[statement]
    finished = {key: outcomes[key] for key in keys if key in outcomes}
    holds = all(check.passed for check in finished.values())
    return Table(
        ("", "Check", "Residual", "Tolerance"),
        [_row(key, check, alpha) for key, check in finished.items()],
        title,
        summary,
        opens=_settings_of_check(keys[0], alpha),
        verdict=None if holds and len(finished) < len(keys) else holds,
    )


def _describe_outcomes(outcomes: Mapping[str, Check], problem: Problem) -> str:
    passed = sum(check.passed for check in outcomes.values())
    note = f"{passed} of {len(outcomes)} numerical checks pass at α = {problem.alpha:g}"
    if any(CHECKS[key].uses_lattice for key in outcomes):
        note += (
            f", for the lattice with N = {problem.n} points and the generating vector z = "
            f"{wording.vector(lattice_of(problem).z, 4)}"
        )
    if pending := len(CHECKS) - len(outcomes):
        note += f", with {pending} more not yet computed"
    note += "."
    if failed := dict.fromkeys(EXPERIMENTS[key].statement for key, check in outcomes.items() if not check.passed):
        note += f" A check fails for {wording.joined([_SUMMARIES[statement][0] for statement in failed])}."
    note += NOT_COPRIME if statements.COUNT in failed else ""
    if problem.alpha % 2:
        note += (
            " Theorem 3 requires an even α, so its checks and the check “The constant 6” use α = "
            f"{problem.alpha + 1:g}."
        )
    return note


def draw_results(problem: Problem, settings: Settings) -> Iterator[Description]:
    """Run all checks, and yield the list of results again after each one."""
    alpha, outcomes = integer_alpha(problem), dict[str, Check]()
    # The checks that use the current lattice come last, because they may be slow.
    for key in sorted(CHECKS, key=lambda key: CHECKS[key].uses_lattice):
        outcomes[key] = run_check(key, inputs_for(key, problem))
        caption = Caption(_describe_outcomes(outcomes, problem), invitation="Click a result to open its figures.")
        entries = [
            _entry(statement, list(keys), outcomes, alpha)
            for statement, keys in groupby(EXPERIMENTS, lambda key: EXPERIMENTS[key].statement)
        ]
        yield Description(caption=caption, tables=entries, numbers=_frame_columns(outcomes))


_READS = (cosine.read_function, "alpha")
VIEW = View(
    "checks",
    "Overview",
    (
        Figure("map-spaces", "Theorem 1: the chain of spaces", draw_spaces, choose_function, width=1.4, reads=_READS),
        Figure("map-cosine", "Lemma 1: decay", draw_coefficients, reads=_READS),
        Figure("map-split", "Lemma 2: split", draw_split, reads=_READS),
        Figure(
            "check-list",
            "The results of the paper, checked by computation",
            draw_results,
            reads=("alpha", mentions.weights, mentions.lattice),
            has_view_data=True,
        ),
    ),
    cosine.function_controls,
    ignores=lambda settings: all_but("alpha", "profile", *lattice_keys(settings)),
)
