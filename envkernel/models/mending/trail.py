"""Following a bad value back: to the operand or definition that gave it, and to the expression that made it."""

from __future__ import annotations

import re
from typing import NamedTuple

from ...data.errors import ArgumentError, CallError, ProgramError, Stop
from ...data.printer import glimpse
from ...data.procedures import Procedure, is_compound, signature_of
from ...data.source import Span
from ...data.values import FALSE, NIL, UNSPECIFIED, Pair, Symbol, Value
from ...syntax.core import Assign, Call, Const, Lambda, Ref, text_of
from ..errors.mends import place_of
from ..recordings.sentences import excerpt
from .tracing import Evaluation, Tracer

_MOST_HOPS = 400
MOST_PLACES = 3
_SEARCHES = ("get", "get-coercion", "assoc", "assq", "assv", "member", "memq", "memv", "find", "hash-table-ref/default")


class Hop(NamedTuple):
    """A place on the trail. `words` has a {} for its line. If `is_gap`, the value arose from code that is missing."""

    span: Span
    words: str
    at: Evaluation
    is_gap: bool = False


def _code(at: Evaluation, width: int = 40) -> str:
    return _plain(excerpt(text_of(at.node.form), width)) if at.node.form else "it"


def _plain(text: str) -> str:
    return text.replace("{", "{{").replace("}", "}}")


def _value(value: Value) -> str:
    return _plain(("'" if isinstance(value, Symbol | Pair) or value is NIL else "") + glimpse(value, 30))


def builtin_of(call: Evaluation) -> str:
    operands = call.operands if type(call.node) is Call and call.node.rule == "application" else []
    signature = signature_of(operands[0].value) if operands and isinstance(operands[0].value, Procedure) else None
    return signature.name if signature else ""


def bad_operand(stop: Stop, call: Evaluation) -> Evaluation | None:
    """The part of the failing call whose value is at fault, if the error says which."""
    if isinstance(stop, CallError):
        wanted = stop.procedure
    elif isinstance(stop, ArgumentError) and stop.payload.message.endswith("division by zero"):
        wanted = 0
    elif isinstance(stop, ArgumentError):
        wanted = stop.refused
    elif type(stop) is ProgramError and builtin_of(call) == "error":
        return _cause_of_complaint(call)
    else:
        return None
    found = [each for each in call.operands if each.value is wanted]
    return found[0] if found else None


def _cause_of_complaint(call: Evaluation) -> Evaluation | None:
    """The name whose #f led to it, or else a name that it complains of."""
    test = call.outer.parts[0] if call.outer and call.outer.node.rule == "if" else None
    if test and type(test.node) is Ref and test.value is FALSE:
        return test
    return next((each for each in call.operands[1:] if type(each.node) is Ref), None)


def _given(name: Evaluation) -> Hop | None:
    giver = name.giver
    span = (name.given.node.span if name.given else None) or (giver.node.span if giver else None)
    if giver is None or span is None:
        return None
    text = _code(name)
    if type(giver.node) is Assign:
        verb = "defined" if giver.node.defines else "set"
        what = f" as {_code(name.given)}" if name.given and type(name.given.node) is not Lambda else ""
        return Hop(
            span, f"{text} was {verb}{what if giver.node.defines else what.replace(' as', ' to', 1)} on {{}}.", giver
        )
    if name.given is None or giver.node.rule == "application":
        return Hop(span, f"{text} was given by {_code(giver)} on {{}}.", giver)
    return Hop(span, f"{text} was bound to {_code(name.given)} on {{}}.", giver)


def _unmatched(form: Evaluation) -> Evaluation | None:
    """The name that each test of a `cond` looked at, or the key of a `case`."""
    if form.node.rule == "case":
        return form.parts[0] if form.parts else None
    named = [[each for each in test.operands[1:] if type(each.node) is Ref] for test in form.parts]
    common = (each for each in named[0] if all(_code(each) in map(_code, others) for others in named)) if named else ()
    return next(iter(common), None)


