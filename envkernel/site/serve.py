"""A preview of a site, on this machine alone."""

from __future__ import annotations

import gzip
import io
import zlib
from contextlib import suppress
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any, ClassVar

from ..data.errors import UsageError

_TEXTS = (".css", ".html", ".ipynb", ".js", ".json", ".mjs", ".svg")


class _Handler(SimpleHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True
    extensions_map: ClassVar[dict[str, str]] = {  # type: ignore[misc]
        ".js": "text/javascript",
        ".mjs": "text/javascript",
        ".wasm": "application/wasm",
    }

    def send_head(self) -> Any:
        """Text goes under gzip, as it does from most hosts."""
        path = Path(self.translate_path(self.path))
        if path.suffix not in _TEXTS or not path.is_file() or "gzip" not in self.headers.get("Accept-Encoding", ""):
            return super().send_head()
        text = path.read_bytes()
        tag = f'"{zlib.crc32(text):x}"'
        is_known = self.headers.get("If-None-Match") == tag
        body = b"" if is_known else gzip.compress(text, 6)
        self.send_response(304 if is_known else 200)
        self.send_header("ETag", tag)
        if not is_known:
            self.send_header("Content-Type", self.guess_type(path))
            self.send_header("Content-Encoding", "gzip")
            self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        return io.BytesIO(body)

    def handle(self) -> None:
        with suppress(ConnectionError):  # A tab that closes hangs up.
            super().handle()

    def log_message(self, *_: Any) -> None:
        pass


def server_for(folder: Path, port: int) -> ThreadingHTTPServer:
    try:
        return ThreadingHTTPServer(("127.0.0.1", port), partial(_Handler, directory=str(folder)))
    except (OSError, OverflowError) as error:
        raise UsageError(f"Cannot serve on port {port}: {error}. Choose another with --port.") from None
