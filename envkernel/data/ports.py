"""Ports. Input is read from a buffer, so that looking ahead and failing cost nothing."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any


class Port:
    __slots__ = ("binary", "open")

    def __init__(self, binary: bool) -> None:
        self.binary = binary
        self.open = True

    def close(self) -> None:
        self.open = False


class InputPort(Port):
    """`buffer` is text or bytes. `refill` gives the next line of an interactive port, or None at its end."""

    __slots__ = ("buffer", "fold_case", "position", "refill")

    def __init__(self, buffer: Any, refill: Callable[[], str | None] | None = None) -> None:
        super().__init__(isinstance(buffer, bytes))
        self.buffer = buffer
        self.position = 0
        self.refill = refill
        self.fold_case = False

    def more(self) -> bool:
        """Try to lengthen the buffer."""
        line = self.refill() if self.refill else None
        if line is not None:
            self.buffer = self.buffer[self.position :] + line
            self.position = 0
        return line is not None

    def discard(self) -> None:
        self.position = len(self.buffer)

    def peek(self, count: int) -> Any:
        while len(self.buffer) - self.position < count and self.more():
            pass
        return self.buffer[self.position : self.position + count]


class OutputPort(Port):
    """Passes what is written to `send`. Without one it collects it in `parts`."""

    __slots__ = ("file", "last", "parts", "send")

    def __init__(self, binary: bool, send: Callable[[Any], object] | None = None, file: Any = None) -> None:
        super().__init__(binary)
        self.parts: list[Any] | None = None
        if send is None:
            self.parts = []
            send = self.parts.append
        self.send = send
        self.file = file
        self.last: Any = ""  # The last character written.

    def write(self, text: Any) -> None:
        last = text[-1:] or self.last
        self.send(text)
        self.last = last

    def close(self) -> None:
        self.open = False
        if self.file:
            self.file.close()
