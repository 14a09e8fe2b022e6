"""Every step of every proof, on every example: its chain of (in)equalities holds, and its figure shows what it says."""

import itertools
import math
import re
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from scipy.special import zeta

import latticelab as ll
from latticelab.lemmas import dual_sums
from latticelab.support.cache import CACHE
from latticelab_dashboard import Explorer
from latticelab_dashboard.authoring import Mark
from latticelab_dashboard.learn.proofs import lemma_1, lemma_2, theorems
from latticelab_dashboard.learn.proofs.step import Row, relation, step_html
from latticelab_dashboard.markup.typesetting import outlines
from support.catalogue import ALL_TABS, CHAPTERS, PROOFS
from support.drawing import Band, layer
from support.markup import attribute_values
from support.screens import controller_of, words_of

GLYPH = re.compile(r'<symbol id="([^"]+)"([^>]*/>|.*?</symbol>)')
each_proof = pytest.mark.parametrize("key", PROOFS)
each_example = pytest.mark.parametrize("example", range(1, 5))
# Whether the example meets the lemma's hypothesis, as worked out by hand.
IS_IN_ODD_BDRY0 = dict(zip(lemma_1.EXAMPLES, (True, True, False, False), strict=True))
HAS_NO_ODD_JUMP = dict(zip(lemma_2.EXAMPLES, (True, True, False, False), strict=True))


@cache
def shown(key, step, example):
    [illustration] = PROOFS[key].text(*PROOFS[key].snapshot(step, example), None)
    return illustration


def everything(key):
    for step, example in itertools.product(range(len(PROOFS[key].stops)), range(len(PROOFS[key].examples))):
        yield step + 1, example + 1, shown(key, step + 1, example + 1)


def words(illustration):
    return "".join(getattr(piece, "text", piece) for piece in illustration.observation)


def heights(illustration, name):
    return layer(illustration.plot, name).y


def may_differ(key, step, example):
    """Too few cosines leave jumps, and a function outside odd-bdry0 breaks Lemma 1's chain."""
    return (key == "proof-lemma-2" and step in (3, 4)) or (key == "proof-lemma-1" and step >= 7 and example >= 3)


@each_proof
def test_every_relation_of_every_table_holds(key):
    for step, example, illustration in everything(key):
        assert illustration.rows[0].claimed == ""
        assert max(line.step for line in illustration.rows) <= step
        for above, line in itertools.pairwise(illustration.rows):
            is_equal = math.isclose(above.value, line.value, rel_tol=1e-8)
            holds = {
                "": True,
                "=": is_equal,
                "≤": above.value <= line.value * (1 + 1e-12),
                "≈": math.isclose(above.value, line.value, rel_tol=0.01),
                "≠": not is_equal and may_differ(key, step, example),
            }
            assert holds[relation(above, line)], (step, example, above, line)


@pytest.mark.parametrize(
    ("claimed", "value", "expected"),
    [("=", 1, "="), ("=", 1.001, "≠"), ("≤", 2, "≤"), ("≤", 0.999, ">"), ("≈", 1.001, "≈"), ("≈", 1.1, "≠")],
)
def test_a_relation_is_computed_from_the_values(claimed, value, expected):
    assert relation(Row("", "above", 1, "", 1), Row(claimed, "below", value, "", 1)) == expected


def test_a_wrong_constant_in_lemma_3_fails_both_the_proof_and_the_checks(monkeypatch):
    def with_51_thirds(inverse_squares, inverse_fourths, pi):
        odd = np.where(np.arange(len(inverse_squares)) % 2 == 0, inverse_squares, 0)
        return lemma_3(inverse_squares, inverse_fourths, pi) - np.outer(odd, odd) / 3

    def steps_that_fail():
        stories = {step: controller_of("proof-theorem-2", stop=step).screen()["story"] for step in (5, 7)}
        return [step for step, story in stories.items() if "≠" in story]

    assert steps_that_fail() == []
    lemma_3 = dual_sums.lemma_3
    monkeypatch.setattr(dual_sums, "lemma_3", with_51_thirds)
    CACHE.clear()
    try:
        assert steps_that_fail() == [5, 7]
        failed = [check.name for check in ll.check_lemmas() if not check.passed]
        assert failed == ["Lemma 3: the coefficients c^φ at α = 2", "Theorem 2: the sum over the dual lattice at α = 2"]
    finally:
        CACHE.clear()


