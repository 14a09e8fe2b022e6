import asyncio
import socket

import panel as pn
import pytest
from tornado.ioloop import IOLoop

from latticelab_dashboard import Explorer
from latticelab_dashboard.serving.page import page
from latticelab_dashboard.serving.patches import send_without_delay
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
