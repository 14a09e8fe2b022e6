"""Provide the example lattices, the notation and the figures that the proofs of Theorems 2 and 3 share.

c(k, ℓ) are the cosine coefficients of a rule's transformed kernel. Aᵤ is the term of the set u of coordinates in the
squared Korobov error. The lab consists of all tabs except Learn. In it, the user chooses the settings freely.
"""

from collections.abc import Sequence

import numpy as np

from latticelab import lemmas
from latticelab.error import cbc_criterion, fourier_coefficients
from latticelab.lattice import Lattice
from latticelab.weights import ProductWeights
from latticelab_dashboard.learn.course.sketching import Box
from latticelab_dashboard.learn.lesson import Mark, Paragraph
from latticelab_dashboard.learn.proofs.step import Illustration, Row
from latticelab_dashboard.plotting.layout import Changes
from latticelab_dashboard.plotting.palette import GREY, PURPLE, RED, SEQUENTIAL
from latticelab_dashboard.plotting.plots import Axis, Caption, Cells, Labels, Layer, Plot, Scale, cell_axis

WEIGHTS = ProductWeights([1, 1])
LATTICES = {
    "13": Lattice(13, [1, 8]),
    "31": Lattice(31, [1, 12]),
    "34": Lattice(34, [1, 21]),
    "13, poor z": Lattice(13, [1, 1]),
}
COORDINATE_SETS = ("{1}", "{2}", "{1, 2}")

# Sentences for the notation of a step.
SETS = "The sum over u runs over the non-empty sets of coordinates, and γᵤ is the weight of the set u."
BERNOULLI = "The function bₙ is the Bernoulli polynomial of degree n, divided by n factorial."
DUAL_VECTORS = "P^{⊥,u} contains the vectors k of the dual lattice with kⱼ ≠ 0 exactly for j in u."
INDEPENDENT_OF_LATTICE = "This step does not depend on the lattice."


def lab_settings(lattice: Lattice) -> Changes:
    """Return the settings that show this two-dimensional lattice in the lab, with all weights equal to 1."""
    z = ", ".join(map(str, lattice.z))
    return {"n": lattice.n, "s": 2, "source": "typed", "z": z, "profile": "constant"}


def coefficient_matrix(rule: str, alpha: int, scale_label: str, note: str) -> Plot:
    """Draw the first coefficients c(k, ℓ) of the rule's transformed kernel, each multiplied by (kℓ)^α."""
    k = np.arange(1, 7)
    scaled = fourier_coefficients(rule, alpha, len(k)) * np.outer(k, k) ** alpha
    cells = Cells("coefficients", scaled, Scale(scale_label, SEQUENTIAL, 3, scaled.max(), log=True), written=True)
    return Plot(cell_axis("k", len(k)), cell_axis("ℓ", len(k)), [cells], square=True, caption=Caption(note))


def show_square_of_sum(lattice: Lattice, rule: str, alpha: int, rows: Sequence[Row]) -> Illustration:
    """Draw a square of side Σ Aᵤ, with the squares of side Aᵤ along its diagonal."""
    terms = lemmas.korobov_error_terms(lattice, alpha, float(cbc_criterion(rule, alpha).constant))
    edges = np.r_[0, np.cumsum(terms)] / terms.sum()
    whole = Box((0, 1), (0, 1))
    layers: list[Layer] = [whole.shade("whole", RED.colour)]
    for name, low, high in zip(COORDINATE_SETS, edges, edges[1:], strict=False):
        square = Box((low, high), (low, high))
        # A band is translucent, so several copies give a darker shade.
        layers += [square.shade(f"square {name} {copy}", PURPLE.colour) for copy in range(5)]
        layers.append(square.frame(f"edge {name}", PURPLE.line()))
    layers.append(whole.frame("frame", GREY.line(width=1.2)))
    # The labels of tiny squares are moved apart.
    heights = np.maximum((edges[:-1] + edges[1:]) / 2, [0, 0.09, 0.18])
    labels = [(-0.17, height, f"u = {name}") for height, name in zip(heights, COORDINATE_SETS, strict=True)]
    note = (
        "Each side of the large square is divided into three lengths Aᵤ, one for each set u. "
        f"The squares on the diagonal cover {100 * (terms**2).sum() / terms.sum() ** 2:.0f}% of its area."
    )
    plot = Plot(
        Axis("", span=(-0.35, 1.03)),
        Axis("", span=(-0.19, 1.19)),
        [*layers, Labels.at("sets", labels)],
        square=True,
        bare=True,
        caption=Caption(note),
        numbers={"set u": list(COORDINATE_SETS), "A": terms.tolist()},
    )
    observation: Paragraph = [
        "In the figure, the ",
        Mark("sum of the squares", PURPLE.colour),
        " is the area of the three squares on the diagonal. The ",
        Mark("square of the sum", RED.colour),
        " is the area of the whole figure.",
    ]
    return Illustration(observation, plot, rows)
