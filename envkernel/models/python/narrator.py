"""What every step of a Python run needs: its place, the origins of new frames, and the end of the recording."""

from __future__ import annotations

import ast
from collections.abc import Callable
from typing import Any, NamedTuple

from ...data.source import Span
from ...data.stack import with_room
from ..recordings.bodies import Ending
from ..recordings.counting import TreePosition
from ..recordings.graph import GLOBAL
from ..recordings.logbook import FINE_STEPS_PER_STEP
from ..recordings.recording import FOREVER, Calls, Origin, Touch
from ..recordings.sentences import Sentence, abandoned
from . import calls, sentences
from .homes import Home
from .language import PYTHON
from .ledger import Ledger
from .objects import ObjectGraph
from .tracer import Activation, PythonTracer

_ROOM = 200


class Raising(NamedTuple):
    """An error on its way out. `left` has the frames that it has ended, which no step has told of yet."""

    identity: int
    at: tuple[int, Calls | None]
    left: list[int]


class Narrator:
    """`printed` says how much output there is."""

    def __init__(self, tracer: PythonTracer, limit: int, printed: Callable[[], int]) -> None:
        self.tracer = tracer
        self.limit = limit
        self.printed = printed
        self._new_generators: list[Home] = []
        self.graph = ObjectGraph(tracer, self._new_generators.append)
        self.ledger = Ledger(self.graph)
        self.why_cut = ""
        self.has_ended = False
        self._steps_left = limit + 1
        self._fine_left = FINE_STEPS_PER_STEP * limit
        self._calls: dict[Activation, Calls | None] = {}
        self._first_calls: dict[object, int] = {}
        self._raise: Raising | None = None
        self._last_printed = 0

    @property
    def _top(self) -> Activation:
        return self.tracer.stack[-1]

    def _number(self, home: Home | None) -> int:
        return self.graph.frame(home, self.ledger.now)

    def _span(self, activation: Activation | None, node: ast.AST | None = None) -> Span | None:
        node = node or (activation.point.node if activation else None)
        return activation.plan.program.heading(node) if activation and node else None

    def _place(self, activation: Activation | None) -> tuple[int, Calls | None]:
        return (self._number(activation.home), self._calls.get(activation)) if activation else (GLOBAL, None)

    def _caller(self) -> Activation | None:
        return self.tracer.stack[-2] if len(self.tracer.stack) > 1 else None

    def step(
        self,
        sentence: Sentence,
        span: Span | None,
        where: Activation | None,
        fine: bool = False,
        touch: Touch | None = None,
    ) -> None:
        if self.has_ended:
            return
        sentence = [*sentence, *sentences.generators_made(self._adopt_generators(where))]
        self._last_printed = self._last_printed if fine else self.printed()
        self.ledger.add(sentence, span, self._place(where), self.printed(), fine, touch)
        self._steps_left -= not fine
        self._fine_left -= 1
        if self._steps_left <= 0 or self._fine_left < 0:
            self.cannot_go_on(f"at its limit of {self.limit:,} steps")

    def _before(self, catches_up: bool = True) -> bool:
        """Tell of an error that has been caught, and say whether the recording goes on."""
        if self._raise and self._raise.left:
            left = self._raise.left
            self._raise = None
            for number in left:
                self.ledger.hold(number, self.ledger.now - 1)
                self.ledger.end_frame(number, Ending(self.ledger.now, left="an exception"))
            where = self._top if self.tracer.stack else None
            self.step(["The exception goes to the caller", *abandoned(left)], self._span(where), where)
        if catches_up and not self.has_ended:
            self.ledger.catch_up()
        return not self.has_ended

    def _adopt_generators(self, where: Activation | None) -> list[int]:
        """Calling a generator's function makes its frame, though nothing runs in that yet. Gives the new ones."""
        made = []
        while self._new_generators:
            home = self._new_generators.pop(0)
            number = self._number(home)
            if self.graph.histories[number].steps[0] > 0:
                made_by = where.last_call if where else None
                self._note_origin(home, where, None, self._span(where, made_by), is_running=False)
                made.append(number)
        return made

    def _note_origin(
        self, home: Home, caller: Activation | None, call: ast.Call | None, site: Span | None, is_running: bool = True
    ) -> None:
        ledger = self.ledger
        number = self._number(home)
        origin = Origin(calls.title(ledger, home, call, caller.home if caller else None), site)
        if home.region.is_function:
            calling, outer = self._place(caller)
            place = TreePosition(outer.frame if outer else None, False, 1 + (outer.size if outer else 0))
            ledger.tally = ledger.tally.with_call(place)
            origin = origin._replace(caller=calling, place=place, repeats=self._repeats(number) if is_running else None)
            ledger.spelled_out.update((number, name, ledger.now) for name in calls.spelled_parameters(home, call))
        ledger.origins[number] = origin

    def _repeats(self, number: int) -> int | None:
        function = calls.function_of(self._top)
        slots = self.graph.histories[number].versions[-1].slots
        texts = [self.ledger.text(slot, 300) for _, slot in slots]
        if function is None or not all(map(PYTHON.can_be_typed, texts)):
            return None
        first = self._first_calls.setdefault((self.graph.slot(function, self.ledger.now), *texts), number)
        return None if first == number else first

    def cannot_go_on(self, why: str) -> None:
        if not self.has_ended:
            self.why_cut = why
            with_room(_ROOM, self.end, [f"The recording stops here, {why}. The program runs on unrecorded."], None)

    def end(self, sentence: Sentence, span: Span | None, value: Any = None, has_failed: bool = False) -> None:
        """The last step. An error's is at the place where it was raised."""
        ledger = self.ledger
        tracer = self.tracer
        self.has_ended = True
        tracer.stop()
        where = tracer.stack[-1] if tracer.stack else None
        at = self._raise.at if has_failed and self._raise and self._raise.left else self._place(where)
        if value is not None:
            ledger.value = self.graph.slot(value, ledger.now)
            ledger.hold(ledger.value, FOREVER)
        if not self.why_cut:
            ledger.catch_up()
            ledger.reload_frames()
        self._adopt_generators(where)
        running = [self._number(home) for each in tracer.stack for home in each.open]
        for number in [at[0], *running, *(self._raise.left if has_failed and self._raise else ())]:
            ledger.hold(number, FOREVER)
        ledger.add(sentence, span or self._span(where), at, self.printed(), False, None)
        tracer.stack.clear()
        tracer.suspended.clear()
        self._calls.clear()
        ledger.let_go()
