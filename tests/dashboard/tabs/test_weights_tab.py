"""The Weights tab's numbers against their definitions, and its sentences against its numbers."""

import itertools
import math
import random
import re
from fractions import Fraction

import numpy as np
import pytest

import latticelab as ll
from latticelab_dashboard import Explorer
from latticelab_dashboard.catalogue import ShownPart
from latticelab_dashboard.export.files import integral_file, snippet_file
from latticelab_dashboard.markup import notes
from latticelab_dashboard.plotting import wording
from support.catalogue import FIGURES, TABS
from support.claims import agrees, stated
from support.drawing import drawn, layer, snapshot_of
from support.screens import controller_of

EDGES = [
    {"s": 2, "n": 2},
    {"s": 6, "n": 7, "profile": "constant"},
    {"s": 3, "gammas": "0, 0, 1"},
    {"profile": "general"},
    {"s": 5, "c": 1e9, "rule": "plain", "alpha": 1},
    {"z": "4, 3, 1", "n": 12},
]


def at_random(seed):
    draw = random.Random(seed)
    s = draw.randint(2, 6)

    def weights(count):
        return [draw.choice([0, 1, 1, 1, 1]) * 10 ** draw.uniform(-3, 1.5) or 1.0 * (j < 1) for j in range(count)]

    sets = [",".join(map(str, u)) for u in subsets(s) if len(u) < 3 or draw.random() < 0.3]
    kinds = [
        {"c": 10 ** draw.uniform(-1, 2), "p": draw.uniform(0, 4)},
        {"gammas": weights(s), "ranked": draw.random() < 0.5},
        {"orders": weights(s), "factors": weights(s)},
        {"sets": "; ".join(f"{u}: {weight}" for u, weight in zip(sets, weights(len(sets)), strict=True))},
    ]
    return kinds[seed % 4] | {
        "s": s,
        "n": draw.choice([31, 32, 55, 61, 101]),
        "rule": draw.choice(["plain", "tent", "symmetrized"]),
        "alpha": draw.choice([1, 2]),
        "source": draw.choice(["cbc", "shift-averaged"]),
    }


def subsets(s):
    return [u for size in range(1, s + 1) for u in itertools.combinations(range(1, s + 1), size)]


CASES = pytest.mark.parametrize("settings", [*EDGES, *map(at_random, range(20))])


def zaremba(lattice, i, j):
    k = np.arange(-lattice.n, lattice.n + 1)
    sizes = np.outer(*[np.maximum(1, abs(k))] * 2)
    is_dual = np.add.outer(k * lattice.z[i - 1], k * lattice.z[j - 1]) % lattice.n == 0
    is_dual[lattice.n, lattice.n] = False
    return sizes[is_dual].min()


def pin_like(explorer, **changes):
    keys = {key: getattr(explorer, key) for key in ("n", "s", "rule", "alpha")} | changes
    return "&".join(f"{key}={value}" for key, value in keys.items()), Explorer(**keys)


def error_as(explorer, lattice, weights):
    if explorer.source == "shift-averaged":
        return ll.shift_averaged_error(lattice, weights)
    return ll.worst_case_error(lattice, weights, explorer.rule, alpha=explorer.alpha)


@CASES
def test_the_weights_by_pair_and_by_order(settings):
    explorer = Explorer(**settings)
    weights, s = explorer.weights, explorer.s
    matrix = drawn("pair-weights", **settings)
    expected = [[weights.of({i, j}) for i in range(1, s + 1)] for j in range(1, s + 1)]
    np.testing.assert_allclose(layer(matrix, "weights").values, expected, rtol=1e-14)
    assert f"u = {{1, 2}} has the weight γᵤ = {wording.number(weights.of([1, 2]))}." in matrix.note
    assert ("is 0" in matrix.note) == (np.min(expected) == 0)

    sums = np.bincount([len(u) for u in subsets(s)], [weights.of(u) for u in subsets(s)])[1:]
    plot = drawn("weight-by-order", **settings)
    np.testing.assert_allclose(layer(plot, "sums").y, sums, rtol=1e-12)
    size, share = re.search(r"The largest sum, at ℓ = (\d), is (\S+)% of the total", plot.note).groups()
    assert (sums[int(size) - 1], float(share)) == pytest.approx((sums.max(), 100 * sums.max() / sums.sum()), rel=5e-3)
    assert ("for ℓ ≥ 3" in plot.note) == (sums[2:].sum() > (0.5 + 1e-12) * sums.sum())
    assert ("a dot is missing" in plot.note) == (sums < plot.spans[1][0]).any()
    assert ("is negligible" in plot.note) == (sums[sums < plot.spans[1][0]] > 0).any()


