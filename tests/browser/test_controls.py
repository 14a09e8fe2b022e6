"""Each control of the sidebar, moved as a user would, against the core's values."""

import numpy as np
import pytest
from playwright.sync_api import expect

import latticelab as ll
from latticelab_dashboard.plotting import wording
from support.servers import LONG_SUM


def assert_shows(user, lattice, weights=None, rule="tent", **setting):
    assert user.tile("z") == wording.vector(lattice.z)
    assert user.tile("count") == f"{lattice.count(rule, distinct=True):,}"
    assert user.tile("error") == wording.number(ll.worst_case_error(lattice, weights, rule, **setting), 8)
    points = user.layers("tent-points")["points"]
    expected = np.unique(lattice.points("tent")[:, :2], axis=0)
    np.testing.assert_array_equal(np.unique(np.c_[points["x"], points["y"]], axis=0), expected)


def test_rule_smoothness_space_and_size(user):
    assert_shows(user.open(), ll.cbc(127, 4))
    assert user.tile("bound") == wording.number(ll.korobov_bound(ll.cbc(127, 4)), 8)
    width, height = user.frame_size("tent-points")
    assert width == height > 200

    user.slide("n")
    assert_shows(user.settled(n=157), ll.cbc(157, 4))
    user.slide("s")
    user.slide("alpha")
    assert_shows(user.settled(s=5, alpha=3), ll.cbc(157, 5), alpha=3)
    assert user.tile("bound") == "no theorem applies"
    user.choose("family", "powers")
    user.press("symmetrized")
    assert_shows(
        user.settled(n=128, rule="symmetrized"), ll.cbc(128, 5, None, "symmetrized", 3), None, "symmetrized", alpha=3
    )
    user.choose("space", "kor+cos")
    user.type("alpha", "1,5")
    user.type("n", "360")
    user.type("s", "3")
    lattice = ll.cbc(360, 3, None, "symmetrized", 1.5)
    assert_shows(user.settled(alpha=1.5, n=360, s=3), lattice, None, "symmetrized", space="kor+cos", alpha=1.5)


def test_every_kind_of_weights(user):
    def check(weights, **drawn):
        assert_shows(user.settled(**drawn), ll.cbc(127, 3, weights), weights)

    user.open("s=3")
    user.slide("p")
    user.slide("c")
    check(ll.ProductWeights([1.05 / j**2.1 for j in (1, 2, 3)]), p=2.1, c=1.05)
    user.choose("profile", "geometric")
    user.slide("q")
    check(ll.ProductWeights([1.05 * 0.55**j for j in (1, 2, 3)]), q=0.55)
    user.choose("profile", "constant")
    check(ll.ProductWeights([1.05] * 3), profile="constant")
    user.choose("profile", "list")
    user.type("gammas", "0,5; 1/4; 1e-3")
    check(ll.ProductWeights([0.5, 0.25, 0.001]), gammas="0,5; 1/4; 1e-3")
    user.choose("profile", "pod")
    user.type("orders", "1, 5, 0")
    user.type("factors", "1, 2, 3")
    check(ll.PODWeights([1, 5, 0], [1, 2, 3]), orders="1, 5, 0", factors="1, 2, 3")
    user.choose("profile", "general")
    user.type("sets", "1: 1; 2,3: 1/2")
    check(ll.GeneralWeights({(1,): 1, (2, 3): 0.5}), sets="1: 1; 2,3: 1/2")


def test_every_source_of_the_vector(user):
    user.open()
    user.choose("source", "korobov")
    user.slide("a")
    assert_shows(user.settled(a=13), ll.korobov_lattice(127, 4, 13))

    user.choose("source", "fibonacci")
    expect(user.text("N must be a Fibonacci number")).to_be_visible()
    assert_shows(user.settled(source="fibonacci"), ll.korobov_lattice(127, 4, 13))
    user.press("Use N = 144, s = 2")
    assert_shows(user.settled(n=144), ll.fibonacci_lattice(144))

    user.choose("source", "typed")
    user.type("z", "[1; 6; 5]")
    assert_shows(user.settled(z="1, 6, 5"), ll.Lattice(144, [1, 6, 5]))
    expect(user.text("gcd(z₂, N) = 6")).to_be_visible()


def test_bad_input_gets_a_message_and_the_figures_stay(user):
    user.open("z=1,29,54,61&gammas=1,1,1,1")
    for key, text, cause in [
        ("z", "1, 0, 3", "z₂ = 0"),
        ("gammas", "1, -2, 1, 1", "γ₂ is negative"),
        ("n", "many", "'many' is not a number"),
        ("gammas", "1, 1", "There are 2 weights, but s = 4"),
    ]:
        user.type(key, text)
        message, box = user.page.get_by_role("alert").filter(has_text=cause).first, user.page.locator(f".box-{key}")
        expect(message).to_be_visible()
        assert 0 < message.bounding_box()["y"] - box.bounding_box()["y"] < 150
        assert_shows(user.settled(), ll.Lattice(127, [1, 29, 54, 61]), ll.ProductWeights([1] * 4))
    user.type("n", "127")
    expect(user.text("'many'")).to_have_count(0)


def test_long_work_waits_for_a_button_and_can_be_cancelled(user):
    user.open(LONG_SUM)
    assert user.tile("error").startswith("≥ ")
    user.press("Compute")
    expect(user.page.get_by_role("progressbar", name="Computing")).to_be_visible()
    user.press("Cancel")
    expect(user.page.get_by_role("button", name="Compute")).to_be_visible()
    assert user.settled().tile("error").startswith("≥ ")
    user.type("s", 3)
    user.type("n", "99991")  # it announces 5 s, just past the allowance at the pace that the tests state
    user.settled(n=99991, s=3)
    user.press("Compute")
    expect(user.page.locator("[data-tile=error]")).not_to_contain_text("≥")
    assert user.settled().tile("error") == wording.number(ll.worst_case_error(ll.korobov_lattice(99991, 3, 77777)), 8)


def test_a_slider_in_hand_is_not_pulled_back_by_earlier_answers(user):
    user.open("tab=convergence&s=6")
    slider, seen = user.page.locator(".set-p"), []
    for _ in range(15):
        slider.press("ArrowRight")
        seen.append(int(slider.input_value()))
    assert seen == list(range(21, 36))
    user.page.locator(".box-c").fill("0.")  # half typed while answers arrive
    user.settled(p=3.5)
    expect(user.page.locator(".box-p")).to_have_value("3.5")
    expect(user.page.locator(".box-c")).to_have_value("0.")


def test_a_number_shows_three_digits_and_gives_eight(user):
    user.context.grant_permissions(["clipboard-read", "clipboard-write"])
    error, tile = ll.worst_case_error(ll.cbc(127, 4)), user.open().page.locator("[data-tile=error] .precise")
    expect(tile.locator(".short")).to_have_text(wording.number(error, 3))
    tile.hover()
    expect(user.page.get_by_role("tooltip")).to_have_text(wording.number(error, 8))
    tile.click()
    expect(user.page.get_by_role("tooltip")).to_contain_text("copied")
    assert float(user.page.evaluate("navigator.clipboard.readText()")) == pytest.approx(error, rel=1e-7)
