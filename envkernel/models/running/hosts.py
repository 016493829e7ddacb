"""Hosts that stand between a program and the real one, or in its place."""

from __future__ import annotations

from ...runtime.state import Host

_MOST_KEPT = 20_000


class Nowhere:
    def write(self, text: str, stream: str) -> None:
        pass

    def read_line(self) -> str | None:
        return None

    def show(self, thing: object) -> None:
        pass


class Tap:
    """Keeps the start of the output. With `quiet` it passes nothing on."""

    def __init__(self, host: Host, quiet: bool) -> None:
        self.host = host
        self.quiet = quiet
        self.size = 0
        self._parts: list[str] = []

    @property
    def text(self) -> str:
        return "".join(self._parts) + ("…" if self.size >= _MOST_KEPT else "")

    def write(self, text: str, stream: str) -> None:
        if not self.quiet:
            self.host.write(text, stream)
        if self.size < _MOST_KEPT:
            self._parts.append(text[: _MOST_KEPT - self.size])
            self.size += len(self._parts[-1])

    def read_line(self) -> str | None:
        return self.host.read_line()

    def show(self, thing: object) -> None:
        if not self.quiet:
            self.host.show(thing)
