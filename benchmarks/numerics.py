"""The error sum and the CBC search against their peers, their growth with N, and their memory."""

import math
import subprocess
import sys
import time
from collections.abc import Callable

import numpy as np
from report import Row
from scipy.stats import _qmvnt, qmc

import latticelab as ll
from latticelab.support.cache import STORE
from latticelab.warm_up import warm_up

_PEAK = "import resource; import latticelab as ll; {}; print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)"


def _best_of(repeats: int, *works: Callable[[], object]) -> list[float]:
    """The shortest time of each, nothing cached. They take turns, so that a slow spell of the machine falls on all."""
    times = np.empty((repeats, len(works)))
    for repeat, index in np.ndindex(times.shape):
        STORE.clear()
        start = time.perf_counter()
        works[index]()
        times[repeat, index] = time.perf_counter() - start
    return times.min(axis=0).tolist()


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
    ours, scipy = _best_of(25, lambda: ll.worst_case_error(lattice), lambda: qmc.discrepancy(points, workers=-1))
    [numpy] = _best_of(2, lambda: _numpy_squared_error(points))
    assert math.isclose(_numpy_squared_error(points), ll.worst_case_error(lattice) ** 2, rel_tol=1e-3)
    rows = [Row(work, ours, ("`qmc.discrepancy`", scipy), 8), Row(work, ours, ("NumPy’s double sum", numpy), 80)]
    for n, s in ((65521, 100), (1048573, 20)):
        ours, scipy = _best_of(
            5, lambda n=n, s=s: ll.cbc(n, s, rule="plain", alpha=1), lambda n=n, s=s: _qmvnt._cbc_lattice(s, n)
        )
        rows.append(Row(f"Fast CBC, α = 1, N = {n}, s = {s}", ours, ("SciPy’s `_cbc_lattice`", scipy), 1))
    return rows


def _high_precision() -> list[Row]:
    lattice = ll.cbc(4093, 3, rule="symmetrized", alpha=6)
    [symmetrized] = _best_of(3, lambda: ll.worst_case_error(lattice, rule="symmetrized", alpha=6))
    start = time.perf_counter()
    found = ll.cbc(2**20, 5, rule="plain", alpha=3)
    seconds, square = time.perf_counter() - start, ll.worst_case_error(found, rule="plain", alpha=3) ** 2
    assert found.z == (1, 387275, 314029, 195653, 473347)
    assert math.isclose(square, 6.151077103e-22, rel_tol=1e-9)
    return [
        Row("Symmetrized error, α = 6, N = 4093, s = 3", symmetrized, limit=2),
        Row("CBC, `kor` α = 3, N = 2²⁰, s = 5", seconds, remark=f"z = {found.z}, e² = {square:.9e}"),
    ]


def _growth() -> list[Row]:
    small, large = (ll.cbc(n, 10) for n in (4093, 40949))
    errors = _best_of(3, lambda: ll.worst_case_error(small), lambda: ll.worst_case_error(large))
    n, m = 65521, 668851  # both N − 1 have small factors only, so the FFTs are alike
    searches = _best_of(3, *(lambda size=size: ll.cbc(size, 20, rule="plain", alpha=1) for size in (n, m)))
    growths = [
        ("Tent error, N = 40949, s = 10", errors, small.n, "N²", (large.n / small.n) ** 2),
        (f"Fast CBC, N = {m}, s = 20", searches, n, "N log N", m * math.log(m) / (n * math.log(n))),
    ]
    return [
        Row(work, after, remark=f"{after / before:.0f}× the time at N = {size}; {law} gives {expected:.0f}×")
        for work, (before, after), size, law, expected in growths
    ]


def _peak_memory(work: str, code: str) -> Row:
    printed = subprocess.run([sys.executable, "-c", _PEAK.format(code)], capture_output=True, check=True).stdout
    megabytes = int(printed) / (2**20 if sys.platform == "darwin" else 2**10)
    return Row(
        work, None, remark=f"{megabytes:.0f} MB for the whole process", verdict=("under 500 MB", megabytes < 500)
    )


def measure() -> list[Row]:
    warm_up()
    # These come first, as a child process starts with its parent's peak.
    memory = [
        _peak_memory("Tent error, N = 65521, s = 10", "ll.worst_case_error(ll.cbc(65521, 10))"),
        _peak_memory(
            "Integration, N = 2²⁰, s = 100", "ll.integrate('prod(1 + (x^1.3 - 1/2.3)/j^3)', ll.cbc(2**20, 100))"
        ),
    ]
    return [*_against_peers(), *_high_precision(), *_growth(), *memory]