def test_sums_beyond_float64_are_drawn_in_a_unit():
    plot = drawn("weight-by-order", profile="constant", c=1e100, s=100)
    assert plot.y.label.endswith("10" + wording.superscript(10_000))
    assert layer(plot, "sums").y[-2:] == pytest.approx([100 / 1e100, 1], rel=1e-9, abs=0)
    pod = layer(drawn("weight-by-order", orders="(l!)^2", s=100), "sums")
    assert pod.y[-1] == pytest.approx(1, rel=1e-9)  # (100!)²·Π j⁻²


@CASES
def test_which_pairs_gained_and_which_paid(settings):
    explorer = Explorer(**settings)
    pin, other = pin_like(explorer, p=0.5, c=0.1)
    pairs = list(itertools.combinations(range(1, explorer.s + 1), 2))
    ratios = {u: Fraction(zaremba(explorer.lattice, *u), zaremba(other.lattice, *u)) for u in pairs}
    plot, matrix = (drawn(key, **settings, pins=pin + "&name=slow", against="1") for key in ("pairs", "point-matrix"))
    assert [layer(plot, "pairs").values[i - 1, j - 1] for i, j in pairs] == [float(ratios[u]) for u in pairs]
    better, worse = sum(ratio > 1 for ratio in ratios.values()), sum(ratio < 1 for ratio in ratios.values())
    if explorer.lattice == other.lattice:
        assert "vector is the same as in “slow”" in plot.note
    else:
        counts = re.search(
            r"larger \(better\) than in “slow” for (\d+) pairs? \(purple\), and smaller for (\d+)", plot.note
        )
        assert (int(counts[1]), int(counts[2])) == (better, worse)
        mine, theirs = (error_as(explorer, each.lattice, explorer.weights) for each in (explorer, other))
        assert ("within 1%" if abs(mine / theirs - 1) < 0.01 else f"{wording.number(mine / theirs)} times") in plot.note

    for text, u in zip(layer(matrix, "weights").texts, pairs, strict=True):
        assert (text.endswith("▲"), text.endswith("▼")) == (ratios[u] > 1, ratios[u] < 1)
        assert (text.rstrip(" ▲▼") == "0") == (explorer.weights.of(u) == 0)
        rows = (matrix.numbers["i"] == u[0]) & (matrix.numbers["j"] == u[1])
        points = explorer.lattice.points()[:, [u[0] - 1, u[1] - 1]]
        assert sorted(zip(matrix.numbers["xᵢ"][rows], matrix.numbers["xⱼ"][rows], strict=True)) == sorted(
            map(tuple, points)
        )
    if len(pairs) > 1:
        worst = min(pairs, key=lambda u: zaremba(explorer.lattice, *u))
        names = ", ".join(wording.with_subscript("x", j) for j in worst)
        assert f"smallest Zaremba index here is ρ = {zaremba(explorer.lattice, *worst)}, for ({names})" in matrix.note


@pytest.mark.parametrize("kind", ["gammas", "factors"])
@pytest.mark.parametrize("source", ["cbc", "shift-averaged"])
def test_a_weight_affects_only_the_later_components(kind, source):
    common, weights = {"n": 251, "s": 6, "source": source} | ({"orders": "l!"} if kind == "factors" else {}), [0.3] * 6
    z = Explorer(**common, **{kind: weights}).lattice.z
    for j, weight in itertools.product(range(1, 7), (1e-6, 50)):
        assert Explorer(**common, **{kind: [*weights[: j - 1], weight, *weights[j:]]}).lattice.z[:j] == z[:j]
    note = drawn("pairs", **common, **{kind: weights}, before=f"{kind}=0.3,0.3,0.3,0.3,0.3,9").note
    assert "vector is the same as before the last change." in note
    assert "a positive weight γⱼ can affect only zⱼ₊₁ and later components" in note
    assert "affect only" not in drawn("pairs", gammas=weights, ranked=True, before="ranked=0").note


