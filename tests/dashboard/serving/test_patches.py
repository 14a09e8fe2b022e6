import asyncio
import socket
from contextlib import nullcontext

import panel as pn
import param
import pytest

from latticelab_dashboard import Explorer
from latticelab_dashboard.serving.page import page
from latticelab_dashboard.serving.patches import (
    is_extension_loaded,
    keeping_references,
    send_without_delay,
    serve_own_stylesheets,
)
from support.servers import in_this_process
from support.wire import WireVisitor


async def visit(patch, look):
    def session():
        if patch:
            patch(pn.state.curdoc)
        return page(Explorer())

    with in_this_process(session) as (server, url):
        visitor = await WireVisitor(is_stranger=True).open(url)
        try:
            visitor.edit("n", "31")
            await visitor.until(lambda: visitor.drawn)
            return look(server, visitor)
        finally:
            visitor.close()


def sends_at_once(server, visitor):
    [connection] = server.get_sessions()[0]._subscribed_connections
    return bool(connection._socket.ws_connection.stream.socket.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY))


@pytest.mark.parametrize("is_patched", [True, False], ids=["it works", "it is still needed"])
def test_sending_without_delay(is_patched):
    assert asyncio.run(visit(is_patched and send_without_delay, sends_at_once)) == is_patched


@pytest.mark.parametrize("is_patched", [True, False], ids=["it works", "it is still needed"])
def test_serving_own_stylesheets(is_patched):
    patch = is_patched and serve_own_stylesheets
    assert asyncio.run(visit(patch, lambda server, visitor: visitor.needs_the_internet())) != is_patched


@pytest.mark.parametrize("is_patched", [True, False], ids=["it works", "it is still needed"])
def test_keeping_references(is_patched):
    class Follower(param.Parameterized):
        n = param.Integer(allow_refs=True)

    leader = Follower(n=1)
    follower = Follower(n=leader.param.n)
    with keeping_references(follower, ["n"]) if is_patched else nullcontext():
        follower.n = 2
    leader.n = 3
    assert follower.n == (3 if is_patched else 2)


def test_asking_whether_the_extension_is_loaded(monkeypatch):
    monkeypatch.setattr(pn.extension, "_loaded", False)
    assert not is_extension_loaded()
    pn.extension()
    assert is_extension_loaded()
    assert not [name for name in dir(pn.extension) if "load" in name and not name.startswith("_")], "Use that instead."
