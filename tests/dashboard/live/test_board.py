import asyncio
import base64
import threading

import pytest

from latticelab_dashboard.course import CHAPTERS
from latticelab_dashboard.live import lane
from latticelab_dashboard.live.component import LatticeLab
from latticelab_dashboard.state import typed
from support.screens import board_of, markup_of, words_of


def upload(text):
    return ["upload", "source", "vector.txt", base64.b64encode(text.encode()).decode()]


def test_a_move_of_n_outlasts_an_upload_that_was_still_being_read(monkeypatch):
    moved, read = threading.Event(), typed.file_settings
    monkeypatch.setattr(typed, "file_settings", lambda *arguments: moved.wait(30) and read(*arguments))

    async def session():
        board = board_of("summary", ("source", "n"))
        board.perform([upload("# lattice\n2\n1024\n1\n275\n")])
        board.perform([["edit", "n", "256"]])
        assert board.screen()["drawn"] == ""
        moved.set()
        async with asyncio.timeout(30):
            while not board.screen()["drawn"]:
                await asyncio.sleep(0.01)
        return board.state.lattice

    lattice = asyncio.run(session())
    assert (lattice.n, lattice.z) == (256, (1, 19))


def test_refused_text_stays_in_its_box_until_the_setting_changes():
    board = board_of("tent-points", ("n", "s"))
    board.perform([["edit", "n", "many"], ["edit", "s", "3"]])
    assert (board.state.n, board.state.s) == (127, 3)
    assert 'data-shown="many"' in markup_of(board.screen())
    assert "'many' is not a number" in words_of(board.screen())
    board.state.n = 31
    assert 'data-shown="many"' not in markup_of(board.screen())
    assert "not a number" not in words_of(board.screen())


def test_other_sizes_bring_their_nearest_n():
    board = board_of("summary")
    board.perform([["edit", "family", "fibonacci"]])
    assert board.state.n == 144


def test_an_act_on_a_figure_that_has_gone_does_nothing():
    board = board_of(view="dual")
    board.perform([["edit", "view", "rules"], ["tap", "dual-lattice", 3, 4]])
    assert (board.state.wave, board.notice) == ("", "")


def test_one_press_computes_a_long_search_for_all_who_wait_for_it(monkeypatch):
    monkeypatch.setattr(lane, "LIVE_SECONDS", 1e-6)
    board = board_of(n=20011, s=7, rule="plain", alpha=1)
    assert markup_of(board.screen()).count('data-do="compute"') == 4
    board.perform([["compute", "tent-points"]])
    assert 'data-do="compute"' not in markup_of(board.screen())
    assert words_of(board.screen()).count("binned into") == 3


def test_a_chapter_opens_at_its_own_stop_whatever_the_lab_is_set_to():
    plain, busy = board_of(view="vector"), board_of(view="sampling", stop=2, n=31, s=9, rule="symmetrized")
    busy.perform([["edit", "view", "vector"]])
    for slot in ("story", "plot vector-figure", "row"):
        assert busy.screen()[slot] == plain.screen()[slot]


@pytest.mark.parametrize("chapter", CHAPTERS.values(), ids=CHAPTERS)
def test_an_embedded_chapter_opens_in_the_lab_and_leads_back(chapter):
    board = board_of(chapter.key, stop=2)
    assert "Generating vector z" not in words_of(board.screen(), "header")
    board.perform([["lab"]])
    assert board.state.tab != "learn"
    assert board.state.n == (chapter.settings_at(2) | chapter.lab(*chapter.snapshot(2))).get("n", 127)
    assert f'data-value="view={chapter.key}&amp;stop=2"' in board.screen()["notice"]
    assert "summary" in board.cards
    assert not any(card.task.failure for card in board.cards.values())


def test_only_what_changed_is_sent_and_a_client_that_is_behind_gets_everything():
    board, sent = board_of("rules"), []
    component = LatticeLab(board)
    component._send_msg = sent.append
    component._handle_msg({"client": "a", "number": 1, "acts": [["edit", "fold", "0.5"]]})
    changed = {name for message in sent for name in message["changes"]}
    assert "plot plain-points" in changed
    assert not changed & {"plot tent-points", "root", "formula tent-points"}
    assert sent[-1]["performed"] == {"a": 1}
    assert component.start["screen"] == board.screen()

    component._handle_msg({"client": "b", "number": 0, "acts": [], "revision": 0})
    assert (sent[-1]["base"], sent[-1]["changes"]) == (None, board.screen())
