"""The view of the one-dimensional reproducing kernel K(x, y), and of its slices at a fixed y.

The slice is the function x ↦ K(x, y) − 1 at the y that the user has chosen.
"""

import numpy as np

from latticelab.rules import RULES
from latticelab.spaces import SPACES, centred_kernel
from latticelab.support import Floats, cached
from latticelab_dashboard.plotting import mentions, wording
from latticelab_dashboard.plotting.layout import Changes, Figure, View, all_but
from latticelab_dashboard.plotting.mentions import Mention, Reading
from latticelab_dashboard.plotting.palette import GREY, RED, SPACE_LOOKS
from latticelab_dashboard.plotting.plots import Axis, Caption, Image, Layer, Plot, Scale, Series, pixel_span, unit_axis
from latticelab_dashboard.plotting.rule_styles import RULE_STYLES
from latticelab_dashboard.settings.declarations import SPACE_NAMES_IN_FRAMES
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs import statements

HEATMAP_GRID = np.arange(129) / 128
SLICE_GRID = np.arange(401) / 400
# Two scaled slices that differ by at most this much look like one curve.
LINE_WIDTH = 0.005
# The number of grid points from one marker of a slice to its next marker.
MARKER_SPACING = 98


def applied_rule(problem: Problem, settings: Settings) -> str:
    """Return the rule whose transformation is applied to the kernel, which is none until the user switches it on."""
    return problem.rule if settings.transformed else "plain"


def _describe_symmetry(rule: str, subject: str) -> str:
    """Say that the rule's transformation makes `subject` symmetric, or return "" if it does not."""
    if not RULES[rule].has_even_kernel:
        return ""
    return (
        f"Here {RULE_STYLES[rule].transformation} is applied to both x and y, which makes {subject} symmetric about "
        "x = ½."
    )


@cached
def _kernel_on_grid(space: str, alpha: float, rule: str) -> Floats:
    return centred_kernel(HEATMAP_GRID, HEATMAP_GRID[:, None], space, alpha, rule)


def draw_heatmap(problem: Problem, settings: Settings) -> Plot:
    """Plot K(x, y) − 1 on the unit square, with a line at the y of the slice."""
    rule = applied_rule(problem, settings)
    values = _kernel_on_grid(problem.space, problem.alpha, rule)
    layers: list[Layer] = [
        Image("kernel", values, pixel_span(HEATMAP_GRID), Scale.around_zero("K − 1", values)),
        Series("cut", [0, 1], settings.y, RED.line("dashed"), guide=True),
    ]
    note = (
        f"The colour shows K − 1, where K is the kernel of {wording.the_space(problem.space)} at α = "
        f"{problem.alpha:g}. "
    )
    if not RULES[rule].is_plain:
        note, formula = note + _describe_symmetry(rule, "the kernel"), RULES[rule].kernel_formula + "-1"
    else:
        note += (
            "The plain rule leaves the kernel unchanged."
            if settings.transformed
            else "The dashed line marks the slice at a fixed y."
        )
        formula = "K-1=" + SPACES[problem.space].formula
        if "b_" in formula:
            note += " The letter b stands for scaled Bernoulli polynomials."
        elif "g(x)" in formula:
            note += " The vector g and the matrix G contain derivatives of the Sobolev (odd) kernel."
    across, up = (Axis(label, span=(0, 1)) for label in "xy")
    return Plot(across, up, layers, square=True, caption=Caption(note, formula, "Click to move the slice."))


def tap_heatmap(problem: Problem, settings: Settings, plot: Plot, x: float, y: float) -> Changes:
    """Move the slice to the height of a click."""
    return {"y": round(y, 2)}


