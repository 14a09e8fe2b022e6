"""The error sum against its peers, its growth with N, and its memory."""

import math

import numpy as np
from measuring import best_of, peak_memory
from report import Row
from scipy.stats import qmc

import latticelab as ll
from latticelab.warm_up import warm_up


def _numpy_squared_error(points: np.ndarray) -> float:
    """The double sum for `sob` at α = 2 and γ_j = j⁻², as one would first write it."""
    product = np.ones((len(points), len(points)))
    for j, x in enumerate(points.T, start=1):
        b1, b2, t = x - 0.5, (x * x - x + 1 / 6) / 2, np.abs(x[:, None] - x)
        product *= 1 + (np.outer(b1, b1) + np.outer(b2, b2) - ((t * (1 - t)) ** 2 - 1 / 30) / 24) / j**2
    return float(product.mean() - 1)


def _against_peers() -> list[Row]:
    lattice = ll.cbc(4093, 10)
    points, work = lattice.points("tent"), "Tent error, `sob` α = 2, N = 4093, s = 10"
    ours, scipy = best_of(25, lambda: ll.worst_case_error(lattice), lambda: qmc.discrepancy(points, workers=-1))
    [numpy] = best_of(2, lambda: _numpy_squared_error(points))
    assert math.isclose(_numpy_squared_error(points), ll.worst_case_error(lattice) ** 2, rel_tol=1e-3)
    return [Row(work, ours, ("`qmc.discrepancy`", scipy), 8), Row(work, ours, ("NumPy’s double sum", numpy), 80)]


def _high_precision() -> list[Row]:
    lattice = ll.cbc(4093, 3, rule="symmetrized", alpha=6)
    [symmetrized] = best_of(3, lambda: ll.worst_case_error(lattice, rule="symmetrized", alpha=6))
    return [Row("Symmetrized error, α = 6, N = 4093, s = 3", symmetrized, limit=2)]


def _growth() -> list[Row]:
    small, large = (ll.cbc(n, 10) for n in (4093, 40949))
    errors = best_of(3, lambda: ll.worst_case_error(small), lambda: ll.worst_case_error(large))
    growths = [
        ("Tent error, N = 40949, s = 10", errors, small.n, "N²", (large.n / small.n) ** 2),
    ]
    return [
        Row(work, after, remark=f"{after / before:.0f}× the time at N = {size}; {law} gives {expected:.0f}×")
        for work, (before, after), size, law, expected in growths
    ]


def measure() -> list[Row]:
    warm_up()
    # These come first, as a child process starts with its parent's peak.
    memory = [
        peak_memory("Tent error, N = 65521, s = 10", "ll.worst_case_error(ll.cbc(65521, 10))"),
        peak_memory(
            "Integration, N = 2²⁰, s = 100", "ll.integrate('prod(1 + (x^1.3 - 1/2.3)/j^3)', ll.cbc(2**20, 100))"
        ),
    ]
    return [*_against_peers(), *_high_precision(), *_growth(), *memory]
