"""The race and "My integral" against the core, and the snippet against the page."""

import ast
import os
import re
import subprocess
import sys

import numpy as np
import pytest

import latticelab as ll
from latticelab.integration import INTEGRANDS
from latticelab_dashboard import Explorer
from latticelab_dashboard.export.files import integral_file
from support.catalogue import FIGURES
from support.drawing import drawn, layer, snapshot_of
from support.settings import Conflict

QUICK = {"reach": 8, "shifts": 8}
KEYS = ("race-errors", "sensitivities", "estimate", "weights-gain")


@pytest.mark.parametrize("name", INTEGRANDS)
def test_every_integrand_draws_and_its_flaws_are_named(name):
    race, *others = (drawn(key, integrand=name, reach=6, shifts=8) for key in KEYS)
    assert all(plot.note.endswith(".") for plot in others)
    assert all(flaw in race.note for flaw in INTEGRANDS[name].flaws)


@pytest.mark.parametrize("formula", ["0", "3", "x1", "x3^2", "exp(norminv(x1))", "1e300*x1*x2"])
@pytest.mark.parametrize("key", KEYS)
def test_odd_formulas_draw(key, formula):
    assert drawn(key, formula=formula, **QUICK).note.endswith(".")


@pytest.mark.parametrize(("name", "key"), [("f1", "c1"), ("f2", "c2")])
@pytest.mark.parametrize(("exponent", "is_outside"), [(0.5, True), (1, False), (1.3, True), (1.5, True), (1.6, False)])
def test_a_rough_power_is_said_to_lie_outside_the_space_of_theorem_2(name, key, exponent, is_outside):
    """The square of the second derivative of x^c is a multiple of x^(2c − 4), which is integrable only for c > 3/2."""
    note = drawn("race-errors", integrand=name, s=1, reach=6, shifts=8, **{key: exponent}).note
    assert ("(Theorem 2) does not apply" in note) == is_outside


def test_the_race_charges_for_reflections():
    plot = drawn("race-errors", s=5, **QUICK)
    assert list(layer(plot, "tent").x) == [61, 127, 251]
    assert list(layer(plot, "symmetrized").x) == [32 * 3, 32 * 7]
    band, line = layer(plot, "sobol band"), layer(plot, "sobol")
    assert ((band.low < line.y) & (line.y < band.high)).all()
    assert "needs more than the allowed 2⁸ evaluations" in drawn("race-errors", s=7, **QUICK).note


def test_the_verdict_is_the_curves_own():
    plot = drawn("race-errors", **QUICK)
    ratio = layer(plot, "sobol2").y[-1] / layer(plot, "tent").y[-1]
    assert (
        f"(tent) is {ratio:.2g} times smaller than that of the best other method (scrambled order-2 Sobol’)"
        in plot.note
    )


@pytest.mark.parametrize(
    ("key", "settings", "remedy"),
    [
        ("integration-errors", {"integrand": "asian"}, {"view": "race"}),
        ("estimate", {"rule": "symmetrized", "s": 40}, {"rule": "tent"}),
    ],
)
def test_what_cannot_be_drawn_offers_a_way_out(key, settings, remedy):
    with pytest.raises(Conflict) as refusal:
        drawn(key, **settings)
    assert refusal.value.remedy == remedy


def test_adopted_weights_give_the_fitted_curve_and_can_be_dragged():
    [adopt] = drawn("sensitivities", integrand="wing").actions
    adopted = {"integrand": "wing", **QUICK, **adopt.changes}
    fitted = ll.fit_weights(ll.example_integrand("wing", 10), 10)
    assert Explorer(**adopted).lattice == Explorer(weights=fitted, s=10).lattice == ll.cbc(127, 10, fitted)
    plot = drawn("weights-gain", **adopted)
    np.testing.assert_array_equal(layer(plot, "current").y, layer(plot, "fitted").y)
    assert not drawn("sensitivities", **adopted).actions
    for key in ("sensitivities", "profile"):
        dragged = Explorer(**adopted | FIGURES[key].drag(*snapshot_of(**adopted), {2: 2}))
        assert dragged.weights == ll.RankedWeights([fitted.product[0], 2, *fitted.product[2:]])


