"""The mean of an integrand over a point set, taken in chunks and summed accurately."""

import math
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from latticelab.integration.evaluation import Evaluator
from latticelab.integration.integrands import SECONDS_PER_OPERATION, Integrand
from latticelab.integration.sobol_points import chunk_rows, sobol_chunks, sobol_seconds
from latticelab.lattice import Lattice
from latticelab.support import Floats, report, spend

MAX_EVALUATIONS = 2**32
# Making one coordinate of one point, in operations.
POINT_OPERATIONS = 3
# Checking one value and adding it up, which counts where s is small.
VALUE_OPERATIONS = 8
# Adding one value exactly takes this long.
SECONDS_TO_ADD = 6e-8


class Mean(NamedTuple):
    """The mean of an integrand's values."""

    value: float
    floor: float  # below this, an error may be the values' own rounding


def evaluation_seconds(integrand: Integrand, count: int) -> float:
    """Return the time of `count` evaluations, with the making of their points."""
    if count > MAX_EVALUATIONS:
        raise ValueError(f"This takes 2^{math.log2(count):.0f} evaluations, past the limit of 2^32: lower n or s.")
    return count * (integrand.operations + POINT_OPERATIONS * integrand.s + VALUE_OPERATIONS) * SECONDS_PER_OPERATION


def announce(integrand: Integrand, count: int) -> None:
    """Ask for the time of `count` evaluations."""
    spend(evaluation_seconds(integrand, count))


def evaluations(integrand: Integrand, n: int, method: str) -> int:
    """Count the evaluations for n points. A product needs only two of a point's reflections."""
    if method != "symmetrized":
        return n
    return 2 * n if integrand.is_product else n << integrand.s


def mean_seconds(integrand: Integrand, n: int, method: str, scrambled: bool = False) -> float:
    """Return the time of one of the means below, for n points of a rule, of Sobol's or at random."""
    count, order = evaluations(integrand, n, method), {"sobol": 1, "sobol2": 2}.get(method, 0)
    return (
        evaluation_seconds(integrand, count) + count * SECONDS_TO_ADD + sobol_seconds(n, integrand.s, order, scrambled)
    )


def _mean(integrand: Integrand, chunks: Iterable[Floats], count: int, reflect: bool = False) -> Mean:
    evaluator, sizes = Evaluator(integrand), []

    def scaled_chunks() -> Iterator[list[float]]:
        done = 0
        for points in chunks:
            report(done / count)
            # Scaling by a power of two is exact short of underflow, and keeps a sum of large values finite.
            values = evaluator.values(points, reflect) * 2.0 ** -count.bit_length()
            sizes.append(float(np.abs(values).sum()))
            done += len(points)
            yield values.tolist()

    total, share = math.fsum(chain.from_iterable(scaled_chunks())), count / 2 ** count.bit_length()
    report(1.0)
    # The sum is exact, so the floor is the integrand's own, and what underflow may take.
    return Mean(total / share, evaluator.floor(sum(sizes) / share) + count * math.ulp(0.0) / share)


def _lattice_chunks(lattice: Lattice, rule: str) -> Iterator[Floats]:
    count, rows = lattice.count(rule), chunk_rows(lattice.s)
    return (lattice.points(rule, start, min(start + rows, count)) for start in range(0, count, rows))


def lattice_mean(integrand: Integrand, lattice: Lattice, rule: str) -> Mean:
    spend(mean_seconds(integrand, lattice.n, rule))
    reflect = rule == "symmetrized" and integrand.is_product
    rule = "plain" if reflect else rule
    return _mean(integrand, _lattice_chunks(lattice, rule), lattice.count(rule), reflect)


def sobol_mean(integrand: Integrand, m: int, order: int, scrambler: np.random.Generator | None = None) -> Mean:
    spend(mean_seconds(integrand, 2**m, "sobol2" if order == 2 else "sobol", scrambler is not None))
    return _mean(integrand, sobol_chunks(m, integrand.s, order, chunk_rows(integrand.s), scrambler), 2**m)


def random_mean(integrand: Integrand, m: int, generator: np.random.Generator) -> Mean:
    spend(mean_seconds(integrand, 2**m, "monte-carlo"))
    rows = min(chunk_rows(integrand.s), 2**m)
    return _mean(integrand, (generator.random((rows, integrand.s)) for _ in range(0, 2**m, rows)), 2**m)
