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
from tornado.httpclient import HTTPClientError

from support.servers import latticelab
from support.wire import WireVisitor

pytestmark = [pytest.mark.slow, pytest.mark.skipif(sys.platform == "win32", reason="Windows has one process.")]
SEATS = 6


def fetch(server, path, **headers):
    connection = HTTPConnection(urlsplit(server.url).netloc, timeout=180)
    connection.request("GET", "/" + path, headers={name.replace("_", "-"): value for name, value in headers.items()})
    response = connection.getresponse()
    return response.status, response.headers, response.read()


def assert_scripts_are_compressed_and_kept(server, page):
    scripts = re.findall(r'src="(static/[^"]+)"', page)
    assert len(scripts) >= 2
    for script in scripts:
        _, headers, body = fetch(server, script, Accept_Encoding="gzip")
        assert gzip.decompress(body) == fetch(server, script)[2]
        assert fetch(server, script, Accept_Encoding="gzip", If_None_Match=headers["ETag"])[0] == 304
    assert fetch(server, "static/js/missing.js", Accept_Encoding="gzip")[0] == 404


async def fill_the_room(server):
    arrivals = await asyncio.gather(*(WireVisitor().open(server.url) for _ in range(SEATS + 3)), return_exceptions=True)
    seated = [visitor for visitor in arrivals if isinstance(visitor, WireVisitor)]
    refused = [error.response for error in arrivals if isinstance(error, HTTPClientError)]
    assert (len(seated), [response.code for response in refused]) == (SEATS, [503] * 3)
    assert b"Every seat is taken" in refused[0].body
    assert_scripts_are_compressed_and_kept(server, seated[0].page)

    seated.pop().close()
    async with asyncio.timeout(60):
        while len(seated) < SEATS:
            try:
                seated.append(await WireVisitor().open(server.url))
            except HTTPClientError:
                await asyncio.sleep(0.5)

    seated[0].edit("large", "1")
    await seated[0].until(lambda: seated[0].drawn)
    assert seated[0].sees("QR code of http://lab.example.org:")
    assert not seated[1].sees("QR code of")
    seated[1].command(["set", "view=maps&n=262139&s=10&source=korobov&a=77777"])
    await seated[1].until(lambda: seated[1].drawn)
    seated[1].command(["compute", "summary"])
    await seated[1].until(lambda: seated[1].sees("Cancel"))
    assert not any(visitor.faults for visitor in seated)

    family = [parent := psutil.Process(server.pid), *parent.children()]
    assert sum("multiprocessing.spawn" in " ".join(member.cmdline()) for member in family) == 1
    for _ in range(200):
        for visitor in seated:
            visitor.command()
    await seated[0].until(lambda heard=seated[0].heard: seated[0].heard > heard)
    os.killpg(server.pid, signal.SIGINT)  # as a terminal's Ctrl-C does, here amid a long sum and many messages
    async with asyncio.timeout(30):
        while any(member.is_running() and member.status() != psutil.STATUS_ZOMBIE for member in family):
            await asyncio.sleep(0.1)


def test_a_full_room_seats_those_who_wait_and_ends_with_ctrl_c():
    options = "--processes", "2", "--max-visitors", str(SEATS), "--allow-websocket-origin", "lab.example.org"
    own_terminal = {"start_new_session": True, "preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    with latticelab(*options, **own_terminal) as server:
        asyncio.run(fill_the_room(server))
        assert "Give the students http://lab.example.org:" in server.log.read_text()
        assert not server.complaints(), server.log.read_text()