def test_the_search_is_shown_in_the_order_that_it_ran():
    ranked = {"gammas": [0.01, 0.1, 1, 0.3], "ranked": True}
    for j, component in enumerate(Explorer(**ranked).lattice.z, start=1):
        assert layer(drawn("landscape", component=j, **ranked), "best").x == [component]


def test_the_estimate_shows_the_digits_that_its_interval_allows():
    [table] = drawn("estimate", formula="1000 + exp(x1)", n=31).tables
    text, margin = table.rows[0][1:]
    result = ll.estimate("1000 + exp(x1)", ll.Lattice(31, [1]))
    assert margin.value == pytest.approx(result.interval()[1] - result.value)
    assert 0 < abs(float(text) - result.value) < margin.value / 10


@pytest.mark.parametrize("shifts", [8, 16, 64])
def test_the_estimates_formula_gives_its_band(shifts):
    plot = drawn("estimate", shifts=shifts)
    factor, runs = map(float, re.findall(r"\d[\d.]*", plot.formula))
    margin = factor * layer(plot, "shifts").y.std(ddof=1) / np.sqrt(runs)
    assert layer(plot, "interval").high[0] == pytest.approx(margin, rel=0.003)  # the factor has three digits


def test_the_curve_that_the_plain_rule_covers_is_named():
    plot = drawn("integration-errors", formula="exp(x1)", s=1, reach=8)
    plain, sobol = layer(plot, "plain"), layer(plot, "sobol")
    np.testing.assert_allclose(plain.x * plain.y, sobol.x * sobol.y, rtol=1e-3)
    names = [series.name for series in plot.series()]
    assert names.index("plain") > names.index("sobol")
    assert "may hide the Sobol’ curve" in plot.note
    assert "may hide the Sobol’ curve" not in drawn("integration-errors", s=2, reach=8).note


@pytest.mark.parametrize("key", ["race-errors", "sensitivities"])
def test_the_substitutes_for_short_settings_are_named(key):
    assert "fixed dimension s = 10." in drawn(key, integrand="wing", p=1, **QUICK).note
    typed = drawn(key, integrand="wing", gammas=[1, 2], z=[1, 5], **QUICK)
    assert "uses the weights γⱼ = j⁻² and a generating vector from CBC" in typed.note


def test_a_python_function_is_drawn_if_it_has_one_output():
    settings = {"integrand": lambda x: x[:, 1] ** 2, **QUICK}
    assert layer(drawn("sensitivities", **settings), "fitted").y.argmax() == 1
    with pytest.raises(ValueError, match="one real integral"):
        drawn("estimate", integrand=lambda x: x)


def check_against_the_page(output, settings):
    printed = {name: ast.literal_eval(text) for name, text in (line.split(": ", 1) for line in output.splitlines())}
    assert printed["fitted weights"] == list(layer(drawn("sensitivities", **settings), "fitted").y)
    band = layer(drawn("estimate", **settings), "interval")
    assert [end - printed["estimate"] for end in printed["95% interval"]] == [band.low[0], band.high[0]]
    for name in ("fitted", "current", "sobol"):
        curve = layer(drawn("weights-gain", **settings), name)
        assert printed[f"errors, {name}"] == dict(zip(curve.x, curve.y, strict=True))


@pytest.mark.parametrize(
    "settings",
    [
        {"integrand": "wing", "p": 1, "seed": 3},
        {"integrand": "wing", "gammas": [1, 2, 3, 4]},
        {"integrand": "f2", "c2": 2, "decay": 1, "rule": "symmetrized", "alpha": 4, "profile": "pod"},
        {"formula": "x1*x2^2", "exact": "1/6", "n": 64, "z": [1, 27, 5], "rule": "plain"},
    ],
)
def test_the_snippet_prints_the_pages_numbers(settings, capsys):
    exec(integral_file(*snapshot_of(**settings | QUICK)).data.decode(), {})
    check_against_the_page(capsys.readouterr().out, settings | QUICK)


@pytest.mark.slow
def test_the_snippet_runs_as_a_file_into_a_cp1252_pipe(tmp_path):
    settings = {"formula": "Φ(π·Φ⁻¹(x1) − x2)", **QUICK}
    name, data = integral_file(*snapshot_of(**settings))
    (tmp_path / name).write_text(data.decode(), encoding="ascii")
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    run = subprocess.run([sys.executable, tmp_path / name], env=environment, capture_output=True, check=True)
    check_against_the_page(run.stdout.decode("ascii"), settings)