def _gap(at: Evaluation, span: Span) -> Hop | None:
    rule = at.node.rule
    if type(at.node) is Assign and at.outer:
        ending = "a definition, which gives only its name" if at.node.defines else "a set!, which gives no useful value"
        return Hop(span, f"The body ends on {{}} in {ending}.", at, is_gap=True)
    if at.value is FALSE and builtin_of(at) in _SEARCHES:
        keys = " ".join(_value(each.value) for each in at.operands[1 : 3 if builtin_of(at) == "get" else 2])
        return Hop(span, f"{builtin_of(at)} found nothing for {keys}, on {{}}.", at, is_gap=True)
    if at.value is not UNSPECIFIED:
        return None
    if rule in ("cond", "case"):
        key = _unmatched(at)
        what = f"matched {_value(key.value)}" if key else "was taken"
        return Hop(span, f"No clause of the {rule} on {{}} {what}.", at, is_gap=True)
    if rule in ("if", "when", "unless"):
        return Hop(span, f"The {rule} on {{}} has no other arm, and its test did not choose the one it has.", at, True)
    return Hop(span, f"It is what {_code(at)} on {{}} gives, which is no useful value.", at, is_gap=True)


def _element(at: Evaluation, tracer: Tracer) -> Evaluation | None:
    """For `car` and its kin, the operand of the `cons` or `list` that put the value there."""
    path = re.fullmatch(r"c([ad]+)r", builtin_of(at))
    pair: Value = at.operands[-1].value if path else NIL
    maker = None
    for letter in reversed(path[1]) if path else ():
        maker = tracer.makers.get(pair, maker)
        pair = pair.car if letter == "a" else pair.cdr
    if maker is None or builtin_of(maker) not in ("cons", "list"):
        return None
    found = [each for each in maker.operands[1:] if each.value is at.value]
    return found[0] if len(found) == 1 else None


def _next(at: Evaluation, tracer: Tracer) -> tuple[Hop | None, Evaluation | None]:
    span = at.node.span
    if type(at.node) is Ref:
        return _given(at), at.given
    inner = at.parts[-1] if at.parts and at.parts[-1].value is at.value else None
    is_call = type(at.node) is Call and at.node.rule == "application"
    if inner and type(at.node) is not Assign and not (is_call and inner in at.operands):
        return None, inner
    if span is None:
        return None, None
    if gap := _gap(at, span):
        return gap, _unmatched(at) if at.node.rule in ("cond", "case") else None
    if element := _element(at, tracer):
        maker = element.outer or element
        words = f"{_code(at, 24)} takes what {_code(maker)} put there, on {{}}."
        return Hop(element.node.span or span, words, maker), element
    if type(at.node) is Lambda or is_compound(at.value):
        return Hop(span, "The procedure was made on {}.", at), None
    if type(at.node) is Const:
        return Hop(span, f"It is the {_code(at)} on {{}}.", at), None
    return Hop(span, f"It is the value of {_code(at)} on {{}}.", at), None


def follow(start: Evaluation | None, tracer: Tracer) -> list[Hop]:
    """Each place comes once, though a recursion may pass it often."""
    hops: dict[tuple[Span, bool], Hop] = {}
    at = start
    for _ in range(_MOST_HOPS):
        if at is None:
            break
        hop, at = _next(at, tracer)
        if hop:
            hops.setdefault((hop.span, hop.is_gap), hop)
    return list(hops.values())


def in_words(hops: list[Hop], error: Span | None, most: int = MOST_PLACES) -> list[str]:
    """What the error's own line shows goes without saying. Of a long trail, the start and the cause are kept."""
    seen = {(error.source, error.line)} if error else set()
    news = []
    for hop in hops:
        if hop.is_gap or (hop.span.source, hop.span.line) not in seen:
            news.append(hop)
        seen.add((hop.span.source, hop.span.line))
    ranked = sorted(news, key=lambda hop: (not hop.is_gap, hop is not news[-1], hop is not news[0], -news.index(hop)))
    return [hop.words.format(place_of(hop.span, error)) for hop in news if hop in ranked[:most]]
