"""Lemmas 3, 4 and 5 and the formula for c^sym: the Fourier series behind the two theorems."""

import math
from itertools import combinations_with_replacement

import numpy as np
from flint import arb, arb_mat, fmpq

from latticelab.error import by_quadrature, closed_form
from latticelab.exact import BITS, gauss_rule, precision
from latticelab.geometry import worst_dual_vector
from latticelab.lattice import Lattice
from latticelab.lemmas.check import Check, Side, equality
from latticelab.support import report

SIZE = 6
PAIRS = list(combinations_with_replacement(range(1, SIZE + 1), 2))


def lemma_3(k: int, m: int) -> arb:
    """c^φ(k, ℓ) at α = 2, as the paper states it."""
    if (k + m) % 2:
        return arb(0)
    if k % 2 == 0:
        return arb(6 if k == m else 4) / (k * m) ** 2
    return (arb(58 if k == m else 52) / 3 - 16 * arb(fmpq(1, k * k) + fmpq(1, m * m)) / arb.pi() ** 2) / (k * m) ** 2


def _against_quadrature(name: str, stated: arb_mat, rule: str, alpha: int, space: str) -> Check:
    integrated = by_quadrature(rule, alpha, SIZE, space)
    return equality(
        name,
        [f"({k}, {m})" for k, m in PAIRS],
        Side("the formula", [stated[k - 1, m - 1] for k, m in PAIRS]),
        Side("quadrature of the kernel", [integrated[k - 1, m - 1] for k, m in PAIRS]),
    )


def check_lemma_3(kernel_alpha: int = 2) -> Check:
    with precision(BITS):
        stated = arb_mat([[lemma_3(k, m) for m in range(1, SIZE + 1)] for k in range(1, SIZE + 1)])
    return _against_quadrature("Lemma 3: c^φ at α = 2", stated, "tent", kernel_alpha, "sob")


def check_tent_coefficients(alpha: int, space: str = "sob") -> Check:
    return _against_quadrature("c^φ at this α", closed_form("tent", alpha, SIZE), "tent", alpha, space)


def check_symmetrized_coefficients(alpha: int, space: str = "sob-odd+alpha") -> Check:
    return _against_quadrature("c^sym", closed_form("symmetrized", alpha, SIZE), "symmetrized", alpha, space)


def _is_dual(lattice: Lattice, k: tuple[int, ...]) -> bool:
    return sum(a * b for a, b in zip(k, lattice.z, strict=True)) % lattice.n == 0


def check_lemma_4(lattice: Lattice, shift: float = 0.0) -> Check:
    """On the first two coordinates, in float64: the sum runs over up to 2^20 points."""
    plane = lattice.project(range(1, min(lattice.s, 2) + 1))
    first = worst_dual_vector(plane.n, *plane.z) if plane.s == 2 else (plane.n,)
    vectors = [(times * first[0] + off, *(times * c for c in first[1:])) for times in (0, 1, 2) for off in (0, 1, 2)]
    numerators, means = plane._numerators(), []
    for k in vectors:
        report(0.0)
        turns = (numerators * k % plane.n).sum(axis=1) / plane.n + shift * k[0]
        means.append(float(np.cos(2 * np.pi * turns).mean()))
    # The angle, below 4π, takes three roundings; the cosine one; the pairwise sum one a level and 16 a leaf.
    rounding = 2.0**-53 * (3 * 4 * math.pi + 1 + 16 + math.log2(plane.n))
    sides = Side("mean of the wave", means), Side("1 if k·z ≡ 0", [float(_is_dual(plane, k)) for k in vectors])
    return equality("Lemma 4: the dual lattice", vectors, *sides, allowance=rounding)


def lemma_5(k: arb, m: int) -> arb:
    return 8 / arb.pi() * k / (4 * k * k - m * m) if m % 2 else arb(0)


def check_lemma_5(k: float = 3) -> Check:
    frequencies = range(1, 17)
    rule = gauss_rule(0, math.pi * (2 * k + frequencies[-1]), 120)
    with precision(BITS):
        # Both factors are even about 1/2, and on [0, 1/2] the tent map is u = 2x.
        weighted = [(2 * arb(k) * u).sin_pi() * weight for u, weight in zip(rule.nodes, rule.weights, strict=True)]
        integrated = [
            2 * (sum(w * (m * u).cos_pi() for u, w in zip(rule.nodes, weighted, strict=True)) + arb(0, rule.error))
            for m in frequencies
        ]
        sides = Side("the formula", [lemma_5(arb(k), m) for m in frequencies]), Side("quadrature", integrated)
        return equality("Lemma 5: the series of sin(2πkφ)", [f"ℓ = {m}" for m in frequencies], *sides)
