"""Python's frames and objects as a graph of plain items."""

from __future__ import annotations

import ast
import operator
import textwrap
from collections.abc import Callable
from types import FunctionType
from typing import Any

from ..recordings.graph import GLOBAL, UNFOLLOWED, Follower, Item, Slot, items_among
from . import homes, values
from .homes import Home
from .programs import program_in
from .scopes import Region, body_of, parameters_of
from .tracer import PythonTracer
from .values import GENERATOR_KINDS, Parts

_OBJECTS_PER_VALUE = 200
_OBJECTS_IN_ALL = 3000
POINTER = "•"  # Stands for a default that has a box of its own.


class ObjectGraph(Follower):
    """`on_generator` is told of each frame that is first met as a generator's."""

    def __init__(self, tracer: PythonTracer, on_generator: Callable[[Home], None]) -> None:
        super().__init__(None, _OBJECTS_PER_VALUE, _OBJECTS_IN_ALL)
        self.tracer = tracer
        self.namespace = tracer.namespace
        self.on_generator = on_generator
        self._last_seen: dict[int, list[Any]] = {}  # The parts of each thing that can change.
        self._older: list[Home] = []  # Frames from before the recording.
        self._bodies: dict[Region, str] = {}

    def frame(self, home: Home | None, step: int) -> int:
        return GLOBAL if home is None else int(self.slot(home, step))

    def refresh_data(self, step: int) -> list[int]:
        """Gives the items that have changed."""
        changed = []
        for number, before in list(self._last_seen.items()):
            now = self._fingerprint(self.things[number])
            is_same = len(now) == len(before) and all(map(operator.is_, now, before))
            if not is_same and self.refresh(self.things[number], step):
                changed.append(number)
        return changed

    def refresh_older_frames(self, step: int) -> None:
        """A function that is met later may tell more of one, and two of them may really be one."""
        for home in list(self._older):
            home.reload()
            self.refresh(home, step)

    def let_go(self) -> None:
        self._older.clear()
        self.things = []
        self._last_seen.clear()
        self._numbers.clear()

    def _slot(self, value: Any) -> Slot:
        if text := values.atom_text(value, self.namespace):
            return text
        number = self.number(value)
        if number is not None:
            return number
        if type(value) is FunctionType and not homes.filing_of(value):
            return f"<function {value.__name__}>"
        if type(value) is Home:
            value.reload()
            self._older += [value] if value.lost or not value.is_seen else []
        elif not self._has_room():
            return UNFOLLOWED
        return self._add(value, value.__code__.co_name.strip("<>") if type(value) is FunctionType else "")

    def _frame_slot(self, home: Home | None) -> int:
        return int(self._slot(home)) if home else GLOBAL

    def _describe(self, thing: Any) -> Item:
        if type(thing) is Home:
            rows = tuple((name, self._slot(value)) for name, value in list(thing.values.items()))
            parent = self._frame_slot(thing.parent)
            holds = (parent, *items_among(slot for _, slot in rows))
            return Item("frame", thing.region.label, rows, parent, holds=holds, scope=id(thing.region))
        if type(thing) is not tuple and type(thing) is not frozenset:
            self._last_seen[self._numbers[id(thing)]] = self._fingerprint(thing)
        if type(thing) is FunctionType:
            return self._function(thing)
        if _prefix(thing):
            return self._generator(thing)
        return self._data(values.parts_of(thing, self.namespace))

    def _fingerprint(self, thing: Any) -> list[Any]:
        if type(thing) is list and len(thing) <= values.MOST_PARTS:
            return thing[:]
        if type(thing) is FunctionType:
            return [thing.__defaults__, thing.__kwdefaults__]
        if _prefix(thing):
            return [_state(thing)]
        parts = values.parts_of(thing, self.namespace)
        return [*parts.values, *parts.labels, parts.more]

    def _data(self, parts: Parts) -> Item:
        if parts.kind == "box":
            held = [self._slot(each) for each in parts.values if self.number(each) or type(each) is FunctionType]
            return Item("box", parts.title, holds=items_among(held))
        slots = [self._slot(value) for value in parts.values]
        keys = tuple(map(self._slot, parts.labels)) if parts.kind == "table" else ()
        labels = map(str, keys) if keys else parts.labels
        rows = tuple(zip(labels, slots, strict=True))
        return Item(parts.kind, parts.title, rows, more=parts.more, holds=items_among([*slots, *keys]), keys=keys)

    def _generator(self, generator: Any) -> Item:
        frame = getattr(generator, f"{_prefix(generator)}_frame")
        plan = self.tracer.plan_of(frame) if frame and frame.f_globals is self.namespace else None
        kind = "coroutine" if _prefix(generator) == "cr" else "generator"
        title = f"{kind} {generator.__name__}".removesuffix(" <genexpr>")
        if plan is None:
            return Item("record", title, (("state", "a library's" if frame else "finished"),))
        if not plan.is_readable:
            return Item("record", title, (("state", _state(generator)),))
        if frame not in self.tracer.suspended:
            earlier = homes.GENERATORS.get(generator)
            self.tracer.suspended |= {frame: [earlier]} if earlier else {}
            new = self.tracer.homes_for(frame, plan)[0]
            if new and not earlier and _state(generator) == "not started":
                self.on_generator(new)
        home = self.tracer.suspended[frame][0]
        assert home
        homes.GENERATORS[generator] = home
        number = self._frame_slot(home)
        return Item("record", title, (("state", _state(generator)), ("frame", number)), number, holds=(number,))

    def _function(self, function: FunctionType) -> Item:
        filed = homes.filing_of(function)
        if filed is None:  # Its code has been replaced.
            return Item("box", "function")
        region = filed.region
        defaults = {name: self._slot(value) for name, value in defaults_of(function).items()}
        pointers = tuple((name, slot) for name, slot in defaults.items() if isinstance(slot, int))
        title = _signature(region, defaults)
        home = self._frame_slot(filed.home)
        attributes = [self.number(each) or "" for each in vars(function).values()]
        holds = items_among([home, *defaults.values(), *attributes])
        body = self._body(function, region)
        code = hash((region, title)) | 1
        return Item("procedure", title, pointers, home, body, holds=holds, code=code, free=tuple(region.free))

    def _body(self, function: FunctionType, region: Region) -> str:
        if region not in self._bodies:
            program = program_in(function.__code__.co_filename)
            assert program
            parts = body_of(region.node)
            parts = parts[1:] if len(parts) > 1 and ast.get_docstring(region.node) else parts  # type: ignore[arg-type]
            first = program.span((getattr(parts[0], "decorator_list", None) or parts)[0])
            start = first.start - bool(getattr(parts[0], "decorator_list", None))
            span = first._replace(start=start, end=program.span(parts[-1]).end)
            self._bodies[region] = textwrap.dedent(span.dedented)
        return self._bodies[region]


