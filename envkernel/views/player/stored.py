"""A diagram and its recording as plain data. Notebooks store this, so docs/format.md is its contract."""

from __future__ import annotations

import base64
import json
import zlib
from json.encoder import encode_basestring_ascii
from typing import Any, TypeAlias

from ...data.collector import collector_paused
from ...data.source import Source, Span
from ...models.live.tables import Row, Table
from ...models.recordings.calltree import CallTree
from ...models.recordings.recording import FOREVER, Calls, Recording, Touch
from ...models.recordings.timelines import table_histories
from ..diagram import CallPicture, Diagram
from ..diagram.pieces import Piece
from ..marks import Mark
from ..markup import cut_each, safe, safe_in_place

MIME_TYPE = "application/vnd.envkernel.recording.v1+json"
Data: TypeAlias = dict[str, Any]
_VERSION = 1
_LINES_AROUND = 16
_LONG = 250_000  # Characters. Longer data is packed in a third of the time, and takes an eighth more room.
_MOST_IN_A_FOLD = 60


def _row_data(row: Row) -> Data:
    """The flags that format 2 began without are left out unless they are set."""
    name, value, frame, shadowed, note, is_marked, is_from_macro = row
    data = {"name": safe(name), "value": safe(value), "frame": frame, "shadowed": shadowed, "note": safe(note)}
    if is_marked:
        data["is_marked"] = True
    if is_from_macro:
        data["is_from_macro"] = True
    return data


def table_data(table: Table) -> Data:
    name, label, parent, rows, hidden, note, is_new = table
    bindings = [*map(_row_data, rows)]
    data = {
        "name": name,
        "label": safe(label),
        "parent": parent,
        "bindings": bindings,
        "hidden": hidden,
        "note": safe(note),
    }
    return data | {"is_new": True} if is_new else data


def _marks(marks: list[Mark]) -> list[Data]:
    return [{"form": form, "role": role, "at": at, "text": text and safe(text)} for form, role, at, text in marks]


def _piece(piece: Piece, after_last: int) -> Data:
    start, end, owner, marks, target, name, holds = piece
    end = min(end, after_last)
    data = {"start": start, "end": end, "owner": owner, "marks": _marks(marks), "target": target, "name": safe(name)}
    return data | {"holds": holds} if holds else data


def _drawing(diagram: Diagram | CallPicture, alt: str, after_last: int) -> Data:
    pieces = [_piece(piece, after_last) for piece in diagram.pieces]
    return {
        "width": round(diagram.width, 1),
        "height": round(diagram.height, 1),
        "scale": round(diagram.scale, 3),
        "alt": alt,
        "pieces": pieces,
        "caption": _marks(diagram.caption),
    }


def _folded_tables(diagram: Diagram) -> dict[int, list[tuple[int, Table]]]:
    recording = diagram.recording
    folded = [number for each in diagram.selection.omitted.values() for number in each[:_MOST_IN_A_FOLD]]
    return {number: [(0, recording.table(number, diagram.selection.last))] for number in folded}


def _stretch(spans: list[Span]) -> Span:
    """The part of a source that the stepper can show, without a cell's magic."""
    source = spans[0].source
    starts = [*source.line_starts, len(source.text)]
    first = min(span.line for span in spans) - 1
    last = max(span.line for span in spans) - 1
    code_starts = next((line for line in range(first) if source.text[starts[line]] not in "%\n"), first)
    top = max(first - _LINES_AROUND, code_starts)
    end = max(starts[min(last + _LINES_AROUND, len(starts) - 1)], *(span.end for span in spans))
    return Span(source, starts[top], end)


class _Json(str):
    """A field that is written out already. The steps are most of a recording, and are twice as quick this way."""


