"""Big-step derivations: the machine's events, folded into a tree."""

from __future__ import annotations

from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple

from ...data.errors import LimitError, ReadError, Stop
from ...data.frames import PARENT, SCOPE, Frame, bindings, visible
from ...data.printer import glimpse
from ...data.procedures import Closure
from ...data.values import FALSE, UNASSIGNED, Symbol, Value
from ...runtime.callers import is_promise
from ...runtime.observer import Observer
from ...syntax.core import Assign, Call, Node, Ref, text_of
from ...syntax.datum import Form
from ..errors.report import Failure
from ..live.naming import home_of, label_of, name_text
from ..live.tables import Table, Tables, row_named
from ..recordings.sentences import PROMISES_STAY_LEXICAL, excerpt
from ..running.sandbox import Outside, sandboxed
from ..running.session import Session

_ESCAPES = ("call/cc", "call-with-current-continuation", "call-with-escape-continuation", "parallel-execute")
_DEEPEST_IN_LEGEND = 3
_MOST_IN_LEGEND = 21
_RULE_NAMES = {"application": "Call", "set!": "Set", "λ": "Lambda"}


@dataclass
class Judgment:
    """`environment ⊢ expression ⇓ value`. The value is None where the derivation did not get one."""

    environment: str
    expression: str
    rule: str
    value: str | None = None
    premises: list[Judgment] = field(default_factory=list)
    stuck: bool = False


class Derivation(NamedTuple):
    root: Judgment | None
    legend: Tables
    ending: str  # Why there is no value, if there is none.
    dynamic: bool


