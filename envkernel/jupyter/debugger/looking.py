"""The answers that look at the program: its calls, their frames, and values. They run where the program does."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice
from typing import Any

from ...data.errors import Stop, TimeLimitError, UsageError
from ...data.frames import Environment, Frame, bindings
from ...data.heap import is_frame
from ...data.printer import brief, count
from ...data.source import Source
from ...data.values import NIL, UNSPECIFIED, Pair, Record, Value, Vector, split_list
from ...models.errors.report import message_of
from ...models.live.naming import home_of, label_of, name_text
from ...models.live.stack import Level
from ...models.recordings.snapshot import snapshot
from ...models.running.session import Session
from ...models.running.targets import open_frame
from ...syntax.reader import read_all
from ...views.diagram import Diagram
from ...views.markup import safe
from ..requests import Content
from .paths import path_of

_WIDTH = 200
_MOST_ROWS = 500
_MOST_SCOPES = 40
_IDS_PER_LOOK = 1000
_SECONDS_TO_EVALUATE = 5


class Looker:
    """One for each pause. `sources` gets the text of each path that it names."""

    _looks = 0

    def __init__(self, session: Session, calls: list[Level], sources: dict[str, str]) -> None:
        self.session = session
        self.calls = calls
        self.sources = sources
        self._opened: list[Any] = [None]  # What each variablesReference stands for.
        Looker._looks += 1

    def _frame(self, request: Content) -> Frame:
        index = (request.get("frameId") or 0) % _IDS_PER_LOOK
        return (self.calls[index].frame if index < len(self.calls) else None) or self.session.names.globals

    def _reference(self, thing: Any) -> int:
        self._opened.append(thing)
        return len(self._opened) - 1

    def _title(self, frame: Frame) -> str:
        names = self.session.names
        names.assign([frame])
        return names.name(frame) + (f" ({label_of(frame)})" if label_of(frame) else "")

    def _row(self, name: str, value: Value) -> Content:
        """It has no type, since JupyterLab would show that in the place of the value."""
        can_open = type(value) in (Pair, Vector, Record) or home_of(value)
        return {
            "name": safe(name),
            "value": safe(brief(value, _WIDTH, True)),
            "variablesReference": self._reference(value) if can_open else 0,
        }

    def _parts(self, thing: Any) -> Iterable[tuple[str, Value]]:
        if is_frame(thing):
            return ((name_text(name), value) for name, value in bindings(thing))
        if home := home_of(thing):
            return ((f"{name} in {self._title(home)}", value) for name, value in self._parts(home))
        if type(thing) is Record:
            return zip(thing.record_type.field_names, thing.fields, strict=False)
        items, end = split_list(thing) if type(thing) is Pair else (thing.items, NIL)
        if end is not NIL:
            return [("car", thing.car), ("cdr", thing.cdr)]
        return ((str(index), item) for index, item in enumerate(items))

    def _listed(self, thing: Any) -> Content:
        return {"variables": [self._row(str(name), value) for name, value in islice(self._parts(thing), _MOST_ROWS)]}

    def stack_trace(self, _: Content) -> Content:
        found = []
        for index, level in enumerate(self.calls):
            name = level.title if level.frame else f"… {count(level.left_out, 'more call')} …"
            entry: Content = {"id": Looker._looks * _IDS_PER_LOOK + index, "line": 0, "column": 0}
            if span := level.span:
                self.sources[path := path_of(span.source.text)] = span.source.text
                entry |= {
                    "line": span.line,
                    "column": span.column + 1,
                    "source": {"name": span.source.name, "path": path},
                }
            found.append({**entry, "name": safe(name + " made a tail call" * level.is_tail)})
        return {"stackFrames": found, "totalFrames": len(found)}

    def scopes(self, request: Content) -> Content:
        chain = self.session.names.chain(self._frame(request))
        chain[_MOST_SCOPES:-1] = []
        self.session.names.assign(chain[::-1])
        return {
            "scopes": [
                {"name": safe(self._title(each)), "variablesReference": self._reference(each), "expensive": False}
                for each in chain
            ]
        }

    def variables(self, request: Content) -> Content:
        number = request.get("variablesReference") or 0
        return self._listed(self._opened[number]) if 0 < number < len(self._opened) else {"variables": []}

    def globals(self, _: Content) -> Content:
        return self._listed(self.session.names.globals)

    def picture(self, request: Content) -> Content:
        chain = self.session.names.chain(self._frame(request))
        found = (value for frame in chain for name, value in self._parts(frame) if name == request.get("variableName"))
        if (value := next(found, None)) is None:
            return {"data": {"text/plain": "Only a name of the frame can be drawn."}, "metadata": {}}
        view = Diagram(snapshot(self.session, value), 0).view(0)
        return {"data": {"text/plain": view.text, "text/html": view.html}, "metadata": {}}

    def evaluate(self, request: Content) -> Content:
        """An error is given as the result, since JupyterLab drops the message of a request that fails."""
        runtime = self.session.runtime
        frame = self._frame(request)
        value = UNSPECIFIED
        Looker._looks += 1  # Unless the calls get new ids, Variables goes blank.
        try:
            if not self.calls:
                raise UsageError("Nothing is paused. Use a cell.")
            open_frame(self.session, frame)
            source = Source("the expression", request.get("expression", ""), dialect=self.session.dialect)
            with runtime.watchdog.time_out(_SECONDS_TO_EVALUATE):
                for form in read_all(source, runtime.limits.nesting):
                    value = runtime.call(runtime.builtin("eval"), [form.datum, Environment(frame)])
            text = "" if value is UNSPECIFIED else brief(value, 10 * _WIDTH, True)
        except TimeLimitError:
            text = f"Stopped: an expression here may take {_SECONDS_TO_EVALUATE} seconds"
        except Stop as stop:
            text = f"{stop.title}: {message_of(stop)}"
        return {"result": safe(text), "variablesReference": 0}
