"""Each tab opened, and each of its controls and clicks tried, against the core's values or a closed form."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from playwright.sync_api import expect
from scipy.integrate import quad

import latticelab as ll
from latticelab_dashboard.plotting import wording

LATTICE = ll.Lattice(127, [1, 29, 54, 61])


def rows(layer):
    return np.unique(np.c_[layer["x"], layer["y"]].round(12), axis=0)


def click(user, figure, x, y):
    user.page.mouse.click(*user.place(figure, x, y))


def test_points(user):
    user.open()
    user.slide("up")
    user.settled(up=3)
    user.slide("across")
    user.slide("fold", "End")
    user.settled(across=2, fold=1)
    assert_allclose(
        rows(user.layers("plain-points")["points"]), np.unique(LATTICE.points("tent")[:, 1:3], axis=0), atol=1e-12
    )
    user.page.mouse.move(*user.place("symmetrized-points", 29 / 127, 54 / 127))
    expect(user.page.locator(".bk-tooltip-content").first).to_contain_text("multiplicity: 8")

    user.view("dual")
    dual = rows(user.layers("dual-lattice")["dual"]).astype(int)
    assert dual.tolist() == LATTICE.project([2, 3]).dual(34).tolist()
    k = next(k for k in dual if 5 < k[0] <= 16 and 5 < k[1] <= 16)
    click(user, "dual-lattice", *k)
    user.settled(wave=f"{k[0]}, {k[1]}")
    axis = (np.arange(192) + 0.5) / 192
    wave = np.cos(2 * np.pi * (k[0] * axis + k[1] * axis[:, None]))
    assert_allclose(user.layers("dual-wave")["wave"]["image"][0], wave.ravel(), atol=1e-12)

    user.view("search")
    user.slide("component")
    candidates = user.settled(component=3).layers("landscape")["candidates"]
    assert candidates["x"][candidates["y"].argmin()] == 54
    assert candidates["y"][1] == pytest.approx(ll.korobov_bound(ll.Lattice(127, [1, 29, 2])), rel=1e-8)
    click(user, "landscape", 2, candidates["y"][1])
    assert user.settled(source="typed").tile("z") == "(1, 29, 2, 61)"


def test_kernels(user):
    user.open()
    user.tab("Kernels")
    grid = np.arange(129) / 128
    image = user.settled(tab="kernels").layers("heatmap")["kernel"]["image"][0]
    assert_allclose(image + 1, ll.kernel(grid, grid[:, None]).ravel())
    click(user, "heatmap", 0.5, 0.8)
    user.settled(y=0.8)
    user.slide("y")
    user.toggle("transformed")
    cut = user.settled(y=0.81, transformed=1).layers("slice")["slice"]
    assert_allclose(cut["y"] + 1, ll.kernel(1 - abs(2 * cut["x"] - 1), 0.38))
    spaces = user.layers("spaces")
    assert len([name for name in spaces if name.endswith(" line")]) == 7
    assert_allclose(spaces["sob"]["y"], cut["y"] / abs(cut["y"]).max())

    user.view("weighted")
    click(user, "weighted-kernel", 0.6, 0.4)
    dot = user.settled(y_across=0.6, y_up=0.4).layers("weighted-interaction")["y"]
    assert_allclose([*dot["x"], *dot["y"]], [0.6, 0.4])

    user.type("n", 32)
    curve = user.view("worst").settled(n=32).layers("worst-line")["integrand"]
    line = ll.Lattice(32, [1])
    at_points = np.interp(line.points("tent")[:, 0], curve["x"], curve["y"])
    assert at_points.mean() == pytest.approx(ll.worst_case_error(line), rel=1e-8)
    assert user.layers("worst-plane")["integrand"]["image"].std() > 0


def test_coefficients(user):
    user.open()
    user.tab("Coefficients")
    cells = user.settled(tab="coefficients").layers("tent-map")["coefficients"]
    assert_allclose(cells["detail"][:3], [58 / 3 - 32 / np.pi**2, 0, (52 / 3 - 160 / 9 / np.pi**2) / 9])
    user.page.mouse.move(*user.place("symmetrized-map", 2, 2))
    expect(user.page.locator(".bk-tooltip-content").first).to_contain_text("0.375")

    user.view("decay")
    user.type("alpha", 4)
    user.slide("row")
    row = user.settled(alpha=4, row=2).layers("symmetrized-decay")["row"]
    assert_allclose(row["y"], np.where(row["x"] == 2, 6, 4) / (2 * row["x"]) ** 4)
    expect(user.text("α = 8, slope −4.00")).to_be_visible()

    both = user.view("quadrature").layers("tent-quadrature")
    assert_allclose(both["quadrature"]["y"], both["closed form"]["y"], rtol=1e-14)
    few = user.view("series").layers("tent-series")
    user.slide("terms", "End")
    many = user.settled(terms=48).layers("tent-series")
    assert (
        abs(many["series"]["y"] - many["kernel"]["y"]).max() < abs(few["series"]["y"] - few["kernel"]["y"]).max() / 10
    )


def test_convergence(user):
    user.open("reach=8")
    user.tab("Convergence")
    user.settled(tab="convergence")
    user.slide("reach")
    user.press("Evaluations")
    curves, sizes = user.settled(reach=9, axis="evaluations").layers("rule-errors"), [13, 31, 61, 127, 251, 509]
    for rule in ("plain", "tent", "symmetrized"):
        lattices = [ll.cbc(n, 4, rule=rule) for n in sizes]
        assert_allclose(curves[rule]["y"], [ll.worst_case_error(lattice, None, rule, "sob") for lattice in lattices])
        assert_allclose(curves[rule]["x"], [lattice.count(rule, distinct=True) for lattice in lattices])
    chain = user.layers("bounds")
    assert_allclose(chain["middle bound"]["y"], [ll.middle_bound(ll.cbc(n, 4)) for n in sizes])
    assert_allclose(chain["corollary, best λ"]["y"], [ll.corollary_bound(n, 4) for n in sizes])


def test_lemmas(user):
    holds, fails = (user.page.locator(f".mark.{verdict}") for verdict in ("holds", "fails"))
    user.open("alpha=4")
    user.tab("Lemmas")
    user.settled(tab="lemmas")
    assert (user.page.locator("details .mark.holds").count(), fails.count()) == (len(ll.check_lemmas(4)), 0)
    user.page.mouse.click(*user.place("map-spaces", 2, 1))
    spaces = user.settled(function="exp").layers("map-spaces")["spaces"]["text"]
    assert [space for space in spaces if space.startswith("✓")] == ["✓ Sobolev"]
    user.choose("function", "flat")
    user.settled(function=None)

    user.view("cosine")
    assert (holds.count(), fails.count()) == (2, 0)
    user.slide("violation")
    user.settled(violation=0.05)
    assert (holds.count(), fails.count()) == (0, 2)
    expect(user.text("direct, slope −2.00")).to_be_visible()
    user.slide("violation", "Home")
    user.choose("function", "typed")
    user.type("polynomial", "-1/2, 1")
    direct = user.settled(polynomial="-1/2, 1", violation=None).layers("cosine-decay")["direct"]
    assert_allclose(direct["y"], 2 * np.sqrt(2) / (np.pi * direct["x"]) ** 2)

    before = user.view("norms").layers("ratios")["random"]["y"]
    user.slide("seed")
    after = user.settled(seed=1).layers("ratios")["random"]["y"]
    assert not np.array_equal(before, after)
    assert 1 <= after.min() < after.max() <= 1.08416677

    user.view("split")
    user.toggle("printed")
    assert_allclose(user.settled(printed=1).layers("jumps")["g1"]["y"], [0.1377, 0, 9.511, 0], rtol=1e-3)
    user.toggle("printed")
    user.type("split_a", "0, 5")
    user.slide("derivative")
    assert_allclose(user.settled(split_a="0, 5", derivative=1, printed=None).layers("jumps")["f"]["y"], [0, 0, 5, 0])
    assert user.layers("extensions")["f"]["y"][0] == pytest.approx(5 / 12)
    user.view("system")
    user.slide("split_q", "End")
    user.settled(split_q=8)
    assert holds.count() == 1
    user.toggle("floats")
    user.settled(floats=1)
    assert fails.count() == 1

    user.view("embeddings")
    user.press("Try B₂")
    spaces = user.settled(function="b2").layers("diagram")["spaces"]["text"]
    assert [space for space in spaces if space.startswith("✓")] == ["✓ Sobolev"]

    user.view("others")
    user.choose("check", "count")
    user.toggle("broken")
    sides = user.settled(check="count", broken=1).layers("sides")
    assert (sides["left"]["y"][-1], sides["right"]["y"][-1], fails.count()) == (46, 49, 1)


def test_weights(user):
    user.open("reach=7")
    user.tab("Weights")
    user.settled(tab="weights")
    user.press("Pin these settings (0 of 4)")
    user.page.mouse.move(*user.place("profile", 4, 1 / 16))
    user.page.mouse.down()
    user.page.mouse.move(*user.place("profile", 3.9, 3), steps=5)
    user.page.mouse.up()
    profile = user.settled(profile="list").layers("profile")["handles"]
    assert_allclose(profile["x"], [1, 2, 3, 4])
    assert_allclose(profile["y"], [1, 1 / 4, 1 / 9, 3], rtol=0.1)
    weights = ll.ProductWeights(profile["y"])
    lattice = ll.cbc(127, 4, weights)
    assert user.tile("z") == wording.vector(lattice.z)
    assert user.tile("error") == wording.number(ll.worst_case_error(lattice, weights), 8)

    click(user.view("by-size"), "pairs", 4, 3)
    user.settled(across=4, up=3)
    expect(user.text(f"u = {{4, 3}} has the weight γᵤ = {wording.number(weights.of([3, 4]))}.")).to_be_visible()
    assert user.view("shares").layers("by-order")["shares"]["y"].sum() == pytest.approx(100)
    profiles = user.view("compare").layers("pinned-profiles")
    assert_allclose(profiles["pin 1"]["y"], [1, 1 / 4, 1 / 9, 1 / 16])
    assert_allclose(profiles["now"]["y"], profile["y"])
    user.tab("Convergence")
    assert user.settled(tab="convergence").layers("rule-errors")["pin 1"]["y"][-1] == pytest.approx(
        ll.worst_case_error(LATTICE)
    )

    user.tab("Weights")
    user.view("dimension")
    user.press("Use c·j⁻ᵖ")
    errors = user.settled(profile=None).layers("dimension-errors")["decay 1"]
    assert (errors["x"][-1], errors["y"][-1]) == (100, pytest.approx(ll.worst_case_error(ll.cbc(127, 100))))
    assert user.layers("dimension-bounds")["decay 1"]["y"][-1] == pytest.approx(ll.korobov_bound(ll.cbc(127, 100)))
    ratios = user.view("guess").layers("guesses")["guesses"]["detail"].reshape(6, 6)
    assert_allclose(ratios.diagonal(), 1)
    assert ratios.max() > 1.5
    user.view("compare")
    user.press("Remove pin 1")
    user.settled(pins=None)


def test_experiments(user):
    def assert_tent_errors(formula, exact, /, **drawn):
        curve = user.settled(**drawn).layers("integration-errors")["tent"]
        assert_allclose(curve["y"], ll.integration_errors(formula, 4, "tent", exact, m=9).errors, rtol=1e-6)

    user.open("reach=9")
    user.tab("Experiments")
    user.settled(tab="experiments")
    user.slide("c1")
    user.slide("decay")
    assert_tent_errors("prod(1 + (x^1.4 - 1/2.4)/j^2.1)", 1, c1=1.4, decay=2.1)
    user.choose("integrand", "f2")
    user.slide("c2")
    exact = np.prod(
        [1 + quad(lambda x, w=j**-2.1: w / (1 + w * x**1.1), 0, 1, epsabs=1e-14, epsrel=1e-13)[0] for j in range(1, 5)]
    )
    assert_tent_errors("prod(1 + 1/(j^2.1 + x^1.1))", exact, c2=1.1)

    user.choose("integrand", "formula")
    user.type("formula", "x2*exp(x1*x2)")
    assert_tent_errors("x2*exp(x1*x2)", None, formula="x2*exp(x1*x2)")
    expect(user.text("16 times the largest N")).to_be_visible()
    user.type("exact", repr(np.e - 2))
    assert_tent_errors("x2*exp(x1*x2)", np.e - 2, exact=np.e - 2)
    user.type("formula", "9**9**9")
    expect(user.text("is not a finite number")).to_be_visible()
    user.type("formula", "1/x1")
    expect(user.text("cannot be evaluated at the origin")).to_be_visible()

    curves = user.view("paper").layers("paper-figure")
    assert curves["tent"]["y"][curves["tent"]["x"] == 610] == pytest.approx(5.449828e-5, rel=1e-6)
    assert list(curves["even"]["x"][:3]) == [34, 144, 610]
    user.press("2a")
    assert user.settled(panel="2a").layers("paper-figure")["tent"]["x"][-1] == 65521
    expect(user.text("order-2 Sobol’, slope −1.74")).to_be_visible()