class _Deriver(Observer):
    def __init__(self, session: Session, limit: int) -> None:
        self.machine = session.machine
        self.names = session.names
        self.limit = limit
        self.open = [Judgment("", "", "")]
        self.nodes: list[Node] = []
        self.size = 0
        self.note = ""
        self.frames: dict[int, tuple[Frame, dict[Symbol, list[str]]]] = {}  # With each value that each name has had.
        self.frames[id(self.names.globals)] = (self.names.globals, {})

    def _note(self, frame: Frame, depth: int = 0) -> str:
        """The frame's name. It goes into the legend after its parents, unless it is `depth` closures too far away."""
        if depth > _DEEPEST_IN_LEGEND:
            self.names.assign([frame])
        elif id(frame) not in self.frames:
            new: list[Frame] = []
            link = frame
            while id(link) not in self.frames:
                new.insert(0, link)
                link = self.names.parent(link) or link
            self.names.assign(new)
            self.frames.update({id(each): (each, {}) for each in new})
            for each in new:
                rows = islice(bindings(each), _MOST_IN_LEGEND)
                self.frames[id(each)][1].update({name: [self._text(value, depth + 1)] for name, value in rows})
        return self.names.name(frame)

    def _text(self, value: Value, depth: int = 0) -> str:
        home = home_of(value)
        if home and type(value) is Closure:
            return f"⟨λ{value.code.parameters} {excerpt(value.code.body_text, 24)}, {self._note(home, depth)}⟩"
        return self._note(home, depth) if home and hasattr(value, "captured") else glimpse(value, 30)

    def evaluating(self, node: Node) -> Any:
        assert node.form
        if node.rule in ("guard", "with-handlers", "amb"):
            raise Outside(f"{node.rule} jumps out of an evaluation, which a big-step derivation cannot show")
        self.size += 1
        if self.size > self.limit:
            raise LimitError(f"The derivation stops at its limit of {self.limit:,} steps")
        rule = _RULE_NAMES.get(node.rule, node.rule.capitalize())
        judgment = Judgment(self._note(visible(self.machine.frame)), excerpt(text_of(node.form), 48), rule)
        self.open[-1].premises.append(judgment)
        self.open.append(judgment)
        self.nodes.append(node)
        return judgment

    def made_frame(self, frame: Frame, procedure: Value | None, caller: Frame, call: Node) -> Any:
        if frame[SCOPE].visible:
            self._note(frame)
            if self.open[-1].rule == "Call" and not caller[SCOPE].builtin:
                self.open[-1].rule = "Apply"
        elif is_promise(frame) and self.machine.dynamic_scope:
            self.note = PROMISES_STAY_LEXICAL

    def looked_up(self, ref: Ref, holder: Frame, value: Value) -> None:
        if value is UNASSIGNED:
            return
        if holder[PARENT] is not None or ref.name in holder[SCOPE].defined:
            self._note(holder)
            self.frames[id(holder)][1].setdefault(ref.name, [self._text(value)])
        elif ref.name.name in _ESCAPES:
            raise Outside(f"{ref.name.name} changes the order of evaluation, which a big-step derivation cannot show")
        elif len(self.nodes) > 1 and type(self.nodes[-2]) is Call and self.nodes[-2].parts[0] is ref:
            self.open[-2].premises.pop()  # That + means addition goes without saying.
            self.open[-2].rule = "Primitive"

    def assigned(self, node: Assign, holder: Frame, old: Value, value: Value) -> None:
        if holder[SCOPE].visible:
            self._note(holder)
            earlier = [] if old is UNASSIGNED else [self._text(old)]
            had = self.frames[id(holder)][1].setdefault(node.target.name, earlier)
            if not had or old is not UNASSIGNED:
                had.append(self._text(value))

    def finished(self, token: Any, value: Value) -> None:
        if token is not self.open[-1]:
            raise Outside("A continuation jumps out of an evaluation, which a big-step derivation cannot show")
        self.open.pop()
        self.nodes.pop()
        token.value = self._text(value)
        if token.rule == "Call":  # No frame was made for it.
            token.rule = "Primitive"
        if token.rule == "If" and token.premises:
            token.rule = "If-false" if token.premises[0].value == glimpse(FALSE) else "If-true"

    def stopped(self, stop: Stop) -> None:
        for judgment in self.open:
            judgment.rule = "Apply" if judgment.rule == "Call" else judgment.rule
        self.open[-1].stuck = not isinstance(stop, LimitError)

    def legend(self) -> Tables:
        tables = []
        for frame, values in self.frames.values():
            rows = tuple(
                row_named(name_text(name), " → ".join([had[0], "…", *had[-4:]] if len(had) > 5 else had))
                for name, had in values.items()
            )
            parent = self.names.parent(frame)
            hidden = sum(name not in values for name, _ in bindings(frame))
            tables.append(
                Table(
                    self.names.name(frame), label_of(frame), self.names.name(parent) if parent else None, rows, hidden
                )
            )
        return Tables(tuple(tables), note=self.note)


def derive(session: Session, forms: list[Form], limit: int | None = None, dynamic: bool = False) -> Derivation:
    """Derive the last form, after running those before it. Raises `Failure` if one of those fails."""
    limit = limit or session.runtime.limits.steps
    names = session.names
    ending = ""
    with sandboxed(session, limit):
        session.run(forms[:-1], dynamic)
        session.machine.observer = deriver = _Deriver(session, limit)
        try:
            with names.frozen():
                session.run(forms[-1:], dynamic)
        except Failure as failure:
            has_begun = deriver.open[0].premises or failure.report.kind is Outside
            if not has_begun or not failure.is_outcome:
                raise
            is_stuck = not issubclass(failure.report.kind, LimitError | Outside | ReadError)
            ending = ("Stuck: " if is_stuck else "") + failure.report.message
        return Derivation(_root(deriver.open[0].premises, forms[-1]), deriver.legend(), ending, dynamic)


def _root(found: list[Judgment], form: Form) -> Judgment | None:
    """A top-level `begin` is run form by form, so its judgment is put together here."""
    if len(found) <= 1:
        return found[0] if found else None
    return Judgment("global", excerpt(text_of(form), 48), "Begin", found[-1].value, found)
