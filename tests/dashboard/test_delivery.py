import asyncio
from types import SimpleNamespace

from bokeh.document import Document
from panel.io import document

from latticelab_dashboard.display.delivery import mend_delivery


class Connection:
    """Its messages are the events themselves."""

    _socket = None
    protocol = SimpleNamespace(create=lambda kind, events: events)


def test_an_update_queued_just_as_a_write_ends_is_sent(monkeypatch):
    doc, connections, sent = Document(), [Connection()], []

    async def write(update):
        sent.append(update)
        if update == "first":
            document.schedule_write_events(doc, connections, "second")

    async def serve():
        document.schedule_write_events(doc, connections, "first")
        for _ in range(20):
            await asyncio.sleep(0)

    monkeypatch.setitem(document.extra_socket_handlers, type(None), lambda connection, msg: [write(msg)])
    mend_delivery()
    asyncio.run(serve())
    assert sent == ["first", "second"]
