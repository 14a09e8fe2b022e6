"""The Lemmas tab: its captions against its figures' data, and its ways to experiments and proofs."""

import random
import re

import numpy as np
import pytest

from latticelab.lemmas import CHECKS, EXAMPLE_FUNCTIONS
from latticelab_dashboard import Explorer
from latticelab_dashboard.authoring import Statement
from latticelab_dashboard.plotting.wording import number
from latticelab_dashboard.tabs import statements
from latticelab_dashboard.tabs.lemmas.embeddings import PLACES
from support.catalogue import ALL_LESSONS, FIGURES, PROOFS, VIEWS
from support.drawing import finished, layer
from support.markup import attribute_values
from support.screens import controller_of, words_of
from support.settings import SETTINGS, exact_snapshot

SPOILT = {"broken": True, "violation": 0.5, "function": "b2", "printed": True, "floats": True, "split_q": 8}


def draw(key, **settings):
    return finished(FIGURES[key], exact_snapshot(**settings))


def polynomial(rng):
    return [rng.randint(-5, 5) for _ in range(rng.randint(1, 7))] + [1]


def function_settings(seed):
    rng = random.Random(seed)
    chosen = {"function": rng.choice([*EXAMPLE_FUNCTIONS, "typed", "flat"]), "polynomial": polynomial(rng)}
    return chosen | {"alpha": seed % 8 + 1, "violation": rng.choice([0, 0, 0.05, 1]), "seed": rng.randrange(100)}


def split_settings(seed):
    rng = random.Random(seed)
    return {
        "split_q": seed % 9,
        "split_f": rng.choice(["odd", "odd", "typed"]),
        "polynomial": polynomial(rng),
        "split_a": [1, *(rng.randint(-3, 3) for _ in range(8))],
        "split_even": rng.choice([0, 0, 0.1, 2]),
        "printed": rng.random() < 0.25,
        "floats": rng.random() < 0.25,
        "derivative": rng.randrange(4),
    }


@pytest.mark.parametrize("seed", range(24))
def test_lemma_1s_captions_agree_with_the_ends_that_are_shown(seed):
    settings = function_settings(seed)
    keys = ("function", "cosine-decay", "cosine-norm", "ratios", "constants", "diagram")
    ends, decay, sums, ratios, constants, diagram = (draw(key, **settings) for key in keys)
    is_flat = not any(cell.value for table in ends.tables for row in table.rows for cell in row[1:])
    assert ("is non-zero at 0 or at 1" in ends.note) != is_flat
    direct, by_parts = (layer(decay, name).y for name in ("direct", "by parts"))
    assert ("boundary terms vanish" in decay.note) == np.allclose(direct, by_parts, rtol=1e-12, atol=0) == is_flat
    assert ("converge to" in sums.note) == is_flat
    if is_flat:
        assert layer(sums, "partial sums").y[-1] == pytest.approx(layer(sums, "limit").y[0], rel=0.1)
    inside = [*layer(ratios, "random").y, *(layer(ratios, "chosen").y if is_flat else ())]
    assert 1 - 1e-12 <= min(inside) <= max(inside) <= layer(ratios, "upper").y[0] + 1e-12
    assert ("not in odd-bdry0" in ratios.note) == ("not in odd-bdry0" in constants.note) != is_flat
    held = dict(zip(*diagram.numbers.values(), strict=True))
    assert held["Cosine"] == held["Sobolev (flat ends)"] == is_flat
    assert held["Korobov + cosine"] == held["Sobolev (odd)"]


@pytest.mark.parametrize("seed", range(36))
def test_lemma_2s_captions_agree_with_the_jumps_that_are_shown(seed):
    settings = split_settings(seed)
    jumps, fourier, seam = (draw(key, **settings) for key in ("jumps", "fourier-decay", "extensions"))
    of_f, left = layer(jumps, "f").y, layer(jumps, "g1").y
    assert left[1::2] == pytest.approx(of_f[1::2])
    assert ("Higher derivatives may still jump" in jumps.note) == ("have no jump" in fourier.note) != left.any()
    assert ("No cosine removes" in jumps.note) == left[1::2].any()
    assert ("as printed" in jumps.note or "Rounding" in jumps.note) == left[::2].any()
    assert not left[::2].any() or settings["printed"] or settings["floats"]
    assert jumps.checks[0].passed == (not left.any()) or settings["floats"]
    curve, stated = layer(fourier, "g1"), -int(re.search(r"slope of −(\d+)", fourier.note)[1])
    if left.any():
        assert stated == -1 - np.flatnonzero(left)[0]
    if not left[::2].any():
        assert np.polyfit(np.log(curve.x[-4:]), np.log(curve.y[-4:]), 1)[0] < stated + 0.1
    heights = layer(seam, "f").y
    step = round(heights[0] - heights[-1], 9)
    expected = f"jumps {'up' if step > 0 else 'down'} by {number(abs(step))}" if step else "does not jump"
    assert f"{expected}, and" in seam.note