def test_the_matrix_shows_the_chosen_coordinates_and_says_when_it_shows_a_corner():
    plot = drawn("point-matrix", n=4093, s=50, across=7, up=33)
    assert {1, 7, 33, 50} <= {*plot.numbers["i"], *plot.numbers["j"]}
    points = ll.cbc(4093, 50).points()[:, [6, 32]]
    rows = (plot.numbers["i"] == 7) & (plot.numbers["j"] == 33)
    assert "corner [0, 1/4]²" in plot.note
    assert sorted(plot.numbers["xᵢ"][rows]) == sorted(points[(points < 1 / 4).all(axis=1), 0])
    assert drawn("point-matrix", s=9, coordinates="9, 2, 40, 5").x.names == ["x₂", "x₅"]
    with pytest.raises(ValueError, match="2 to 6 coordinates"):
        Explorer(coordinates="1, 2.5")


@pytest.mark.parametrize(
    "settings",
    [
        {"c": 100, "s": 20},
        {"c": 1e100, "s": 20},
        {"gammas": [50] * 10 + [0] * 2, "s": 12},
        {"orders": "(l!)^1.2903", "c": 3.741, "p": 2.5806, "s": 50, "rule": "plain", "alpha": 1},
    ],
)
def test_the_offered_scaling_stops_the_repeats(settings):
    def repeats(explorer):
        z = [
            component for component, weight in zip(explorer.lattice.z, explorer.weights.product, strict=True) if weight
        ]
        return len(z) - len(set(z))

    explorer, plot = Explorer(n=1021, **settings), drawn("pairs", n=1021, **settings)
    assert f"so large that CBC reuses an earlier value for {repeats(explorer)} component" in plot.note
    [offer] = plot.actions
    explorer.update_exactly(offer.changes)
    assert repeats(explorer) == 0


@pytest.mark.parametrize(
    "settings", [{}, {"profile": "general"}, {"n": 7, "s": 6}, {"z": "1, 1, 1"}, {"gammas": "1, 0"}]
)
def test_size_is_not_blamed_for_other_repeats(settings):
    plot = drawn("pairs", **settings)
    assert ("so large" in plot.note, "Divide" in str(plot.actions)) == (False, False)


@pytest.mark.parametrize("key", ["standard-error", "pinned-integral"])
def test_the_integrand_is_written_out_where_its_parameters_have_controls(key):
    assert r"\omega_j\left(x_j^{c_1}" in drawn(key, n=31, integrand="f1").formula
    assert "16" in drawn(key, n=31, integrand="keister", shifts=16).formula


@CASES
def test_the_safest_vector_and_the_integral(settings):
    explorer = Explorer(**settings)
    pins, others = zip(pin_like(explorer, p=0.3, c=0.1), pin_like(explorer, p=5), strict=True)
    entries = dict(zip(("now", "pin 1", "pin 2"), (explorer, *others), strict=True))
    compared = settings | {"pins": "|".join([*pins, "s=9&name=long"]), "shifts": 8}
    errors = np.array([[error_as(explorer, a.lattice, b.weights) for b in entries.values()] for a in entries.values()])
    plot, worst = drawn("pinned-errors", **compared), (errors / errors.min(axis=0)).max(axis=1)
    np.testing.assert_allclose(layer(plot, "ratios").values, errors / errors.min(axis=0), rtol=1e-7)
    claim, remark = plot.note.split(": the largest ratio in ")
    safest = [name for name, value in zip(entries, worst, strict=True) if value < worst.min() * (1 + 1e-7)]
    assert (re.findall("“(.*?)”", claim) or list(entries)) == safest
    assert [list(entries)[round(frame.y.mean()) - 1] for frame in plot.series()] == safest
    assert remark.split(" is ", 1)[1].startswith(f"{wording.number(worst.min())}.")
    assert "“long” is left out" in remark

    plot, f = drawn("pinned-integral", **compared), ll.example_integrand("f1", explorer.s)
    runs = [ll.estimate(f, each.lattice, each.rule, shifts=8).means for each in entries.values()]
    rms, low, high = (np.array(plot.numbers[key]) for key in ("error of one run", "low", "high"))
    np.testing.assert_allclose(rms, np.sqrt(np.mean((np.array(runs) - f.exact) ** 2, axis=1)), rtol=1e-6)
    level = [name for name, end in zip(entries, low, strict=True) if end <= high[rms.argmin()]]
    assert (re.findall("“(.*?)”", plot.note) or list(entries)) == level
    assert ("is significant" in plot.note) == (len(level) == 1)

    plot = drawn("pinned-vectors", **compared)
    for name, other in list(entries.items())[1:]:
        pairs = zip(other.lattice.z, explorer.lattice.z, strict=True)
        assert layer(plot, name).texts == ["=" if theirs == mine else str(theirs) for theirs, mine in pairs]
        assert (f"“{name}”" in plot.note) == (other.lattice.z == explorer.lattice.z)


