"""The `latticelab` command, serving from two processes."""

import asyncio
import gzip
import os
import re
import signal
import sys
from http.client import HTTPConnection
from urllib.parse import urlsplit

import psutil
import pytest

from support.servers import LONG_SUM, MACOS_OPEN_FILES, latticelab
from support.wire import PATIENCE, RefusedError, WireVisitor

pytestmark = [pytest.mark.slow, pytest.mark.skipif(sys.platform == "win32", reason="Windows has one process.")]
LIMIT = 6


def fetch(server, path, **headers):
    connection = HTTPConnection(urlsplit(server.url).netloc, timeout=180)
    connection.request("GET", "/" + path, headers={name.replace("_", "-"): value for name, value in headers.items()})
    response = connection.getresponse()
    return response.status, response.headers, response.read()


def assert_scripts_are_compressed_and_kept(server, page):
    scripts = re.findall(r'src="(static/[^"]+)"', page)
    assert len(scripts) >= 2
    for script in [*scripts, "static/latticelab.js?v=1"]:
        _, headers, body = fetch(server, script, Accept_Encoding="gzip")
        assert gzip.decompress(body) == fetch(server, script)[2]
        assert ("immutable" in headers["Cache-Control"]) == ("?v=" in script)
        assert fetch(server, script, Accept_Encoding="gzip", If_None_Match=headers["ETag"])[0] == 304
    assert fetch(server, "static/js/missing.js", Accept_Encoding="gzip")[0] == 404


async def replace_the_worker(server):
    """The first process is stopped for a moment, so that only the replacement can serve the visitor."""
    server.wait_until_ready()
    [worker], first = server.workers(), psutil.Process(server.pid)
    worker.kill()
    await until(lambda: "has replaced it" in server.log.read_text())
    assert f"process {worker.pid} was ended by signal 9" in server.log.read_text()
    first.suspend()
    try:
        visitor = await WireVisitor().open(server.url + "app?v=1&n=251")
    finally:
        first.resume()
    assert visitor.sees("(1, 70, 95, 118)")
    if hasattr(first, "rlimit"):
        assert all(each.rlimit(psutil.RLIMIT_NOFILE)[0] > MACOS_OPEN_FILES for each in (first, *server.workers()))
    return visitor


async def until(condition):
    async with asyncio.timeout(PATIENCE):
        while not condition():
            await asyncio.sleep(0.1)


async def fill_the_room(server):
    early = await replace_the_worker(server)
    arrivals = await asyncio.gather(*(WireVisitor().open(server.url) for _ in range(LIMIT + 2)), return_exceptions=True)
    admitted = [visitor for visitor in (early, *arrivals) if isinstance(visitor, WireVisitor)]
    refused = [error for error in arrivals if isinstance(error, RefusedError)]
    assert (len(admitted), [error.status for error in refused]) == (LIMIT, [503] * 3)
    assert b"The room is full" in refused[0].body
    assert_scripts_are_compressed_and_kept(server, admitted[0].page)

    admitted.pop().close()
    async with asyncio.timeout(PATIENCE):
        while len(admitted) < LIMIT:
            try:
                admitted.append(await WireVisitor().open(server.url))
            except RefusedError:
                await asyncio.sleep(0.5)

    stranger = await WireVisitor(is_stranger=True).open(server.url)
    assert not stranger.needs_the_internet()
    stranger.close()

    admitted[0].edit("large", "1")
    await admitted[0].until(lambda: admitted[0].drawn)
    assert admitted[0].sees("QR code of https://lab.example.org/")
    assert not admitted[1].sees("QR code of")
    admitted[1].command(["set", LONG_SUM])
    await admitted[1].until(lambda: admitted[1].drawn)
    admitted[1].command(["compute", "summary"])
    await admitted[1].until(lambda: admitted[1].sees("Cancel"))
    assert not any(visitor.faults for visitor in admitted)

    family = [parent := psutil.Process(server.pid), *parent.children()]
    assert len(server.workers()) == 1
    for _ in range(200):
        for visitor in admitted:
            visitor.command()
    await admitted[0].until(lambda heard=admitted[0].heard: admitted[0].heard > heard)
    os.killpg(server.pid, signal.SIGINT)  # as a terminal's Ctrl-C does, here amid a long sum and many messages
    await until(lambda: not any(member.is_running() and member.status() != psutil.STATUS_ZOMBIE for member in family))


def test_a_room_replaces_a_worker_admits_those_who_wait_and_ends_with_ctrl_c():
    options = "--processes", "2", "--max-visitors", str(LIMIT), "--allow-websocket-origin", "lab.example.org"
    own_terminal = {"start_new_session": True, "preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    with latticelab(*options, open_files=MACOS_OPEN_FILES, **own_terminal) as server:
        asyncio.run(fill_the_room(server))
        assert "Give the students https://lab.example.org/" in server.log.read_text()
        assert not server.complaints(), server.log.read_text()
