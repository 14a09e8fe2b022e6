"""Which process takes the next connection. Left alone, the quickest takes most of a class that comes at once."""

import asyncio
import multiprocessing
import socket
import time
from collections import deque
from typing import Any

from tornado.httpserver import HTTPServer
from tornado.ioloop import IOLoop
from tornado.iostream import IOStream

# A process that has more visitors than another leaves a connection to that one for this long.
COURTESY_SECONDS = 0.05
# A new connection counts as a visitor for this long, since it is not yet known to be one.
ARRIVAL_SECONDS = 2.0


def shared_loads(processes: int) -> Any:
    return multiprocessing.get_context("spawn").RawArray("i", processes)


class Turns:
    """For the process at `place` among the `loads`."""

    def __init__(self, loads: Any, place: int) -> None:
        self._loads, self._place = loads, place
        self._visitors, self._arrivals = 0, deque[float]()

    def count(self, visitors: int) -> None:
        while self._arrivals and self._arrivals[0] < time.monotonic() - ARRIVAL_SECONDS:
            self._arrivals.popleft()
        self._visitors, self._loads[self._place] = visitors, visitors + len(self._arrivals)

    async def accept(self, listening: socket.socket, server: HTTPServer) -> None:
        listening.setblocking(False)
        while True:
            await _knock(listening)
            if self._loads[self._place] > min(self._loads):
                await asyncio.sleep(COURTESY_SECONDS)
            try:
                connection, address = listening.accept()
            except (BlockingIOError, ConnectionError):  # another took it, or the visitor left
                continue
            except OSError:  # no file descriptor is free until someone leaves
                await asyncio.sleep(1)
                continue
            self._arrivals.append(time.monotonic())
            self.count(self._visitors)
            server.handle_stream(IOStream(connection), address)


async def _knock(listening: socket.socket) -> None:
    is_waiting, loop = asyncio.Event(), IOLoop.current()
    loop.add_handler(listening, lambda *_: is_waiting.set(), IOLoop.READ)
    try:
        await is_waiting.wait()
    finally:
        loop.remove_handler(listening)
