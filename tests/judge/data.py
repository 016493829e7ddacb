"""The judge's values: how they are read, how they print, and what each holds."""

import re
from dataclasses import dataclass, field

NIL, NOTHING, BLANK = (), None, "not yet defined"


class Name(str):
    pass


class Alias(Name):
    """A name that one use of a macro has put in. It is no other name, though it is spelled like one."""

    __hash__ = object.__hash__

    def __eq__(self, other):
        return self is other

    def __ne__(self, other):
        return self is not other


def label_of(name):
    return f"{name} (from a macro)" if type(name) is Alias else str(name)


class Character(str):
    pass


@dataclass(eq=False)
class Frame:
    label: str
    parent: "Frame | None"
    names: dict
    note: str = ""  # Who called it, with a {} for each of `callers`.
    callers: tuple = ()
    given: tuple = ()  # The arguments of its call.
    ending: str = ""
    hidden: object = None  # What it holds besides its bindings: a guard's frame has the way back to the raise.


@dataclass(eq=False)
class Procedure:
    name: str
    parameters: list
    body: list
    frame: Frame


@dataclass(eq=False)
class Data:
    """`kind` is pair, vector, string, bytes, table, box, promise, parameter, continuation, environment or error.

    A table's parts alternate key and value.
    """

    kind: str
    parts: list
    compute: object = None  # For a promise that is not forced: a function of the place that forces it.
    kept: list = field(default_factory=list)  # What it holds besides its parts.
    act: object = None  # What a call of a parameter or a continuation does.


def pair(first, rest):
    return Data("pair", [first, rest])


def from_python(items):
    made = NIL
    for item in reversed(items):
        made = pair(item, made)
    return made


def is_a(kind, value):
    return isinstance(value, Data) and value.kind == kind


def keyword_of(expression):
    return str(expression[0]) if isinstance(expression, list) and isinstance(expression[0], Name) else None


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
    return shapes.get(value.kind, f"#<{value.kind}>").format(" ".join(parts))


def home_of(value):
    return value.kept[0] if is_a("environment", value) else getattr(value, "frame", None)


def structure(root):
    """The same for two values just when they are alike all through, in what they share as well."""
    numbers = {}
    found = []
    todo = [root]
    while todo:
        value = todo.pop()
        if not isinstance(value, Data) or value.kind in ("parameter", "continuation", "error"):
            found.append(value)
        elif value.kind == "environment":
            found.append(home_of(value))
        elif value.kind in ("string", "bytes"):
            found.append(text_of(value))
        elif value in numbers:
            found.append(("again", numbers[value]))
        else:
            numbers[value] = len(numbers)
            found.append((value.kind, len(value.parts)))
            todo += value.parts
    return found


def reachable_frames(roots):
    """A tuple holds its elements."""
    seen = {}
    todo = list(roots)
    while todo:
        thing = todo.pop()
        if id(thing) in seen:
            continue
        seen[id(thing)] = thing
        if isinstance(thing, Frame):
            todo += [thing.parent, thing.hidden, *thing.names.values()]
        elif isinstance(thing, Procedure):
            todo.append(thing.frame)
        elif isinstance(thing, Data):
            todo += [*thing.parts, *thing.kept]
        elif isinstance(thing, tuple):
            todo += thing
    return {thing for thing in seen.values() if isinstance(thing, Frame)}