def test_no_vector_wins_where_only_rounding_is_left():
    assert (
        drawn("pinned-integral", pins="p=0", formula="cos(2*pi*x1)", exact="0").note == "Only rounding errors remain."
    )
    assert "unless all runs miss" in drawn("pinned-integral", pins="p=0", formula="max(sum(x)-3.9,0)").note


@CASES
def test_where_the_error_is(settings):
    def largest(key, pattern):
        plot = drawn(key, **settings)
        shares, place = layer(plot, "shares").y, re.search(pattern, plot.note)[1]
        assert shares[int(place) - 1] == shares.max()
        assert f"{wording.number(shares.max())}%" in plot.note
        return shares, plot.note

    assert largest("by-order", r"for ℓ = (\d)")[0].sum() == pytest.approx(100, rel=1e-7)
    shares, note = largest("by-coordinate", r"Coordinate (\d)")
    assert ("ties for" in note) == (np.sort(shares)[-2] == pytest.approx(shares.max(), rel=1e-7))
    plot = drawn("by-pair", **settings)
    errors, named = layer(plot, "pair errors").values, re.search(r"coordinates? (\d)(?: and (\d))?", plot.note)
    assert errors[int(named[1]) - 1, int(named[2] or named[1]) - 1] == errors.max()
    explorer = Explorer(**settings)
    for u in (u for u in subsets(explorer.s) if len(u) < 3):
        alone = ll.GeneralWeights({u: explorer.weights.of(u)})
        expected = ll.worst_case_error(explorer.lattice, alone, explorer.rule, alpha=explorer.alpha)
        assert errors[u[0] - 1, u[-1] - 1] == pytest.approx(expected, rel=1e-7, abs=0)


@pytest.mark.parametrize("key", ["by-order", "by-coordinate", "by-pair", "guesses"])
def test_a_figure_that_is_still_filling_draws_no_conclusion(key):
    *drafts, last = FIGURES[key].draw(*snapshot_of(n=31))
    assert {draft.note for draft in drafts} == {drafts[0].note} != {last.note}


@pytest.mark.parametrize("settings", [{"s": 1}, {"s": 2}, {"s": 8}, {"s": 6, "c": 0.1, "rule": "plain", "n": 32}])
def test_the_worst_wrong_decay(settings):
    plot = drawn("guesses", **{"n": 61} | settings)
    ratios = layer(plot, "guesses").values
    if named := re.search(r"assume p = (\d) when the true p is (\d): the error is then (\S+) times", plot.note):
        assert ratios[int(named[2]), int(named[1])] == ratios.max() == pytest.approx(float(named[3]), rel=5e-3)
    assert (named is None) == (ratios.max() < 1.01)
    assert ("ratio below 1" in plot.note) == any(float(wording.number(ratio)) < 1 for ratio in ratios.ravel())


