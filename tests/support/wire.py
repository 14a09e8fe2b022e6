"""A visitor without a browser: it speaks Bokeh's protocol to a server of our own, so that many fit on one machine."""

import asyncio
import html
import itertools
import json
import re
from urllib.parse import parse_qsl

from tornado.httpclient import AsyncHTTPClient
from tornado.websocket import websocket_connect

PATIENCE = 120


def _models(value):
    if isinstance(value, dict):
        if value.get("type") == "object" and "id" in value:
            yield value
        value = list(value.values())
    for item in value if isinstance(value, list) else ():
        yield from _models(item)


class WireVisitor:
    def __init__(self):
        self.drawn, self.texts, self.faults, self.plotted = {}, {}, [], 0
        self._by_class, self._numbers, self._news = {}, itertools.count(), asyncio.Event()

    async def open(self, url):
        page = (await AsyncHTTPClient().fetch(url, request_timeout=PATIENCE)).body.decode()
        token = re.search(r'"token":\s*"([^"]+)"', page)[1]
        address = "ws" + url.removeprefix("http").partition("?")[0].rstrip("/") + "/ws"
        self._socket = await websocket_connect(address, subprotocols=["bokeh", token], max_message_size=2**26)
        self._socket.protocol.set_nodelay(True)  # as browsers do
        await self._socket.read_message()  # the server is ready once it has acknowledged
        self._listener = asyncio.create_task(self._listen())
        self._send("PULL-DOC-REQ", {})
        await self.until(lambda: "notice" in self._by_class)
        self._event("document_ready", {})
        await self.until(lambda: self.drawn)
        return self

    def close(self):
        self._listener.cancel()
        self._socket.close()

    async def until(self, condition):
        async with asyncio.timeout(PATIENCE):
            while not condition():
                self._news.clear()
                await self._news.wait()

    def edit(self, css_class, value, attribute="value"):
        change = {
            "kind": "ModelChanged",
            "model": {"id": self._by_class[css_class][1]},
            "attr": attribute,
            "new": value,
        }
        self._send("PATCH-DOC", {"events": [change]})

    def press_compute(self):
        """On the summary, whose pieces all answer to the same buttons."""
        message = {"type": "map", "entries": [["action", "compute"]]}
        self._event("data_event", {"model": {"id": self._by_class["summary"][0]}, "data": message})

    def _event(self, name, values):
        event = {"type": "event", "name": name, "values": {"type": "map", "entries": list(values.items())}}
        self._send("PATCH-DOC", {"events": [{"kind": "MessageSent", "msg_type": "bokeh_event", "msg_data": event}]})

    def _send(self, kind, content):
        for part in ({"msgid": str(next(self._numbers)), "msgtype": kind}, {}, content):
            self._socket.write_message(json.dumps(part))

    async def _listen(self):
        while (frame := await self._socket.read_message()) is not None:
            if isinstance(frame, str):
                self._read(json.loads(frame))
                self._news.set()
        self.faults.append("The server closed the connection.")

    def _read(self, part):
        if part.get("msgtype") == "ERROR" or "traceback" in part:
            self.faults.append(part)
        changes = [
            (event["model"]["id"], event["attr"], event["new"]) for event in part.get("events", ()) if "new" in event
        ]
        self.plotted += sum(event["kind"] == "ColumnDataChanged" for event in part.get("events", ()))
        for model in _models(part):
            self.plotted += model["name"] == "ColumnDataSource"
            attributes = model.get("attributes", {})
            changes += [(model["id"], *item) for item in attributes.items()]
            for css_class in attributes.get("css_classes", ()) if "class_name" in attributes else ():
                self._by_class[css_class] = model["id"], attributes["data"]["id"]
        for model, attribute, value in changes:
            if attribute in ("top", "middle", "bottom") and isinstance(value, str):
                self.texts[model, attribute] = value
                if marker := re.search(r'data-drawn="([^"]*)"', value):
                    self.drawn = dict(parse_qsl(html.unescape(marker[1])))

    def sees(self, words):
        return any(words in text for text in self.texts.values())
