"""The judge's values: how they are read, how they print, and what each holds."""

import re
from dataclasses import dataclass, field

NIL, NOTHING, BLANK = (), None, "not yet defined"


class Name(str):
    pass


class Character(str):
    pass


@dataclass(eq=False)
class Frame:
    label: str
    parent: "Frame | None"
    names: dict
    note: str = ""  # Who called it, with a {} for each of `callers`.
    callers: tuple = ()


@dataclass(eq=False)
class Procedure:
    name: str
    parameters: list
    body: list
    frame: Frame


@dataclass(eq=False)
class Data:
    """`kind` is pair, vector, string, bytes, table, box, promise or parameter. A table's parts alternate key and value."""

    kind: str
    parts: list
    compute: object = None  # For a promise that is not forced: a function of the place that forces it.
    kept: list = field(default_factory=list)  # What it holds besides its parts.


def pair(first, rest):
    return Data("pair", [first, rest])


def from_python(items):
    return pair(items[0], from_python(items[1:])) if items else NIL


def is_a(kind, value):
    return isinstance(value, Data) and value.kind == kind


def read(text):
    stack = [[]]
    for token in re.findall(r"[()]|[^\s()]+", text):
        if token == "(":
            stack.append([])
        elif token == ")":
            stack[-2].append(stack.pop())
        elif re.fullmatch(r"-?\d+", token):
            stack[-1].append(int(token))
        else:
            stack[-1].append(Character(token[2]) if token.startswith("#\\") else Name(token))
    return stack[0]


def _is_stream(value):
    return is_a("pair", value) and is_a("promise", value.parts[1])


def _stream_text(value):
    words = []
    while _is_stream(value):
        first, promise = value.parts
        words.append(text_of(first))
        if promise.compute:
            return "{" + " ".join(words) + " ...}"
        [value] = promise.parts
        if len(words) > 1000:
            raise RecursionError("a circular stream")
    return "{" + " ".join(words if value == NIL else [*words, ".", text_of(value)]) + "}"


def _list_text(value):
    words = []
    while is_a("pair", value) and not _is_stream(value):
        words.append(text_of(value.parts[0]))
        value = value.parts[1]
        if len(words) > 1000:
            raise RecursionError("a circular list")
    return "(" + " ".join(words if value == NIL else [*words, ".", text_of(value)]) + ")"


def text_of(value):
    if isinstance(value, Procedure):
        return f"#<procedure {value.name + ' ' if value.name else ''}({' '.join(value.parameters)})>"
    if isinstance(value, bool):
        return "#t" if value else "#f"
    if not isinstance(value, Data):
        return "#<unspecified>" if value is NOTHING else f"#\\{value}" if type(value) is Character else str(value)
    if value.kind == "pair":
        return _stream_text(value) if _is_stream(value) else _list_text(value)
    if value.kind == "string":
        return '"' + "".join(value.parts) + '"'
    parts = [text_of(part) for part in value.parts]
    if value.kind == "table":
        entries = ", ".join(f"{key} => {item}" for key, item in zip(parts[::2], parts[1::2], strict=True))
        return f"#<hash-table of {len(parts) // 2}{': ' if parts else ''}{entries}>"
    if value.compute:
        return "#<promise delayed>"
    shapes = {"vector": "#({})", "bytes": "#u8({})", "box": "#<box-type item: {}>", "promise": "#<promise forced: {}>"}
    return shapes.get(value.kind, "#<parameter>").format(" ".join(parts))


def reachable_frames(roots):
    seen, todo = set(), list(roots)
    while todo:
        thing = todo.pop()
        if isinstance(thing, Frame | Procedure | Data) and thing not in seen:
            seen.add(thing)
            if isinstance(thing, Frame):
                todo += [thing.parent, *thing.names.values()]
            else:
                todo += [thing.frame] if isinstance(thing, Procedure) else [*thing.parts, *thing.kept]
    return {thing for thing in seen if isinstance(thing, Frame)}