def draw_slice(problem: Problem, settings: Settings) -> Plot:
    """Plot K(x, y) − 1 against x, at the chosen y."""
    rule, y = applied_rule(problem, settings), settings.y
    values = centred_kernel(SLICE_GRID, y, problem.space, problem.alpha, rule)
    layers = [
        Series("zero", [0, 1], 0, GREY.line(width=0.8), guide=True),
        Series("slice", SLICE_GRID, values, RED.line()),
    ]
    note = f"The curve is K(x, y) − 1 as a function of x, at y = {y:g}. "
    if RULES[rule].is_plain:
        note += f"Its inner product with any function f in the space equals f({y:g}) minus the integral I(f) of f."
        formula = r"\langle f,\ K(\cdot,y)-1\rangle=f(y)-I(f)"
    else:
        note, formula = note + _describe_symmetry(rule, "this function"), RULES[rule].kernel_formula + "-1"
    return Plot(unit_axis("x"), Axis("K − 1"), layers, caption=Caption(note, formula))


def _marker_scales(index: int) -> Floats:
    """Return 1 where the space with this index has a marker on the grid, and 0 elsewhere.

    The spaces take turns, so that every space has markers of its own even where several slices coincide.
    """
    scales = np.zeros(len(SLICE_GRID))
    scales[(2 * index + 1) * MARKER_SPACING // (2 * len(SPACES)) :: MARKER_SPACING] = 1
    return scales


def draw_all_spaces(problem: Problem, settings: Settings) -> Plot:
    """Plot the slice in every space that is defined at this α, each scaled to a largest absolute value of 1."""
    rule, layers = applied_rule(problem, settings), list[Series]()
    for index, (space, entry) in enumerate(SPACES.items()):
        if entry.real_alpha or problem.alpha == int(problem.alpha):
            values = centred_kernel(SLICE_GRID, settings.y, space, problem.alpha, rule)
            scaled, look = values / np.abs(values).max(), SPACE_LOOKS[index % len(SPACE_LOOKS)]
            label, called = wording.space(space), SPACE_NAMES_IN_FRAMES[space]
            layers.append(Series(space, SLICE_GRID, scaled, look, label, called=called, scales=_marker_scales(index)))
    visible = sum(
        all(np.abs(layer.y - earlier.y).max() > LINE_WIDTH for earlier in layers[:index])
        for index, layer in enumerate(layers)
    )
    note = "Each curve is a scaled slice of K − 1, for the kernel K of one space. "
    note += _describe_symmetry(rule, "every slice") or (
        "The spaces have different boundary conditions, so compare values and slopes at x = 0 and 1."
    )
    if visible < len(layers):
        note += f" Some slices overlap, so you see only {wording.counted(visible, 'curve')}."
    if len(layers) < len(SPACES):
        note += " The Sobolev spaces are left out, because they need an integer α."
    return Plot(unit_axis("x"), Axis("K − 1, scaled"), layers, caption=Caption(note, r"(K-1)/\max_x|K-1|"))


def read_transformation(problem: Problem, settings: Settings) -> list[Reading]:
    """Return the transformation of the kernel for a saved figure's footer, if one is applied."""
    rule = applied_rule(problem, settings)
    return [] if RULES[rule].is_plain else [Mention("transformed", f"Transformed for the {rule} rule", f"rule-{rule}")]


def ignored_settings(settings: Settings) -> tuple[str, ...]:
    """Return the sidebar's settings that have no effect on the kernel of one variable."""
    reads_rule = settings.transformed or settings.space == "auto"
    return all_but("alpha", "space", "rule") if reads_rule else all_but("alpha", "space")


_SLICE_READS = ("y", read_transformation)

VIEW = View(
    "kernel",
    "Reproducing kernel",
    (
        Figure("heatmap", "The kernel K(x, y)", draw_heatmap, tap_heatmap, reads=(mentions.space, *_SLICE_READS)),
        Figure("slice", "A slice at fixed y", draw_slice, reads=(mentions.space, *_SLICE_READS)),
        Figure("spaces", "Slices in all spaces", draw_all_spaces, reads=("alpha", *_SLICE_READS)),
    ),
    ("y", "transformed"),
    ignores=ignored_settings,
    statement=statements.space_and_kernel,
)
