"""Check the Fourier series on which Theorems 2 and 3 rely: Lemmas 3, 4 and 5, and the formula for c^sym.

Lemma 3 gives the cosine coefficients c^φ of the tent-transformed kernel, and c^sym are those of the symmetrized kernel.
Lemma 5 gives the cosine series of a tent-transformed sine. These formulas are compared with Gauss quadrature. Lemma 4
says that the mean of a Fourier mode over a lattice is 1 on the dual lattice and 0 elsewhere. It is compared with means
over the points.
"""

import math
from itertools import combinations_with_replacement

import numpy as np
from flint import arb, arb_mat

from latticelab.error import (
    cbc_criterion,
    coefficient_bound,
    coefficients_by_quadrature,
    coefficients_in_closed_form,
    series_factor,
)
from latticelab.exact import QUADRATURE_BITS, gauss_rule, precision
from latticelab.lattice import Lattice
from latticelab.lemmas.check import Check, Side, equality
from latticelab.lemmas.dual_sums import stated_tent_coefficients
from latticelab.support import Ints, announce_cost, report_progress

SIZE = 6  # the highest frequency at which coefficients are compared with quadrature
BOUND_SIZE = 25  # the highest frequency in the search for the supremum; it must be odd
MAX_RADIUS = {1: 2**20 + 1, 2: 2047, 3: 127}  # of the box of dual vectors, for each dimension
FREQUENCY_PAIRS = list(combinations_with_replacement(range(1, SIZE + 1), 2))


def _check_against_quadrature(name: str, stated: arb_mat, rule: str, alpha: int, space: str) -> Check:
    """Check the `stated` coefficients against those from quadrature of the kernel of `space`."""
    integrated = coefficients_by_quadrature(rule, alpha, SIZE, space)
    return equality(
        name,
        [f"({k}, {m})" for k, m in FREQUENCY_PAIRS],
        Side("the formula", [stated[k - 1, m - 1] for k, m in FREQUENCY_PAIRS]),
        Side("quadrature of the kernel", [integrated[k - 1, m - 1] for k, m in FREQUENCY_PAIRS]),
    )


def check_lemma_3(kernel_alpha: int = 2) -> Check:
    """Check Lemma 3's formula against quadrature. Any `kernel_alpha` other than 2 violates its hypothesis."""
    stated = stated_tent_coefficients(SIZE)
    return _check_against_quadrature("Lemma 3: the coefficients c^φ at α = 2", stated, "tent", kernel_alpha, "sob")


def check_closed_form(rule: str, alpha: int, space: str) -> Check:
    """Check the formula for c^φ or c^sym against quadrature. It is valid only if `space` is the rule's default."""
    name = f"The cosine coefficients of the kernel for the {rule} rule at α = {alpha}"
    return _check_against_quadrature(name, coefficients_in_closed_form(rule, alpha, SIZE), rule, alpha, space)


def check_coefficient_bound(rule: str, alpha: int, kernel_alpha: int) -> Check:
    """Check that the constant C in |c(k, ℓ)| ≤ C/(kℓ)^α is the smallest possible.

    The supremum of |c(k, ℓ)|·(kℓ)^α is compared with the constant in the theorem's error bound, and with the constant
    in the plotted bound. The coefficients are those of the kernel with smoothness `kernel_alpha`.
    """
    sizes, coefficients = range(1, BOUND_SIZE + 1), coefficients_in_closed_form(rule, kernel_alpha, BOUND_SIZE)
    with precision(QUADRATURE_BITS):
        scaled = {(k, m): abs(coefficients[k - 1, m - 1]) * (k * m) ** alpha for k in sizes for m in sizes}
        # For the tent rule, the supremum is a limit along odd k = ℓ. The values are linear in 1/k², so extrapolate.
        near, far = BOUND_SIZE - 2, BOUND_SIZE
        limit = (far**2 * scaled[far, far] - near**2 * scaled[near, near]) / (far**2 - near**2)
        least = max([*scaled.values(), limit], key=arb.mid)
        in_theorem = 4 * cbc_criterion(rule, alpha).constant.ball() / series_factor(rule, alpha).ball()
        plotted = arb(coefficient_bound(rule, alpha, np.array([2.0]), 4)[0] * 8.0**alpha)
    name = {"tent": "Theorem 2: the constant 58/3", "symmetrized": "Theorem 3: the constant 6"}[rule]
    sides = (
        Side("the constant in use", [in_theorem, plotted]),
        Side("the least that will do", [least, least], "the smallest valid constant"),
    )
    return equality(name, ["in the theorem’s bound", "in the plotted bound"], *sides, allowance=2.0**-52)


# The time that `check_lemma_4` needs for each point. It computes five FFTs of length N, which may be prime, and a few
# means of Fourier modes.
SECONDS_PER_POINT = 2.5e-6


