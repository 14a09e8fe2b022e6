"""The weight of one set, and the weights of a projection."""

import pytest
from hypothesis import given

import latticelab as ll
from latticelab.weights import geometric_weights, power_weights
from support.oracles import subsets, weight_choices


@given(weight_choices(4))
def test_the_weight_of_each_set(choice):
    kind, arguments, gammas = choice
    weights = getattr(ll, kind)(*arguments)
    for u in subsets(4):
        assert weights.of(u[::-1]) == pytest.approx(float(gammas.get(u, 0)), rel=1e-15, abs=0)
    assert [weights._on([4, 2]).of(u) for u in subsets(2)] == [weights.of(u) for u in ([4], [2], [2, 4])]
    assert {weights} == {getattr(ll, kind)(*arguments)}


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
