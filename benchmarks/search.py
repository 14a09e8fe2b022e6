"""The CBC search: against SciPy's, at awkward N, with awkward weights, embedded, and at the largest N."""

import math
from collections.abc import Iterator
from functools import partial

from measuring import best_of, peak_memory
from report import Row
from scipy.stats import _qmvnt

import latticelab as ll
from latticelab.exact import lattice_sizes
from latticelab.search import extend_embedded
from latticelab.warm_up import warm_up

PRIME = 65521  # N − 1 has small factors only, so no prime of this size is much quicker
LARGEST_AWKWARD = 16776899  # its one long axis is padded, which takes the most memory
AWKWARD = {
    2**16: "2¹⁶",
    3**11: "3¹¹",
    75025: "75025, a Fibonacci number",
    100000: "100000",
    65543: "65543 = 2·32771 + 1, both prime",
    65520: "65520, with 120 divisors",
}
korobov = partial(ll.cbc, rule="plain", alpha=1)


def _against_scipy() -> list[Row]:
    rows = []
    for n, s, repeats in ((PRIME, 100, 15), (1048573, 20, 3)):
        ours, scipy = best_of(repeats, partial(korobov, n, s), partial(_qmvnt._cbc_lattice, s, n))
        rows.append(Row(f"α = 1, N = {n}, s = {s}", ours, ("SciPy’s `_cbc_lattice`", scipy), 1.2))
    return rows


def _any_n() -> list[Row]:
    prime, *others = best_of(5, *(partial(korobov, n, 100) for n in (PRIME, *AWKWARD)))
    rows = []
    for (n, name), seconds in zip(AWKWARD.items(), others, strict=True):
        ratio = seconds / n / (prime / PRIME)
        remark = f"{ratio:.1f}× the time per point at N = {PRIME}"
        rows.append(Row(f"α = 1, N = {name}, s = 100", seconds, remark=remark, verdict=("≤ 6×", ratio <= 6)))
    large = 668851  # as smooth as the smaller prime
    before, after = best_of(3, partial(korobov, PRIME, 20), partial(korobov, large, 20))
    expected = large * math.log(large) / (PRIME * math.log(PRIME))
    remark = f"{after / before:.0f}× the time at N = {PRIME}; N log N gives {expected:.0f}×"
    return [*rows, Row(f"α = 1, N = {large}, s = 20", after, remark=remark)]


def _hard_cases() -> list[Row]:
    sizes = lattice_sizes("primes", 31, 4096, 2) + lattice_sizes("powers", 31, 4096)
    factorials = ll.PODWeights([math.factorial(size) for size in range(1, 1001)], [j**-3 for j in range(1, 1001)])
    works = {
        f"Tent, s = 10, {len(sizes)} primes and powers of two from 31 to 4096": lambda: [ll.cbc(n, 10) for n in sizes],
        "Tent, γ_j = 1, N = 1024, s = 500": partial(ll.cbc, 1024, 500, [1] * 500),
        "Tent, Γ_ℓ = ℓ!, γ_j = j⁻³, N = 1024, s = 1000": partial(ll.cbc, 1024, 1000, factorials),
    }
    rows = [Row(work, seconds) for work, seconds in zip(works, best_of(3, *works.values()), strict=True)]
    found = []
    [seconds] = best_of(1, lambda: found.append(ll.cbc(2**20, 5, rule="plain", alpha=3)))
    square = ll.worst_case_error(found[0], rule="plain", alpha=3) ** 2
    assert found[0].z == (1, 387275, 314029, 195653, 473347)
    assert math.isclose(square, 6.151077103e-22, rel_tol=1e-9)
    return [*rows, Row("α = 3, N = 2²⁰, s = 5", seconds, remark=f"z = {found[0].z}, e² = {square:.9e}")]


def _worst_levels(work: str, lattice: ll.Lattice, own: list[ll.Lattice], rule: str, alpha: int) -> Row:
    """An embedded vector's first components are those for fewer coordinates, as are plain CBC's."""
    bound = partial(ll.korobov_bound, rule=rule, alpha=alpha)
    worst = {
        s: max(bound(lattice.restrict(best.n, s)) / bound(best.restrict(s=s)) for best in own)
        for s in (2, 3, 5, 10, 100)
    }
    remark = "; ".join(f"s = {s}: {ratio:.2f}×" for s, ratio in worst.items())
    return Row(work, None, remark=remark, verdict=("≤ 1.6×", max(worst.values()) <= 1.6))


def _embedded() -> list[Row]:
    found = []
    [seconds] = best_of(1, lambda: found.append(korobov(2**20, 100, embedded=True)))
    plain, tent = ([search(2**m, 100) for m in range(6, 21)] for search in (korobov, ll.cbc))
    extended = extend_embedded(korobov(2**12, 100, embedded=True), 2**20, None, "plain", 1)
    return [
        Row("Embedded, α = 1, N = 2²⁰, s = 100", seconds, limit=60),
        _worst_levels("Its worst level, in the Korobov error", found[0], plain, "plain", 1),
        _worst_levels("The same, extended from N = 2¹²", extended, plain, "plain", 1)._replace(verdict=None),
        _worst_levels("The tent rule’s, in Theorem 2’s bound", ll.cbc(2**20, 100, embedded=True), tent, "tent", 2),
    ]


def _engine() -> Row:
    engine = ll.LatticeEngine  # this imports scipy.stats, which is not timed
    [seconds] = best_of(3, lambda: engine(1000, 0).random(1024))
    return Row("`LatticeEngine`’s first 1,024 points, d = 1000", seconds, limit=1)


def _largest() -> Iterator[Row]:
    cases = {
        "Tent, N = 16777213, s = 3": "ll.cbc(16777213, 3)",
        "Tent, N = 2²⁴, s = 3, γ_j = 1": "ll.cbc(2**24, 3, [1, 1, 1])",
        f"α = 2, N = {LARGEST_AWKWARD} = 2·{LARGEST_AWKWARD // 2} + 1, both prime, s = 2": (
            f"ll.cbc({LARGEST_AWKWARD}, 2, rule='plain')"
        ),
        "`LatticeEngine`’s first 2²⁰ + 1 points, d = 3": "ll.LatticeEngine(3, 0).random(2**20 + 1)",
    }
    return (peak_memory(work, code, limit=2000) for work, code in cases.items())


def measure() -> Iterator[Row]:
    warm_up()
    memory = peak_memory("Embedded, N = 2²⁰, s = 100", "ll.cbc(2**20, 100, embedded=True)")
    yield from [*_against_scipy(), *_any_n(), *_hard_cases(), *_embedded(), memory, _engine()]
    yield from _largest()
