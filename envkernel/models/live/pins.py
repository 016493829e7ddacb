"""Telling whether a value is the one seen before, without keeping it alive.

An address will not do, since a new value may take a dead one's; and weak references would make every pair larger.
So a pin holds its value, and lets go soon after all else has.
"""

from __future__ import annotations

import sys

from ...data.values import Value


class Pin:
    __slots__ = ("value",)

    def __init__(self, value: Value) -> None:
        self.value = value


def _holders(pin: Pin) -> int:
    return sys.getrefcount(pin.value)


_ONLY_THE_PIN = _holders(Pin(object()))


class Pins:
    """Two looks at a value get the same pin exactly when it is the same object."""

    def __init__(self) -> None:
        self._old: dict[int, Pin] = {}
        self._new: dict[int, Pin] = {}

    def of(self, value: Value) -> Pin:
        pin = self._new.get(id(value)) or self._old.pop(id(value), None)
        if pin is None or pin.value is not value:
            pin = Pin(value)
        self._new[id(value)] = pin
        return pin

    def end_look(self) -> None:
        """Let go of whatever this look has not met."""
        for pin in self._old.values():
            pin.value = None
        self._old = self._new
        self._new = {}

    def clear(self) -> None:
        self.end_look()
        self.end_look()

    def let_go(self) -> None:
        """Free the values that the program has dropped, such as the head of a stream that it is walking."""
        for pin in list(self._old.values()):
            if _holders(pin) <= _ONLY_THE_PIN:
                pin.value = None