@pytest.mark.parametrize(
    "settings",
    [
        {"n": 31},
        {"n": 2, "p": 0.5, "c": 0.01, "rule": "plain", "alpha": 1},
        {"n": 9, "p": 2.001, "c": 0.2, "rule": "symmetrized", "z": "1, 2"},
        {"n": 16, "profile": "geometric", "q": 0.8, "c": 0.1, "source": "shift-averaged"},
        {"n": 13, "profile": "geometric", "alpha": 1},
    ],
)
def test_what_is_said_of_the_growth_with_s(settings):
    explorer, plot = Explorer(**settings), drawn("dimension-errors", **settings)
    weights, rule, alpha = Explorer(**settings | {"s": 100, "source": "cbc"}).weights, explorer.rule, explorer.alpha
    is_averaged = "for the shift-averaged error" in plot.note
    lattice = ll.cbc(explorer.n, 100, weights, rule, alpha, criterion="shift-averaged" if is_averaged else "bound")
    start, end = (
        ll.worst_case_error(lattice.restrict(s=int(s)), weights, rule, alpha=alpha)
        for s in stated(plot.note, "s increases from # to #")
    )
    if times := stated(plot.note, "grows by a factor of #"):
        assert agrees(*times, end / start, 2)
    elif percent := stated(plot.note, "grows by #%"):
        assert agrees(*percent, 100 * (end / start - 1), 2)
    else:
        assert ("less than 1%" in plot.note, end / start < 1.01) == (True, True)

    plot = drawn("dimension-bounds", **settings)
    power = 0.5 if "sqrt" in plot.formula else 1
    assert (power == 0.5) == (rule != "plain" and alpha == 2) == ("Theorem" in plot.note)
    assert ("is strongly tractable" in plot.note) == (rule != "symmetrized") != ("not tractable" in plot.note)
    for curve in plot.series():
        [rate] = stated(curve.label, " = #")
        has_limit = rate < 1 if curve.label.startswith("q") else rate * power > 1
        assert curve.label.endswith(", bounded") == has_limit
        # Where the sum is finite its terms die out, and so do the steps of the bound's logarithm.
        early, middle, late = np.interp(np.log([4, 20, 100]), np.log(curve.x), np.log(curve.y))
        assert late > middle if not has_limit else late - middle < middle - early

    plot = drawn("dimension-cost", **settings)
    [count] = stated(plot.note, "needs about # evaluations")
    assert agrees(count, lattice.count("symmetrized", distinct=True), 4)
    for series in plot.series():
        assert series.y[2] == len(np.unique(lattice.restrict(s=3).points(series.name).round(9), axis=0))


@pytest.mark.parametrize("source", ["cbc", "shift-averaged", "typed", "korobov", "fibonacci"])
def test_each_figure_says_whose_vectors_it_shows(source):
    settings = {"source": source, "n": 13, "s": 2 if source == "fibonacci" else 3, "a": 2, "reach": 6, "shifts": 8}
    is_given = source not in ("cbc", "shift-averaged")
    keys = ["integration-errors", "race-errors", "weights-gain", "dimension-errors"]
    for key in keys if source == "fibonacci" else [*keys, "rule-errors", "bounds"]:
        note = drawn(key, **settings).note
        assert ("instead of the vector" in note, "shift-averaged" in note) == (is_given, source == "shift-averaged")
    for change in ({}, {"before": "p=0"}, {"pins": "n=31", "against": "1"}):
        plot = drawn("pairs", **settings, **change)
        assert ("weights do not affect" in plot.note) == is_given == bool(plot.actions)
        assert ("Change a weight" in plot.caption.invitation) == (not is_given and not change)
    assert "The lattice in “pin 1” has N = 31." in plot.note
    assert ("“CBC construction”" in drawn("sensitivities", **settings).caption.invitation) == (source != "cbc")


def test_a_view_that_was_merged_opens_by_its_key_alone():
    offered = [view.key for view in ShownPart("weights").views({"view": "shape"})]
    assert offered == ["shape", "by-size", "shares", "dimension", "guess", "measured", "compare"]
    assert "card pair-points" in controller_of("weights", view="pairwise", n=7).screen()


def test_every_figure_keeps_the_settings_that_its_saved_copy_names():
    snapshot = snapshot_of(n=61, s=5, profile="pod", integrand="f2", against="1", coordinates="1, 3", pins="p=1")
    assert {figure.inputs(snapshot) for view in TABS["weights"].views for figure in view.figures} == {snapshot}


def test_a_weight_of_0_is_0_in_the_frame_and_hollow_in_the_plot():
    explorer = Explorer(gammas="1, 0, 1/9", pins="s=3", n=31)
    assert list(explorer.dataframe("profile")["weight γⱼ"]) == [1, 0, 1 / 9]
    for key, name in (("sensitivities", "current"), ("pinned-profiles", "now")):
        frame = explorer.dataframe(key)
        assert list(frame[frame["series"] == name]["weight γⱼ"]) == [1, 0, 1 / 9]
    plot = drawn("profile", gammas="1, 0, 1/9")
    zero = layer(plot, "handles at 0")
    assert (list(zero.x), zero.look.hollow, zero.y[0] < layer(plot, "floor").y[0]) == ([2], True, True)
    assert "1 weight is 0" in plot.note
    assert set(Explorer(n=7).dataframe("dimension-bounds")["series"]) == {"p = 1", "p = 2", "p = 3"}


