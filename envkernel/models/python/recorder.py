"""Listens to the tracer, and writes one step for each rule of Python's that it sees applied."""

from __future__ import annotations

import ast
from collections.abc import Callable
from types import FrameType
from typing import Any

from ..recordings.bodies import SUSPENDED, Ending
from ..recordings.detail import Detail
from ..recordings.graph import GLOBAL
from ..recordings.recording import Calls, Touch
from ..recordings.sentences import Sentence, excerpt
from . import calls, sentences
from .homes import Home
from .narrator import Narrator, Raising
from .plans import Access
from .scopes import Region
from .tracer import Activation, PythonTracer
from .values import error_text

_INSTRUCTIONS_PER_STEP = 300


class PythonRecorder(Narrator):
    """`is_first` picks the call at which a waiting recording starts."""

    def __init__(self, namespace: dict[str, Any], limit: int, detail: Detail, printed: Callable[[], int]) -> None:
        super().__init__(PythonTracer(namespace, self, _INSTRUCTIONS_PER_STEP * limit), limit, printed)
        self.detail = detail
        self.is_first: Callable[[FrameType, Region], bool] = lambda *_: True

    def is_awaited(self, frame: FrameType, region: Region) -> bool:
        return region.is_function and self.is_first(frame, region)

    def _wait_for_callers(self) -> None:
        """Those that were running before the recording started."""
        outer = None
        for each in self.tracer.stack[:-1]:
            if each.open[0] and each not in self._calls:
                self._calls[each] = Calls(self.graph.frame(each.open[0], 0), outer, 1 + (outer.size if outer else 0))
                self.graph.frame(each.home, 0)
            outer = self._calls.get(each)

    def entered(self, is_resumed: bool) -> None:
        activation = self.tracer.stack.pop()
        goes_on = self._before()
        self.tracer.stack.append(activation)
        home = activation.open[0]
        if not goes_on or home is None:
            return
        caller = self._caller()
        if caller and caller.open[0] and caller not in self._calls:
            self._wait_for_callers()
        number = self._number(home)
        self.graph.refresh(home, self.ledger.now)
        self.graph.refresh_older_frames(self.ledger.now)
        call = calls.direct_call(activation, caller)
        outer = self._place(caller)[1]
        awaited = sentences.awaited(caller) if call and caller else ""
        is_a_call = home.region.is_function or is_resumed
        self._calls[activation] = (
            Calls(number, outer, 1 + (outer.size if outer else 0), awaited) if is_a_call else outer
        )
        if is_resumed:
            self.ledger.end_frame(number, Ending(self.ledger.now))
            self.step(["Resume ", number, ": it goes on with the bindings that it has"], self._span(caller), activation)
        else:
            self._tell_of_frame(home, caller, call, calls.shared_defaults(activation))

    def _tell_of_frame(self, home: Home, caller: Activation | None, call: ast.Call | None, defaults: list[str]) -> None:
        number = self._number(home)
        site = self._span(caller) if home.region.is_function else self._span(self._top, home.region.node)
        self._note_origin(home, caller, call, site)
        item = self.graph.histories[number].versions[-1]
        rows = [(name, self.ledger.text(slot)) for name, slot in item.slots]
        self.step(sentences.new_frame(home.region, number, rows, item.link or GLOBAL, defaults), site, self._top)

    def opened(self) -> None:
        if self._before() and self._top.home:
            self._tell_of_frame(self._top.home, None, None, [])

    def closing(self) -> None:
        self.ledger.hold(self._number(self._top.home), self.ledger.now - 1)

    def leaving(self, value: Any, how: str) -> None:
        activation = self._top
        ledger = self.ledger
        number = self._number(activation.open[0])
        if how == "raise":
            self._calls.pop(activation, None)
            self._raise = self._raise or Raising(0, self._place(activation), [])
            self._raise.left.append(number)
            return
        if not self._before():
            return
        self._calls.pop(activation, None)
        region = activation.plan.region
        caller = self._caller()
        ledger.hold(number, ledger.now if region.is_class else ledger.now - 1)
        if function := calls.function_of(activation):
            ledger.hold(self.graph.number(function) or "", ledger.now - 1)
        if how == "return" and not region.is_function:
            ledger.end_frame(number, Ending(ledger.now))
            return
        slot = self.graph.slot(value, ledger.now)
        ledger.hold(slot)
        if how == "yield":
            ledger.hold(number)
            ledger.end_frame(number, Ending(ledger.now, left=SUSPENDED))
            sentence = sentences.suspension(activation, number, ledger.text(slot))
        else:
            text = ledger.text(slot, 22)
            ledger.end_frame(number, Ending(ledger.now, "a function" if text.startswith("<function") else text))
            sentence = ["Return: ", number, f" gives {ledger.text(slot)}"]
        if caller and isinstance(slot, str) and (call := calls.direct_call(activation, caller)):
            caller.known[call] = slot
        self.step(sentence, self._span(caller), caller)

    def began(self, statement: ast.AST) -> None:
        span = self._span(self._top, statement)
        if self._before(catches_up=False) and span and self.detail.sees_expressions:
            sentence: Sentence = [f"Evaluate {excerpt(span.text)} in ", self._number(self._top.home)]
            self.step(sentence, span, self._top, fine=True)

    def made(self, function: Any, region: Region) -> None:
        if not region.is_function or self.detail.only_calls or not self._before():
            return
        slot = self.graph.slot(function, self.ledger.now)
        if isinstance(slot, int):
            item = self.graph.histories[slot].versions[-1]
            has_defaults = bool(function.__defaults__ or function.__kwdefaults__)
            self.ledger.procedures.append(slot)
            parameters = "(" + self.ledger.text(slot, 100).partition("(")[2].removesuffix(">")
            sentence = sentences.function(parameters, item.link or GLOBAL, self._number(self._top.home), has_defaults)
            is_plain = region.label != "lambda" and not has_defaults
            self.step(sentence, self._span(self._top, region.node), self._top, fine=is_plain)

    def looked_up(self, access: Access, holder: Home | None) -> None:
        activation = self._top
        if not self._before(catches_up=False):
            return
        found = self._number(holder)
        slot = self.ledger.slot_in(found, access.name)
        if isinstance(slot, str):
            activation.known[access.node] = slot
        if not self.detail.sees_expressions or (slot is None and (holder or access.name.startswith("__"))):
            return
        declared = activation.home.region.declared.get(access.name) if activation.home else None
        text = "" if slot is None else self.ledger.text(slot)
        sentence = sentences.lookup(access.name, declared, self._number(activation.home), found, text)
        self.step(
            sentence, self._span(activation, access.node), activation, True, Touch(found, access.name, found=True)
        )

    def assigned(self, access: Access, holder: Home | None) -> None:
        activation = self._top
        ledger = self.ledger
        name = access.name
        if not self._before(catches_up=False):
            return
        found = self._number(holder)
        old = ledger.slot_in(found, name) if holder else ledger.old_global(name)
        was = "" if old is None else ledger.text(old)
        if holder:
            self.graph.refresh(holder, ledger.now)
            self.graph.refresh_older_frames(ledger.now)
        else:
            ledger.note_global(name)
        new = ledger.slot_in(found, name)
        ledger.catch_up()
        if self.detail.only_calls or (old is None and new is None):
            return
        text = "" if new is None else ledger.text(new)
        is_at_top = holder is None and activation.home is None
        was = "" if is_at_top and was == text else was
        self._note_for_quiz(access, found, has_old=bool(was) and not (is_at_top and self._is_spelled_out(access)))
        sentence = sentences.assignment(access, activation, found, was, text, self._hidden(holder, name))
        touch = Touch(found, name, excerpt(was, 22), defines=is_at_top)
        self.step(sentence, self._span(activation, activation.point.statement), activation, touch=touch)

    def _is_spelled_out(self, access: Access) -> bool:
        statement = self._top.point.statement
        if isinstance(statement, ast.FunctionDef):
            return self._top.home is None and not statement.decorator_list
        return (
            isinstance(statement, ast.Assign) and access.node in statement.targets and calls.is_literal(statement.value)
        )

    def _note_for_quiz(self, access: Access, found: int, has_old: bool) -> None:
        if has_old:
            self.ledger.set_at[access.name] = self.ledger.now
        if self._is_spelled_out(access):
            self.ledger.spelled_out.add((found, access.name, self.ledger.now))

    def _hidden(self, holder: Home | None, name: str) -> int | None:
        if holder is None or not holder.region.is_function:
            return None
        outer = next((home for home in holder.chain()[1:] if name in home.values), None)
        return self._number(outer) if outer or self.ledger.is_global(name) else None

    def had_effect(self) -> None:
        activation = self._top
        if not self._before(catches_up=False):
            return
        changed = [self.graph.histories[each].versions[-1].kind != "box" and each for each in self.ledger.catch_up()]
        data = [each for each in changed if each and self.graph.histories[each].versions[-1].link is None]
        span = self._span(activation, None if activation.point.op.startswith("CALL") else activation.point.statement)
        if self.detail.only_calls or span is None:
            return
        if data:
            self.step([f"{excerpt(span.text, 40)}: no frame changes, but {self._change(data[0])}"], span, activation)
        elif self.printed() > self._last_printed:
            self.step([f"{excerpt(span.text, 40)} prints"], span, activation)

    def _change(self, number: int) -> str:
        item = self.graph.histories[number].versions[-1]
        if item.kind != "record":
            return f"the {item.title} is now {self.ledger.text(number)}"
        before = self.graph.histories[number].at(self.ledger.now - 1)
        new = [row for row in item.slots if before and row not in before.slots]
        return f"the {item.title} " + (f"now has {new[0][0]} = {self.ledger.text(new[0][1])}" if new else "has changed")

    def raised(self, error: BaseException) -> None:
        if (self._raise and self._raise.identity == id(error) and self._raise.left) or not self._before():
            return
        self._raise = Raising(id(error), self._place(self._top), [])
        self.step([f"Raise {error_text(error)}"], self._span(self._top), self._top)
