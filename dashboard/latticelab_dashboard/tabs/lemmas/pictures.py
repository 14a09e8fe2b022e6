"""Draw a picture for each check in the view "Series and bounds".

Each function in `PICTURES` takes the outcome of a check and its inputs. It returns a plot whose caption says what the
picture shows, and checks.py adds the verdict and the formula.
"""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from latticelab import lemmas
from latticelab.error import coefficient_bound, cosine_series, fourier_coefficients
from latticelab.geometry import worst_dual_vector
from latticelab.lemmas import Check, CheckInputs
from latticelab.spaces import SPACES, centred_kernel, tent
from latticelab_dashboard.plotting import wording
from latticelab_dashboard.plotting.palette import GREY, OLIVE, PURPLE, RED, RING
from latticelab_dashboard.plotting.plots import Axis, Band, Caption, Labels, Layer, Plot, Series, unit_axis
from latticelab_dashboard.settings.declarations import SPACE_NAMES

GRID = np.arange(201) / 200
SLICE = 0.3  # the value of y at which a kernel K(x, y) is drawn
LOOKS = {"kor": OLIVE, "cos": RED, "sob": PURPLE}
MAX_PHASES = 200  # more dots than this would merge on the unit circle
_SPACE_KEY = re.compile(rf"^({'|'.join(map(re.escape, SPACES))})(?=,|$)")


def case_names(check: Check, space_names: Mapping[str, str] = SPACE_NAMES) -> list[str]:
    """Return the names of a check's cases, with minus signs, and with the key of a space replaced by its name."""
    named = (_SPACE_KEY.sub(lambda key: space_names[key[0]], case) for case in check._cases)
    return [re.sub(r"-(?![a-z])", "−", case) for case in named]


def _dots_and_rings(check: Check, x: ArrayLike, sizes: bool = False) -> list[Series]:
    """Return the left side of a check as dots, and its right side as rings. `sizes` selects absolute values."""
    left, right = check._sides
    return [
        Series(
            name, x, np.abs(side.values) if sizes else side.values, look, side.label or side.route, called=side.route
        )
        for name, side, look in (("left", left, PURPLE.dots(9)), ("right", right, RING))
    ]


def _coefficients(check: Check, inputs: CheckInputs) -> Plot:
    layers = _dots_and_rings(check, np.prod(lemmas.FREQUENCY_PAIRS, axis=1), sizes=True)
    note = (
        "The dots show the Fourier coefficients c(k, ℓ) of the transformed kernel, from an explicit formula. The "
        "rings show the same coefficients, computed numerically from the integral above. The explicit formula is "
        "correct if every dot lies in a ring."
    )
    note += "" if all(series.y.all() for series in layers) else " Coefficients that equal 0 are not drawn."
    return Plot(Axis("k·ℓ", log=True), Axis("|c(k, ℓ)|", log=True), layers, caption=Caption(note))


def _constant(rule: str, check: Check, inputs: CheckInputs) -> Plot:
    """Plot the Fourier coefficients |c(k, ℓ)| times (kℓ)^α, and the constant that bounds them in the rule's theorem."""
    series = cosine_series(rule)
    alpha, k = int(series.decay(inputs.even_alpha)), np.arange(1.0, 16)
    scaled = np.abs(fourier_coefficients(rule, alpha - inputs.broken, len(k))) * np.outer(k, k) ** alpha
    constant = coefficient_bound(rule, alpha, k[:1], 1)[0]
    layers = [
        Series("constant", k[[0, -1]], constant, GREY.line("dashed"), str(series.constant)),
        Series("diagonal", k, np.diag(scaled), PURPLE.dots(9), "ℓ = k"),
        Series("row", k, scaled[0], OLIVE.dots(), "ℓ = 1"),
    ]
    note = (
        "The dots show the Fourier coefficients of the transformed kernel for the frequencies k and ℓ, multiplied by "
        f"(kℓ){wording.superscript(alpha)}. The proof of {series.theorem} bounds these products by {series.constant}. "
    )
    if check.passed:
        note += "No dot lies above the dashed line, and no smaller constant would be valid."
    else:
        note += "Here the products grow without limit, so no constant is valid."
    scale = f"(kℓ){wording.superscript(alpha)}"
    up = Axis(f"{scale}·|{series.symbol}(k, ℓ)|", column=f"{scale}·|c(k, ℓ)|")
    return Plot(Axis("k", whole=True), up, layers, caption=Caption(note))


