"""What an integrand may do, and what it is told when it does otherwise."""

import math

import numpy as np
import pytest
from scipy import stats

import latticelab as ll
from latticelab.integration.integrands import Integrand
from latticelab.integration.means import lattice_mean


def unpacking(x):
    a, b, c = x
    return a * b * c


ONE_POINT = {
    "math": lambda x: math.exp(x[0] * x[1]),
    "arguments": lambda x, y, z: x * y * z,
    "too few arguments": lambda x, y: x * y,
    "indices": lambda x: x[0] * x[1],
    "last": lambda x: np.sin(x[-1]),
    "built-in sum": sum,
    "branch": lambda x: 1.0 if x[0] > x[1] else 0.0,
    "unpacking": unpacking,
    "square": lambda x: np.exp(-x @ x),
}


CALLERS = {
    "integrate": lambda f: ll.integrate(f, ll.Lattice(8, [1, 2, 1]), "plain"),
    "as many points as coordinates": lambda f: ll.integrate(f, ll.Lattice(3, [1, 2, 1]), "plain"),
    "integration_errors": lambda f: ll.integration_errors(f, 3, "monte-carlo", m=6),
    "estimate": lambda f: ll.estimate(f, ll.Lattice(3, [1, 2, 1])),
    "rms_errors": lambda f: ll.rms_errors(f, 3, m=6),
    "fit_weights": lambda f: ll.fit_weights(f, 3),
}
each_caller = pytest.mark.parametrize("caller", CALLERS.values(), ids=CALLERS)


@each_caller
def test_every_caller_refuses_a_masked_value(caller):
    with pytest.raises(ValueError, match="masked at x = "):
        caller(lambda x: np.ma.log(x[:, 0] - 0.7))


@each_caller
@pytest.mark.parametrize("f", ONE_POINT.values(), ids=ONE_POINT)
def test_a_function_of_one_point_is_shown_the_form(f, caller):
    with pytest.raises(ValueError, match=r"\(count, s\) array, like lambda x: np.exp\(x\[:, 0\]"):
        caller(f)


def test_a_function_of_one_number_is_shown_the_form():
    with pytest.raises(ValueError, match="written for one point"):
        ll.integrate(math.exp, ll.Lattice(8, [1]))


@pytest.mark.parametrize("s", [2, 3, 5])
def test_as_many_points_as_coordinates_give_the_right_value(s):
    lattice, density = ll.Lattice(s, [1] * s), stats.multivariate_normal(np.zeros(s)).pdf
    expected = np.mean([math.exp(-s * (i / s) ** 2 / 2) for i in range(s)]) / (2 * math.pi) ** (s / 2)
    assert ll.integrate(density, lattice, "plain") == pytest.approx(expected, rel=1e-14)


def test_a_fault_of_the_functions_own_comes_through():
    with pytest.raises(IndexError, match="index 5 is out of bounds") as fault:
        ll.integrate(lambda x: x[:, 5], ll.Lattice(8, [1, 3]))
    assert "(8, 2)" in fault.value.__notes__[0]


def test_a_masked_value_is_refused_with_its_point():
    with pytest.raises(ValueError, match=r"masked at x = \(0\)\. The origin"):
        ll.integrate(lambda x: np.ma.log(x[:, 0]), ll.Lattice(4, [1]), "plain")
    with pytest.raises(ValueError, match=r"masked at x = \(0\.75\)\.$"):
        ll.integrate(lambda x: np.ma.masked_greater(x, 0.6), ll.Lattice(4, [1]), "plain")


def test_a_masked_array_with_nothing_masked_counts():
    value = ll.integrate(lambda x: np.ma.log(1 + x[:, 0]), ll.Lattice(4, [1]), "plain")
    assert value == pytest.approx(math.log(1.25 * 1.5 * 1.75) / 4, rel=1e-15)


def test_changing_the_argument_leaves_the_point_reported():
    def f(x):
        x -= 0.25
        return 1 / x[:, 0]

    with pytest.raises(ValueError, match=r"x = \(0\.25, 0\.75\)\.$"):
        ll.integrate(f, ll.Lattice(8, [1, 3]), "plain")


def test_changing_the_argument_leaves_the_reflection():
    lattice, squares = ll.Lattice(8, [1, 3]), Integrand("f", 2, lambda x: np.square(x, out=x), is_product=True)
    expected = (lattice.points("symmetrized") ** 2).prod(axis=1).mean()
    assert lattice_mean(squares, lattice, "symmetrized").value == pytest.approx(expected, rel=1e-15)
