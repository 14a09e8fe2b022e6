"""Several visitors on one real server, without a browser."""

import asyncio
import gc
import weakref

import panel as pn
import pytest
from tornado.ioloop import IOLoop

from latticelab_dashboard import Explorer
from latticelab_dashboard.serving.page import page
from support.servers import free_port, panel_serve
from support.wire import WireVisitor

pytestmark = pytest.mark.slow


async def lesson(server):
    heavy = await WireVisitor().open(f"{server.url}?view=maps&n=262139&s=10&a=77777")
    first, second = [await WireVisitor().open(server.url) for _ in range(2)]
    heavy.command(["compute", "summary"])
    await heavy.until(lambda: heavy.sees("Cancel"))

    first.edit("n", "251")
    second.edit("s", "2")
    await first.until(lambda: first.drawn == {"v": "1", "n": "251"})
    await second.until(lambda: second.drawn == {"v": "1", "s": "2"})
    assert first.sees("(1, 70, 95, 118)")
    assert second.sees("(1, 29)")
    assert heavy.sees("Cancel")

    # The sum would keep the processor busy for many minutes.
    heavy.close()
    await server.idle()
    for visitor in (first, second):
        assert not visitor.faults
        visitor.close()


def test_a_long_sum_holds_nobody_up_and_stops_when_its_visitor_leaves():
    with panel_serve() as server:
        asyncio.run(lesson(server))
        assert not server.complaints()


async def visit_and_leave(port):
    pages = weakref.WeakSet()

    def session():
        explorer = Explorer()
        pages.add(explorer)
        return page(explorer)

    lifetimes = {"check_unused_sessions_milliseconds": 200, "unused_session_lifetime_milliseconds": 3000}
    place = {"address": "127.0.0.1", "port": port, "websocket_origin": f"127.0.0.1:{port}"}
    server = pn.serve(session, loop=IOLoop.current(), start=False, show=False, location=False, **place, **lifetimes)
    server.start()
    try:
        visitor = await WireVisitor().open(f"http://127.0.0.1:{port}/")
        visitor.edit("tab", "kernels")
        await visitor.until(lambda: visitor.drawn.get("tab") == "kernels")
        assert len(pages) == 1
        await visitor.until(lambda heard=visitor.heard: visitor.heard >= heard + 2)  # heartbeats, which must end too
        visitor.close()
        async with asyncio.timeout(60):
            while pages:
                await asyncio.sleep(1)
                gc.collect()
    finally:
        server.unlisten()


def test_a_page_is_freed_when_its_visitor_leaves(caplog):
    caplog.set_level("WARNING", "panel")  # captured records would hold on to the page
    asyncio.run(visit_and_leave(free_port()))
