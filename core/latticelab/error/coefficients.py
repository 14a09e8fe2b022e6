"""The Fourier coefficients c^φ and c^sym of the transformed kernels.

K(φ(x), φ(y)) − 1 = π⁻⁴ Σ c^φ(k, ℓ) cos(2πkx) cos(2πℓy) for `sob`, and the symmetrized K − 1 of `sob-odd+alpha` is
the same series with (2π)^(−2α) and c^sym.
"""

import math

import numpy as np
from flint import arb, arb_mat

from latticelab.error.criteria import SYMMETRIZED_CONSTANT, TENT_CONSTANT
from latticelab.exact import BITS, Constant, float_or_zero, gauss_rule, precision, wave_integrals
from latticelab.spaces import BallKernel, bernoulli, default_space, kernel_form
from latticelab.support import MAX_ALPHA, Floats, one_of, report, whole

TRANSFORMS = ("tent", "symmetrized")
MAX_SIZE = {"closed": 512, "quadrature": 32}


def series_factor(rule: str, alpha: int) -> Constant:
    return Constant(pis=-4) if rule == "tent" else Constant(twos=-2 * alpha, pis=-2 * alpha)


def _tent(alpha: int, size: int) -> arb_mat:
    """cos(2πkx) = cos(πkφ(x)), so c^φ is 4π⁴ times the integral of K − 1 against cos(πkx) cos(πℓy).

    The periodic term of K maps cos(πkx) to (πk)^(−2α) times itself, less the b_τ that cancel its jumps if k is odd.
    """
    frequencies, pi = range(1, size + 1), arb.pi()
    moments = {
        tau: [value.real for value in wave_integrals(bernoulli(tau), frequencies)] for tau in range(1, 2 * alpha + 1)
    }
    rank_one = arb_mat([moments[tau] for tau in range(1, alpha + 1)])
    jumps = arb_mat(
        [[2 * (k % 2) * (-1) ** m * (pi * k) ** (2 * (m - alpha)) for m in range(alpha)] for k in frequencies]
    )
    total = rank_one.transpose() * rank_one + jumps * arb_mat([moments[2 * m + 1] for m in range(alpha)])
    for k in frequencies:
        total[k - 1, k - 1] += (pi * k) ** (-2 * alpha) / 2
    return total * (4 * pi**4)


def _symmetrized(alpha: int, size: int) -> arb_mat:
    """The product b_α(x)b_α(y) survives the reflections only for even α."""
    frequencies = range(1, size + 1)
    return arb_mat(
        [[(4 * (1 - alpha % 2) + 2 * (k == m)) / arb(k * m) ** alpha for m in frequencies] for k in frequencies]
    )


def closed_form(rule: str, alpha: int, size: int) -> arb_mat:
    with precision(BITS):
        return _tent(alpha, size) if rule == "tent" else _symmetrized(alpha, size)


def by_quadrature(rule: str, alpha: int, size: int, space: str) -> arb_mat:
    """Balls around the coefficients, from the kernel's values on the triangle 0 ≤ x ≤ y ≤ 1/2, where it is smooth."""
    bits, frequencies = 70 + 2 * alpha * math.log2(size), range(1, size + 1)
    outer, inner = gauss_rule(2 * alpha + 1, 2 * math.pi * size, bits), gauss_rule(2 * alpha, math.pi * size, bits)
    with precision(BITS):
        kernel = BallKernel(kernel_form(space, alpha))
    rows, peak = [], 0.0
    for index, (u, weight) in enumerate(zip(outer.nodes, outer.weights, strict=True)):
        report(index / len(outer.nodes))
        with precision(BITS):
            y, xs = u / 2, [u * t / 2 for t in inner.nodes]
            if rule == "tent":
                values = list(map(kernel.pieces(2 * y).below, (2 * x for x in xs)))
            else:
                near, far = kernel.pieces(y), kernel.pieces(1 - y)
                left, right = near.below + far.below, near.above + far.above
                values = [(left(x) + right(1 - x)) / 4 for x in xs]
            weighted = arb_mat([[value * w for value, w in zip(values, inner.weights, strict=True)]])
            waves = arb_mat([[(2 * k * x).cos_pi() for k in frequencies] for x in xs])
            rows.append((weighted * waves * (weight * y / 2)).entries())
            peak = max(peak, *(abs(float(value)) for value in values))
    with precision(BITS):
        triangle = arb_mat([[(k * u).cos_pi() for u in outer.nodes] for k in frequencies]) * arb_mat(rows)
        # Twice the largest value seen covers the kernel between the nodes; the Jacobian is at most 1/4.
        slack = arb_mat(size, size, [arb(0, 2 * peak * (outer.error + inner.error) / 4)] * size**2)
        triangle += slack
        return (triangle + triangle.transpose()) * (16 / series_factor(rule, alpha).ball())


def fourier_coefficients(rule: str = "tent", alpha: int = 2, size: int = 8, method: str = "closed") -> Floats:
    """Return the Fourier coefficients c^φ or c^sym of a transformed Sobolev kernel.

    Parameters
    ----------
    rule : {"tent", "symmetrized"}
        The first gives c^φ for "sob", and the second c^sym for "sob-odd+alpha".
    alpha : int, default 2
        The smoothness α, from 1 to 16.
    size : int, default 8
        The highest frequency: up to 512 by the closed form, and up to 32 by quadrature.
    method : {"closed", "quadrature"}
        Both work in ball arithmetic, so the smallest entries keep their digits.

    Returns
    -------
    ndarray of shape (size, size)
        c(k, ℓ) is at [k − 1, ℓ − 1].

    Notes
    -----
    They are defined by::

        K(φ(x), φ(y)) − 1 = π⁻⁴ Σ_{k,ℓ≥1} c^φ(k, ℓ) cos(2πkx) cos(2πℓy)

    The symmetrized kernel has the same series with (2π)^(−2α) and c^sym.

    References
    ----------
    T. Goda, K. Suzuki and T. Yoshiki, "Lattice rules in non-periodic subspaces of Sobolev spaces", arXiv:1712.02572.

    Examples
    --------
    >>> fourier_coefficients("symmetrized", alpha=2, size=2)
    array([[6.   , 1.   ],
           [1.   , 0.375]])
    """
    rule, alpha = one_of("rule", rule, TRANSFORMS), whole("alpha", alpha, 1, MAX_ALPHA)
    method = one_of("method", method, MAX_SIZE)
    size = whole("size", size, 1, MAX_SIZE[method])
    if method == "closed":
        balls = closed_form(rule, alpha, size)
    else:
        balls = by_quadrature(rule, alpha, size, default_space(rule, alpha))
    return np.array([float_or_zero(ball) for ball in balls.entries()]).reshape(size, size)


def coefficient_bound(rule: str, alpha: int, k: Floats, m: Floats | int) -> Floats:
    """58/(3k²ℓ²), proven for the tent rule at α = 2, or 6/(kℓ)^α."""
    if rule == "tent":
        return float(TENT_CONSTANT) / (k * m) ** 2.0
    return float(SYMMETRIZED_CONSTANT) / (k * m) ** float(alpha)


def partial_series(rule: str, alpha: int, coefficients: Floats, x: Floats, y: float) -> Floats:
    """The series of the transformed K − 1, as far as `coefficients` go."""
    angles = 2 * np.pi * np.arange(1, len(coefficients) + 1)
    return float(series_factor(rule, alpha)) * np.cos(np.outer(x, angles)) @ (coefficients @ np.cos(angles * y))
