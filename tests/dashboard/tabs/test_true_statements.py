"""Captions stay true at the settings where a shorter sentence would contradict the data."""

import pytest

from support.catalogue import CHAPTERS
from support.claims import stated
from support.drawing import drawn
from support.screens import controller_of


@pytest.mark.parametrize("key", ["integration-errors", "race-errors", "estimate"])
@pytest.mark.parametrize(
    ("exact", "cause"), [("0.2", "another f"), ("1", "another f"), ("0.1", "rounded"), ("0.13", "rounded"), ("1/8", "")]
)
def test_a_typed_integral_is_called_rounded_only_if_the_estimate_rounds_to_it(key, exact, cause):
    note = drawn(key, formula="x1*x2*x3", exact=exact, reach=7, shifts=8, n=1021).note
    assert [words for words in ("another f", "rounded") if words in note] == ([cause] if cause else [])


@pytest.mark.parametrize(("typed", "kept"), [(None, ""), ("0.75", "0.75")])
def test_an_exact_integral_outlasts_its_chapter_only_if_the_user_typed_it(typed, kept):
    chapters = list(CHAPTERS)
    controller = controller_of(view=chapters[3], stop=1)
    controller.perform([["lab"]])
    assert controller.state.exact == "1"
    if typed:
        controller.perform([["edit", "exact", typed]])
    controller.perform([["edit", "view", chapters[8]], ["lab"]])
    assert (controller.state.integrand, controller.state.exact) == ("wing", kept)


@pytest.mark.parametrize("key", ["pinned-errors", "pinned-integral"])
def test_a_winning_pin_is_named_with_its_extra_cost(key):
    settings = {"n": 31, "s": 6, "shifts": 8}
    assert "“pin 1” uses 64 times as many evaluations as “now”" in (
        drawn(key, **settings, pins="n=31&s=6&rule=symmetrized").note
    )
    assert "evaluations" not in drawn(key, **settings, pins="n=31&s=6&p=3").note


def test_both_tabs_explain_the_cost_of_symmetrizing():
    for key in ("rule-errors", "integration-errors"):
        note = drawn(key, s=4, reach=6).note
        assert "2⁴·N" in note
        assert "almost all of them occur twice" in note


@pytest.mark.parametrize("q", [0, 1, 2])
def test_jumps_are_said_to_vanish_only_up_to_the_first_derivative_that_has_one(q):
    [last] = stated(drawn("jumps", split_q=q).note, "g₁ and its derivatives up to order # have no jump")
    for order in range(int(last) + 2):
        has_no_jump = "does not jump. " in drawn("extensions", split_q=q, derivative=order).note
        assert has_no_jump == (order <= last)