def test_an_even_polynomial_leaves_the_jump_that_no_cosine_removes():
    for settings in ({"split_even": 2}, {"split_f": "typed", "polynomial": "0, 0, 1"}):
        plot = draw("jumps", **settings)
        assert layer(plot, "g1").y.tolist() == [0, 2, 0, 0]
        assert not plot.checks[0].passed


def test_the_solved_amounts_are_shown():
    c = np.linalg.solve([[1, 1], [-(np.pi**2), -9 * np.pi**2]], [1, 2])
    assert draw("vandermonde").numbers["solved c"] == pytest.approx(c, rel=1e-14)
    assert draw("vandermonde").y.names == [f"c₀ = {number(c[0])}", f"c₁ = {number(c[1])}"]
    assert f"c₀ = {number(c[0])}, c₁ = {number(c[1])}" in draw("parts").note


@pytest.mark.parametrize("alpha", [1, 4])
def test_a_row_that_holds_opens_as_one_that_holds(alpha):
    start = SPOILT | {"alpha": alpha, "n": 31, "split_even": 1, "split_f": "typed"}
    for passed, action, *_ in (row for table in draw("check-list", **start).tables for row in table.rows):
        figures = VIEWS[action.changes["view"]].figures
        checks = [check for figure in figures for check in draw(figure.key, **start | action.changes).checks]
        assert passed
        assert {check.passed for check in checks} == {True}, action.label


def test_choosing_another_statement_mends_the_hypothesis():
    controller = controller_of("others", broken=True)
    controller.perform([["edit", "check", "lemma-5"]])
    assert (controller.state.check, controller.state.broken) == ("lemma-5", False)


@pytest.mark.parametrize("alpha", [1, 2])
def test_where_the_spaces_are_equal_a_larger_alpha_is_offered(alpha):
    plot = draw("sides", check="sym-coefficients", alpha=alpha, broken=True)
    assert "(odd + α) space is the whole Sobolev space" in plot.note
    [offer] = plot.actions
    assert plot.checks[0].passed
    assert not draw("sides", check="sym-coefficients", **offer.changes).checks[0].passed


def shows_it(key, plot):
    """Whether the statement can be seen to hold in its picture."""

    def y(name):
        return layer(plot, name).y

    if key in ("tent-bound", "sym-bound"):
        return 0.999 < max(*y("diagonal"), *y("row")) / y("constant")[0] < 1 + 1e-12
    if key == "lemma-4":
        return np.allclose(
            [[layer(plot, name).x, y(name)] for name in ("other mean", "dual mean")], [[[0], [0]], [[1], [0]]]
        )
    if key == "lemma-5":
        return abs(y("sine") - y("series")).mean() < 0.05 and abs(y("sine")[100]) < 1e-9
    if key.startswith("theorem"):
        return (np.diff(y("chain")) >= -2e-8 * y("chain")[1:]).all()
    if key == "mean":
        return np.trapezoid(y("slice"), dx=1 / 200) == pytest.approx(1, abs=1e-4)
    if key == "ends":
        is_flat = "slope 0" not in plot.note or abs(np.diff(y("cos"))[[0, -1]]).max() < 1e-3
        return is_flat and y("kor")[0] == pytest.approx(y("kor")[-1])
    if key == "definite":
        return all((series.y > 0).all() for series in plot.series())
    left, right = ([layer(plot, name).x, y(name)] for name in ("left", "right"))
    return np.allclose(left, right, rtol=1e-12, atol=0)


@pytest.mark.parametrize("key", SETTINGS["check"].options)
def test_each_picture_shows_what_its_verdict_says(key):
    rng = random.Random(key)
    edges = [{"alpha": 1, "n": 2, "s": 1, "z": "1"}, {"alpha": 8, "n": 12, "s": 3, "z": "1, 4, 3", "c": 0}]
    for settings in (*edges, {"alpha": rng.randint(2, 7), "n": 251, "s": 2, "z": [1, rng.randrange(2, 250)]}):
        for broken in {False, CHECKS[key].breach is not None}:
            plot = draw("sides", check=key, source="typed", broken=broken, **settings)
            passed = plot.checks[0].passed
            assert shows_it(key, plot) == passed, (settings, broken)
            assert ("still holds" in plot.note) == (broken and passed)
            assert "row" not in plot.x.label


