"""Serving from several processes, which begin and end together."""

import asyncio
import contextlib
import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable
from multiprocessing.connection import Connection

from latticelab_dashboard.serving.preparation import prepare
from latticelab_dashboard.serving.server import Site, run_server


def require_processes(count: int) -> None:
    if count > 1 and sys.platform == "win32":
        raise ValueError("on Windows, processes cannot take turns at one port: leave --processes out.")


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)


def _assist(site: Site, place: int, ready: Connection) -> None:
    threading.Thread(target=_end_with_parent, daemon=True).start()
    prepare()
    ready.send(True)
    asyncio.run(run_server(site, place))


def serve(site: Site, on_ready: Callable[[], object]) -> None:
    """This process is the first of them. It prepares first, so that the others find the loops compiled."""
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    context, assistants, pipes = multiprocessing.get_context("spawn"), [], []
    try:
        with contextlib.suppress(KeyboardInterrupt):
            prepare()
            on_interrupt = signal.signal(signal.SIGINT, signal.SIG_IGN)  # they inherit this, and leave Ctrl-C to us
            for place in range(1, len(site.loads)):
                heard, ready = context.Pipe(duplex=False)
                assistants.append(context.Process(target=_assist, args=(site, place, ready), daemon=True))
                assistants[-1].start()
                ready.close()
                pipes.append(heard)
            signal.signal(signal.SIGINT, on_interrupt)
            for heard in pipes:
                heard.recv()
            on_ready()
            asyncio.run(run_server(site, 0))
    except EOFError:
        raise ValueError("a further process ended as it started: try fewer with --processes.") from None
    finally:
        for assistant in assistants:
            assistant.kill()
            assistant.join()