class _Writer:
    def __init__(self, recording: Recording) -> None:
        self.recording = recording
        self.calls: list[tuple[int, int, str]] = []
        self._call_numbers: dict[int, int] = {}
        self._numbers = {0: 0}

    def _small(self, identity: int) -> int:
        """A number that is the same on every run."""
        return self._numbers.setdefault(identity, len(self._numbers))

    def frames(self, tables: dict[int, list[tuple[int, Table]]]) -> dict[int, Data]:
        recording = self.recording
        frames = {}
        for number, name in recording.names.items():
            history = recording.histories[number]
            origin = recording.origins.get(number)
            since: dict[str, int] = {}
            for step, item in zip(history.steps, history.versions, strict=True):
                for label, _ in item.slots:
                    since.setdefault(label, step)
            frames[number] = {
                "name": name,
                "call": safe(origin.call) if origin else "",
                "parent": history.versions[0].link,
                "scope": self._small(history.versions[0].scope),
                "birth": history.steps[0],
                "names": [(safe(label), step) for label, step in since.items()],
                "tables": [(step, table_data(table)) for step, table in tables.get(number, ())],
            }
        return frames

    def procedures(self, diagram: Diagram) -> dict[int, Data]:
        items = {number: self.recording.histories[number].versions[0] for number in diagram.tree.code_owners}
        return {
            number: {"frame": item.link, "free": [*map(safe, item.free)], "code": self._small(item.code)}
            for number, item in items.items()
            if item.link is not None
        }

    def _call(self, calls: Calls | None) -> int:
        new = []
        while calls and id(calls) not in self._call_numbers:
            new.append(calls)
            calls = calls.outer
        outer = self._call_numbers[id(calls)] if calls else -1
        for each in reversed(new):
            self.calls.append((each.frame, outer, safe(each.awaited)))
            outer = self._call_numbers[id(each)] = len(self.calls) - 1
        return outer

    def _source(self, stretch: Span) -> Data:
        names = [
            (span.start - stretch.start, span.end - stretch.start, safe(name), self._small(scope))
            for span, name, scope in self.recording.mentions
            if span.source is stretch.source and stretch.start <= span.start < stretch.end
        ]
        return {"name": safe(stretch.source.name), "text": safe_in_place(stretch.text.rstrip()), "names": sorted(names)}

    def _places(self) -> tuple[list[Span], dict[Span | None, str]]:
        """The stretches of source that the steps are in, and for each step's span the stretch, start and end."""
        spans: dict[Source, list[Span]] = {}
        for span in dict.fromkeys([step.span for step in self.recording.steps]):
            if span:
                spans.setdefault(span.source, []).append(span)
        stretches = [_stretch(each) for each in spans.values()]
        places: dict[Span | None, str] = {None: "-1,0,0"}
        for index, (stretch, inside) in enumerate(zip(stretches, spans.values(), strict=True)):
            places |= {span: f"{index},{span.start - stretch.start},{span.end - stretch.start}" for span in inside}
        return stretches, places

    def steps(self) -> Data:
        stretches, places = self._places()
        steps = self.recording.steps
        sentences = map(encode_basestring_ascii, cut_each([step.sentence for step in steps], 600))
        touches: dict[Touch, str] = {}  # With each one's index, as the end of a row.
        rows = []
        pending = None
        current = size = -1
        for sentence, (_, span, frame, calls, printed, fine, touch) in zip(sentences, steps, strict=True):
            if calls is not pending or frame != current or printed != size:
                pending = calls
                current = frame
                size = printed
                state = f"{frame},{self._call(calls)},{printed}"
            end = touches.get(touch) or touches.setdefault(touch, f",{len(touches)}") if touch else ""
            rows.append(f"[{sentence},{'true' if fine else 'false'},{state},{places[span]}{end}]")
        return {
            "sources": [*map(self._source, stretches)],
            "steps": _Json(f"[{','.join(rows)}]"),
            "calls": self.calls,
            "touches": [(touch.frame, safe(touch.name), safe(touch.old), touch.found) for touch in touches],
            "output": safe_in_place(self.recording.output),
        }


_NO_STEPS = {"sources": (), "steps": (), "calls": (), "output": ""}


def _packed(data: Data) -> Data:
    encode = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode
    fields = [f'"{name}":{value if type(value) is _Json else encode(value)}' for name, value in data.items()]
    text = f"{{{','.join(fields)}}}"
    packed = zlib.compress(text.encode(), 3 if len(text) > _LONG else 6)
    return {"version": _VERSION, "deflated": base64.b64encode(packed).decode()}


def _tree(recording: Recording) -> Data:
    if not recording.tally.calls:
        return {}
    picture = CallPicture(CallTree(recording))
    ends = {node.frame: node.end for node in picture.tree.nodes if node.end < FOREVER}
    return {"tree": {"drawing": _drawing(picture, picture.alt, recording.last + 1), "deaths": ends}}


@collector_paused()
def stored(diagram: Diagram, first_step: int = 0) -> Data:
    """With its steps and its call tree if the diagram can show any step."""
    recording = diagram.recording
    writer = _Writer(diagram.recording)
    moves = diagram.selection.step is None
    return _packed(
        {
            "live": diagram.live,
            "dynamic": recording.dynamic,
            "step": first_step if moves else diagram.selection.last,
            "drawing": _drawing(diagram, diagram.alt(diagram.selection.last), recording.last + 1),
            "deaths": {number: step for number, step in sorted(recording.deaths.items()) if step < FOREVER},
            "frames": writer.frames(table_histories(recording) if moves else _folded_tables(diagram)),
            "procedures": writer.procedures(diagram),
            **({**writer.steps(), **_tree(recording)} if moves else _NO_STEPS),
        }
    )


def stored_calls(picture: CallPicture) -> Data:
    recording = picture.tree.recording
    return _packed(
        {
            "live": False,
            "dynamic": recording.dynamic,
            "step": recording.last,
            "deaths": {},
            "procedures": {},
            **_NO_STEPS,
            "drawing": _drawing(picture, picture.alt, recording.last + 1),
            "frames": _Writer(recording).frames({}),
        }
    )


def unpacked(data: Data) -> Data:
    return dict(json.loads(zlib.decompress(base64.b64decode(data["deflated"]))))
