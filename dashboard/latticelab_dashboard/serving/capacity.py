"""The limit on visitors, kept across all processes."""

import functools
import hashlib
import multiprocessing
import time
from collections.abc import Iterable
from importlib.resources import files
from typing import Any

from panel.io.server import DocHandler

# A seat is held this long for a page that is still loading, and this long after its visitor was last seen.
LOADING_SECONDS, ABSENT_SECONDS = 20.0, 3.0
_FULL_PAGE = (files(__package__) / "full.html").read_bytes()


def _number(session: str) -> int:
    return int.from_bytes(hashlib.sha256(session.encode()).digest()[:7])


@functools.cache
def _tell_the_lecturer() -> None:
    print("Every seat is taken, and further visitors wait. --max-visitors raises the limit.", flush=True)


class Seats:
    """One process may send a visitor the page, and another hold the connection, so seats go by the session's id."""

    def __init__(self, count: int) -> None:
        context = multiprocessing.get_context("spawn")
        self._lock = context.Lock()
        self._held_until: Any = context.RawArray("d", count)
        self._sessions: Any = context.RawArray("q", count)

    def reserve(self) -> int | None:
        with self._lock:
            now = time.time()
            seat = next((seat for seat, until in enumerate(self._held_until) if until < now), None)
            if seat is not None:
                self._held_until[seat], self._sessions[seat] = now + LOADING_SECONDS, 0
            return seat

    def assign(self, seat: int, session: str) -> None:
        self._sessions[seat] = _number(session)

    def renew(self, sessions: Iterable[str]) -> None:
        """A visitor whose seat ran out while the page loaded gets a free one, if there is one."""
        numbers = set(map(_number, sessions))
        with self._lock:
            now, seat_of = time.time(), {number: seat for seat, number in enumerate(self._sessions)}
            for number in numbers & seat_of.keys():
                self._held_until[seat_of[number]] = now + ABSENT_SECONDS
            free = (seat for seat, until in enumerate(self._held_until) if until < now)
            for number, seat in zip(numbers - seat_of.keys(), free, strict=False):
                self._held_until[seat], self._sessions[seat] = now + ABSENT_SECONDS, number


class Door(DocHandler):
    """Those who find no seat get a page that tries again, and cost no session."""

    def initialize(self, *arguments: Any, **named: Any) -> None:
        self._seats: Seats = self.settings["seats"]

    async def get(self, *arguments: Any, **named: Any) -> None:
        self._seat = self._seats.reserve()
        if self._seat is not None:
            return await super().get(*arguments, **named)
        _tell_the_lecturer()
        self.set_status(503)
        self.set_header("Retry-After", "5")
        self.set_header("Cache-Control", "no-store")
        self.write(_FULL_PAGE)

    async def get_session(self) -> Any:
        session = await super().get_session()
        assert self._seat is not None
        self._seats.assign(self._seat, session.id)
        return session
