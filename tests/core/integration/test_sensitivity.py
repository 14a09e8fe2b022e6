"""Fitted weights against indices known in closed form, and what they must not depend on."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import latticelab as ll


def ishigami(x):
    a, b, c = (math.pi * (2 * x - 1)).T
    return np.sin(a) + 7 * np.sin(b) ** 2 + 0.1 * c**4 * np.sin(a)


def test_the_weights_are_the_total_indices():
    first, second, joint = (1 + 0.1 * math.pi**4 / 5) ** 2 / 2, 49 / 8, 0.08 * math.pi**8 / 225
    indices = np.array([first + joint, second, joint]) / (first + second + joint)
    assert ll.fit_weights(ishigami, 3, samples=8192).product == pytest.approx(indices, rel=0.02)
    assert ll.fit_weights(ishigami, 3).product == pytest.approx(indices, rel=0.25)


@settings(max_examples=20, derandomize=True, deadline=None)
@given(st.sampled_from([1e-200, -3, 0.7, 1e300, 2j]), st.floats(-1e6, 1e6))
def test_scale_and_offset_change_nothing(scale, offset):
    assert ll.fit_weights(lambda x: scale * (ishigami(x) + offset), 3) == ll.fit_weights(ishigami, 3)


@pytest.mark.parametrize("f", ["0", "7", "sin(x1)^2 + cos(x1)^2", lambda x: np.full(len(x), 0.1)])
def test_a_constant_gets_the_default_weights(f):
    assert ll.fit_weights(f, 3).product == (1, 0.25, 0.111)


@pytest.mark.parametrize("f", ["x2^2", lambda x: x[:, 1] ** 2])
def test_an_idle_coordinate_does_not_copy_the_active_one(f):
    weights = ll.fit_weights(f, 4)
    assert weights.product == pytest.approx((1e-12, 1, 1e-12, 1e-12), rel=0.05, abs=0)
    assert [component == 1 for component in ll.cbc(127, 4, weights).z] == [False, True, False, False]


def test_outputs_count_alike_whatever_their_units():
    weights = ll.fit_weights(lambda x: np.column_stack([1e9 * x[:, 0], x[:, 1], np.ones(len(x))]), 2)
    assert weights.product == pytest.approx((0.5, 0.5), rel=0.05)


def test_the_number_of_evaluations_is_as_stated():
    rows = []
    ll.fit_weights(lambda x: rows.append(len(x)) or x[:, 0], 5, samples=100)
    assert sum(rows) == 100 * 6
