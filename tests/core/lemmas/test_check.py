"""How a verdict is reached."""

import math

import pytest
from flint import arb

from latticelab.lemmas.check import Side, equality, inequality


def sides(left, right):
    return range(len(left)), Side("left", left), Side("right", right)


def test_residuals_are_relative():
    assert equality("", *sides([4e-200], [3e-200])).residual == pytest.approx(0.25)
    assert inequality("", *sides([1e-200, 4e-200], [2e-200, 3e-200]), 0.1).residual == pytest.approx(0.25)
    assert inequality("", *sides([1.0, 0.0], [2.0, 0.0]), 0.0).passed


@pytest.mark.parametrize("lost", [arb(math.nan), arb(1, math.inf)])
@pytest.mark.parametrize("place", [0, 1])
def test_a_value_that_was_lost_never_passes(lost, place):
    values = [arb(1), arb(1)]
    values[place] = lost
    assert not equality("", *sides(values, [1, 1])).passed
    assert not inequality("", *sides(values, [1, 1]), 0.1).passed
