"""The steps of a Scheme run as they are taken, and the `Recording` that they make in the end."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import repeat
from typing import Any

from ...data.collector import collector_paused
from ...data.frames import Frame
from ...data.source import Span
from ...data.values import Value
from ...runtime.observer import Observer
from ...syntax.core import Call, Let
from ..running.hosts import Tap
from ..running.session import Session
from . import sentences
from .bodies import Ending
from .counting import CallCounter, Tally
from .detail import Detail
from .glimpses import Glimpses
from .global_log import GlobalLog
from .graph import GLOBAL, Graph, Slot
from .holdings import Holdings
from .mentions import Trees, mentions_in
from .recording import Lookup, Origin, Recording, Step, Touch
from .sentences import Sentence

# A recording also stops when it has this many times its limit in lookups and subexpressions.
FINE_STEPS_PER_STEP = 20
_OBJECTS_PER_VALUE = 300
_OBJECTS_PER_STEP = 10


class Logbook(Observer):
    has_forced = False  # Whether a promise of the user's has been forced.
    cut = False  # Whether it has stopped at its limit.
    counter: CallCounter | None = None  # Who counts the calls from then on.

    def __init__(self, session: Session, limit: int, tap: Tap, detail: Detail) -> None:
        self.detail = detail
        self.machine = session.machine
        self.names = session.names
        self.limit = limit
        self.tap = tap
        self.glimpses = Glimpses()
        self.graph = Graph(self.names, _OBJECTS_PER_VALUE, 5000 + _OBJECTS_PER_STEP * limit)
        self.holdings = Holdings(self.graph, self.glimpses if detail.has_sentences else None)
        self.now = 0  # The number of the next step.
        self.sentences: list[Sentence] = []
        self.steps: list[tuple[Any, ...]] = []  # The other fields of each `Step`.
        self.coarse = 0
        self.tally = Tally()
        self.notes: list[str] = []
        self.origins: dict[int, Origin] = {}
        self.procedures: list[int] = []
        self.lookups: list[Lookup] = []
        self.set_at: dict[str, int] = {}
        self.spelled_out: set[tuple[int, str, int]] = set()
        self.globals = GlobalLog(self.graph)
        self.trees = Trees()
        self.ended = False

    def step(
        self,
        sentence: Sentence,
        span: Span | None,
        fine: bool = False,
        values: Sequence[Value] = (),
        returning: bool = False,
        touch: Touch | None = None,
    ) -> None:
        """The machine has the `values` in hand. With `returning`, the current frame is the one that waits."""
        machine = self.machine
        now = self.now
        if not fine:
            values = (*values, *self.names.hidden_roots())
            self.coarse += 1
        current, calls = self.holdings.enter(None if returning else machine.frame, machine.k, values, now)
        self.sentences.append(sentence)
        self.steps.append((span, current, calls, self.tap.size, fine, touch))
        self.now = now + 1
        self.check_limit(span)

    def check_limit(self, span: Span | None) -> None:
        if self.ended or (self.coarse <= self.limit and self.now <= FINE_STEPS_PER_STEP * self.limit):
            return
        self.cut = True
        self.end(
            [f"The recording stops here, at its limit of {self.limit:,} steps. The program runs on unrecorded."], span
        )
        if self.detail.only_calls:
            self.machine.observer = self.counter = CallCounter(self.machine, self.tally, self)

    def end(self, sentence: Sentence, span: Span | None, value: Value = None) -> None:
        """The last step."""
        machine = self.machine
        self.ended = True
        machine.observer = None
        self.step(sentence, span, values=[value])
        is_gathering = isinstance(machine.node, Call | Let)  # Else the operands are an earlier call's.
        in_hand = [value, machine.operands if is_gathering else None, machine.value if self.cut else None]
        self.holdings.settle(self.names.reachable(also=in_hand), self.now - 1)

    def end_frames(self, frames: list[int], ending: Ending) -> None:
        for number in frames:
            origin = self.origins[number]
            self.origins[number] = origin._replace(endings=(*origin.endings, ending))

    def _frame_items(self) -> list[int]:
        later = enumerate(self.graph.histories[1:], 1)
        return [GLOBAL, *(number for number, history in later if history.versions[0].kind == "frame")]

    def frames(self) -> list[Frame]:
        """Those from earlier cells, parents first, and then the rest as they were made."""
        things = self.graph.things
        old = [things[number] for number in self._frame_items() if number not in self.origins]
        return self.names.parents_first(old, len(things)) + [things[number] for number in self.origins]

    @collector_paused()
    def result(self, value: Slot | None, dynamic: bool) -> Recording:
        graph = self.graph
        self.globals.write_history()
        self.names.assign([])
        names = {number: self.names.name(graph.things[number]) for number in self._frame_items()}
        fields = zip(sentences.in_words(self.sentences, names), *zip(*self.steps, strict=True), strict=True)
        steps = tuple(map(tuple.__new__, repeat(Step), fields))  # As `Step._make`, with no call in Python for each.
        others = self.globals.count_unused()
        notes = [f"The recording stopped at its limit of {self.limit:,} steps; the program ran on."] if self.cut else []
        if dynamic and self.has_forced:
            notes.append(sentences.PROMISES_STAY_LEXICAL)
        for number, ending in self.counter.endings.items() if self.counter else ():
            self.end_frames([number], ending._replace(step=self.now - 1))
        deaths = self.holdings.deaths(self.now - 1)
        return Recording(
            tuple(graph.histories), names, steps, self.origins, deaths, tuple(self.procedures), value, others,
            self.tap.text, (*self.notes, *notes), dynamic, tuple(self.lookups), not self.cut,
            mentions_in(self.trees.roots, self.machine.runtime.globals),
            (self.counter or self).tally, bool(self.counter) or not self.cut, tuple(self.notes),
            self.set_at, frozenset(self.spelled_out),
        )  # fmt: skip
