"""The weight of one set, and the weights of a projection."""

import math
import pickle
from fractions import Fraction

import pytest
from flint import arb, arb_poly, fmpq
from hypothesis import given

import latticelab as ll
from latticelab.exact import precision
from latticelab.weights import geometric_weights, power_weights
from support.oracles import subsets, weight_choices


@given(weight_choices(4))
def test_the_weight_of_each_set(choice):
    kind, arguments, gammas = choice
    weights = getattr(ll, kind)(*arguments)
    for u in subsets(4):
        assert weights.of(u[::-1]) == pytest.approx(float(gammas.get(u, 0)), rel=1e-15, abs=0)
    assert [weights.project([4, 2]).of(u) for u in subsets(2)] == [weights.of(u) for u in ([4], [2], [2, 4])]
    assert {weights} == {getattr(ll, kind)(*arguments)}


@given(weight_choices(4))
def test_a_coordinate_that_is_chosen_twice_keeps_its_weights_in_both_positions(choice):
    kind, arguments, _ = choice
    weights = getattr(ll, kind)(*arguments)
    projected = weights.project([2, 3, 2])
    assert projected.of([1]) == projected.of([3]) == weights.of([2])
    assert projected.of([1, 2]) == projected.of([2, 3]) == weights.of([2, 3])


def test_only_the_result_must_lie_within_float64():
    assert ll.PODWeights([1, 2.0**1000], [2.0**-600] * 2).of([1, 2]) == 2.0**-200
    for gamma in (1e-200, 1e200):
        with pytest.raises(ValueError, match="outside float64's range"):
            ll.ProductWeights([gamma] * 2).of([1, 2])


@pytest.mark.parametrize("weights", [ll.ProductWeights([1, 2]), ll.PODWeights([1, 2]), ll.GeneralWeights({(1,): 1})])
@pytest.mark.parametrize("u", [[], [0], [1.5], 1, "1"])
def test_what_is_not_a_set_of_coordinates(weights, u):
    with pytest.raises(ValueError, match=r"\bu\b"):
        weights.of(u)


def test_profiles():
    assert power_weights(2, p=3, c=2).product == (2, 0.25)
    assert geometric_weights(2, q=0.5, c=2).product == (1, 0.5)


def factorial_weights(s, power, base=1):
    """Γ_l = (l!)^power·base^l and γ_j = j^-power / base, which are the same γ_u for every base."""
    order = [math.factorial(size) ** power * Fraction(base) ** size for size in range(1, s + 1)]
    return ll.PODWeights(order, [j**-power / base for j in range(1, s + 1)])


def summed_exactly(weights, values):
    """Σ_u γ_u Π k_j from the elementary symmetric polynomials, in 2000-bit balls."""
    with precision(2000):
        polynomial = math.prod(arb_poly([1, arb(gamma) * k]) for gamma, k in zip(weights.product, values, strict=True))
        return sum(polynomial[size] * fmpq(*g.as_integer_ratio()) for size, g in enumerate(weights.order, start=1))


@pytest.mark.parametrize("power", [1, 2])
def test_factorials_past_float64_in_errors_kernels_and_bounds(power):
    s, n = 220, 5
    weights, lattice = factorial_weights(s, power), ll.Lattice(n, [1, 2] * (s // 2))
    omega = [[2 * math.pi**2 * (x * x - x + 1 / 6) for x in point] for point in lattice.points()]
    square = sum(summed_exactly(weights, values) for values in omega) / n
    assert ll.worst_case_error(lattice, weights, "plain", "kor", 1) == pytest.approx(float(square.sqrt()), rel=1e-9)
    peak = summed_exactly(weights, omega[0])
    assert ll.weighted_kernel([0] * s, [0] * s, weights, "kor", 1) == pytest.approx(float(1 + peak), rel=1e-11)
    assert ll.corollary_bound(n, s, weights, "plain", 1, lam=1) == pytest.approx(float(peak / 4) ** 0.5, rel=1e-9)
    assert weights.of(range(1, s + 1)) == pytest.approx(1)
    # The orders that float64 cannot hold carry the sum, so the above would see their loss.
    assert summed_exactly(weights.of_orders(s, range(171)), omega[0]) < peak / 2


@pytest.mark.slow
@pytest.mark.parametrize("power", [1, 2])
def test_cbc_takes_the_best_component_past_order_170(power):
    s, n = 180, 7
    weights = factorial_weights(s, power)
    z = ll.cbc(n, s, weights, "plain", 1).z
    with precision(2000):
        omega = [2 * arb.pi() ** 2 * (x * x - x + fmpq(1, 6)) for x in (fmpq(i, n) for i in range(n))]
    for j in (172, s):
        leading = factorial_weights(j, power)
        with precision(2000):
            # The origin adds the same to every score, and n − i what i does.
            scores = {
                last: sum(summed_exactly(leading, [omega[i * c % n] for c in (*z[: j - 1], last)]) for i in (1, 2, 3))
                for last in (1, 2, 3)
            }
        assert all(scores[z[j - 1]] < scores[last] for last in scores if last != z[j - 1])


@pytest.mark.parametrize("base", [2**400, Fraction(1, 2**400)], ids=["huge", "tiny"])
@pytest.mark.parametrize("rule", ["plain", "tent", "symmetrized"])
def test_the_same_weights_give_the_same_results_however_large_their_orders(rule, base):
    ordinary, extreme = factorial_weights(6, 2), factorial_weights(6, 2, base)
    assert not isinstance(extreme.order[-1], float)
    lattice = ll.cbc(127, 6, ordinary, rule)
    assert ll.cbc(127, 6, extreme, rule) == lattice
    for function in (ll.worst_case_error, ll.korobov_bound, *[ll.middle_bound] * (rule != "plain")):
        assert function(lattice, extreme, rule) == pytest.approx(function(lattice, ordinary, rule), rel=1e-9)


def test_huge_orders_print_and_pickle():
    weights = ll.PODWeights([1, math.factorial(2000) ** 2, Fraction(1, 10**5000)])
    assert eval(repr(weights), {"PODWeights": ll.PODWeights, "Fraction": Fraction}) == weights
    assert pickle.loads(pickle.dumps(weights)) == weights
    with pytest.raises(ValueError, match=r"Γ_2 = inf has overflowed"):
        ll.PODWeights([1, math.inf])
