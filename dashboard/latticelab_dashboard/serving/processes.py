"""The command's own process serves, and starts further worker processes, replaces them and ends them."""

import asyncio
import contextlib
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable
from multiprocessing.connection import Connection

from latticelab_dashboard.content.catalogue import Catalogue
from latticelab_dashboard.serving.open_files import raise_open_file_limit
from latticelab_dashboard.serving.preparation import prepare
from latticelab_dashboard.serving.server import Site, run_server


def require_processes(count: int) -> None:
    if count > 1 and sys.platform == "win32":
        raise ValueError("on Windows, processes cannot share a port: leave --processes out.")


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)


def _work(site: Site, ready: Connection) -> None:
    threading.Thread(target=_end_with_parent, daemon=True).start()
    catalogue = site.load_catalogue()
    prepare(catalogue)
    ready.send(True)
    asyncio.run(run_server(site, catalogue))


class _Worker:
    def __init__(self, site: Site) -> None:
        self._site = site
        self._start()

    def _start(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._heard, ready = context.Pipe(duplex=False)
        self._process = context.Process(target=_work, args=(self._site, ready), daemon=True)
        on_interrupt = signal.signal(signal.SIGINT, signal.SIG_IGN)  # it inherits this, and leaves Ctrl-C to us
        try:
            self._process.start()
        finally:
            signal.signal(signal.SIGINT, on_interrupt)
        ready.close()

    def comes_up(self) -> bool:
        """Wait until it is ready to serve, or has ended."""
        with self._heard, contextlib.suppress(EOFError):
            return self._heard.recv()
        return False

    async def keep_alive(self) -> None:
        """Replace it whenever it dies. A replacement that dies as it starts would do so for ever, and is the last."""
        while True:
            while (code := self._process.exitcode) is None:
                await asyncio.sleep(0.5)
            cause = f"was ended by signal {-code}" if code < 0 else f"ended with exit code {code}"
            print(f"The worker process {self._process.pid} {cause}. Its visitors reconnect by themselves.", flush=True)
            self._start()
            while not self._heard.poll():
                await asyncio.sleep(0.5)
            if not self.comes_up():
                print("Its replacement ended as it started. The other processes go on.", flush=True)
                return
            print(f"The worker process {self._process.pid} has replaced it.", flush=True)

    def end(self) -> None:
        self._process.kill()
        self._process.join()


async def _serve_and_supervise(site: Site, catalogue: Catalogue, workers: list[_Worker]) -> None:
    await asyncio.gather(run_server(site, catalogue), *(worker.keep_alive() for worker in workers))


def serve(site: Site, on_ready: Callable[[], object]) -> None:
    """Serve until Ctrl-C. This process prepares first, so that the workers find the loops compiled."""
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    raise_open_file_limit()
    catalogue, workers = site.load_catalogue(), list[_Worker]()
    try:
        with contextlib.suppress(KeyboardInterrupt):
            prepare(catalogue)
            workers.extend(_Worker(site) for _ in range(site.processes - 1))
            if not all(worker.comes_up() for worker in workers):
                raise ValueError("a worker process ended as it started: try fewer with --processes.")
            on_ready()
            asyncio.run(_serve_and_supervise(site, catalogue, workers))
    finally:
        for worker in workers:
            worker.end()
