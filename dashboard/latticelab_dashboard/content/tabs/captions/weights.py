"""The words of the Weights tab."""

from latticelab.weights import GeneralWeights, PODWeights
from latticelab_dashboard.figures import wording
from latticelab_dashboard.figures.plots import Caption
from latticelab_dashboard.settings.problem import Problem

_SPLIT = r"e^2=\sum_{\text{sets }u}e_u^2"
PAIRS = Caption(
    "The brighter a cell, the more evenly that pair of coordinates fills its square, by Zaremba’s index ρ. "
    "Click a cell to see the pair.",
    r"\rho=\min_{\text{dual }k\ne0}\max(1,|k_i|)\max(1,|k_j|)",
)
PINNED_PROFILES = Caption(
    "Pin the settings, change the weights, and pin again. The Convergence tab draws a curve for each pin.",
    r"\gamma_1,\ \gamma_2,\ \ldots,\ \gamma_s",
)


def profile(problem: Problem) -> Caption:
    note = "Drag a point up to make its coordinate matter more, and CBC builds the lattice anew. "
    note += "On the floor, a weight is 0."
    formula = r"\text{weight of a set }u=\prod_{j\in u}\gamma_j"
    if isinstance(problem.weights, PODWeights):
        formula = r"\text{weight of a set }u=\Gamma_{|u|}\prod_{j\in u}\gamma_j"
    elif isinstance(problem.weights, GeneralWeights):
        formula = r"\gamma_{\{1\}},\ \gamma_{\{2\}},\ \ldots"
        note = "These are the weights of single coordinates; larger sets are typed in the sidebar."
    if problem.given:
        note = "Drag a point to change its weight. The lattice follows only if CBC is the source of z."
    return Caption(note, formula)


def pair(coordinates: tuple[int, ...], index: int | None) -> Caption:
    note = "With s = 1 there is only this one coordinate."
    if index is not None:
        note = f"Coordinates {coordinates[0]} and {coordinates[1]} of the lattice, with Zaremba’s index ρ = {index}."
    return Caption(note, r"(nz_i/N,\ nz_j/N)\ \ \mathrm{mod}\ 1")


def orders(largest: str, share: float) -> Caption:
    note = "The squared worst-case error is a sum over sets of coordinates: single ones, pairs, and so on. "
    note += f"Sets of {largest} give the most, {wording.number(share)}%."
    return Caption(note, _SPLIT + r",\qquad\text{share: }\sum_{|u|=l}e_u^2/e^2")


def coordinates(largest: int, share: float) -> Caption:
    note = f"Coordinate {largest} has the largest part in the squared error, {wording.number(share)}%. "
    note += "A set counts for each of its members, so these may add up to more than 100%."
    return Caption(note, _SPLIT + r",\qquad\text{share: }\sum_{u\ni j}e_u^2/e^2")


def pair_errors(worst: list[int], error: float) -> Caption:
    which = f"coordinates {worst[0]} and {worst[1]}" if len(worst) == 2 else f"coordinate {worst[0]} alone"
    note = "The error of each pair of coordinates, and on the diagonal of each one alone. "
    return Caption(note + f"The largest is that of {which}, {wording.number(error)}.", r"e_u\text{ for }u=\{i,j\}")


def setting(problem: Problem) -> str:
    return f"{problem.rule}, {wording.space(problem.space)}, α = {problem.alpha:g}, N = {problem.n}, s = {problem.s}"


def pinned_table(has_pins: bool) -> Caption:
    if not has_pins:
        return Caption("Nothing is pinned yet: up to four settings can be.")
    return Caption(
        "Worst-case errors for different weights do not compare. So “Error as set now” tries each pin’s rule "
        "and vector in the present space and weights."
    )