@each_proof
def test_a_step_points_at_its_figure(key):
    for step, example, illustration in everything(key):
        assert not re.search(r"\bnan\b|-\d|  ", words(illustration) + illustration.plot.note), (step, example)
        shades = {found.colour for found in illustration.plot.layers if isinstance(found, Band)}
        colours = shades | {series.look.colour for series in illustration.plot.series()}
        assert {piece.colour for piece in illustration.observation if isinstance(piece, Mark)} <= colours, (
            step,
            example,
        )
        assert len({found.name for found in illustration.plot.layers}) == len(illustration.plot.layers)


@each_proof
def test_every_formula_is_typeset_and_fits_a_phone(key):
    for step in PROOFS[key].steps:
        assert step.derivation and all(reason.endswith(".") and formula for reason, *formula in step.derivation)
        html = step_html(step)
        # A phone's line is about 24 em wide. A faulty command makes the typesetter return a very tall picture.
        assert max(map(float, re.findall(r'style="width:([\d.]+)em', html))) < 24, step.label
        assert max(map(float, re.findall(r'<svg[^>]*viewBox="\S+ \S+ \S+ (\S+)"', html))) < 250, step.label
        # The formulas share their glyphs' definitions, which must not lose or change any glyph.
        pieces = [*step.formula, *(piece for _, *formula in step.derivation for piece in formula)]
        separate = "".join(outlines(piece, is_inline=False) for piece in pieces)
        assert re.findall("<use .*?>", html) == re.findall("<use .*?>", separate)
        glyphs = set(GLYPH.findall(separate))
        assert set(GLYPH.findall(html)) == glyphs and len(dict(glyphs)) == len(glyphs), step.label


@pytest.mark.parametrize("lam", [0.6, 1])
@pytest.mark.parametrize("n", [2, 5, 13])
def test_the_count_in_corollary_1(n, lam):
    """Steps 12 and 13: the cases of p(k), the bound on the sum over k₂, and the constant."""
    k = np.r_[-40 * n : 0, 1 : 40 * n + 1]
    for first in range(2 * n):
        fraction = ((first + np.outer(k, np.arange(1, n))) % n == 0).mean(axis=1)
        divisible = (k % n == 0).astype(int) + (first % n == 0)
        assert fraction == pytest.approx(np.array([1 / (n - 1), 0, 1])[divisible])
        assert fraction @ abs(k) ** (-2.0 * lam) <= 2 * zeta(2 * lam) / (n - 1)
    factor = (58 / 3 / (4 * np.pi**4)) ** (lam / 2) * 2 * zeta(2 * lam)
    bound = ((2 * factor + factor**2) / (n - 1)) ** (1 / lam)
    assert ll.corollary_bound(n, 2, theorems.WEIGHTS, lam=lam) == pytest.approx(bound)


@each_example
def test_lemma_1_follows_the_ends(example):
    is_inside = list(IS_IN_ODD_BDRY0.values())[example - 1]
    ends, terms, *by_parts, left, bessel = (shown("proof-lemma-1", step, example) for step in range(1, 9))
    assert ("satisfies the boundary conditions" in words(ends)) == (not heights(ends, "ends").any()) == is_inside
    assert heights(ends, "sum")[[0, -1]] == pytest.approx([0, 0], abs=1e-10)
    assert (heights(terms, "sizes") <= heights(terms, "bound")).all()
    has_settled = heights(terms, "bound")[-1] < 1.001 * heights(terms, "bound")[64]
    assert ("both converge" in words(terms)) == has_settled == is_inside
    for illustration in by_parts:
        assert ("remains" in words(illustration)) == (abs(np.diff(heights(illustration, "ends"))) > 1e-12)
    assert any("remains" in words(illustration) for illustration in by_parts) != is_inside
    assert np.allclose(heights(left, "scaled"), heights(left, "highest"), rtol=1e-12, atol=0) == is_inside
    assert ("agree at every" in words(left)) == math.isfinite(left.rows[0].value) == is_inside
    reached = heights(bessel, "sums")[-1] / heights(bessel, "integral")[0]
    assert reached <= 1
    assert ("converge to the integral" in words(bessel)) == (reached > 0.99) == is_inside


