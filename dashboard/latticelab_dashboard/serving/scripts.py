"""Serve the scripts and stylesheets of the page compressed, with headers that let browsers cache them."""

import gzip
import zlib
from functools import cache
from pathlib import Path

from bokeh.settings import settings
from panel.io.resources import DIST_DIR
from tornado.web import RequestHandler, StaticFileHandler, URLSpec

from latticelab_dashboard.ui import assets
from latticelab_dashboard.ui.live.component import LatticeLab

_CONTENT_TYPES = {".js": "text/javascript; charset=utf-8", ".css": "text/css; charset=utf-8"}
_KEEP_FOR_EVER = f"max-age={StaticFileHandler.CACHE_MAX_AGE}, immutable"
_LAB_SCRIPT = assets.script("live.js").encode()


@cache
def _content_of(path: str) -> bytes:
    return Path(path).read_bytes()


@cache
def _compressed(content: bytes) -> bytes:
    return gzip.compress(content, 6)


class _CompressingHandler(RequestHandler):
    """Send scripts and stylesheets, and compress each of them only once.

    Tornado's own option `compress_response` would compress the same megabytes again for every visitor.
    """

    def set_default_headers(self) -> None:
        # Otherwise a browser keeps six connections open, although it needs only its websocket once the page has loaded.
        self.set_header("Connection", "close")
        self.set_header("Vary", "Accept-Encoding")

    def send(self, content: bytes, suffix: str) -> None:
        self.set_header("Content-Type", _CONTENT_TYPES[suffix])
        # The content of a URL with a version never changes. The browser revalidates any other URL by its ETag.
        self.set_header("Cache-Control", _KEEP_FOR_EVER if "v" in self.request.arguments else "no-cache")
        if "gzip" in self.request.headers.get("Accept-Encoding", ""):
            self.set_header("Content-Encoding", "gzip")
            content = _compressed(content)
        self.write(content)


class CompressedFiles(_CompressingHandler, StaticFileHandler):
    """Serve the static files of Panel and Bokeh. Files other than scripts and stylesheets are left to Tornado."""

    async def get(self, path: str, include_body: bool = True) -> None:
        suffix = Path(path).suffix
        if suffix not in _CONTENT_TYPES or not include_body:
            return await super().get(path, include_body)
        self.path = self.parse_url_path(path)
        self.absolute_path = self.validate_absolute_path(self.root, self.get_absolute_path(self.root, self.path))
        if self.absolute_path is not None:
            self.send(_content_of(self.absolute_path), suffix)


class LabScript(_CompressingHandler):
    """Serve the dashboard's own script. Its URL has a checksum as the version, so a browser can keep it for ever."""

    def get(self) -> None:
        self.send(_LAB_SCRIPT, ".js")


class LabWithCachedScript(LatticeLab):
    """The dashboard's component for a server that has `ROUTES`. It imports its script from `LabScript`.

    Panel would otherwise send the whole script, uncompressed, over the websocket at every visit.
    """

    _esm = (
        f'const url = new URL("static/latticelab.js?v={zlib.crc32(_LAB_SCRIPT):x}", document.baseURI)\n'
        "export const render = (await import(url.href)).render"
    )


ROUTES = [
    URLSpec(r"/static/latticelab\.js", LabScript),
    URLSpec(r"/static/extensions/panel/(.*)", CompressedFiles, {"path": str(DIST_DIR)}),
    URLSpec(r"/static/(js/.*)", CompressedFiles, {"path": str(settings.bokehjs_path())}),
]
