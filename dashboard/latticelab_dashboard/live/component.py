"""A board as one Panel component, and the messages between it and browser/live.js.

The browser sends `{client, number, acts}`, one batch of acts at a time; with no acts it only asks for the screen.
The answer holds the slots that differ from the revision `base`, and for each client the last batch that is performed.
A server also sends one unasked after a silence, as a sign of life.
"""

import math
import time
from typing import Any

import param
from panel.custom import JSComponent

from latticelab_dashboard.display import assets
from latticelab_dashboard.live.board import Board

# Quick figures go out together with their controls, in one repaint. Slow ones are shown as they fill.
FIRST_TICK_SECONDS = 0.06
TICK_SECONDS = 0.3
# Answering a heartbeat of the browser's would take three messages in place of one, and a large share of a full room.
HEARTBEAT_SECONDS = 1.5


class LatticeLab(JSComponent):
    start = param.Dict(doc="The screen that a new view in the browser begins with.")

    _esm = assets.script("live.js")
    _stylesheets = [assets.style()]  # noqa: RUF012

    def __init__(self, board: Board) -> None:
        self._board, self._screen, self._revision = board, board.screen(), 0
        super().__init__(start=self._start(), margin=0, sizing_mode="stretch_width")
        self._received: dict[str, int] = {}
        self._performed: dict[str, int] = {}
        self._is_asked = self._is_lost = False
        self._may_differ = True  # most messages are heartbeats, which need no new screen
        self._due = self._heartbeat_at = math.inf
        board.on_change = self._changed

    def _start(self) -> dict[str, Any]:
        return {"screen": self._screen, "revision": self._revision, "served": self._board.host.is_served}

    def _handle_msg(self, message: Any) -> None:
        with self._board.lock:
            self._is_asked = True
            self._is_lost |= message.get("revision", self._revision) != self._revision
            self._received[message["client"]] = message["number"]
            self._board.perform(message["acts"]) if message["acts"] else self._schedule()

    def _changed(self, patience: float = FIRST_TICK_SECONDS) -> None:
        """From any thread."""
        with self._board.lock:
            self._may_differ = True
            self._schedule(patience)

    def _schedule(self, patience: float = FIRST_TICK_SECONDS) -> None:
        board = self._board
        with board.lock:
            delay = patience if board.is_working or board.has_acts_left else 0.0
        self._flush_at(time.monotonic() + delay)

    def _flush_at(self, due: float) -> None:
        with self._board.lock:
            if due >= self._due:
                return
            self._due = due
        self._board.host.post(lambda: self._flush(due), due - time.monotonic())

    def _flush(self, due: float) -> None:
        board = self._board
        with board.lock:
            if due != self._due:
                return
            self._due = math.inf
            if not board.host.is_open() or (board.host.is_served and not self._received):
                return  # nobody listens
            self._is_asked |= due >= self._heartbeat_at
            self._send()
            if board.is_working and board.host.is_live:
                self._changed(TICK_SECONDS)
            self._flush_at(self._heartbeat_at)

    def _send(self) -> None:
        board = self._board
        is_due = self._is_asked or (not board.has_acts_left and self._performed != self._received)
        if not board.has_acts_left:
            self._performed = dict(self._received)
        screen, self._may_differ = board.screen() if self._may_differ else self._screen, False
        changes = {name: piece for name, piece in screen.items() if self._is_lost or self._screen.get(name) != piece}
        if not (is_due or changes or board.downloads):
            return
        message = {
            "base": None if self._is_lost else self._revision,
            "revision": self._revision + 1,
            "changes": changes,
            "gone": list(self._screen.keys() - screen.keys()),
            "performed": self._performed,
            "downloads": [download._asdict() for download in board.downloads],
        }
        self._screen, self._revision, board.downloads = screen, self._revision + 1, []
        self._is_asked = self._is_lost = False
        if board.host.is_served and board.host.is_live:
            self._heartbeat_at = time.monotonic() + HEARTBEAT_SECONDS
        with param.discard_events(self):
            self.start = self._start()
        self._send_msg(message)
