"""The worst-case error against a literal sum over the multiset."""

import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import latticelab as ll
from latticelab.engine import pair_sum
from support import oracles
from support.oracles import FOURIER_SPACES, RULES, SPACES, set_weights, vectors, weight_choices

REAL_ALPHAS = (0.51, 0.75, 1.5, 1.5 + 2**-40, 2.3, 7.5)


def close(value):
    return pytest.approx(value, rel=1e-8, abs=0)


def assert_literal(n, z, factors, rule, space, alpha, order=None):
    weights = ll.ProductWeights(factors) if order is None else ll.PODWeights(order, factors)
    expected = oracles.error(n, z, set_weights(factors, order), rule, space, alpha)
    assert ll.worst_case_error(ll.Lattice(n, z), weights, rule, space, alpha) == close(expected), (rule, n, z)


@pytest.mark.parametrize("alpha", [*range(1, 9), 16])
@pytest.mark.parametrize("space", SPACES)
def test_every_rule_space_and_whole_alpha(space, alpha):
    for n, z in ((2, [1, 1]), (3, [1, 2]), (4, [2, 3]), (13, [1, 8])):
        for rule in RULES:
            assert_literal(n, z, [0.9, 0.4], rule, space, alpha)
            assert_literal(n, z, [0.9, 0.4], rule, space, alpha, order=[1, 3])


@pytest.mark.parametrize("alpha", REAL_ALPHAS)
@pytest.mark.parametrize("space", FOURIER_SPACES)
def test_real_alpha(space, alpha):
    for n, z in ((2, [1]), (3, [1, 1]), (12, [1, 4, 3])):
        for rule in RULES:
            assert_literal(n, z, [0.9, 0.4, 2][: len(z)], rule, space, alpha)


@settings(max_examples=150)
@given(vectors(st.integers(2, 18), 3), st.sampled_from(RULES), st.sampled_from(SPACES), st.integers(1, 8), st.data())
def test_any_lattice_and_weights(vector, rule, space, alpha, data):
    n, z = vector
    kind, arguments, gammas = data.draw(weight_choices(len(z)))
    error = ll.worst_case_error(ll.Lattice(n, z), getattr(ll, kind)(*arguments), rule, space, alpha)
    assert error == close(oracles.error(n, z, gammas, rule, space, alpha))


@pytest.mark.parametrize(("space", "alpha"), list(zip(SPACES, (2, 1, 4, 2, 3, 6, 4), strict=True)))
def test_several_strips_and_flushes(space, alpha):
    for n, z, rules in ((70, [1, 29], ["plain"]), (132, [1, 50], RULES[1:])):
        for rule in rules:
            square = oracles.error(n, z, set_weights([1, 0.5]), rule, space, alpha)
            for weights in (ll.ProductWeights([1, 0.5]), ll.PODWeights([1, 1], [1, 0.5])):
                assert ll.worst_case_error(ll.Lattice(n, z), weights, rule, space, alpha) == close(square)


@pytest.mark.parametrize(
    ("rule", "space", "alpha"),
    [("plain", "sob", 2), ("tent", "sob", 2), ("tent", "kor", 1), ("symmetrized", "sob", 2), ("symmetrized", "cos", 1)],
)
def test_the_two_pair_loops_agree_on_a_large_lattice(monkeypatch, rule, space, alpha):
    used = []

    def spied(name, loop):
        return lambda *arguments: used.append(name) or loop(*arguments)

    for name in ("product_mean", "general_means"):
        monkeypatch.setattr(pair_sum, name, spied(name, getattr(pair_sum, name)))
    lattice, factors = ll.Lattice(1500, [1, 617, 250, 333]), [1, 0.5, 0.2, 3]
    by_product = ll.worst_case_error(lattice, ll.ProductWeights(factors), rule, space, alpha)
    assert set(used) == {"product_mean"}
    used.clear()
    assert ll.worst_case_error(lattice, ll.PODWeights([1] * 4, factors), rule, space, alpha) == close(by_product)
    assert set(used) == {"general_means"}


