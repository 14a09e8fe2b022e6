"""The view of other vectors and other points: its values against references, and its captions against its data."""

import math
import re

import numpy as np
import pytest

import latticelab as ll
from latticelab_dashboard.compute import rivals
from latticelab_dashboard.compute.time_limits import OverBudget, time_limit
from latticelab_dashboard.settings.declarations import SPACE_NAMES
from support.drawing import drawn, layer
from support.settings import Conflict

CASES = [
    *({"space": space} for space in SPACE_NAMES),
    {"rule": "plain", "space": "sob", "alpha": 1},
    {"rule": "symmetrized", "s": 2, "alpha": 4, "family": "powers"},
    {"profile": "pod", "family": "fibonacci"},
    {"profile": "general", "z": "1, 3, 5, 7"},
]


def at(plot, name, x):
    series = layer(plot, name)
    return series.y[list(series.x).index(x)]


def numbers(pattern, note):
    return [float(text.replace(",", "")) for text in re.search(pattern, note).groups()]


def test_the_reference_values_of_the_vectors():
    plot = drawn("vector-choices", reach=10)
    expected = {"best Korobov": [2.1916122e-4, 7.8479607e-6], "CBC": [2.6126036e-4, 4.8776680e-6]}
    for name, errors in expected.items():
        assert [at(plot, name, 64), at(plot, name, 511)] == pytest.approx(errors, rel=1e-7)


def test_the_reference_values_of_the_rivals():
    plot = drawn("rival-points", s=10, reach=7)
    assert at(plot, "sobol2", 64) == pytest.approx(1.91220022e-3, rel=1e-8)
    assert [at(plot, "sobol", 64), at(plot, "tent", 64)] == pytest.approx([9.901e-3, 4.771e-4], rel=2e-4)
    square = math.prod(1 + 31 / 360 / j**2 for j in range(1, 11)) - 1
    assert at(plot, "monte-carlo", 64) == pytest.approx(math.sqrt(square / 64), rel=1e-9)


def test_the_band_and_the_median_are_those_of_the_random_vectors():
    plot = drawn("vector-choices", reach=6, family="powers", seed=3)
    lattices = rivals.random_lattices(64, 4, 11, 3)
    errors, band = [ll.worst_case_error(lattice) for lattice in lattices], layer(plot, "random range")
    assert all(component % 2 for lattice in lattices for component in lattice.z)
    assert len(set(lattices)) == 11
    assert (band.low[-1], at(plot, "random (median)", 33), band.high[-1]) == tuple(np.quantile(errors, [0, 0.5, 1]))


def test_fibonacci_lattices_appear_in_two_dimensions():
    [offer] = drawn("vector-choices", reach=7).actions
    plot = drawn("vector-choices", reach=7, **offer.changes)
    assert at(plot, "Fibonacci", 45) == ll.worst_case_error(ll.Lattice(89, [1, 55]))
    assert "the curves of these two methods overlap" in plot.note
    assert layer(plot, "best Korobov").y == pytest.approx(layer(plot, "CBC").y, rel=1e-8)


@pytest.mark.parametrize("settings", CASES)
def test_the_ratios_between_the_vectors(settings):
    plot = drawn("vector-choices", reach=6, **settings)
    ratios = [layer(plot, name).y[-1] / layer(plot, "CBC").y[-1] for name in ("best Korobov", "random (median)")]
    note = plot.note.replace("about the same as", "1 times")
    assert numbers(r"is (\S+) times .* is (\S+) times", note) == pytest.approx(ratios, rel=0.05)


@pytest.mark.parametrize("settings", [*CASES, {"s": 1}])
def test_the_caption_names_the_best_rival(settings):
    plot = drawn("rival-points", reach=6, **settings)
    size, ratio, evaluations = numbers(
        r"The error with (\d+) of them is (\S+) times .* with (\d+) evaluations", plot.note
    )
    best = min(("monte-carlo", "sobol", "sobol2"), key=lambda name: at(plot, name, size))
    assert f", {layer(plot, best).label} points are the best" in plot.note
    assert ratio == pytest.approx(at(plot, best, size) / at(plot, settings.get("rule", "tent"), evaluations), rel=0.05)
    assert 2**-0.5 < evaluations / size < 2**0.5
    assert ("only its points are adapted to the weights" in plot.note) == (settings != {"s": 1})


def test_no_ratio_is_stated_for_curves_that_do_not_overlap():
    plot = drawn("rival-points", rule="symmetrized", s=10, reach=6)
    assert layer(plot, "symmetrized").x[0] > layer(plot, "sobol").x[-1]
    assert "needs more evaluations than any other method" in plot.note


@pytest.mark.parametrize(
    ("key", "settings"), [("vector-choices", {"s": 1}), ("vector-choices", {"c": 0}), ("rival-points", {"c": 0})]
)
def test_a_refusal_offers_a_remedy_that_works(key, settings):
    with pytest.raises(Conflict) as refusal:
        drawn(key, reach=6, **settings)
    assert drawn(key, reach=6, **settings | refusal.value.remedy)


def test_an_estimate_generates_no_large_set_of_points(monkeypatch):
    monkeypatch.setattr(rivals, "sobol", lambda *arguments: pytest.fail("A large set was generated."))
    with pytest.raises(OverBudget) as refusal, time_limit(0):
        drawn("rival-points", reach=20, p=2.5)
    assert refusal.value.remaining > 1000
