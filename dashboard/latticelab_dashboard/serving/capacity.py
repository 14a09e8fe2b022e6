"""The number of visitors is limited across all processes."""

import functools
import hashlib
import multiprocessing
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from importlib.resources import files
from typing import Any

from panel.io.server import DocHandler

# A visitor counts for this long while the page loads, and for this long after the connection was last seen.
LOADING_SECONDS, ABSENT_SECONDS = 20.0, 3.0
# The lock is held for a moment only, so after this long its holder has died.
LOCK_SECONDS = 2.0
_FULL_PAGE = (files(__package__) / "full.html").read_bytes()


def _number(session: str) -> int:
    return int.from_bytes(hashlib.sha256(session.encode()).digest()[:7])


@functools.cache
def _tell_the_lecturer() -> None:
    print("The room is full, and further visitors wait. --max-visitors raises the limit.", flush=True)


class VisitorLimit:
    """A table in shared memory has one row for each visitor allowed, with a session and the time at which it expires.

    One process may send a visitor the page and another hold the connection, so rows go by the session's id.
    """

    def __init__(self, count: int) -> None:
        context = multiprocessing.get_context("spawn")
        self._lock = context.Lock()
        self._expiries: Any = context.RawArray("d", count)
        self._sessions: Any = context.RawArray("q", count)

    @contextmanager
    def _locked(self) -> Iterator[None]:
        self._lock.acquire(timeout=LOCK_SECONDS)
        try:
            yield
        finally:
            with suppress(ValueError):  # two took it over from the dead, and the other has released it
                self._lock.release()

    def _free_rows(self, now: float) -> Iterator[int]:
        return (row for row, expiry in enumerate(self._expiries) if expiry < now)

    def reserve(self) -> int | None:
        """Return a row for a new visitor, or None if the room is full."""
        with self._locked():
            now = time.time()
            if (row := next(self._free_rows(now), None)) is not None:
                self._expiries[row], self._sessions[row] = now + LOADING_SECONDS, 0
            return row

    def assign(self, row: int, session: str) -> None:
        self._sessions[row] = _number(session)

    def renew(self, sessions: Iterable[str]) -> None:
        """Keep these counted. A session whose row expired while the page loaded gets a free one, if there is one."""
        numbers = set(map(_number, sessions))
        with self._locked():
            now, row_of = time.time(), {number: row for row, number in enumerate(self._sessions)}
            for number in numbers & row_of.keys():
                self._expiries[row_of[number]] = now + ABSENT_SECONDS
            for number, row in zip(numbers - row_of.keys(), self._free_rows(now), strict=False):
                self._expiries[row], self._sessions[row] = now + ABSENT_SECONDS, number


class LimitedDocHandler(DocHandler):
    """Visitors past the limit get a page that tries again, and cost no session."""

    def initialize(self, *arguments: Any, **named: Any) -> None:
        self._limit: VisitorLimit = self.settings["visitor_limit"]

    async def get(self, *arguments: Any, **named: Any) -> None:
        self._row = self._limit.reserve()
        if self._row is not None:
            return await super().get(*arguments, **named)
        _tell_the_lecturer()
        self.set_status(503)
        self.set_header("Retry-After", "5")
        self.set_header("Cache-Control", "no-store")
        self.set_header("Connection", "close")
        self.write(_FULL_PAGE)

    async def get_session(self) -> Any:
        session = await super().get_session()
        assert self._row is not None
        self._limit.assign(self._row, session.id)
        return session