@each_example
def test_lemma_2s_cosines_remove_the_even_jumps_and_no_other(example):
    is_inside, steps = list(HAS_NO_ODD_JUMP.values())[example - 1], range(1, 9)
    peel, listed, *added, system, odd, outside = (shown("proof-lemma-2", step, example) for step in steps)
    assert heights(peel, "f") == pytest.approx(heights(peel, "part") + heights(peel, "rest"), abs=1e-14)
    assert peel.rows[1].value == 0
    assert ("violates" in words(peel)) == ("not in Korobov + cosine" in words(odd)) != is_inside
    before = listed.plot.numbers["jump"]
    for count, illustration in enumerate(added, start=1):
        jumps, drawn = illustration.plot.numbers["jump"], {found.name for found in illustration.plot.layers}
        assert jumps[: 2 * count : 2] == [0] * count
        assert jumps[1::2] == before[1::2]
        assert ("No jump remains" in words(illustration)) == (not any(jumps)) == (is_inside and count == 3)
        for order, size in enumerate(jumps):
            ends = heights(illustration, f"order {order} copy 0")[[0, -1]]
            assert (f"jump {order}" in drawn) == (abs(ends[1] - ends[0]) > 1e-9) == (size != 0)
    c = [line.value for line in system.rows[2:]]
    assert layer(system.plot, "system").values[::-1] @ c == pytest.approx(before[::2], abs=1e-10)
    sines = sum(heights(odd, f"sine {k}") for k in range(3))
    assert heights(odd, "p") + sines == pytest.approx(heights(odd, "g"), abs=1e-12)
    assert heights(odd, "g")[[0, -1]] == pytest.approx(heights(odd, "ends"), abs=1e-14)
    assert abs(heights(outside, "less 12 cosines")[120:360]).max() < 0.05


@each_example
def test_theorem_2s_figures_hold_the_numbers_of_its_tables(example):
    pairs, series, *_, constants, duals, sums, terms, bounds, _, average, rate = (
        shown("proof-theorem-2", step, example) for step in range(1, 14)
    )
    lattice, square = list(theorems.LATTICES.values())[example - 1], pairs.rows[0].value
    assert layer(pairs.plot, "pairs").values.mean() == pytest.approx(square, rel=1e-9)
    assert abs(heights(series, "series 15") - heights(series, "kernel")).max() < 0.005
    assert layer(constants.plot, "coefficients").values.min() == 0
    found = layer(duals.plot, "duals")
    assert set(zip(found.x, found.y, strict=True)) == {tuple(k) for k in lattice.dual(14) if k.any()}
    assert (np.diff([*heights(sums, "sums"), square]) > 0).all()
    exact, bounded = (layer(illustration.plot, "terms").values for illustration in (terms, bounds))
    assert (exact <= bounded).all()
    assert np.linalg.matrix_rank(bounded) == 1 < np.linalg.matrix_rank(exact)
    assert ("empty" in words(terms)) == (exact == 0).any()
    assert heights(average, "chosen") == pytest.approx(heights(average, "candidates").min(), rel=1e-8)
    for name, slope in (("plain mean", -1), ("power mean", -1 / 0.6)):
        bound = layer(rate.plot, name)
        assert (heights(rate, "error") < heights(rate, "korobov")).all()
        assert (heights(rate, "korobov") < bound.y).all()
        assert np.polyfit(np.log(bound.x - 1), np.log(bound.y), 1)[0] == pytest.approx(slope)


def test_the_three_parts_of_the_folded_kernel_add_up_to_its_coefficients():
    polynomials, sine, sines = (shown("proof-theorem-2", step, 1) for step in (3, 4, 5))
    for illustration, name, gap in (
        (polynomials, "b₁(φ(x))", 0.02),
        (polynomials, "b₂(φ(x))", 0.01),
        (sine, "sin(4πφ(x))", 0.2),
    ):
        assert abs(heights(illustration, f"series of {name}") - heights(illustration, name)).max() < gap
    c, k = ll.fourier_coefficients("tent", 2, 17, "quadrature"), np.arange(1, 16, 2)
    for name, other, limit in (("diagonal", k, 10 / 3), ("beside it", k + 2, 4 / 3)):
        assert 16 + heights(sines, name) == pytest.approx(c[k - 1, other - 1] * (k * other) ** 2, rel=1e-12)
        assert (heights(sines, name) > -2).all() and (heights(sines, name) < limit).all()


@each_example
@pytest.mark.parametrize(("key", "step"), [("proof-theorem-2", 11), ("proof-theorem-3", 3)])
def test_the_square_of_the_shares_is_the_two_bounds(key, step, example):
    illustration = shown(key, step, example)
    shares = np.array(illustration.plot.numbers["A"])
    expected = [line.value for line in illustration.rows[-2:]]
    assert [(shares**2).sum(), shares.sum() ** 2] == pytest.approx(expected, rel=2e-8, abs=0)


