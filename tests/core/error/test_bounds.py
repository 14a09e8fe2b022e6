"""The bounds against the paper's printed formulas, and the chain that they form."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import zeta

import latticelab as ll
from latticelab.error.criteria import bounding_criterion
from support import oracles
from support.oracles import RULES, SPACES, set_weights, vectors, weight_choices

THEOREMS = st.sampled_from([("tent", 2), *(("symmetrized", alpha) for alpha in (2, 4, 6, 8))])
# Each side of a comparison is promised to 1e-8.
SLACK = 1 + 2e-8


@settings(max_examples=60)
@given(vectors(st.integers(2, 150), 4), THEOREMS, st.data())
def test_both_bounds_are_as_printed_and_in_order(vector, theorem, data):
    (n, z), (rule, alpha) = vector, theorem
    kind, arguments, gammas = data.draw(weight_choices(len(z)))
    error, middle, korobov = (
        function(ll.Lattice(n, z), getattr(ll, kind)(*arguments), rule, alpha=alpha)
        for function in (ll.worst_case_error, ll.middle_bound, ll.korobov_bound)
    )
    assert middle == pytest.approx(oracles.middle_bound(n, z, gammas, rule, alpha), rel=1e-8, abs=0)
    assert korobov == pytest.approx(oracles.criterion(n, z, gammas, rule, alpha), rel=1e-8, abs=0)
    assert error <= middle * SLACK
    assert middle <= korobov * SLACK


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize("space", SPACES)
def test_every_bound_on_offer_holds(rule, space):
    weights = ll.ProductWeights([2, 1, 0.3])
    for alpha in [*range(1, 9), *([0.8, 2.5] if space in oracles.FOURIER_SPACES else [])]:
        for lattice in (ll.Lattice(2, [1]), ll.Lattice(12, [1, 4, 3]), ll.Lattice(89, [1, 55])):
            if bounding_criterion(rule, space, alpha) is None:
                with pytest.raises(ValueError, match="No theorem bounds"):
                    ll.korobov_bound(lattice, weights, rule, space, alpha)
            else:
                bound = ll.korobov_bound(lattice, weights, rule, space, alpha)
                assert ll.worst_case_error(lattice, weights, rule, space, alpha) <= bound * SLACK, alpha


@settings(max_examples=60)
@given(
    st.sampled_from([2, 3, 5, 31, 127, 251]),
    st.integers(1, 4),
    THEOREMS | st.sampled_from([("plain", 1), ("plain", 2.5), ("tent", 1), ("tent", 0.8), ("symmetrized", 3)]),
    st.data(),
)
def test_cbc_vectors_meet_the_corollary(n, s, theorem, data):
    kind, arguments, _ = data.draw(weight_choices(s))
    chosen = {"weights": getattr(ll, kind)(*arguments), "rule": theorem[0], "alpha": theorem[1]}
    assert ll.korobov_bound(ll.cbc(n, s, **chosen), **chosen) <= ll.corollary_bound(n, s, **chosen) * SLACK


def printed_corollary(n, gammas, rule, alpha, lam):
    if rule == "tent":
        factor = 2 ** (1 - lam) * (58 / 3) ** (lam / 2) * zeta(2 * lam) / math.pi ** (2 * lam)
    else:
        factor = 3 ** (lam / 2) * zeta(alpha * lam) / (2 ** ((2 * alpha + 1) * lam / 2 - 1) * math.pi ** (alpha * lam))
    return (sum(float(gamma) ** (lam / 2) * factor ** len(u) for u, gamma in gammas.items()) / (n - 1)) ** (1 / lam)


@settings(max_examples=60)
@given(st.sampled_from([2, 127, 65521, 2**31 - 1]), st.integers(1, 4), THEOREMS, st.floats(0.01, 1), st.data())
def test_the_corollary_is_as_printed_and_no_lambda_beats_the_best(n, s, theorem, position, data):
    kind, arguments, gammas = data.draw(weight_choices(s))
    (rule, alpha), weights = theorem, getattr(ll, kind)(*arguments)
    lam = 1 - (1 - position) * (1 - 1 / alpha)
    expected = printed_corollary(n, gammas, rule, alpha, lam)
    assert ll.corollary_bound(n, s, weights, rule, alpha, lam) == pytest.approx(expected, rel=1e-10, abs=0)
    best = printed_corollary(n, gammas, rule, alpha, ll.best_lambda(n, s, weights, rule, alpha))
    assert ll.corollary_bound(n, s, weights, rule, alpha) == pytest.approx(best, rel=1e-10, abs=0)
    others = (printed_corollary(n, gammas, rule, alpha, other) for other in np.linspace(1 / alpha, 1, 60)[1:])
    assert best <= min(others) * SLACK


@pytest.mark.parametrize("gamma", [1e-200, 1e90])
def test_tiny_and_huge_weights(gamma):
    lattice, weights, gammas = ll.Lattice(31, [1, 12, 7]), ll.ProductWeights([gamma] * 3), set_weights([gamma] * 3)
    for bound, oracle in ((ll.middle_bound, oracles.middle_bound), (ll.korobov_bound, oracles.criterion)):
        assert bound(lattice, weights) == pytest.approx(oracle(31, lattice.z, gammas, "tent", 2), rel=1e-8, abs=0)
    expected = printed_corollary(31, gammas, "tent", 2, 0.8)
    assert ll.corollary_bound(31, 3, weights, lam=0.8) == pytest.approx(expected, rel=1e-10, abs=0)


@pytest.mark.parametrize("weights", [ll.ProductWeights([1e300] * 3), ll.PODWeights([0, 0, 1], [1e-300] * 3)])
def test_bounds_outside_float64_are_refused(weights):
    for bound in (ll.middle_bound, ll.korobov_bound):
        with pytest.raises(ValueError, match="outside float64's range"):
            bound(ll.Lattice(31, [1, 12, 7]), weights)
    with pytest.raises(ValueError, match="outside float64's range"):
        ll.corollary_bound(31, 3, weights)


def test_no_bound_is_given_without_a_theorem():
    for function in (ll.corollary_bound, ll.best_lambda):
        with pytest.raises(ValueError, match="No theorem bounds"):
            function(31, 2, alpha=4)
        with pytest.raises(ValueError, match="n = 32 is not prime"):
            function(32, 2)
    with pytest.raises(ValueError, match="outside Theorems 2 and 3"):
        ll.middle_bound(ll.Lattice(31, [1, 12]), rule="symmetrized", alpha=3)
