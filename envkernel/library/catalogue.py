"""Every built-in name: its value for one interpreter, made when first needed, and its doc line."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from ..data.frames import Cell
from ..data.limits import Limits
from ..data.procedures import Primitive, Signature, make_closure, needs_machine
from ..data.source import Source
from ..data.values import Symbol, Value
from ..runtime.compiler import calls
from ..runtime.state import Runtime
from ..syntax.core import Assign, Lambda
from ..syntax.datum import Form, plain
from ..syntax.expander import Expander
from ..syntax.forms import SPECIALS
from ..syntax.reader import read_all
from .registry import DEFINITIONS, TOPICS, Constant, Definition

# These call their argument in tail position, so they may keep nothing of their caller.
_TAIL_CALLERS = ("call-with-values", "%guard")
# How compiled code calls the machine steps that it meets most.
_WITHOUT_THE_MACHINE: dict[str, Callable[..., Value]] = {
    "apply": calls.apply,
    "call/cc": calls.capture,
    "call-with-current-continuation": calls.capture,
}


class Entry(NamedTuple):
    name: str
    usage: str
    doc: str
    topic: str


class _Written(NamedTuple):
    """A built-in written in Scheme."""

    text: str
    topic: str
    signature: Signature


@cache
def _written() -> dict[str, _Written]:
    """Each starts a line with `(define (`, and has its doc line as a string at the start of the next."""
    found = {}
    for file in sorted(files(__package__).joinpath("scheme").iterdir(), key=lambda each: each.name):
        for text in re.split(r"^(?=\(define )", file.read_text("utf-8"), flags=re.MULTILINE)[1:]:
            match = re.match(r'\(define \((\S+?)((?: [^()]*)?)\)\n(?:  "(.*)"\n)?', text)
            assert match, text
            required, _, rest = match[2].partition(" . ")
            optional = rest.removeprefix("optional-").split("-and-") if rest.startswith("optional-") else None
            words = required.split()
            if optional:
                words += [f"[{word}]" for word in optional]
            elif rest:
                words.append(f"{rest} ...")
            most = None if rest and not optional else len(words)
            signature = Signature(match[1], " ".join(words), len(required.split()), most, match[3] or "")
            found[match[1]] = _Written(text, file.name.removesuffix(".scm"), signature)
    return found


def _primitive(runtime: Runtime, definition: Definition) -> Primitive:
    context = definition.context
    pure = not (definition.effect or context == "Machine")
    primitive = Primitive(definition.signature, definition.run, runtime if context else None, pure)
    if context == "Machine":
        primitive.control = definition.run
        primitive.code.run = _WITHOUT_THE_MACHINE.get(definition.name, needs_machine)
    return primitive


def _closure(runtime: Runtime, written: _Written) -> Value:
    name = written.signature.name
    form = Form(plain(read_all(Source(name, written.text))[0].datum), None)  # No error may point into it.
    node = Expander(Limits(), runtime.builtin, runtime.has_library).toplevel(form, runtime.builtins)
    assert isinstance(node, Assign) and isinstance(node.value, Lambda)
    node.value.signature = written.signature
    # A walk along a stream must not keep its caller's frame, which may hold the stream's head.
    walks = name.startswith("stream-") and name != "stream-cdr"
    node.value.keeps = "" if name in _TAIL_CALLERS else "place" if walks else "frame"
    return make_closure(node.value, runtime.builtins.frame)


def provide(runtime: Runtime, symbol: Symbol, cell: Cell) -> None:
    name = symbol.name
    definition = DEFINITIONS.get(name)
    if isinstance(definition, Constant):
        cell.value = definition.make(runtime)
    elif definition:
        cell.value = _primitive(runtime, definition)
    elif name in SPECIALS:
        cell.syntax = SPECIALS[name]
    elif name in _written():
        cell.value = _closure(runtime, _written()[name])


def _entry(signature: Signature, topic: str) -> Entry:
    return Entry(signature.name, f"({f'{signature.name} {signature.parameters}'.strip()})", signature.doc, topic)


@cache
def entries() -> dict[str, Entry]:
    """What users can name. Helpers, whose names start with %, are left out."""
    found = [Entry(each.name, each.shape, each.doc, "syntax") for each in SPECIALS.values()]
    for name, each in DEFINITIONS.items():
        found.append(
            Entry(name, name, each.doc, TOPICS[name])
            if isinstance(each, Constant)
            else _entry(each.signature, TOPICS[name])
        )
    found += [_entry(each.signature, each.topic) for each in _written().values()]
    return {entry.name: entry for entry in found if not entry.name.startswith("%")}
