"""CBC against a plain search in high precision."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import latticelab as ll
from latticelab.search.construction import landscape
from support.oracles import RULES, criterion, plain_search, set_weights, weight_choices

SIZES = {
    "prime": [2, 3, 5, 7, 11, 13, 17, 23, 47, 59, 67, 83, 101],
    "power of two": [4, 8, 16, 32, 64, 128],
    "other": [6, 9, 10, 12, 15, 21, 25, 45, 60, 91, 100],
}
ALPHAS = st.sampled_from([1, 2, 3, 4, 5, 6, 7, 8])


@pytest.mark.parametrize("family", SIZES)
@settings(max_examples=50)
@given(st.integers(2, 5), st.sampled_from(RULES), ALPHAS, st.data())
def test_cbc_equals_the_plain_search(family, s, rule, alpha, data):
    n = data.draw(st.sampled_from(SIZES[family]))
    kind, arguments, gammas = data.draw(weight_choices(s))
    lattice = ll.cbc(n, s, getattr(ll, kind)(*arguments), rule, alpha)
    assert (lattice.n, lattice.z) == (n, plain_search(n, s, gammas, rule, alpha))


@pytest.mark.parametrize(("n", "alpha"), [(23, 0.75), (32, 1.5), (24, 2.3)])
def test_real_alpha(n, alpha):
    factors = [1, 0.5, 0.2, 0.1]
    expected = plain_search(n, 4, set_weights(factors), "tent", alpha)
    assert ll.cbc(n, 4, ll.ProductWeights(factors), "tent", alpha).z == expected


@pytest.mark.parametrize("n", [479, 512, 525])
@pytest.mark.parametrize("order", [None, [1, 2, 6]])
def test_minima_far_below_the_noise_of_float64(n, order):
    factors = [1, 0.25, 0.1]
    weights = ll.PODWeights(order, factors) if order else ll.ProductWeights(factors)
    assert ll.cbc(n, 3, weights, "plain", 8).z == plain_search(n, 3, set_weights(factors, order), "plain", 8)


@pytest.mark.parametrize("n", [29, 64, 65])
@pytest.mark.parametrize(
    "factors", [[1] * 6, [1e-60] * 5, [1e60] * 5, [1, 1e-150, 1e-300, 1], [1e300, 1, 1e-300, 1], [0, 1, 1, 0, 1]]
)
def test_exact_ties_and_ties_that_only_a_tiny_term_breaks(n, factors):
    expected = plain_search(n, len(factors), set_weights(factors), "plain", 1, bits=4096)
    assert ll.cbc(n, len(factors), ll.ProductWeights(factors), "plain", 1).z == expected


@pytest.mark.parametrize("n", [100_000, 3**11, 75_025, 90_090, 167 * 499])
def test_large_composite_sizes_against_sums_for_some_candidates(n):
    lattice, weights = ll.cbc(n, 3, rule="plain", alpha=1), ll.ProductWeights([1, 1 / 4, 1 / 9])
    found = landscape(lattice, weights, "plain", 1, 3)
    assert found.best == lattice.z[2] == found.candidates[found.criterion.argmin()]
    for index in [found.criterion.argmin(), *range(0, len(found.candidates), len(found.candidates) // 5)]:
        tried = ll.Lattice(n, [*lattice.z[:2], found.candidates[index]])
        square = ll.worst_case_error(tried, weights, "plain", "kor", 1) ** 2
        assert found.criterion[index] == pytest.approx(square, rel=1e-8, abs=0)


@pytest.mark.parametrize(("n", "k"), [(75_025, 28_657), (121_393, 46_368)])
def test_a_fibonacci_size_finds_the_fibonacci_lattice(n, k):
    assert ll.cbc(n, 2, rule="plain", alpha=2).z == (1, k)


def test_sizes_past_the_limits_are_refused_not_changed():
    with pytest.raises(ValueError, match=r"limit of 2\^24"):
        ll.cbc(2**25, 2)


def assert_landscape(n, z, weights, gammas, rule, alpha):
    found = landscape(ll.Lattice(n, z), weights, rule, alpha, len(z))
    assert found.candidates.tolist() == [c for c in range(1, n // 2 + 1) if math.gcd(c, n) == 1]
    expected = [criterion(n, [*z[:-1], c], gammas, rule, alpha) for c in found.candidates.tolist()]
    assert found.criterion == pytest.approx(expected, rel=1e-8, abs=0)
    assert found.best == plain_search(n, len(z), gammas, rule, alpha, start=z[:-1] or [1])[-1]


@settings(max_examples=60)
@given(st.sampled_from([2, 5, 16, 23, 30, 32, 37]), st.integers(1, 3), st.sampled_from(RULES), ALPHAS, st.data())
def test_the_landscape_is_the_criterion(n, j, rule, alpha, data):
    z = [data.draw(st.sampled_from([c for c in range(1, n) if math.gcd(c, n) == 1])) for _ in range(j)]
    kind, arguments, gammas = data.draw(weight_choices(j))
    assert_landscape(n, z, getattr(ll, kind)(*arguments), gammas, rule, alpha)


@pytest.mark.parametrize("first", range(1, 12))
def test_the_landscape_after_any_first_component(first):
    assert_landscape(23, [first, 1], ll.ProductWeights([1, 1]), set_weights([1, 1]), "plain", 1)


@pytest.mark.parametrize("factors", [[1, 0.5], [1e-150, 1e-150], [1e100, 1e100], [1e200, 1e-250]])
def test_a_landscape_that_spans_many_orders_of_magnitude(factors):
    assert_landscape(139, [1, 1], ll.ProductWeights(factors), set_weights(factors), "plain", 8)


def test_no_landscape_follows_a_shared_factor():
    with pytest.raises(ValueError, match="shares a factor"):
        landscape(ll.Lattice(12, [4, 1]), ll.ProductWeights([1, 1]), "tent", 2, 2)
