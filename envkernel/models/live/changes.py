"""What a cell changed, found by comparing the frames near the global one with how they last looked.

Only text and pins are remembered, so watching keeps no value alive, and every part of the work is bounded.
"""

from __future__ import annotations

from itertools import islice
from typing import NamedTuple, TypeAlias

from ...data.atoms import symbol_text
from ...data.equality import eqv_key
from ...data.frames import SCOPE, Environment, Frame, bindings
from ...data.heap import holds_others
from ...data.numbers import NUMBER_TYPES
from ...data.printer import count, to_text
from ...data.procedures import Procedure
from ...data.values import UNASSIGNED, Symbol, Value
from .digests import Digest, Digests
from .naming import Names, Tag, name_text, tag_of
from .pins import Pins
from .tables import SMALL, Tables, tree_tables

_BUDGET = 3000
_MOST_BINDINGS = 1500
_MOST_PRINTED = 60
_MOST_MENTIONED = 4
_WIDTH = 24
_UNPRINTED = "…"


class _Seen(NamedTuple):
    identity: object  # Tells the value from any other.
    text: str
    digest: Digest | None

    def differs_from(self, before: _Seen | None) -> bool:
        if before is None or before.identity != self.identity:
            return True
        return before.digest != self.digest and None not in (before.digest, self.digest)

    def looks_like(self, before: _Seen) -> bool:
        return before.text == self.text or _UNPRINTED in (before.text, self.text)


_Look: TypeAlias = dict[Symbol, _Seen]


class Changes(NamedTuple):
    summary: str
    tables: Tables


def _some(words: list[str], separator: str = ", ") -> str:
    more = len(words) - _MOST_MENTIONED
    return separator.join([*words[:_MOST_MENTIONED], f"{more:,} more"] if more > 0 else words)


class Tracker:
    def __init__(self, names: Names) -> None:
        self.names = names
        self.pins = Pins()
        self._round = 0
        self._saw_all = True
        self._printed = 0
        self._digests = Digests(self._identity)
        self._latest: list[tuple[Tag, dict[Symbol, str] | None]] = []  # What the last look found; None if new.
        tag_of(names.globals).last_seen = {}

    def _text(self, value: Value) -> str:
        if isinstance(value, Procedure):
            return "a procedure"
        if holds_others(value):
            self._printed += 1
            if self._printed > _MOST_PRINTED:
                return _UNPRINTED
        text = to_text(value, limit=_WIDTH, reveal=True)
        return text if len(text) <= _WIDTH else text[:_WIDTH] + "…"

    def _identity(self, value: Value) -> object:
        if type(value) is Environment:
            return tag_of(value.captured)
        return (type(value), eqv_key(value)) if type(value) in NUMBER_TYPES else self.pins.of(value)

    def _look(self, frame: Frame) -> _Look:
        found = bindings(frame)
        if frame[SCOPE].parent is None:  # The newest are the likeliest to change.
            cells = list(islice(reversed(frame[SCOPE].defined.items()), _MOST_BINDINGS))[::-1]
            found = ((name, cell.value) for name, cell in cells if cell.value is not UNASSIGNED)
        newest_first = list(islice(found, _MOST_BINDINGS))[::-1]
        return dict([(name, self._see(value)) for name, value in newest_first][::-1])

    def _see(self, value: Value) -> _Seen:
        return _Seen(self._identity(value), self._text(value), self._digests.of(value))

    def update(self, report: bool = True) -> Changes | None:
        names = self.names
        found = names.reachable(_BUDGET)
        self._round += 1
        self._printed = 0
        self._digests = Digests(self._identity)
        left = 2 * _MOST_BINDINGS
        changed: list[tuple[Frame, _Look, _Look]] = []
        new: list[Frame] = []
        for frame in [names.globals, *found.frames]:
            if left < 0:
                break
            tag = tag_of(frame)
            before = tag.last_seen
            now = self._look(frame)
            # What was last seen before the previous look has lost its pins, so only its text can be compared.
            if before and tag.seen_in != self._round - 1:
                before = {
                    name: now[name] if name in now and now[name].text == seen.text else seen
                    for name, seen in before.items()
                }
            tag.last_seen = now
            tag.seen_in = self._round
            left -= len(now) + 1
            if before is None:
                if self._saw_all:
                    new.append(frame)
            elif differing := {name: seen for name, seen in now.items() if seen.differs_from(before.get(name))}:
                changed.append((frame, before, differing))
        self.pins.end_look()
        self._saw_all = found.complete and left >= 0
        self._latest = [(tag_of(frame), _notes(old, now)) for frame, old, now in changed]
        self._latest += [(tag_of(frame), None) for frame in new]
        return self._describe(changed, new) if report and (changed or new) else None

    def latest_in(self, name: str) -> tuple[bool, dict[str, str]]:
        """Whether the frame of that name was new at the last look, and a note for each binding that had changed."""
        wanted = self.names.tag_named(name)
        notes = next((notes for tag, notes in self._latest if tag is wanted), {})
        return notes is None, {symbol_text(each.name): note for each, note in (notes or {}).items()}

    def _describe(self, changed: list[tuple[Frame, _Look, _Look]], new: list[Frame]) -> Changes:
        names = self.names
        marks = {id(frame): _notes(old, now) for frame, old, now in changed}
        wanted = {id(frame): frame for frame in [*(frame for frame, _, _ in changed), *new]}
        ordered = [frame for frame in names.parents_first(wanted.values(), _BUDGET) if id(frame) in wanted]
        tables = tree_tables(names, ordered[: SMALL.frames], SMALL, marks, _BUDGET)
        parts = [
            f"{names.name(frame)}: {_what_changed(old, now)}" for frame, old, now in changed if names.is_named(frame)
        ]
        made = [names.name(frame) for frame in ordered[: SMALL.frames] if id(frame) not in marks]
        if new:
            parts.append(
                f"new {'frames' if len(new) > 1 else 'frame'} {', '.join(made)}"
                if len(made) == len(new)
                else count(len(new), "new frame")
            )
        hidden = len(wanted) - len(tables.frames)
        frames = tuple(table.as_new() if table.name in made else table for table in tables.frames)
        note = f"{count(hidden, 'more frame')} not shown" if hidden else ""
        return Changes(_some(parts, "; ") or note, Tables(frames, True, note))


def _notes(old: _Look, now: _Look) -> dict[Symbol, str]:
    return {name: _note(old[name], seen) if name in old else "new" for name, seen in now.items()}


def _note(old: _Seen, now: _Seen) -> str:
    return "changed in place" if old.identity == now.identity and now.looks_like(old) else f"was {old.text}"


def _change(old: _Seen, now: _Seen) -> str:
    if old.identity == now.identity:
        return "changed in place" if now.looks_like(old) else f"{old.text} → {now.text} in place"
    return "replaced" if old.text == now.text else f"{old.text} → {now.text}"


def _what_changed(old: _Look, now: _Look) -> str:
    added = [name_text(name) for name in now if name not in old]
    replaced = [f"{name_text(name)} {_change(old[name], seen)}" for name, seen in now.items() if name in old]
    parts = [_some(replaced)] if replaced else []
    return ", ".join([*parts, f"new {_some(added)}"] if added else parts)
