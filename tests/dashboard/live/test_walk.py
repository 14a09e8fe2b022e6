"""A seeded random walk over all settings, on a whole display, with no browser."""

import json
import random
import re

import numpy as np
import pytest

from latticelab_dashboard.contents import VIEWS, snapshot_for
from latticelab_dashboard.live import lane
from latticelab_dashboard.model.allowance import limited
from latticelab_dashboard.model.pins import query
from latticelab_dashboard.model.problem import PROBLEM_KEYS
from latticelab_dashboard.state.links import link_of
from support.drawing import finished
from support.screens import board_of, columns_of, words_of
from support.walk import random_value

STEPS = 4 * len(VIEWS)


def assert_fresh(screen, card, snapshot):
    """The card shows what a new drawing gives, and no card is empty or holds a number that is none."""
    key = card.figure.key
    words = words_of(screen, f"card {key}")
    assert words.removeprefix(card.figure.title).strip()
    assert not re.search(r"\b(nan|inf)\b|(?<!\. )\bNone\b|could not be computed", words), words
    if f"plot {key}" not in screen or card.task.failure:
        return
    with limited(memory=2**33):
        plot = finished(card.figure, snapshot_for(card.figure, snapshot))
    columns = columns_of(screen, key)
    for series in (series for series in plot.series() if not series.guide):
        np.testing.assert_array_equal(columns[series.name]["y"], series.y[plot.visible(series)])
    assert all(
        -np.inf < axis["span"][0] < axis["span"][1] < np.inf for axis in json.loads(screen[f"plot {key}"])["axes"]
    )


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(2))
def test_random_walk(seed, monkeypatch):
    monkeypatch.setattr(lane, "LIVE_SECONDS", 0.05)
    draw, board = random.Random(seed), board_of(reach=7)
    explorer, views = board.state, draw.sample(list(VIEWS), len(VIEWS))
    for step in range(STEPS):
        key = draw.choice([*PROBLEM_KEYS, "large", "theme", "pins", *4 * board.setup.part.row(explorer.values())])
        if step % 4 == 0:
            explorer.view = views[step // 4]
        elif board.conflict and draw.random() < 0.6:
            board.perform([["set", query(board.conflict.remedy)]])
        else:
            board.change(random_value(draw, key, explorer.values()))
        screen = board.screen()
        assert not board.notice
        assert screen["drawn"] == link_of(explorer.values())
        assert set(board.cards) - {"summary"} == {figure.key for figure in VIEWS[explorer.view].figures}
        for card in board.cards.values():
            try:
                assert_fresh(screen, card, board.snapshot)
            except AssertionError as error:
                raise AssertionError(f"{card.figure.key} at ?{screen['link']}") from error
