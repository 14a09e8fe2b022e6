"""Start dashboard servers on the loopback address, and stop them afterwards."""

import re
import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

import panel as pn
import psutil
from tornado.ioloop import IOLoop

ROOT = Path(__file__).parents[2]
# Tornado logs this for any app if a browser disconnects while Panel is writing to it.
_VISITOR_LEFT = re.compile(
    r"future: .*write_message.*WebSocketClosedError\(\)>\n(?:.*\n){1,14}?tornado\S*WebSocketClosedError\n"
)
PATIENCE = 180
MACOS_OPEN_FILES = 256
# The error at these settings takes many minutes to compute, so it is still running when a test ends.
LONG_SUM = "view=maps&n=400009&s=100&source=korobov&a=77777"


def _family(pid):
    return [parent := psutil.Process(pid), *parent.children()]


class Server(NamedTuple):
    """A running server, with its address, its main process and its log file."""

    url: str
    pid: int
    log: Path

    def memory(self):
        """Return the resident memory of the server and its child processes, in bytes."""
        return sum(member.memory_info().rss for member in _family(self.pid))

    def workers(self):
        """Return the worker processes that the server has spawned."""
        return [child for child in _family(self.pid)[1:] if "multiprocessing.spawn" in " ".join(child.cmdline())]

    def wait_until_ready(self):
        """Wait until `latticelab` prints its address. It accepts connections earlier, while it is still preparing."""
        deadline = time.monotonic() + PATIENCE
        while "LatticeLab is at" not in self.log.read_text():
            assert time.monotonic() < deadline, self.log.read_text()
            time.sleep(0.1)

    def connections(self):
        """Return the number of open connections of the main process, and then of each worker."""
        serving = psutil.Process(self.pid), *self.workers()
        return [sum(each.status == "ESTABLISHED" for each in member.net_connections()) for member in serving]

    def wait_until_idle(self):
        """Wait until the main process uses almost no CPU time."""
        deadline = time.monotonic() + PATIENCE
        while psutil.Process(self.pid).cpu_percent(0.5) > 5:
            assert time.monotonic() < deadline, "The server is still busy."

    def complaints(self):
        """Return the lines of the log that report an error."""
        lines = _VISITOR_LEFT.sub("", self.log.read_text()).splitlines()
        return [line for line in lines if "Traceback" in line or "ERROR" in line]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def running(command, port, path="", open_files=None, **options):
    """Run `command`, yield a Server once it listens on `port`, and stop its processes afterwards.

    `open_files` is the soft limit on open files with which the server starts. It is ignored on Windows.
    """
    if open_files and sys.platform != "win32":
        command = ["sh", "-c", f'ulimit -Sn {open_files} && exec "$@"', "sh", *command]
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "server.log")
        with log.open("w") as output:
            process = subprocess.Popen(command, stdout=output, stderr=subprocess.STDOUT, **{"cwd": folder} | options)
        try:
            deadline = time.monotonic() + PATIENCE
            while True:
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                assert process.poll() is None and time.monotonic() < deadline, log.read_text()
                time.sleep(0.1)
            yield Server(f"http://127.0.0.1:{port}/{path}", process.pid, log)
        finally:
            family = [] if process.poll() is not None else _family(process.pid)
            for member in family:
                with suppress(psutil.NoSuchProcess):
                    member.terminate()
            for member in psutil.wait_procs(family, 15)[1]:
                member.kill()
            process.wait()


@contextmanager
def in_this_process(apps, **options):
    """Serve the apps on the running event loop, so that a test can inspect them. Yield Bokeh's server and its URL."""
    port = free_port()
    place = {"address": "127.0.0.1", "port": port, "websocket_origin": f"127.0.0.1:{port}"}
    server = pn.serve(apps, loop=IOLoop.current(), start=False, show=False, location=False, **place, **options)
    server.start()
    try:
        yield server, f"http://127.0.0.1:{port}/"
    finally:
        server.unlisten()


def panel_serve(*extra, port=None, apps=(ROOT / "app.py",), **options):
    """Return a context manager that runs `panel serve` on the apps, with `extra` as further arguments."""
    port = port or free_port()
    command = [sys.executable, "-m", "panel", "serve", *map(str, apps), "--address", "127.0.0.1"]
    command += ["--port", str(port), "--allow-websocket-origin", f"127.0.0.1:{port}", *extra]
    return running(command, port, "app", **options)


def latticelab(*extra, port=None, **options):
    """Return a context manager that runs the `latticelab` command, with `extra` as its arguments."""
    port = port or free_port()
    return running([sys.executable, "-m", "latticelab_dashboard.cli", "--port", str(port), *extra], port, **options)