def test_every_statement_has_its_proof_or_leads_to_it():
    for stated in (value for value in vars(statements).values() if isinstance(value, Statement)):
        assert stated.proofs or stated.argument or stated.name.startswith("Definition"), stated.name
        assert all(1 <= step <= len(PROOFS[view].stops) for view, step, _ in stated.proofs)
    for stated, name in ((statements.LEMMA_4, "(Lemma 4)"), (statements.LEMMA_5, "(Lemma 5)")):
        [(view, step, _)] = stated.proofs
        assert name in words_of(controller_of(view, stop=step).screen(), "lesson")
    assert "Proof. Group the lattice points into pairs" in words_of(
        controller_of("others", check="count", n=13).screen(), "statement"
    )
    assert [action.changes["view"] for action in draw("paper-figure").actions] == ["zigzag"]


def test_an_embedded_statement_leads_to_its_proof_too():
    controller = controller_of("others", check="lemma-4", n=31)
    [query] = attribute_values(controller.screen()["statement"], "data-value")
    controller.perform([["set", query]])
    assert "(Lemma 4)" in words_of(controller.screen(), "lesson")
    assert list(controller.jobs) == [ALL_LESSONS["proof-theorem-2"].figure.key]


@pytest.mark.parametrize(
    ("view", "settings", "words"),
    [
        ("kernel", {}, "Definition: the Sobolev space"),
        ("kernel", {"rule": "plain"}, "Definition: the Korobov space"),
        ("kernel", {"space": "sob-odd-bdry0"}, "Definition: the subspace “odd-bdry0”"),
        ("dual", {}, "Definition 2"),
        ("embeddings", {}, "Case 3"),
        ("search", {}, "Corollary 2"),
    ],
)
def test_a_view_states_the_definitions_and_cases_that_it_tests(view, settings, words):
    assert words in words_of(controller_of(view, n=13, **settings).screen(), "statement")


@pytest.mark.parametrize("seed", range(24))
def test_the_three_figures_of_the_map_agree_on_the_spaces_that_contain_f(seed):
    settings = function_settings(seed)
    spaces, decay, split = (draw(key, **settings) for key in ("map-spaces", "map-cosine", "map-split"))
    contains_f = dict(zip(PLACES, spaces.numbers["holds f"], strict=True))
    dots, line = layer(decay, "coefficients"), layer(decay, "limit")
    last = np.argmax(dots.y[-2:]) - 2  # every second coefficient may be 0
    slope = np.log(dots.y[last] / dots.y[last - 2]) / np.log(dots.x[last] / dots.x[last - 2])
    is_steeper = slope < np.log(line.y[1] / line.y[0]) / np.log(line.x[1] / line.x[0])
    assert ("f is in" in decay.note) == ("faster" in decay.note) == is_steeper == contains_f["cos"]
    assert ("f is in" in split.note) == contains_f["kor+cos"]
    f, g1, g2 = (layer(split, name).y for name in ("f", "g1", "g2"))
    assert g1 + g2 == pytest.approx(f, abs=1e-9)
    assert g1[0] == pytest.approx(g1[-1], abs=1e-9)


@pytest.mark.parametrize("alpha", [1, 2, 3, 8])
def test_a_click_on_a_space_selects_a_function_in_it(alpha):
    snapshot = exact_snapshot(**SPOILT | {"alpha": alpha})
    for index, (x, y) in enumerate(PLACES.values()):
        changes = FIGURES["map-spaces"].tap(*snapshot, None, x + 0.2, y - 0.2)
        assert draw("map-spaces", **SPOILT | {"alpha": alpha} | changes).numbers["holds f"][index]


def test_a_failing_check_is_visible_without_a_click():
    settings = {"source": "typed", "n": 12, "s": 3, "z": "1, 4, 3"}
    results = draw("check-list", **settings)
    assert [table.title for table in results.tables if not table.verdict] == ["Remark 4"]
    assert "A check fails for Remark 4." in results.note
    card = controller_of("checks", **settings).screen()["card check-list"]
    assert re.sub(r"(?s)<details.*?</details>", "", card).count("✗ fails") == 1


def test_an_entry_has_no_verdict_until_all_its_checks_have_run():
    first = next(FIGURES["check-list"].draw(*exact_snapshot()))
    assert {table.verdict for table in first.tables} == {None}


def test_the_dataframe_of_the_overview_lists_every_check():
    frame = Explorer("checks", n=31).dataframe()
    assert list(frame) == ["table", "holds", "Experiment", "Residual", "Tolerance"]
    assert len(frame) == len(CHECKS)