@each_example
def test_theorem_3s_mirrors_keep_just_the_even_polynomials(example):
    mirrors, coefficients, _, even, rates = (shown("proof-theorem-3", step, example) for step in range(1, 6))
    for illustration, name, sign in ((mirrors, "b₁", -1), (mirrors, "b₃", -1), (mirrors, "b₄", 1), (even, "b₂", 1)):
        here, there = heights(illustration, f"{name} pair")
        assert there == pytest.approx(sign * here)
    assert layer(coefficients.plot, "coefficients").values == pytest.approx(4 + 2 * np.eye(6))
    whole = layer(rates.plot, "whole Sobolev space")
    assert (whole.y > 1 / (12 * whole.x**2)).all()
    assert (heights(rates, "the theorem’s space") < heights(rates, "its bound")).all()


@each_example
def test_the_zigzags_signs_follow_parity(example):
    puzzle, dual, corners, parity, points, turned = (shown("zigzag", step, example) for step in range(1, 7))
    n, errors = int(PROOFS["zigzag"].examples[example - 1]), layer(puzzle.plot, "errors")
    for place in np.flatnonzero(errors.x % 2 == 0):
        assert errors.y[place] > 3 * abs(errors.y[[place - 1, place + 1]]).max()
    assert ("negative" in words(dual)) == (len(heights(dual, "F(k) < 0")) > 0) == (n % 2 == 1)
    assert (heights(corners, "even") > 0).all()
    assert (heights(corners, "odd") < 0).all()
    for size in map(int, (name.removeprefix("N = ") for name in parity.plot.numbers if name != "class")):
        sums, folded = np.array(parity.plot.numbers[f"N = {size}"]), layer(points.plot, f"N = {size}")
        assert (sums[2:4] == 0).all() if size % 2 == 0 else abs(sums.sum()) < 0.3 * abs(sums).sum()
        assert (max(folded.x + folded.y) == 2) == (size % 2 == 0)
    assert (np.diff(heights(turned, "turned")) > 0).all()
    total, *parts = (line.value for line in parity.rows[2:])
    assert sum(parts) == pytest.approx(total)


def test_learn_leads_from_the_course_through_the_proofs():
    keys = [view.key for view in ALL_TABS["learn"].views]
    assert keys[: len(CHAPTERS) + len(PROOFS)] == [*CHAPTERS, *PROOFS]
    assert "Next: Lemma 1" in "".join(controller_of(view=list(CHAPTERS)[-1], stop=1).screen().values())
    controller = controller_of("proofs", stop=3, example=2)
    assert attribute_values(controller.screen()["main"], "data-id") == list(PROOFS)
    controller.perform([["edit", "view", "zigzag"]])
    assert "Step 1 of 6" in words_of(controller.screen(), "lesson")
    assert controller.state.example == 1


def test_the_table_says_how_much_larger_each_bound_is():
    story = controller_of("proof-theorem-2", stop=11).screen()["story"]
    factors = [float(factor) for factor in re.findall(r"([\d.]+) times as large", story)]
    assert factors == pytest.approx([(2.25307e-2 / 9.97747e-3) ** 2, (3.03526e-2 / 2.25307e-2) ** 2], abs=0.005)


@each_proof
def test_a_proof_opens_in_the_lab_and_leads_back_to_its_step_and_example(key):
    controller = controller_of(key, stop=2, example=4)
    story = controller.screen()["story"]
    controller.perform([["lab"]])
    assert controller.state.tab != "learn"
    assert not controller.conflict
    assert not any(job.task.failure for job in controller.jobs.values())
    [way_back] = attribute_values(controller.screen()["notice"], "data-value")
    controller.perform([["set", way_back]])
    assert controller.screen()["story"] == story


def test_the_lab_takes_the_theorems_example():
    explorer = Explorer(**PROOFS["proof-theorem-2"].in_lab({"stop": 1, "example": 3}))
    assert explorer.lattice == ll.fibonacci_lattice(34)
    assert explorer.error == pytest.approx(2.63923e-3, rel=2e-6)


def test_the_manual_links_every_proof():
    manual = (Path(__file__).parents[4] / "docs" / "course.md").read_text("utf-8")
    assert [key for key in re.findall(r"`\?view=(.*?)`", manual) if key in PROOFS] == list(PROOFS)
