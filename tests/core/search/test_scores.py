"""The scores of all candidates at once, against one exact sum a candidate."""

import numpy as np
import pytest

from latticelab.engine import LIMB_BASE, LIMB_BITS, dot, multiply_add_ulps, to_floats
from latticelab.search import modular
from latticelab.search import scores as module
from latticelab.search.candidates import candidates_for
from latticelab.search.modular import ModularScorer
from latticelab.search.scores import Scorer

# Primes, powers, and several axes; 479, 1439 and 2505 = 3·5·167 have an axis that is padded.
SIZES = [5, 11, 16, 360, 479, 512, 525, 729, 1439, 1729, 2505]


def problem(n, limbs):
    """Two random tables on the residues 0 to N/2 as arranged limbs, and the scores' excess in ulps squared."""
    candidates = candidates_for(n)
    digits = np.random.default_rng(n).integers(-(2**43), 2**43, (2, limbs, n // 2 + 1))
    omega, v = (
        sum(row.astype(object) << LIMB_BITS * place for place, row in enumerate(table[::-1])) for table in digits
    )
    residues = np.outer(candidates.values, np.arange(n // 2 + 1)) % n
    scores = omega[np.minimum(residues, n - residues)] @ v
    return candidates, [candidates.arrange(table / LIMB_BASE) for table in digits], scores - scores.min()


@pytest.mark.parametrize("by_fft", [False, True])
@pytest.mark.parametrize("n", SIZES)
def test_float_scores_are_within_their_error_bound(monkeypatch, n, by_fft):
    monkeypatch.setattr(module, "_is_small", lambda block: not by_fft)
    candidates, (omega, v), exact = problem(n, 2)
    scores, error, _, exponent = Scorer(candidates, to_floats(omega)).in_floats(v)
    missed = np.ldexp(scores, exponent) - (exact / LIMB_BASE**4).astype(float)
    assert np.ptp(missed) / 2 <= np.ldexp(error, exponent) < 1e-10


@pytest.mark.parametrize("n", [11, 360, 1439])
def test_float_scores_see_a_vector_far_below_what_its_points_share(n):
    candidates, (omega, v), exact = problem(n, 2)
    shared = np.full((30, v.shape[1]), 0.375)
    scores, error, _, exponent = Scorer(candidates, to_floats(omega)).in_floats(np.concatenate([shared, v]))
    missed = np.ldexp(scores, exponent + 30 * LIMB_BITS) - (exact / LIMB_BASE**4).astype(float)
    assert np.ptp(missed) / 2 <= np.ldexp(error, exponent + 30 * LIMB_BITS) < 1e-10


@pytest.mark.parametrize(("limbs", "largest_prime"), [(3, modular.MAX_PRIME), (3, 500), (8, modular.MAX_PRIME)])
@pytest.mark.parametrize("n", SIZES)
def test_the_exact_correlation(monkeypatch, n, limbs, largest_prime):
    monkeypatch.setattr(modular, "MAX_PRIME", largest_prime)
    candidates, tables, exact = problem(n, limbs)
    expected = (exact / 2 ** (2 * limbs * LIMB_BITS - 10)).astype(float)
    assert ModularScorer(candidates, limbs).excess(*tables, 10) == pytest.approx(expected, rel=1e-12, abs=0)


@pytest.mark.parametrize("n", [11, 360, 479])
def test_the_exact_correlation_sees_the_last_limb_below_what_the_points_share(n):
    candidates, (omega, v), _ = problem(n, 3)
    v[:2, : len(candidates.points)] = [[0.999], [0.25]]
    v[0] = np.rint(v[0] * LIMB_BASE) / LIMB_BASE
    sums = [dot(candidates.move(omega, index, np.zeros_like(omega)), v) for index in range(len(candidates.values))]
    in_ulps = np.array([total - min(sums) for total in sums], dtype=float)
    missed = ModularScorer(candidates, 3).excess(omega, v, 3 * LIMB_BITS) - in_ulps
    assert np.ptp(missed) / 2 <= (32 * 3 + multiply_add_ulps(3)) * len(candidates.points) < 1e-6 * in_ulps.max()
