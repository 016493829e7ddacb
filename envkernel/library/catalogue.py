"""Every built-in name: its value for one interpreter, made when first needed, and its doc line."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import NamedTuple

from ..data.frames import Cell, Toplevel
from ..data.limits import Limits
from ..data.procedures import Primitive, Signature, make_closure, needs_machine
from ..data.source import Source
from ..data.values import Symbol, Value, intern
from ..runtime.compiler import calls
from ..runtime.state import Runtime
from ..syntax.core import Assign, Lambda
from ..syntax.datum import Form, plain, proper
from ..syntax.expander import Expander, Use
from ..syntax.forms import SPECIALS
from ..syntax.reader import read_all
from ..syntax.rules import Macro
from .layers import Layer, Written
from .registry import DEFINITIONS, TOPICS, Constant, Definition

LAYERS = ("sicp", "pict", "racket", "rackunit", "mit", "simply", "cs61a")
_DEFAULT = Layer("", "scheme", (), DEFINITIONS, SPECIALS)
# These call their argument in tail position, so they may keep nothing of their caller.
_TAIL_CALLERS = ("call-with-values", "%guard")
# How compiled code calls the machine steps that it meets most.
_WITHOUT_THE_MACHINE: dict[str, Callable[..., Value]] = {
    "apply": calls.apply,
    "%apply-to-values": calls.apply_to_values,
    "call/cc": calls.capture,
    "call-with-current-continuation": calls.capture,
}


class Entry(NamedTuple):
    name: str
    usage: str
    doc: str
    topic: str


@cache
def layer_named(name: str) -> Layer:
    """A dialect's code is loaded only when it is wanted. The default's layer has the empty name."""
    layer: Layer = import_module(f"{__package__}.dialects.{name}").layer if name else _DEFAULT
    return layer


def _primitive(runtime: Runtime, definition: Definition) -> Primitive:
    context = definition.context
    primitive = Primitive(definition.signature, definition.run, runtime if context else None, definition.effect)
    primitive.also_changes = definition.also_changes or primitive.also_changes
    primitive.template = definition.template
    primitive.walks = definition.walks
    if context == "Machine":
        primitive.control = definition.run
        primitive.code.run = _WITHOUT_THE_MACHINE.get(definition.name, needs_machine)
    return primitive


def _define_written(runtime: Runtime, written: Written, cell: Cell) -> None:
    name = written.signature.name
    top = cell.owner
    form = Form(plain(read_all(Source(name, written.text))[0].datum), None)  # No error may point into it.
    if written.text.startswith("(define-syntax"):
        rules = Form(form.datum.cdr.cdr.car, None)
        cell.syntax = Macro(Use(SPECIALS["syntax-rules"], rules, (proper(rules) or [])[1:], top))
        return
    node = Expander(Limits(), runtime).toplevel(form, top)
    assert isinstance(node, Assign) and isinstance(node.value, Lambda)
    node.value.signature = written.signature
    # A walk along a stream must not keep its caller's frame, which may hold the stream's head.
    walks = name.startswith("stream-") and name != "stream-cdr"
    node.value.keeps = "" if name in _TAIL_CALLERS else "place" if walks else "frame"
    cell.value = make_closure(node.value, top.frame)


class Catalogue:
    """The `Library` that the runtime asks."""

    def names(self, layer: str) -> frozenset[str]:
        return layer_named(layer).names

    def provide(self, runtime: Runtime, layer_name: str, symbol: Symbol, cell: Cell) -> None:
        layer = layer_named(layer_name)
        name = symbol.name
        definition = layer.definitions.get(name)
        if isinstance(definition, Constant):
            cell.value = definition.make(runtime)
        elif definition:
            cell.value = _primitive(runtime, definition)
        elif name in layer.specials:
            cell.syntax = layer.specials[name]
        elif name in layer.written:
            _define_written(runtime, layer.written[name], cell)
        elif name in layer.aliases:
            cell.copy(runtime.layer(layer_name).cell(intern(layer.aliases[name])))
        elif layer_name:
            cell.copy(runtime.layer(layer.uses[0] if layer.uses else "").cell(symbol))


def _entry(signature: Signature, topic: str) -> Entry:
    return Entry(signature.name, f"({f'{signature.name} {signature.parameters}'.strip()})", signature.doc, topic)


@cache
def entries(layer_name: str = "") -> dict[str, Entry]:
    layer = layer_named(layer_name)
    found = [Entry(each.name, each.shape, each.doc, "syntax") for each in layer.specials.values()]
    for name, each in layer.definitions.items():
        topic = layer_name or TOPICS[name]
        found.append(
            Entry(name, name, each.doc, topic) if isinstance(each, Constant) else _entry(each.signature, topic)
        )
    for text, topic, signature in layer.written.values():
        is_macro = text.startswith("(define-syntax")
        found.append(_entry(signature._replace(parameters="...") if is_macro else signature, topic))
    known = {entry.name: entry for entry in found}
    for name, old in layer.aliases.items():
        entry = known.get(old) or entries(*layer.uses[:1]).get(old) or entries()[old]
        known[name] = entry._replace(name=name, usage=entry.usage.replace(old, name, 1))
    return {name: entry for name, entry in known.items() if name in layer.names}


def entries_in(top: Toplevel) -> dict[str, Entry]:
    """The built-ins that code at this top level sees."""
    return {name: entry for layer in reversed(top.layers) for name, entry in entries(layer).items()}