def _duals_in_box(lattice: Lattice) -> tuple[Ints, int]:
    """Return the dual vectors in a box around 0, and the radius of the box.

    By Minkowski's theorem the box contains a non-zero dual vector, unless `MAX_RADIUS` limits its size.
    """
    radius = min(math.ceil(lattice.n ** (1 / lattice.s)) + 1, MAX_RADIUS[lattice.s])
    return lattice.dual(radius), radius


def _sides_for_random_combination(lattice: Lattice) -> tuple[float, float]:
    """Compute both sides of Lemma 4 for a random combination of all Fourier modes in a box.

    Return the mean of the combination over the points, and the sum of its coefficients at the dual vectors. The two
    numbers differ if `Lattice.dual` omits a vector or lists a wrong one.
    """
    duals, radius = _duals_in_box(lattice)
    factors = np.random.default_rng(0).uniform(1, 2, (lattice.s, 2 * radius + 1))
    factors /= factors.sum(axis=1, keepdims=True)
    values, coefficients = np.ones(lattice.n, dtype=complex), np.ones(len(duals))
    for factor, numerators, k in zip(factors, lattice.numerators().T, duals.T, strict=True):
        report_progress(0.0)
        values *= np.fft.fft(np.bincount(np.arange(-radius, radius + 1) % lattice.n, factor, lattice.n))[numerators]
        coefficients *= factor.take(k + radius, mode="wrap")
    return float(values.real.mean()), math.fsum(coefficients)


def check_lemma_4(lattice: Lattice, shift: float = 0.0) -> Check:
    """Check `Lattice.dual` against the means of Fourier modes over the points.

    Single modes are checked in the first two coordinates, and a combination of modes in up to three. The means are
    computed in float64, because there may be 2^20 points. A non-zero `shift` moves the points along the first axis,
    which violates the hypothesis.
    """
    plane = lattice.restrict(s=min(lattice.s, 2))
    announce_cost(SECONDS_PER_POINT * lattice.n)
    duals, radius = _duals_in_box(plane)
    listed = set(map(tuple, duals.tolist()))
    shortest = sorted((k for k in listed if k > (0,) * plane.s), key=lambda k: (math.hypot(*k), k))[:2]
    nearby = ((k[0] - step, *k[1:]) for k in [(0,) * plane.s, *shortest] for step in (0, 1, 2))
    vectors = [k for k in dict.fromkeys(nearby) if abs(k[0]) <= radius]
    numerators, means = plane.numerators(), []
    for k in vectors:
        report_progress(0.0)
        turns = ((numerators * k % plane.n).sum(axis=1) / plane.n + shift * k[0]) % 1
        means.append(float(np.cos(2 * np.pi * turns).mean()))
    dimensions = sorted({plane.s, min(lattice.s, 3)})
    combination_means, sums = zip(
        *(_sides_for_random_combination(lattice.restrict(s=s)) for s in dimensions), strict=True
    )
    # The angle is below 4π and is rounded three times. The cosine is rounded once. NumPy's pairwise summation adds
    # 16 roundings within a block, and one for each level of its tree.
    rounding = 2.0**-53 * (3 * 4 * math.pi + 1 + 16 + math.log2(plane.n))
    return equality(
        "Lemma 4: the dual lattice",
        [*vectors, *(f"all waves at once, s = {s}" for s in dimensions)],
        Side("mean over the points", [*means, *combination_means]),
        Side("from the dual lattice", [*(float(k in listed) for k in vectors), *sums], "value that Lemma 4 states"),
        allowance=rounding,
    )


def lemma_5(k: arb, m: int) -> arb:
    """Return the coefficient of cos(2πmx) in the series of sin(2πkφ(x)), as Lemma 5 states it."""
    return 8 / arb.pi() * k / (4 * k * k - m * m) if m % 2 else arb(0)


def check_lemma_5(k: float = 3) -> Check:
    """Check the first 16 coefficients of Lemma 5 against quadrature. The lemma requires an integer k."""
    frequencies = range(1, 17)
    rule = gauss_rule(0, math.pi * (2 * k + frequencies[-1]), 120)
    with precision(QUADRATURE_BITS):
        # The integrand is symmetric about 1/2, so integrate over [0, 1/2] and substitute u = φ(x) = 2x.
        weighted = [(2 * arb(k) * u).sin_pi() * weight for u, weight in zip(rule.nodes, rule.weights, strict=True)]
        integrated = [
            2 * (sum(w * (m * u).cos_pi() for u, w in zip(rule.nodes, weighted, strict=True)) + arb(0, rule.error))
            for m in frequencies
        ]
        sides = Side("the formula", [lemma_5(arb(k), m) for m in frequencies]), Side("quadrature", integrated)
        return equality("Lemma 5: the series of sin(2πkφ(x))", [f"ℓ = {m}" for m in frequencies], *sides)
