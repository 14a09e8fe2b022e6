"""Values that were computed elsewhere."""

import json
from pathlib import Path

import pytest

import latticelab as ll

REFERENCE = Path(__file__).parents[1] / "reference"
ERRORS = json.loads((REFERENCE / "worst_case_errors.json").read_text())
VECTORS = json.loads((REFERENCE / "cbc.json").read_text())


def label(case):
    return "-".join(str(case[key]) for key in ("rule", "space", "alpha", "n") if key in case)


@pytest.mark.parametrize("case", ERRORS, ids=label)
def test_worst_case_error(case):
    weights = ll.PODWeights(case["order"], case["product"]) if case["order"] else ll.ProductWeights(case["product"])
    error = ll.worst_case_error(ll.Lattice(case["n"], case["z"]), weights, case["rule"], case["space"], case["alpha"])
    assert error == pytest.approx(float(case["error"]), rel=1e-8, abs=0)


@pytest.mark.parametrize("case", VECTORS, ids=label)
def test_cbc_vector_and_criterion(case):
    settings = {"weights": ll.ProductWeights(case["product"]), "rule": case["rule"], "alpha": case["alpha"]}
    lattice = ll.cbc(case["n"], len(case["z"]), **settings)
    assert list(lattice.z) == case["z"]
    criterion = ll.korobov_bound(lattice, **settings) ** (2 if case["rule"] == "plain" else 1)
    assert criterion == pytest.approx(float(case["criterion"]), rel=1e-8, abs=0)


def test_latnet_builder():
    lattice = ll.cbc(1021, 10, rule="plain", alpha=1)
    assert lattice.z == (1, 374, 428, 453, 240, 251, 311, 183, 149, 42)
    assert ll.worst_case_error(lattice, rule="plain", alpha=1) ** 2 == pytest.approx(2.4862162082e-3, rel=1e-9)


def test_qmcpy():
    error = ll.worst_case_error(ll.korobov_lattice(1021, 10, 208), rule="plain", alpha=1)
    assert error**2 == pytest.approx(3.383752059742e-3, rel=1e-9)


@pytest.mark.parametrize(
    ("alpha", "n", "square"), [(2, 987, "3.2365e-14"), (4, 13, "6.78e-15"), (4, 89, "1.41e-21"), (6, 987, "3.80e-45")]
)
def test_symmetrized_fibonacci_rules_beyond_float64(alpha, n, square):
    error = ll.worst_case_error(ll.fibonacci_lattice(n), ll.ProductWeights([1, 1]), "symmetrized", alpha=alpha)
    assert f"{error**2:.{square.index('e') - 2}e}" == square