def _phases(check: Check, inputs: CheckInputs) -> Plot:
    """Plot the values of two Fourier modes at the lattice points. Only one has its frequency in the dual lattice."""
    plane = inputs.lattice.restrict(s=min(inputs.lattice.s, 2))
    dual = worst_dual_vector(plane.n, *plane.z) if plane.s == 2 else (plane.n,)
    dual = dual if dual[0] else (plane.n, 0)  # k₁ ≠ 0 makes a shift along the first axis visible
    layers, numerators = list[Layer](), plane.numerators()
    for name, k, look in (("other", (dual[0] + 1, *dual[1:]), PURPLE), ("dual", dual, RED)):
        values = np.exp(2j * np.pi * (numerators @ k % plane.n / plane.n + inputs.shift * k[0]))
        distinct, mean = values[np.unique(numerators @ k % plane.n, return_index=True)[1]], values.mean()
        shown, label = distinct[:: -(-len(distinct) // MAX_PHASES)], f"k = {wording.vector(k)}"
        layers += [
            Series(name, shown.real, shown.imag, look.dots(12 if name == "dual" else 6), label),
            Series(
                f"{name} mean", mean.real, mean.imag, look.dots(24, hollow=True), f"mean for {label}", called="its mean"
            ),
        ]
    ending = " to 1" if abs(mean - 1) < 1e-12 else ", but the shift of the lattice has rotated this value away from 1"
    note = (
        "The dots are the complex values of two Fourier modes at the lattice points. For a frequency k outside the "
        "dual lattice, the values are equally spaced on the unit circle, so their mean is 0. For a frequency in the "
        f"dual lattice, the values are all equal{ending}."
    )
    note += " Only the first two coordinates of the points are used." if inputs.lattice.s > 2 else ""
    across, up = (Axis(f"{part} part", span=(-1.15, 1.15)) for part in ("real", "imaginary"))
    return Plot(across, up, layers, square=True, caption=Caption(note))


def _transformed_sine(check: Check, inputs: CheckInputs) -> Plot:
    stated = np.array(check._sides[0].values, dtype=float)
    series = np.cos(2 * np.pi * np.outer(GRID, np.arange(1, len(stated) + 1))) @ stated
    layers = [
        Series("sine", GRID, np.sin(2 * np.pi * inputs.sine * tent(GRID)), GREY.line(width=6), "sin(2πkφ(x))"),
        Series("series", GRID, series, PURPLE.line(), f"the lemma’s series, up to ℓ = {len(stated)}"),
    ]
    limit = "the grey curve, most slowly at the kinks" if check.passed else "a different function"
    note = (
        f"The grey curve is the function sin(2πkφ(x)), where φ is the tent transformation and k = {inputs.sine:g}. The "
        f"purple curve is a partial sum of the lemma’s series. This series converges to {limit}."
    )
    return Plot(unit_axis("x"), Axis("value"), layers, caption=Caption(note))


def _chain(check: Check, inputs: CheckInputs) -> Plot:
    """Plot the worst-case error and its two upper bounds, with the factors between them."""
    (error, middle), (_, korobov) = (map(float, side.values) for side in check._sides)
    values, places = [error, middle, korobov], [1, 2, 3]
    layers: list[Layer] = [Series("chain", places, values, PURPLE)]
    if log := all(values):
        steps = [
            (place + 0.3, float(np.sqrt(low) * np.sqrt(high)), f"×{wording.number(high / low)}\n")
            for place, (low, high) in enumerate(pairwise(values), start=1)
        ]
        layers.append(Labels.at("factors", steps, size=1.2))
    note = (
        "The theorem states that the worst-case error is at most the middle bound, which is at most the Korobov "
        "bound. The theorem holds in this example if each plotted value is at least as large as the value to its left."
    )
    note += " Each number marked × is the ratio of two neighbouring values." if log else ""
    across = Axis("", span=(0.6, 3.4), whole=True, names=["error e^wor", "middle bound", "Korobov bound"])
    numbers = {"quantity": ["error e", *across.names[1:]], "value": values}
    return Plot(across, Axis("value", log), layers, caption=Caption(note), numbers=numbers)


def _dual_sum(constant: str, check: Check, inputs: CheckInputs) -> Plot:
    layers = _dots_and_rings(check, [lattice.n for lattice in lemmas.CHECKED_LATTICES])
    note = (
        "The squared worst-case error is computed from the kernel (dots) and by the formula above (rings), for "
        f"{len(lemmas.CHECKED_LATTICES)} fixed lattices in two dimensions, with all weights equal to 1. In the "
        f"formula, c stands for the Fourier coefficients of the transformed kernel, and C = {constant}. The formula "
        "holds if every dot lies in its ring."
    )
    return Plot(Axis("N", whole=True), Axis("squared worst-case error e²", log=True), layers, caption=Caption(note))


def _count(check: Check, inputs: CheckInputs) -> Plot:
    layers = _dots_and_rings(check, [int(name.removeprefix("s = ")) for name in check._cases])
    note = (
        "The dots count the distinct points of the symmetrized rule. The rings show the number that the formula "
        "predicts, which roughly doubles with each additional coordinate. The formula is correct if every dot lies in "
        "its ring."
    )
    return Plot(
        Axis("dimension s", whole=True),
        Axis("distinct points", log=True, column="different points"),
        layers,
        caption=Caption(note),
    )


def _reproduced(check: Check, inputs: CheckInputs) -> Plot:
    names = [name.partition(",")[0] for name in case_names(check)]
    spaces = list(dict.fromkeys(names))
    layers = [
        replace(series, x=series.y, y=series.x)
        for series in _dots_and_rings(check, [spaces.index(name) + 1 for name in names])
    ]
    note = (
        "Each row uses one function f from the named space. The dots show the inner product of f with the slice K(·, "
        "y) of the kernel, for two values of y. The reproducing property holds if every dot lies in the ring that "
        "marks f(y)."
    )
    up = Axis("space", span=(0.5, len(spaces) + 0.5), whole=True, names=spaces)
    return Plot(Axis("value"), up, layers, caption=Caption(note))


def _slice(space: str, alpha: int) -> Series:
    values = centred_kernel(GRID, SLICE, space, alpha)
    return Series(space, GRID, values / np.abs(values).max(), LOOKS[space].line(width=3), wording.space(space))


def _ends(check: Check, inputs: CheckInputs) -> Plot:
    cosine = ", and the curve for the cosine space has slope 0 at both points" if inputs.alpha > 1 else ""
    note = (
        f"Each curve shows K(x, y) − 1 for the kernel K of one space, with y fixed at {SLICE}. Each curve is scaled "
        "so that its largest absolute value is 1. The curve for the Korobov space has equal values at 0 and 1"
        f"{cosine}. The Sobolev space has no boundary condition."
    )
    layers = [_slice(space, inputs.alpha) for space in LOOKS]
    return Plot(unit_axis("x"), Axis("K(x, y) − 1, scaled"), layers, caption=Caption(note))


def _mean(check: Check, inputs: CheckInputs) -> Plot:
    values = 1 + centred_kernel(GRID, SLICE, "sob", inputs.alpha)
    layers: list[Layer] = [
        Band("above", GRID, 1, np.maximum(values, 1), RED.colour, guide=True),
        Band("below", GRID, np.minimum(values, 1), 1, PURPLE.colour, guide=True),
        Series("slice", GRID, values, GREY.line(width=3)),
    ]
    note = (
        f"The curve is the slice of the Sobolev kernel at y = {SLICE}. The shaded area above 1 equals the shaded area "
        "below 1, so the integral of the slice is 1."
    )
    return Plot(unit_axis("x"), Axis("K(x, y)"), layers, caption=Caption(note))


def _eigenvalues(check: Check, inputs: CheckInputs) -> Plot:
    layers = []
    for space, look in LOOKS.items():
        values = lemmas.kernel_eigenvalues(space, inputs.alpha)
        layers.append(Series(space, np.arange(1, len(values) + 1), values, look, wording.space(space)))
    note = (
        f"The kernel K of a space and {len(values)} points x₁, x₂, … define a matrix with the entries K(xᵢ, xⱼ) − 1. "
        "The plot shows the eigenvalues λᵢ of this matrix for three spaces. Some eigenvalues are very small, but all "
        "are positive."
    )
    return Plot(
        Axis("index of the eigenvalue", whole=True, column="rank"),
        Axis("eigenvalue", log=True),
        layers,
        caption=Caption(note),
    )


PICTURES: dict[str, Callable[[Check, CheckInputs], Plot]] = {
    "reproducing": _reproduced,
    "ends": _ends,
    "definite": _eigenvalues,
    "mean": _mean,
    "lemma-3": _coefficients,
    "tent-bound": partial(_constant, "tent"),
    "tent-coefficients": _coefficients,
    "lemma-4": _phases,
    "lemma-5": _transformed_sine,
    "theorem-2": _chain,
    "sym-coefficients": _coefficients,
    "sym-bound": partial(_constant, "symmetrized"),
    "theorem-3": _chain,
    "tent-dual-sum": partial(_dual_sum, "1/(4π⁴)"),
    "sym-dual-sum": partial(_dual_sum, "1/(4·(4π²)^α)"),
    "count": _count,
}