@pytest.mark.parametrize(
    "settings",
    [
        {"s": 1},
        {"c": 0},
        {"s": 1, "profile": "general"},
        {"sets": "1: 0"},
        {"s": 100, "orders": "(l!)^2"},
        {"s": 100, "profile": "geometric", "q": 0.01},
        {"gammas": "1e-300, 1e300"},
    ],
)
def test_at_the_edges_a_figure_is_drawn_or_says_why_not(settings):
    views = [view for view in TABS["weights"].views if view.key not in ("dimension", "guess", "shares")]
    for key in {figure.key for view in views for figure in view.figures}:
        try:
            words = drawn(key, n=13, pins=f"n=13&s={Explorer(**settings).s}&p=1", against="1", **settings).note
        except ValueError as error:
            words = str(error)
            assert re.search("needs two coordinates|are 0|float64", words), key
        assert not re.search(r"\b(nan|inf|1 (weights|pairs|components))\b", words), key


def test_the_shift_averaged_search_is_the_source_wherever_z_is_searched_for(capsys):
    settings = {"source": "shift-averaged", "n": 251, "s": 8, "c": 9, "reach": 8, "shifts": 8}
    weights = [9 / j**2 for j in range(1, 9)]
    lattice = ll.cbc(251, 8, weights, criterion="shift-averaged")
    assert Explorer(**settings).lattice == lattice != ll.cbc(251, 8, weights)
    best = layer(drawn("landscape", **settings, component=8), "best")
    assert (best.x[0], math.sqrt(best.y[0])) == (lattice.z[7], pytest.approx(ll.shift_averaged_error(lattice, weights)))
    curve = layer(drawn("rule-errors", **settings), "tent")
    resized = [ll.cbc(int(n), 8, weights, criterion="shift-averaged") for n in curve.x]
    assert list(curve.y) == pytest.approx([ll.worst_case_error(each, weights) for each in resized])
    assert not [series for series in drawn("bounds", **settings).series() if "orollary" in series.name]
    race = ll.rms_errors(ll.example_integrand("f1", 8), 8, m=8, weights=weights, runs=8, criterion="shift-averaged")
    for key, name in (("race-errors", "tent"), ("weights-gain", "current")):
        assert list(layer(drawn(key, **settings), name).y) == list(race.errors)
    f = ll.example_integrand("f1", 8)
    averaged, usual = (
        ll.integration_errors(f, 8, m=8, weights=weights, criterion=aim) for aim in ("shift-averaged", "bound")
    )
    assert averaged.errors[-1] == pytest.approx(abs(ll.integrate(f, lattice) - f.exact))
    assert list(layer(drawn("integration-errors", **settings), "tent").y) == list(averaged.errors) != list(usual.errors)
    flat = [ll.cbc(251, 8, [9 / j**p for j in range(1, 9)], criterion="shift-averaged") for p in (0, 2)]
    wrong, right = (ll.shift_averaged_error(each, weights) for each in flat)
    assert layer(drawn("guesses", **settings), "guesses").values[2, 0] == pytest.approx(wrong / right)
    for program in (snippet_file, integral_file):
        exec(program(*snapshot_of(**settings)).data, {})
    printed = capsys.readouterr().out
    for expected in (lattice.z, ll.shift_averaged_error(lattice, weights), race.errors[-1]):
        assert str(expected) in printed


@pytest.mark.parametrize("integrand", ["f1", "f2", "wing", "diffusion"])
def test_the_warning_before_adoption_is_what_was_measured(integrand):
    f, plot = ll.example_integrand(integrand, 10), drawn("sensitivities", integrand=integrand, s=10, n=251)
    runs = [ll.estimate(f, ll.cbc(251, 10, weights)).means for weights in (ll.fit_weights(f, 10), None)]
    fitted, current = (
        each.std(ddof=1) if f.exact is None else np.sqrt(np.mean((each - f.exact) ** 2)) for each in runs
    )
    assert (f"give {wording.number(fitted / current)} times the error" in plot.note) == (fitted > 1.01 * current)
    assert ("Warning" in plot.note) == (plot.actions[0].label == "Use the fitted weights anyway")


@pytest.mark.parametrize("view", [*TABS["weights"].views, *TABS["experiments"].views], ids=lambda view: view.key)
def test_every_view_has_a_statement_that_can_be_typeset(view):
    assert "<svg" in notes.statement(view.statement, is_open=True)