@settings(max_examples=60)
@given(vectors(st.integers(2, 300), 5), st.sampled_from(RULES), st.sampled_from(SPACES), st.integers(1, 8), st.data())
def test_the_three_kinds_of_weights_agree(vector, rule, space, alpha, data):
    lattice = ll.Lattice(*vector)
    lists = st.lists(st.sampled_from([1, 0.25, 3, 0, 2**-20]), min_size=lattice.s, max_size=lattice.s)
    factors, order = data.draw(lists), data.draw(lists)

    def error(weights):
        return ll.worst_case_error(lattice, weights, rule, space, alpha)

    def general(gammas):
        return ll.GeneralWeights({u: float(gamma) for u, gamma in gammas.items()})

    by_product = error(ll.ProductWeights(factors))
    assert error(ll.PODWeights([1] * lattice.s, factors)) == close(by_product)
    assert error(general(set_weights(factors))) == close(by_product)
    assert error(general(set_weights(factors, order))) == close(error(ll.PODWeights(order, factors)))


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize(
    ("factors", "order"),
    [
        ([1e-300] * 3, None),
        ([5e-324, 0, 5e-324], None),
        ([1e150] * 3, None),
        ([1e300, 1e-300, 1], None),
        ([1e-4] * 3, None),
        ([1e-200] * 3, [0, 0, 1e300]),
        ([1e100, 1, 1e-100], [1e-300, 1e-100, 1e300]),
    ],
)
def test_tiny_and_huge_weights(rule, factors, order):
    for space, alpha in (("kor", 1), ("sob", 2), ("sob-odd-bdry0", 8)):
        assert_literal(11, [1, 3, 5], factors, rule, space, alpha, order)


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize(
    ("weights", "remedy"),
    [(ll.ProductWeights([1e300] * 3), "smaller"), (ll.PODWeights([0, 0, 1], [1e-300] * 3), "larger")],
)
def test_a_result_outside_float64_is_refused(rule, weights, remedy):
    with pytest.raises(ValueError, match=f"outside float64's range: use {remedy} weights"):
        ll.worst_case_error(ll.Lattice(11, [1, 3, 5]), weights, rule)


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize(
    "weights", [ll.ProductWeights([0, 0]), ll.PODWeights([0, 0]), ll.GeneralWeights({}), ll.GeneralWeights({(3,): 1})]
)
def test_zero_weights_give_zero(rule, weights):
    assert ll.worst_case_error(ll.Lattice(11, [1, 3]), weights, rule) == 0


@pytest.mark.parametrize(("s", "decay"), [(128, 0), (128, 2), (300, 0), (300, 2)])
@pytest.mark.parametrize(("rule", "space"), [("plain", "kor"), ("tent", "sob"), ("symmetrized", "sob-odd+alpha")])
def test_hundreds_of_dimensions(rule, space, s, decay):
    lattice, factors = ll.korobov_lattice(17, s, 3), [j**-decay for j in range(1, s + 1)]
    expected = oracles.product_error(17, lattice.z, factors, rule, space, 2)
    doubled = ll.PODWeights([2.0**size for size in range(1, s + 1)], [gamma / 2 for gamma in factors])
    for weights in (ll.ProductWeights(factors), doubled):
        assert ll.worst_case_error(lattice, weights, rule, space, 2) == close(expected)


@pytest.mark.parametrize(("n", "alpha", "zeta"), [(2**18, 1, math.pi**2 / 6), (100_003, 4, math.pi**8 / 9450)])
def test_the_rectangle_rule_in_closed_form(n, alpha, zeta):
    error = ll.worst_case_error(ll.Lattice(n, [1]), rule="plain", alpha=alpha)
    assert error == close(math.sqrt(2 * zeta) / n**alpha)


@pytest.mark.parametrize(
    ("rule", "alpha", "space"),
    [
        ("plain", 2, "kor"),
        ("tent", 4, "sob"),
        ("tent", 1.5, "cos"),
        ("symmetrized", 4, "sob-odd+alpha"),
        ("symmetrized", 1.5, "kor+cos"),
    ],
)
def test_defaults(rule, alpha, space):
    expected = oracles.error(12, [1, 5], set_weights([1, 1 / 4]), rule, space, alpha)
    assert ll.worst_case_error(ll.Lattice(12, [1, 5]), rule=rule, alpha=alpha) == close(expected)
