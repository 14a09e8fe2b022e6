"""The view "The paper’s figures", which recomputes Figure 1 and the six panels of Figure 2."""

from collections.abc import Iterator
from dataclasses import replace

from latticelab import integration
from latticelab.integration import INTEGRANDS, Mean, Measurement, error_curve, from_gallery
from latticelab.rules import RULES
from latticelab.support import cached
from latticelab_dashboard.plotting import mentions, wording
from latticelab_dashboard.plotting.layout import SIDEBAR, Figure, View
from latticelab_dashboard.plotting.mentions import Mention, Reading
from latticelab_dashboard.plotting.palette import RING
from latticelab_dashboard.plotting.plots import Action, Caption, Plot, Series
from latticelab_dashboard.settings.problem import Problem
from latticelab_dashboard.settings.snapshot import Settings
from latticelab_dashboard.tabs import statements
from latticelab_dashboard.tabs.experiments.phrases import rough_power_note
from latticelab_dashboard.tabs.experiments.single_runs import error_plot, growing_errors

EXPLAIN_ZIGZAG = Action("Why is the error larger at even N? →", {"view": "zigzag", "stop": 1, "example": 1})
FIGURE_1_CAPTION = Caption(
    "The paper’s first experiment uses Fibonacci lattices to integrate a smooth function whose integral is 1. "
    "The function is not periodic, so the error of the plain rule decays only like N⁻¹. "
    "The errors of the tent rule and the symmetrized rule decay roughly like N⁻². The tent rule’s error is larger "
    "when N is even.",
    INTEGRANDS["bivariate"].formula,
)

figure_1_measurement = cached(integration.figure_1_measurement)


def _figure_1() -> Iterator[Plot]:
    measured = {rule: list[Measurement]() for rule in RULES}
    for n in integration.FIGURE_1_SIZES:
        for rule in RULES:
            measured[rule].append(figure_1_measurement(rule, n))
        found = {rule: error_curve(measured[rule], Mean(1.0, 0.0)) for rule in RULES}
        even = found["tent"].n % 2 == 0
        rings = Series("even", found["tent"].n[even], found["tent"].errors[even], replace(RING, size=20), "even N")
        yield replace(
            error_plot(found, FIGURE_1_CAPTION, [rings]),
            actions=[EXPLAIN_ZIGZAG],
            title="The paper’s Figure 1, computed here",
        )


def _figure_2_caption(family: str, parameters: integration.Parameters) -> Caption:
    exponent = f"c₁ = {parameters.c1:g}" if family == "f1" else f"c₂ = {parameters.c2:g}"
    note = (
        "The errors of the tent rule and of order-2 Sobol’ points both decay roughly like N⁻². "
        f"As in the paper, the integrand has {exponent}, ωⱼ = j{wording.superscript(-parameters.decay)} and s = "
        f"{parameters.s} variables. CBC builds the lattices for the weights γⱼ = ωⱼ/(4c′), where c′ = 58/3."
    )
    return Caption(note + rough_power_note(family, parameters), INTEGRANDS[family].formula)


def draw(problem: Problem, settings: Settings) -> Iterator[Plot]:
    """Draw the selected figure of the paper, with one more value of N each time."""
    if settings.panel == "1":
        yield from _figure_1()
        return
    panel = integration.FIGURE_2[settings.panel[1]]
    for found in growing_errors(
        from_gallery(*panel), ["tent", "sobol2"], integration.FIGURE_2_LAST_M, panel.weights, 2
    ):
        title = f"The paper’s Figure {settings.panel}, computed here"
        yield replace(error_plot(found, _figure_2_caption(*panel)), title=title)


def _fixed_settings(values: dict[str, object]) -> list[Mention]:
    return [mentions.setting(key, value)._replace(tag="") for key, value in values.items()]


def _read_panel(problem: Problem, settings: Settings) -> list[Reading]:
    """Describe the panel's fixed settings for a saved copy. The panel's name appears only in the file name."""
    name = Mention("panel", "", mentions.tag("panel", settings.panel))
    if settings.panel == "1":
        fibonacci = Mention("source", "Fibonacci lattices")
        return [name, *_fixed_settings({"integrand": "bivariate", "s": 2}), fibonacci]
    family, parameters = integration.FIGURE_2[settings.panel[1]]
    values = {"integrand": family} | {key: getattr(parameters, key) for key in (*INTEGRANDS[family].parameters, "s")}
    search = Mention("source", "Generating vector at each N: CBC’s choice for the tent rule, α = 2, γⱼ = ωⱼ/(4·58/3)")
    return [name, *_fixed_settings(values), search]


VIEW = View(
    "paper",
    "The paper’s figures",
    (Figure("paper-figure", "A figure from the paper, computed here", draw, reads=(_read_panel,)),),
    ("panel",),
    ignores=SIDEBAR,
    statement=statements.THEOREM_2,
)
