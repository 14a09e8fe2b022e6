"""Servers on this machine's loopback address, started and stopped by their process."""

import socket
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

import psutil

ROOT = Path(__file__).parents[2]


def _family(pid):
    return [parent := psutil.Process(pid), *parent.children()]


class Server(NamedTuple):
    url: str
    pid: int
    log: Path

    def memory(self):
        return sum(member.memory_info().rss for member in _family(self.pid))

    def complaints(self):
        return [line for line in self.log.read_text().splitlines() if "Traceback" in line or "ERROR" in line]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def running(command, port, path="", **options):
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "server.log")
        with log.open("w") as output:
            process = subprocess.Popen(command, stdout=output, stderr=subprocess.STDOUT, **{"cwd": folder} | options)
        try:
            deadline = time.monotonic() + 180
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


def panel_serve(*extra, port=None, **options):
    port = port or free_port()
    command = [sys.executable, "-m", "panel", "serve", str(ROOT / "app.py"), "--address", "127.0.0.1"]
    command += ["--port", str(port), "--allow-websocket-origin", f"127.0.0.1:{port}", *extra]
    return running(command, port, "app", **options)


def latticelab(*extra, port=None, **options):
    port = port or free_port()
    return running([sys.executable, "-m", "latticelab_dashboard.cli", "--port", str(port), *extra], port, **options)
