"""What a caption concludes, read from its sentence and found again from the plotted data or the definition."""

import itertools
import math
import re

import numpy as np
import pytest
from flint import fmpq, fmpq_poly
from scipy.integrate import quad

import latticelab as ll
from latticelab.lemmas import memberships
from latticelab.spaces import centred_kernel
from latticelab_dashboard.authoring import lattice_of
from support.catalogue import SCENES
from support.claims import EDGES, agrees, random_settings, stated
from support.drawing import drawn, layer, snapshot_of

anywhere = pytest.mark.parametrize("settings", [*EDGES, *map(random_settings, range(16))], ids=str)


def slope(series, part=slice(None)):
    return np.polyfit(np.log(series.x[part]), np.log(series.y[part]), 1)[0]


def on_axes(plot, lattice):
    """The components of the coordinates that the axes name."""
    indices = (re.search("[₁-₉]", axis.label) for axis in (plot.x, plot.y))
    return [lattice.z[ord(index[0]) - ord("₁")] for index in indices if index]


def numerators(n, z, rule):
    """The rule's points times N, with multiplicity."""
    plain = [[i * component % n for component in z] for i in range(n)]
    if rule == "symmetrized":
        return [image for point in plain for image in itertools.product(*((x, n - x) for x in point))]
    return [tuple(n - abs(2 * x - n) if rule == "tent" else x for x in point) for point in plain]


@anywhere
def test_the_points_are_counted_in_the_cube_and_in_the_picture(settings):
    lattice = lattice_of(snapshot_of(**settings).problem)
    for rule in ("plain", "tent", "symmetrized"):
        plot = drawn(f"{rule}-points", **settings)
        [total] = stated(plot.note, "# distinct point")
        [seen] = stated(plot.note, "# in this projection") or [total]
        assert total == len(set(numerators(lattice.n, lattice.z, rule)))
        assert seen == len(layer(plot, "points").x) == len(set(numerators(lattice.n, on_axes(plot, lattice), rule)))


@anywhere
def test_the_cross_is_the_largest_empty_one_and_the_wave_is_answered_as_said(settings):
    lattice = lattice_of(snapshot_of(**settings).problem)
    if lattice.s == 1:
        with pytest.raises(ValueError, match="needs two coordinates"):
            drawn("dual-lattice", **settings)
        return
    plot, n = drawn("dual-lattice", **settings), lattice.n
    z, k = on_axes(plot, lattice), np.indices((2 * n + 1,) * 2).reshape(2, -1).T - n
    fooling = k[(k @ z % n == 0) & k.any(axis=1)]
    assert stated(plot.note, "cross (size #)") == [np.maximum(1, abs(fooling)).prod(axis=1).min()]
    for any_wave in (False, True):
        note = drawn("dual-wave", **settings, wave="2, -1", any_wave=any_wave).note
        mean = np.cos(2 * np.pi * np.array(numerators(n, z, "plain")) @ stated(note, "k = (#, #)") / n).mean()
        assert stated(note, "returns #") == [pytest.approx(mean, abs=1e-12)]


FAINT = [{"rule": "plain", "profile": "geometric", "s": s, "component": s} for s in (25, 100)]


