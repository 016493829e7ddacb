"""All the text of a diagram, so that measuring and drawing agree."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from ...data.printer import count
from ...models.recordings.bodies import Ending
from ...models.recordings.graph import GLOBAL, Slot
from ..markup import cut
from .selection import Key, Selection

_LONGEST_NAME = 32
_LONGEST_TITLE = 40
_LONGEST_VALUE = 48
_LONGEST_CODE = 6000
_LONGEST_LINE = 76
_LONGEST_RESULT = 9
_INLINE_BODY = 30
_KINDS_IN_A_FOLD = 5


class Shown(NamedTuple):
    """What a slot looks like from step `start` until `end`. A pointer has a `target` and no `text`."""

    start: int
    end: int
    label: str
    text: str
    target: int | None


class Note(NamedTuple):
    """One phrase of a box's heading. Its text may change; `texts` has each with the step at which it appears."""

    role: str
    texts: list[tuple[int, str]]


def omitted_note(number: int) -> str:
    return f"… {count(number, 'more frame')}"


class Words:
    def __init__(self, selection: Selection) -> None:
        self.selection = selection
        self.recording = selection.recording
        self.slots = {number: self._slots(number) for number in selection.slots}
        self._headings: dict[tuple[int, bool], list[Note]] = {}

    def value(self, slot: Slot, step: int, is_cdr: bool = False, width: int = 16) -> str:
        """An atom, or a stand-in for something that is not drawn."""
        recording = self.recording
        item = recording.item(slot, step) if isinstance(slot, int) else None
        if item is None or item.kind == "text":
            return cut(recording.text(slot, step), _LONGEST_VALUE)
        home = recording.binding("", slot, step).frame
        if home and item.kind != "record":
            return f"a {recording.language.procedure} of {home}" if item.kind == "procedure" else f"the frame {home}"
        if self.selection.step is None:  # Its parts may change, and the text must hold at every step.
            return "…"
        if is_cdr and item.kind == "pair":
            return f"… {self._pairs_from(slot, step)} more"
        return recording.text(slot, step, width)

    def _pairs_from(self, slot: Slot, step: int) -> str:
        seen = set()
        while (
            isinstance(slot, int)
            and slot not in seen
            and (item := self.recording.item(slot, step))
            and item.kind == "pair"
        ):
            seen.add(slot)
            slot = item.slots[1][1]
        return f"{len(seen)}" if slot == "()" else f"{len(seen)}+"

    def _slots(self, number: int) -> dict[Key, list[Shown]]:
        selection = self.selection
        histories = self.recording.histories
        found: dict[Key, list[Shown]] = {key: [] for key in selection.slots[number]}
        for start, end, item in selection.periods(number):
            for index, (key, slot) in enumerate(selection.keyed(item)):
                if key not in found:
                    continue
                name = item.keys[index] if item.keys else cut(key[0], _LONGEST_NAME)
                target = int(slot) if selection.is_pointer(slot) else None
                # A string is written in its slot, so the slot looks different whenever the string does.
                written = [each for each in (name, slot) if isinstance(each, int) and each != target]
                steps = sorted({start, *(at for each in written for at in histories[each].steps if start < at < end)})
                for at, until in zip(steps, [*steps[1:], end], strict=True):
                    text = "" if target is not None else self.value(slot, at, key[0] == "cdr")
                    label = name if isinstance(name, str) else cut(self.value(name, at), _LONGEST_NAME)
                    shown = Shown(at, until, label, text, target)
                    earlier = found[key]
                    if earlier and earlier[-1].end == at and earlier[-1][2:] == shown[2:]:
                        shown = shown._replace(start=earlier.pop().start)
                    earlier.append(shown)
        return found

    def fold(self, parent: int) -> list[str]:
        """The card for the frames under `parent` that are not drawn."""
        frames = self.selection.omitted[parent]
        if parent not in self.selection.folded:
            return [omitted_note(len(frames))]
        labels = (self.recording.histories[each].versions[0].title for each in frames)
        calls = Counter("λ" if label == "lambda" else label for label in labels)
        kinds = [f"{cut(name, _LONGEST_NAME)} \N{MULTIPLICATION SIGN}{times}" for name, times in calls.items()]
        kinds[_KINDS_IN_A_FOLD:] = ["…"] if len(kinds) > _KINDS_IN_A_FOLD else []
        return [f"{len(frames)} finished:", *kinds]

    def more(self, number: int) -> list[tuple[int, int]]:
        """How many of its slots are left out, with the step from which each count holds. Empty if none ever is."""
        drawn = self.selection.slots[number]
        others = self.recording.other_globals if number == GLOBAL else 0
        counts: list[tuple[int, int]] = []
        for start, _, item in self.selection.periods(number):
            more = others + item.more + len(item.slots) - sum([key in drawn for key, _ in self.selection.keyed(item)])
            if not counts or counts[-1][1] != more:
                counts.append((start if counts else 0, more))
        return counts if any(more for _, more in counts) else []

    def heading(self, number: int, terse: bool) -> list[Note]:
        if (number, terse) not in self._headings:
            self._headings[number, terse] = self._heading(number, terse)
        return self._headings[number, terse]

    def _heading(self, number: int, terse: bool) -> list[Note]:
        """A frame names its caller if that is not its parent; with `terse`, only while it is alive."""
        recording = self.recording
        item = self.selection.item(number)
        noun = "other binding" if number == GLOBAL else "more binding" if item.kind == "frame" else "more part"
        texts = [(start, f"… {count(more, noun)}" if more else "") for start, more in self.more(number)]
        rest = [Note("note", texts)] if texts else []
        if item.kind != "frame":
            return [Note("kind", [(0, cut(item.title, _LONGEST_TITLE))]), *rest]
        origin = recording.origins.get(number)
        notes = [Note("name", [(0, recording.names[number])])]
        if call := origin.call if origin else item.title:
            call = cut(call, _LONGEST_TITLE)
            endings = [each for each in origin.endings if each.step <= self.selection.last] if origin else []
            texts = [(0, call), *((each.step, call + _result(each)) for each in endings)]
            notes.append(Note("call", texts if self.selection.step is None else [(0, texts[-1][1])]))
        if item.link is not None:
            notes.append(Note("parent", [(0, f"parent {recording.names[item.link]}")]))
        is_news = origin and (origin.caller != item.link or origin.forcer is not None)
        if number in recording.partial or (is_news and not (terse and self.selection.is_finished(number))):
            phrases = [phrase for note in recording.frame_notes(number, -1) for phrase in note.split(", ")]
            notes += [Note("note", [(0, phrase)]) for phrase in phrases]
        return notes + rest

    def code(self, number: int, width: int, terse: bool, most: int) -> list[str]:
        item = self.selection.versions(number)[0]
        most = min(most, self.selection.caps.body_lines)
        body = self.recording.language.code(item.body[:_LONGEST_CODE].expandtabs(2), width) or [""]
        if len(body) > most + 1:
            unread = item.body[_LONGEST_CODE:].count("\n")
            body[most - 1 :] = [f"… {count(len(body) + unread + 1 - most, 'more line')}"]
        if item.kind == "procedure":
            parameters = item.title[1:-1] or "none" if item.title.startswith("(") else f". {item.title}"
            is_inline = len(body) == 1 and len(body[0]) < min(width - 6, _INLINE_BODY)
            if not terse:
                body = [f"body: {body[0]}"] if is_inline else ["body:", *body]
            body.insert(0, f"parameters: {parameters}")
        return [cut(line, _LONGEST_LINE) for line in body]


def _result(ending: Ending) -> str:
    """A procedure or a long value would only crowd the title."""
    value = ending.value
    if ending.left:
        return f" {ending.note}"
    if not value or (len(value) > _LONGEST_RESULT and not value.lstrip("-")[:1].isdigit()):
        return ""
    return f" ⇒ {cut(value, _LONGEST_RESULT)}"
