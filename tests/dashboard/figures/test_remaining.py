"""An offer to compute states all the work that is left."""

import pytest

from latticelab.support import STORE, metered
from latticelab_dashboard.content.catalogue import BUILT_IN
from latticelab_dashboard.content.tabs.summary import SUMMARY
from latticelab_dashboard.figures.allowance import OverBudget, limited
from support.drawing import finished, snapshot_of


@pytest.mark.parametrize("share", [0, 0.3])
@pytest.mark.parametrize(
    ("key", "settings"),
    [
        ("summary", {"n": 4093, "s": 10}),
        ("rule-errors", {"s": 10, "reach": 12}),
        ("bounds", {"s": 10, "reach": 12}),
        ("landscape", {"n": 16381, "s": 6, "component": 6}),
        ("dimension-errors", {"n": 251}),
        ("guesses", {"n": 1021, "s": 20}),
        ("race-errors", {"reach": 11, "s": 10}),
        ("integration-errors", {"reach": 14, "s": 10}),
    ],
)
def test_the_offer_is_what_the_rest_then_announces(monkeypatch, key, settings, share):
    monkeypatch.setattr("latticelab_dashboard.content.tabs.growth.STAND_IN_SECONDS", 0)
    figure, snapshot = SUMMARY if key == "summary" else BUILT_IN.figures[key], snapshot_of(**settings)

    def seconds():
        with metered((steps := []).append):
            finished(figure, snapshot)
        return sum(steps)

    STORE.clear()
    whole = seconds()
    STORE.clear()
    with pytest.raises(OverBudget) as refusal, limited(share * whole):
        finished(figure, snapshot)
    assert refusal.value.remaining == pytest.approx(seconds(), rel=0.15)
