"""The reason given for a repeated component."""

import pytest

import latticelab as ll
from latticelab.search import RankedWeights, why_repeated


@pytest.mark.parametrize(
    ("n", "s", "weights", "rule", "start"),
    [
        (127, 3, [1, 0, 1], "tent", "Component 2 repeats component 1: every set"),
        (127, 2, ll.PODWeights([1, 0]), "tent", "Component 2 repeats component 1: every set"),
        (127, 3, RankedWeights([0, 0.5, 1]), "tent", "Component 1 repeats component 3: every set"),
        (7, 4, [1e-3] * 4, "tent", "Component 4 repeats component 1: N = 7 offers only 3 values"),
        (2, 2, None, "tent", "Component 2 repeats component 1: N = 2 offers only 1 value,"),
        (1021, 20, [1] * 20, "plain", "the weights ask for more than 1021 points"),
        (1021, 60, [0.25**j for j in range(60)], "tent", "giving up this one pair"),
    ],
)
def test_the_first_repeat_is_explained(n, s, weights, rule, start):
    assert start in why_repeated(ll.cbc(n, s, weights, rule, 1), weights, rule, 1)


def test_no_repeat_needs_no_reason():
    assert why_repeated(ll.cbc(127, 4), None, "tent", 2) == ""
