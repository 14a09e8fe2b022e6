"""The process with the fewest visitors accepts the next connection. Otherwise the quickest takes most of a class."""

import asyncio
import functools
import multiprocessing
import socket
import time
from collections import deque
from typing import Any

from tornado.httpserver import HTTPServer
from tornado.ioloop import IOLoop
from tornado.iostream import IOStream

# A process that has more visitors than another leaves a connection to that one for this long.
DELAY_SECONDS = 0.05
# A new connection counts as a visitor for this long, since it is not yet known to be one.
ARRIVAL_SECONDS = 2.0
# Nobody waits for a process with this load.
UNAVAILABLE = 2**31 - 1


def shared_loads(processes: int) -> Any:
    """Make an array in shared memory for each process's number of visitors."""
    return multiprocessing.get_context("spawn").RawArray("i", processes)


@functools.cache
def _tell_the_lecturer(reason: str) -> None:
    print(f"Further visitors must wait until others leave: {reason}. `ulimit -Hn` shows the limit.", flush=True)


class Balancer:
    """It accepts connections for the process whose load is `loads[index]`."""

    def __init__(self, loads: Any, index: int) -> None:
        self._loads, self._index = loads, index
        self._visitors, self._arrivals = 0, deque[float]()

    def count(self, visitors: int) -> None:
        while self._arrivals and self._arrivals[0] < time.monotonic() - ARRIVAL_SECONDS:
            self._arrivals.popleft()
        self._visitors, self._loads[self._index] = visitors, visitors + len(self._arrivals)

    async def accept(self, listening: socket.socket, server: HTTPServer) -> None:
        listening.setblocking(False)
        while True:
            await _readable(listening)
            if self._loads[self._index] > min(self._loads):
                await asyncio.sleep(DELAY_SECONDS)
            try:
                connection, address = listening.accept()
            except (BlockingIOError, ConnectionError):  # another took it, or the visitor left
                continue
            except OSError as error:  # no file descriptor is free
                _tell_the_lecturer(error.strerror)
                await asyncio.sleep(1)
                continue
            self._arrivals.append(time.monotonic())
            self.count(self._visitors)
            server.handle_stream(IOStream(connection), address)


async def _readable(listening: socket.socket) -> None:
    is_waiting, loop = asyncio.Event(), IOLoop.current()
    loop.add_handler(listening, lambda *_: is_waiting.set(), IOLoop.READ)
    try:
        await is_waiting.wait()
    finally:
        loop.remove_handler(listening)
