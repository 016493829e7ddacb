"""The words of the stepper for Python. Where its rules differ from Scheme's, they say so."""

from __future__ import annotations

import ast
from types import TracebackType
from typing import Any

from ...data.source import Span
from ..recordings.holes import HOLE
from ..recordings.sentences import Sentence, excerpt, listed
from .plans import Access, Plan
from .programs import Program, program_in
from .scopes import Region
from .tracer import Activation

PARTLY_KNOWN = "Python keeps only the variables that inner functions use, so an older frame may be partly known."
MAY_BE_ONE = "Two partly known frames of one function may really be one."
THREADS = "Some of this code ran in another thread. Its frames are not drawn."
UNKNOWN_TEXT = "Code with no text in a cell, as from exec or a dataclass, ran too. Its frames are not drawn."
_WIDTH = 70
_VERBS: dict[type, str] = dict.fromkeys((ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef), "Define")
_VERBS |= {ast.Import: "Import", ast.ImportFrom: "Import", ast.ExceptHandler: "Catch it as"}


def new_frame(region: Region, frame: int, rows: list[tuple[str, str]], parent: int, defaults: list[str]) -> Sentence:
    """`defaults` are the parameters that have an object which the function itself holds."""
    passed_over = ", since a class body is no parent" if region.around and region.around.is_class else ""
    if region.is_class:
        return [
            f"Enter {region.label}: its body runs in a new frame, ",
            frame,
            ", whose parent is ",
            parent,
            passed_over,
        ]
    if region.is_comprehension:
        start = f"Enter a {region.label}: unlike a loop it gets a new frame, "
        return [start, frame, ", whose parent is ", parent, passed_over]
    name = "the function" if region.label == "lambda" else region.label
    binds = f" binds {listed([f'{each} to {value}' for each, value in rows])}; its parent is "
    shared = [f". {each} has its default, which was evaluated once and is shared by all calls" for each in defaults[:1]]
    return [f"Call {name}: new frame ", frame, binds, parent, passed_over or f", where {name} was made", *shared]


def generators_made(frames: list[int]) -> Sentence:
    return [". Its frame, ", frames[0], ", is made at once, but nothing has run in it"] if len(frames) == 1 else []


def function(parameters: str, home: int, current: int, has_defaults: bool) -> Sentence:
    which = "the current one, " if home == current else "not the class body, but "
    once = ". Its defaults are evaluated now, and never again" if has_defaults else ""
    return [f"Make a function with parameters {parameters}: its frame is {which}", home, once]


def assignment(access: Access, activation: Activation, found: int, old: str, new: str, hidden: int | None) -> Sentence:
    """`hidden` is a frame farther up that binds the name too."""
    name = access.name
    region = activation.home.region if activation.home else None
    declared = region.declared.get(name) if region else None
    change: Sentence = (
        [name, " in ", found, f" changes from {old} to {new}"] if old else [found, f" now binds {name} to {new}"]
    )
    if not new:
        start = f"Delete {name}" if isinstance(activation.point.statement, ast.Delete) else "Leave except"
        return [f"{start}: ", found, f" no longer binds {name}. That removes the name, and not its value"]
    if declared:
        return [f"Assign {name}: it is declared {declared}, so ", *change]
    if _is_loop_variable(access.node, activation.plan.program):
        own = (
            "all turns share the comprehension's frame"
            if region and region.is_comprehension
            else "a loop makes no frame"
        )
        return [f"Take a turn of for: {own}, so ", *change]
    verb = _VERBS.get(type(access.node), "Assign")
    start = f"{verb} {name}: "
    if hidden is not None and not old:
        return [f"{start}assignment makes a name local, so ", *change, ", and that in ", hidden, " is untouched"]
    return [start, *change]


def _is_loop_variable(node: ast.AST, program: Program) -> bool:
    for each in program.ancestors(node):
        parent = program.parents.get(each)
        if isinstance(parent, ast.For | ast.AsyncFor | ast.comprehension) and parent.target is each:
            return True
    return False


def lookup(name: str, declared: str | None, start: int, found: int, value: str) -> Sentence:
    """With no `value` it is a built-in."""
    way: Sentence = [] if start == found else ["not in ", start, "; going up, "]
    way = ["it is declared global, and is "] if declared == "global" else way
    return [f"Look up {name}: ", *way, "found in ", found, f", where it is {value}" if value else ", a built-in"]


def suspension(activation: Activation, frame: int, value: str) -> Sentence:
    if isinstance(activation.point.node, ast.Await | ast.AsyncFor | ast.AsyncWith):
        return ["Await: ", frame, " is suspended with its bindings"]
    return ["Yield: ", frame, f" gives {value}, and is suspended with its bindings"]


def awaited(activation: Activation) -> str:
    """What it will do with the value of the call that it is making."""
    program = activation.plan.program
    call = activation.point.node
    if not isinstance(call, ast.Call):
        return ""
    texts = {call: HOLE}
    whole: ast.AST = call
    for node in program.ancestors(call):
        if program.around[node] is not program.around[call] or not isinstance(node, ast.expr | ast.stmt | ast.keyword):
            break
        earlier = [node.left] if isinstance(node, ast.BinOp) and node.right is whole else []
        texts |= {each: activation.known[each] for each in earlier if each in activation.known}  # type: ignore[misc]
        whole = node
        if node is activation.point.statement:
            break
    span = program.heading(whole)
    text = span.text
    for node in sorted(texts, key=lambda node: -program.span(node).start):
        part = program.span(node)
        text = text[: part.start - span.start] + texts[node] + text[part.end - span.start :]
    return "" if text == HOLE or HOLE not in excerpt(text, _WIDTH) else excerpt(text, _WIDTH)


def _last_place(error: BaseException, namespace: dict[str, Any]) -> tuple[Plan, int] | None:
    """The innermost of the learner's instructions that the error came through."""
    found = None
    link: TracebackType | None = error.__traceback__
    while link:
        code = link.tb_frame.f_code
        program = program_in(code.co_filename) if link.tb_frame.f_globals is namespace else None
        if program and (region := program.region_of(code)):
            found = program, region, code, link.tb_lasti
        link = link.tb_next
    return (Plan(*found[:3]), found[3]) if found else None


def place_and_rule(error: BaseException, namespace: dict[str, Any]) -> tuple[Span | None, str]:
    """Where an error arose, and the rule behind it if a local name had no value."""
    place = _last_place(error, namespace)
    point = place[0].at(place[1]) if place else None
    if place is None or point is None or point.node is None:
        return None, ""
    program = place[0].program
    span = program.heading(point.node)
    if type(error) is not UnboundLocalError or not point.accesses:
        return span, ""
    name = point.accesses[0].name
    region = program.around[point.node]
    if name in region.parameters or region.is_comprehension:
        return span, ""
    return span, _local_rule(name, region, name in namespace)


def _local_rule(name: str, region: Region, is_global_too: bool) -> str:
    owner = region.label
    rule = f"Assignment makes a name local: {owner} assigns to {name}, so it is local throughout, and has no value yet."
    if outer := region.hides(name):
        return f"{rule} To mean the {name} of {outer.label}, start {owner} with nonlocal {name}."
    return f"{rule} To mean the global one, start {owner} with global {name}." if is_global_too else rule
