"""A seeded random walk over all settings, on a whole display, with no browser."""

import random
import re

import numpy as np
import pytest

from latticelab_dashboard import Explorer
from latticelab_dashboard.display import lane
from latticelab_dashboard.display.board import Board
from latticelab_dashboard.display.canvas import Canvas
from latticelab_dashboard.model.allowance import limited
from latticelab_dashboard.model.problem import PROBLEM_KEYS
from latticelab_dashboard.state.links import link_of
from latticelab_dashboard.tabs import VIEWS
from support.drawing import finished
from support.walk import random_value

STEPS = 110


def columns(renderers):
    found = {key: dict(renderer.data_source.data) for key, renderer in renderers.items()}
    return {key: data for key, data in found.items() if any(map(len, data.values()))}


def assert_fresh(card, snapshot):
    """The card shows what a new one would, and no card is empty or holds a number that is none."""
    words = re.sub(r"<[^>]*>", " ", card._foot.top + card._foot.bottom + card._head.middle)
    assert card.shows_current
    assert words.strip()
    assert not re.search(r"\b(nan|inf|None)\b|could not be computed", words), words
    if card._canvas is None or card._head.middle:
        return
    with limited(memory=2**33):
        fresh = Canvas("fresh", card._canvas.frame)
        fresh.show(finished(card.figure, snapshot))
    assert columns(card._canvas.renderers)
    np.testing.assert_equal(columns(card._canvas.renderers), columns(fresh.renderers))
    ranges = card._canvas.figure.x_range, card._canvas.figure.y_range
    assert all(-np.inf < extent.start < extent.end < np.inf for extent in ranges)


@pytest.mark.parametrize("seed", range(2))
def test_random_walk(seed, monkeypatch):
    monkeypatch.setattr(lane, "LIVE_SECONDS", 0.05)
    draw, explorer = random.Random(seed), Explorer(reach=7)
    board, views = Board(explorer), draw.sample(list(VIEWS), len(VIEWS))
    for step in range(STEPS):
        key = draw.choice([*PROBLEM_KEYS, "large", "theme", "pins", *4 * board._view_controls(explorer.values())])
        if step % 4 == 0:
            explorer.view = views[step // 4 % len(views)]
        elif board._conflict and draw.random() < 0.6:
            board.change(board._conflict.remedy)
        else:
            board.change(random_value(draw, key, explorer.values()))
        assert not board.notice.top
        assert board._view.key == explorer.view
        for card in (*board._summary, *board._cards):
            try:
                assert_fresh(card, board.snapshot)
            except AssertionError as error:
                raise AssertionError(f"{card.figure.key} at ?{link_of(explorer.values())}") from error
