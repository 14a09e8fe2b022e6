"""Every public function refuses a bad argument with a ValueError that names it."""

import inspect
import math
from fractions import Fraction

import numpy as np
import pytest

import latticelab as ll

LATTICE = ll.Lattice(7, [1, 3])
PATH = "vector.txt"
GOOD = {
    "GeneralWeights": {"weights": {(1,): 1}},
    "Lattice": {"n": 7, "z": [1, 3]},
    "PODWeights": {"order": [1]},
    "ProductWeights": {"product": [1]},
    "best_lambda": {"n": 7, "s": 2},
    "cbc": {"n": 7, "s": 2},
    "check_lemmas": {},
    "corollary_bound": {"n": 7, "s": 2},
    "fibonacci_lattice": {"n": 8},
    "fourier_coefficients": {},
    "integrate": {"f": "x1", "lattice": LATTICE},
    "integration_errors": {"f": "x1*x2", "s": 2, "m": 6},
    "kernel": {"x": 0.5, "y": 0.5},
    "korobov_bound": {"lattice": LATTICE},
    "korobov_lattice": {"n": 7, "s": 2, "a": 3},
    "middle_bound": {"lattice": LATTICE},
    "read_lattice": {"path": PATH, "n": 7},
    "read_weights": {"path": PATH},
    "sobol": {"m": 2, "s": 2},
    "weighted_kernel": {"x": [0.5, 0.5], "y": [0.5, 0.5]},
    "worst_case_error": {"lattice": LATTICE},
    "write_lattice": {"lattice": LATTICE, "path": PATH},
}
NOT_A_NUMBER = ["2", [2], math.nan, math.inf, True, 2j, 10**400]
NOT_WHOLE = [*NOT_A_NUMBER, -1, 2.5]
NOT_A_NAME = ["Tent", 3, ["tent"]]
NOT_A_LIST = [1, "1, 2", [], [-1], ["1"], [math.nan], [[1]], [10**400], {1: 1}, {1, 2}]
NOT_A_POINT = ["a", "0.5", None, -0.1, [0.5, 1.5], math.nan, np.array([0.5 + 1j]), 10**400, [[0], [0, 1]]]
BAD = {
    "a": [*NOT_WHOLE, 0, 7],
    "alpha": [*NOT_A_NUMBER, None, 0.5, 17, Fraction(1, 3)],
    "exact": NOT_A_NUMBER,
    "f": [3, None],
    "lam": [*NOT_A_NUMBER, 0.5, 1.1],
    "lattice": [[1, 3], 7],
    "m": [*NOT_WHOLE, 31],
    "method": NOT_A_NAME,
    "n": [*NOT_WHOLE, 1, 2**31 + 1],
    "order": [0, "1", [], [-1]],
    "path": [3, None, ".", "missing/vector.txt", "a\0b"],
    "product": NOT_A_LIST,
    "progress": [True, "yes"],
    "rule": NOT_A_NAME,
    "s": [*NOT_WHOLE, 0, 10_001],
    "seed": NOT_WHOLE,
    "size": [*NOT_WHOLE, 0, 513],
    "space": NOT_A_NAME,
    "weights": [[1, 1], "1", {(0,): 1}, {1: 1}, {(): 1}, {(1, 1): 1}, {(1,): -1}, {(1, 2): 1, (2, 1): 1}],
    "x": NOT_A_POINT,
    "y": NOT_A_POINT,
    "z": [*NOT_A_LIST, [1, 0], [7], [1.5], [1] * 10_001],
}


@pytest.mark.parametrize(
    ("name", "argument"),
    [(name, argument) for name in ll.__all__ for argument in inspect.signature(getattr(ll, name)).parameters],
)
def test_a_bad_value_is_named(tmp_path, monkeypatch, name, argument):
    monkeypatch.chdir(tmp_path)
    (tmp_path / PATH).write_text("1, 3")
    for value in BAD[argument]:
        with pytest.raises(ValueError, match=rf"\b{argument}(_\d+)?\b") as refusal:
            getattr(ll, name)(**GOOD[name] | {argument: value})
        assert len(str(refusal.value)) < 250


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ll.worst_case_error(LATTICE, ll.ProductWeights([1])), "has 1 weights, but s = 2"),
        (lambda: ll.cbc(7, 2, ll.PODWeights([1], [1, 1])), "order has 1 weights"),
        (lambda: ll.worst_case_error(LATTICE, space="sob", alpha=1.5), "alpha = 1.5 must be whole"),
        (lambda: ll.fibonacci_lattice(90), "the nearest is 89"),
        (lambda: ll.korobov_lattice(8, 4, 2), "a = 2 makes z_4 = 0"),
        (lambda: ll.kernel([0, 1], [0, 0.5, 1]), "broadcast"),
        (lambda: ll.weighted_kernel([], []), "x and y have no coordinates"),
        (lambda: ll.integrate("x3", LATTICE), "uses x3"),
        (lambda: ll.integration_errors("x3", 2), "uses x3"),
        (lambda: LATTICE.restrict(4), "n = 4 does not divide"),
        (lambda: LATTICE.project([3]), "coordinate = 3"),
        (lambda: LATTICE.points(start=3, stop=2), "start = 3"),
        (lambda: LATTICE.dual(10**4), "radius = 10000"),
    ],
)
def test_values_that_do_not_fit_together(call, message):
    with pytest.raises(ValueError, match=message):
        call()
