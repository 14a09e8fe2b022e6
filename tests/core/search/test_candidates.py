"""The scores of all candidates at once, against one exact sum a candidate."""

import math

import numpy as np
import pytest

from latticelab.engine.limbs import BASE, BITS
from latticelab.search import candidates as module
from latticelab.search.candidates import candidates_for


def problem(n, limbs):
    """Two random tables on the residues 0 to N/2 as arranged limbs, and each candidate's score in ulps squared."""
    candidates = candidates_for(n)
    digits = np.random.default_rng(n).integers(-(2**43), 2**43, (2, limbs, n // 2 + 1))
    omega, v = (sum(row.astype(object) << BITS * place for place, row in enumerate(table[::-1])) for table in digits)
    residues = np.outer(candidates.values, candidates.points) % n
    scores = omega[np.minimum(residues, n - residues)] @ v[candidates.points]
    return candidates, [candidates.arrange(table / BASE) for table in digits], scores


# 479 has a cycle of prime length, which is padded.
@pytest.mark.parametrize("n", [11, 16, 479, 512, 577, 525])
def test_float_scores_are_within_their_error_bound(n):
    candidates, (omega, v), exact = problem(n, 1)
    assert sorted(candidates.values.tolist()) == [z for z in range(1, n // 2 + 1) if math.gcd(z, n) == 1]
    count = len(candidates.points)
    scores, error = candidates.float_scores(omega[0, :count], v[0, :count])
    assert np.abs(scores - (exact / BASE**2).astype(float)).max() <= error < 1e-11


@pytest.mark.parametrize("digit_bits", module.DIGIT_BITS)
@pytest.mark.parametrize("n", [11, 16, 479, 512, 577])
def test_the_exact_correlation(monkeypatch, n, digit_bits):
    monkeypatch.setattr(module, "DIGIT_BITS", [digit_bits])
    candidates, tables, exact = problem(n, 3)
    expected = ((exact - exact.min()) / 2 ** (6 * BITS)).astype(float)
    assert candidates.exact_excess(*tables) == pytest.approx(expected, rel=1e-12, abs=0)