def _prefix(thing: Any) -> str:
    """That of a generator's attributes, or empty if it is none."""
    return next((prefix for kind, prefix in GENERATOR_KINDS.items() if type(thing) is kind), "")


def _state(generator: Any) -> str:
    prefix = _prefix(generator)
    frame = getattr(generator, f"{prefix}_frame")
    if frame is None:
        return "finished"
    if getattr(generator, f"{prefix}_running"):
        return "running"
    return "suspended" if getattr(generator, f"{prefix}_suspended", frame.f_lasti > 2) else "not started"


def defaults_of(function: FunctionType) -> dict[str, Any]:
    code = function.__code__
    names = reversed(code.co_varnames[: code.co_argcount])
    positional = list(zip(names, reversed(function.__defaults__ or ()), strict=False))
    return dict(reversed(positional)) | (function.__kwdefaults__ or {})


def _signature(region: Region, defaults: dict[str, Slot]) -> str:
    """With each default's value, and not the text that gave it."""
    given: ast.arguments = region.node.args  # type: ignore[attr-defined]
    words = []
    for parameter in parameters_of(region.node):
        if parameter in given.kwonlyargs[:1] and not given.vararg:
            words.append("*")
        stars = "*" if parameter is given.vararg else "**" if parameter is given.kwarg else ""
        default = defaults.get(region.mangled(parameter.arg))
        words.append(
            stars + parameter.arg + ("" if default is None else f"={POINTER if type(default) is int else default}")
        )
        if parameter in given.posonlyargs[-1:]:
            words.append("/")
    return f"({', '.join(words)})"