@pytest.mark.parametrize("settings", [*FAINT, *EDGES, *map(random_settings, range(16))], ids=str)
def test_the_search_is_described_as_it_is_drawn(settings):
    problem, chosen = snapshot_of(**settings)
    *earlier, used = lattice_of(problem).z[: chosen.component]
    first = drawn("search-points", **settings | {"component": 1})
    assert stated(first.note, "# equally spaced") == [len(set(layer(first, "points").x))]
    if any(math.gcd(component, problem.n) > 1 for component in earlier):
        with pytest.raises(ValueError, match="shares a factor"):
            drawn("landscape", **settings)
        return
    plot = drawn("landscape", **settings)
    scores, best = layer(plot, "candidates"), layer(plot, "best")
    assert list(scores.x) == [z for z in range(1, problem.n // 2 + 1) if math.gcd(z, problem.n) == 1]
    assert best.y[0] == pytest.approx(scores.y.min(), rel=1e-8)
    assert ("shares a factor" in plot.note) == (math.gcd(used, problem.n) > 1)
    ratio = scores.y.max() / scores.y.min()
    if times := stated(plot.note, "# times the smallest"):
        assert agrees(*times, ratio, 2)
    elif percent := stated(plot.note, "#% above"):
        assert agrees(*percent, 100 * (ratio - 1), 2)
    elif "only one" in plot.note:
        assert len(scores.x) == 1
    else:
        assert ratio < 1 + 2e-8
        assert ("takes the first" in plot.note) == (best.x[0] == 1)


@anywhere
def test_the_worst_case_errs_by_what_is_said(settings):
    problem, plot = snapshot_of(**settings).problem, drawn("worst-line", **settings)
    [component], j = on_axes(plot, lattice_of(problem)), ord(plot.x.label[-1]) - ord("₀")
    x = np.array(numerators(problem.n, [component], problem.rule)) / problem.n
    square = problem.weights.of([j]) * centred_kernel(x, x.T, problem.space, problem.alpha, "plain").mean()
    # This sum in float64 knows nothing below its own rounding.
    assert stated(plot.note, "over the rule’s points is #")[0] ** 2 == pytest.approx(square, rel=0.011, abs=1e-15)
    assert ("depend only on" in plot.note) == (problem.s > 1)


@pytest.mark.parametrize("y", [0, 0.3, 0.85])
def test_a_slice_reads_off_what_its_caption_says(y):
    """At α = 1 the Sobolev inner product is ∫f·∫g + ∫f′g′. Here f is exp."""
    plot = drawn("slice", alpha=1, space="sob", y=y)
    g = layer(plot, "slice")
    product = (math.e - 1) * np.trapezoid(g.y, g.x) + np.diff(np.exp(g.x)) @ (np.diff(g.y) / np.diff(g.x))
    [at] = stated(plot.note, "equals f(#) minus the integral I(f) of f")
    assert product == pytest.approx(math.exp(at) - (math.e - 1), abs=1e-5)


@anywhere
def test_the_slices_of_all_spaces_are_as_described(settings):
    plot = drawn("spaces", **settings)
    slices = np.array([series.y for series in plot.series()])
    assert ("need an integer α" in plot.note) == (len(slices) < 7)
    [curves] = stated(plot.note, "see only # curve") or [len(slices)]
    gaps = np.abs(slices[:, None] - slices).max(axis=2)
    fewest, most = (len(slices) - np.tril(gaps <= gap, -1).any(axis=1).sum() for gap in (0.01, 1e-9))
    assert fewest <= curves <= most
    if "symmetric about x = ½" in plot.note:
        np.testing.assert_allclose(slices, slices[:, ::-1], atol=1e-6)


@pytest.mark.parametrize("alpha", range(1, 9))
@pytest.mark.parametrize("rule", ["tent", "symmetrized"])
def test_the_coefficients_are_as_described(rule, alpha):
    settings = {"alpha": alpha, "row": 2 * alpha, "terms": alpha, "y": alpha / 8}
    plot = drawn(f"{rule}-map", **settings)
    values = np.abs(layer(plot, "coefficients").values)
    k, m = np.indices(values.shape)
    patterns = {"k + ℓ is odd": (k + m) % 2 == 1, "No coefficient is 0": k < 0, "off the diagonal": k != m}
    [zeros] = (cells for words, cells in patterns.items() if words in plot.note)
    assert np.array_equal(values == 0, zeros)
    assert values[:2, :2].sum() > values.sum() / 2

    plot = drawn(f"{rule}-decay", **settings)
    share = max((layer(plot, name).y / layer(plot, f"{name} bound").y).max() for name in ("row", "diagonal"))
    assert share == pytest.approx(*(stated(plot.note, "its bound (dashed) is #") or [1]), rel=0.005)
    assert "none exceeds" not in plot.note or share <= 1 + 1e-12
    is_proved = alpha == 2 if rule == "tent" else alpha % 2 == 0
    assert ("uses this bound" in plot.note) == is_proved

    plot = drawn(f"{rule}-series", **settings)
    kernel, series = layer(plot, "kernel").y, layer(plot, "series").y
    assert agrees(
        *stated(plot.note, "largest difference between the curves is #%"),
        100 * abs(series - kernel).max() / abs(kernel).max(),
        2,
    )

    falls = [slope(curve, slice(8, None)) for curve in drawn("saturation", **settings).series()]
    assert falls == pytest.approx([-2, -4, -4, -4], abs=0.01)


@anywhere
def test_the_rates_and_bounds_are_as_described(settings):
    settings = settings | {"reach": 6, "axis": "n"}
    problem, plot = snapshot_of(**settings).problem, drawn("rule-errors", **settings)
    fitted = slope(layer(plot, problem.rule))
    for phrase, sign in (
        ("slope # instead of the expected #", 1),
        ("slope # here, but the slope expected for large N is only #", -1),
    ):
        if claim := stated(plot.note, phrase):
            assert claim[0] == pytest.approx(fitted, abs=0.005)
            assert sign * (fitted - claim[1]) > 0.1
    if claim := stated(plot.note, "slope #, close to the expected #"):
        assert claim == [pytest.approx(fitted, abs=0.005), pytest.approx(fitted, abs=0.1)]
    if rate := stated(plot.note, "stays near #"):
        assert -problem.alpha < rate[0] == pytest.approx(fitted, abs=0.1)
    assert problem.s > 1 or "log N" not in plot.note
    [copies] = stated(plot.note, "about #·N function evaluations") or [1]
    assert copies == round(len(set(numerators(61, range(1, problem.s + 1), "symmetrized"))) / 62)

    plot = drawn("bounds", **settings)
    chain = [series.y for series in plot.series()]
    assert all((lower <= upper * (1 + 1e-8)).all() for lower, upper in itertools.pairwise(chain))
    assert ("No theorem" in plot.note) == (len(chain) == 1)
    assert ("middle bound" in plot.note) == any(series.name == "middle bound" for series in plot.series())
    if "equals the error" in plot.note:
        assert layer(plot, "Korobov bound").y == pytest.approx(chain[0], rel=1e-8, abs=0)
    elif len(chain) > 1:
        bound, times = layer(plot, "Korobov bound"), stated(plot.note, "# times")
        assert stated(plot.note, "At N = #") == [bound.x[-1]]
        assert agrees(*times, bound.y[-1] / chain[0][-1], 2) if times else bound.y[-1] < 1.05 * chain[0][-1]


def test_a_search_for_another_rate_is_not_excused_by_logarithms():
    note = drawn("rule-errors", source="shift-averaged", rule="plain", alpha=4, reach=7).note
    assert "instead of the expected −4, because the vectors minimise the shift-averaged error" in note
    assert "this choice guarantees only a slope near −1" in note


RACE = {"reach": 7, "shifts": 8}
RIVALS = {"scrambled order-2 Sobol’": "sobol2", "scrambled Sobol’": "sobol", "Monte Carlo": "monte-carlo"}


def check_comparison(words, error, other):
    if times := stated(words, "# times"):
        assert agrees(*times, other / error if " smaller " in words else error / other, 2)
    else:
        assert "about the same" in words
        assert 1 / 1.5 < error / other < 1.5


@pytest.mark.parametrize(
    ("seed", "name"), list(enumerate(["f1", "f2", "continuous", "discontinuous", "keister", "wing", "bivariate"]))
)
def test_the_verdicts_on_a_race_are_its_curves_own(seed, name):
    settings = RACE | {"integrand": name, "seed": seed, "s": 1 + seed % 4, "rule": ("tent", "plain")[seed % 2]}
    plot = drawn("race-errors", **settings)
    last = {series.name: series.y[-1] for series in plot.series() if len(series.y)}
    rule, words, rival = re.search(
        r"lattice rule \((\w+)\) is (.*) that of the best other method \((.*?)\)", plot.note
    ).groups()
    assert last[rule] == min(last.get(each, np.inf) for each in ("plain", "tent", "symmetrized"))
    assert last[RIVALS[rival]] == min(last[each] for each in RIVALS.values())
    check_comparison(words, last[rule], last[RIVALS[rival]])

    plot = drawn("weights-gain", **settings)
    comparisons = re.search(
        r"fitted weights is (.*) with the current weights, and (.*) with Sobol’", plot.note
    ).groups()
    for words, other in zip(comparisons, ("current", "sobol"), strict=True):
        check_comparison(words, layer(plot, "fitted").y[-1], layer(plot, other).y[-1])


@pytest.mark.parametrize("exact", ["", "1"])
def test_exact_rules_win_the_race_and_stay_in_its_legend(exact):
    settings = RACE | {"formula": "prod(1+sin(2*pi*x)/j^2)", "exact": exact}
    for key in ("integration-errors", "race-errors"):
        plot = drawn(key, **settings)
        listed = [series.label for series in plot.series() if series.label and plot.visible(series).any()]
        assert len(listed) == 7  # six methods and the floor
        assert {label.split(",")[0].split()[-1] for label in listed if "too small" in label} >= {"plain", "symmetrized"}
    assert "only rounding errors remain with the plain rule and the symmetrized rule" in plot.note
    assert "tent" not in plot.note


@pytest.mark.parametrize(
    ("exact", "cause"), [("0.718281828459", "another function"), ("1.72", "rounded"), ("e-1", ""), ("(e-1)^s", "")]
)
def test_a_wrong_typed_integral_is_not_put_down_to_chance(exact, cause):
    settings = RACE | {"formula": "exp(x1)", "exact": exact}
    race, gain, plot = (drawn(key, **settings) for key in ("race-errors", "weights-gain", "estimate"))
    for note in (race.note, gain.note, plot.note, drawn("pinned-integral", **settings, pins="n=31").note):
        assert ("given integral" in note) == bool(cause)
        assert cause in note
    if cause:
        value, margin = stated(race.note, "give # ± #")
        assert abs(value - (math.e - 1)) < 2 * margin
        bars = abs(layer(plot, "exact").y[0]) / layer(plot, "interval").high[0]
        assert agrees(*stated(plot.note, "by # times the error bar"), bars, 2)
        assert "chance" not in plot.note


def test_a_wrong_typed_integral_does_not_silence_the_warning():
    unknown, wrong = (drawn("sensitivities", formula="x1*x2*x6", exact=exact).note for exact in ("", "0.2"))
    assert wrong == unknown
    assert wrong.startswith("Warning")


def test_a_miss_is_put_down_to_chance_about_as_often_as_is_said():
    plots = [drawn("estimate", integrand="bivariate", n=31, seed=seed) for seed in range(100)]
    for plot in plots:
        assert ("contains the exact" in plot.note) == (
            abs(layer(plot, "exact").y[0]) <= layer(plot, "interval").high[0]
        )
    assert 1 <= sum("one time in twenty" in plot.note for plot in plots) <= 12


@pytest.mark.parametrize(
    ("formula", "words", "row"),
    [("max(sum(x)-3.8,0)", "no error bar", ["estimate", "0", "unknown"]), ("0", "is exact", ["estimate", "0", "0"])],
)
def test_one_value_gives_no_error_bar(formula, words, row):
    plot = drawn("estimate", formula=formula)
    assert words in plot.note
    assert plot.tables[0].rows == [row]
    assert "interval" not in [found.name for found in plot.layers]


def test_a_stand_in_for_the_integral_shows_its_doubt():
    value, doubt = stated(drawn("integration-errors", formula="sqrt(x1)", reach=6).note, "reference value # ± #")
    assert 0 < abs(value - quad(math.sqrt, 0, 1)[0]) < doubt < 1e-3
    _, (name, text, _) = drawn("estimate", integrand="diffusion", s=1).tables[0].rows
    assert name == "reference (an estimate)"
    assert float(text) == pytest.approx(ll.estimate(ll.example_integrand("diffusion", 1), ll.cbc(1021, 1)).value)


def scene(title, key, **changes):
    return drawn(key, **SCENES[title].settings | changes)


def test_the_scenes_on_points_show_what_they_say():
    folded, tent = (
        layer(scene("The tent transformation", key, fold=1), "points") for key in ("plain-points", "tent-points")
    )
    assert np.array_equal([folded.x, folded.y], [tent.x, tent.y])
    assert sorted(folded.detail) == [1] + [2] * 44
    plot = scene("A bad generating vector", "dual-wave")
    points, k = layer(plot, "points"), stated(plot.note, "k = (#, #)")
    assert len(np.unique((k[0] * points.x + k[1] * points.y)[1:].round(9))) == 3
    bad, good = (scene("A bad generating vector", "dual-lattice", z=[1, z]).note for z in (42, 29))
    assert stated(good, "size #")[0] > 5 * stated(bad, "size #")[0]


def test_the_scenes_on_rates_show_what_they_say():
    plot = scene("The tent rule converges faster", "rule-errors")
    assert [slope(layer(plot, rule)) for rule in ("plain", "tent")] == pytest.approx([-1, -2], abs=0.15)
    curve = layer(scene("Fast decay by symmetrization", "rule-errors"), "symmetrized")
    assert (slope(curve), curve.y[-1] < 1e-25) == (pytest.approx(-6, abs=0.15), True)
    plot = scene("The cost of symmetrization", "rule-errors", reach=6)
    np.testing.assert_allclose(layer(plot, "symmetrized").x / layer(plot, "tent").x, 1024)
    curve = layer(scene("The tent rule is limited by its kinks", "tent-decay"), "diagonal")
    assert slope(curve, slice(8, None, 2)) == pytest.approx(-4, abs=0.01)


def test_the_scenes_on_spaces_and_dimension_show_what_they_say():
    def labelled(plot, start):
        return next(series for series in plot.series() if (series.label or "").startswith(start))

    tilted = labelled(scene("Violating a boundary condition", "cosine-decay"), "direct")
    assert slope(tilted, slice(-6, None)) == pytest.approx(-2, abs=0.05)
    plot = scene("Weights and tractability", "dimension-bounds")
    for p, has_limit in ((1, False), (2, False), (3, True)):
        curve = labelled(plot, f"p = {p}")
        # The logarithm follows Σ√γⱼ, whose gain from s to 5s shrinks √5-fold at p = 3, but stays at p = 2.
        early, middle, late = np.interp(np.log([4, 20, 100]), np.log(curve.x), np.log(curve.y))
        assert (late - middle < (middle - early) / 2) == has_limit
    held = memberships(
        fmpq_poly([fmpq(1, 6), -1, 1]), SCENES["The open problem that the paper solves"].settings["alpha"]
    )
    assert (held["sob"], held["kor+cos"]) == (True, False)


def test_the_scene_on_the_wing_shows_what_it_says():
    title = "Weights fitted to an integrand"
    fitted = layer(scene(title, "sensitivities"), "fitted").y
    assert fitted.argmax() > 4
    assert fitted[:3].sum() < fitted.sum() / 2
    plot = scene(title, "weights-gain")
    assert layer(plot, "fitted").y[-1] < layer(plot, "current").y[-1] / 1.5


@pytest.mark.slow
@pytest.mark.parametrize("panel", ["1", "2a", "2e"])
def test_the_papers_figures_fall_as_their_captions_say(panel):
    plot = drawn("paper-figure", panel=panel)
    rates = {"plain": -1, "tent": -2, "symmetrized": -2} if panel == "1" else {"tent": -2, "sobol2": -2}
    assert ("(Theorem 2) does not apply" in plot.note) == (panel == "2a")
    assert {name: slope(layer(plot, name)) for name in rates} == pytest.approx(rates, abs=0.3)
