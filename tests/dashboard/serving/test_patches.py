import asyncio
import socket
from contextlib import nullcontext

import panel as pn
import param
import pytest
from panel.custom import JSComponent
from tornado.ioloop import IOLoop

from latticelab_dashboard import Explorer
from latticelab_dashboard.serving.page import page
from latticelab_dashboard.serving.patches import (
    is_extension_loaded,
    keeping_references,
    send_to_moved_models,
    send_without_delay,
)
from support.servers import free_port
from support.wire import WireVisitor


async def sends_at_once(is_patched):
    def session():
        if is_patched:
            send_without_delay(pn.state.curdoc)
        return page(Explorer())

    port = free_port()
    place = {"address": "127.0.0.1", "port": port, "websocket_origin": f"127.0.0.1:{port}"}
    server = pn.serve(session, loop=IOLoop.current(), start=False, show=False, location=False, **place)
    server.start()
    visitor = await WireVisitor().open(f"http://127.0.0.1:{port}/")
    try:
        visitor.edit("n", "31")
        await visitor.until(lambda: visitor.drawn)
        [connection] = server.get_sessions()[0]._subscribed_connections
        return bool(connection._socket.ws_connection.stream.socket.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY))
    finally:
        visitor.close()
        server.unlisten()


@pytest.mark.parametrize("is_patched", [True, False], ids=["it works", "it is still needed"])
def test_sending_without_delay(is_patched):
    assert asyncio.run(sends_at_once(is_patched)) == is_patched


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


@pytest.mark.parametrize("is_patched", [True, False], ids=["it works", "it is still needed"])
def test_sending_through_jupyter_bokeh(is_patched):
    class Speaker(JSComponent):
        _esm = "export function render() {}"

    speaker, sent = Speaker(), []
    pn.ipywidget(speaker).send = sent.append
    speaker._send_msg("hello")
    if is_patched:
        send_to_moved_models(speaker, "hello")
    assert str(sent).count("hello") == is_patched
