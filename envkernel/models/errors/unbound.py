"""Hints for a name that has no binding."""

from __future__ import annotations

import difflib
from itertools import islice

from ...data.frames import SCOPE, bindings
from ...data.procedures import Closure
from ...library import entries_in
from ...syntax.core import Ref, walk
from ...syntax.outline import call, outline_of
from .book import SECTIONS
from .callers import binder_of, caller_binding, title_of
from .mends import Mend, plain_mend
from .scene import Scene, StoppedRun

_NODES_SEARCHED = 50_000
_NAMES_COMPARED = 3000
_RULE = "A new frame's parent is the frame where its procedure was made, never the caller's."


def _known_names(run: StoppedRun) -> list[str]:
    chain = run.names.chain(run.frame)[:1000]
    known = [each.name for link in chain for each, _ in islice(bindings(link), _NAMES_COMPARED)][:_NAMES_COMPARED]
    return [
        *known,
        *entries_in(run.names.globals[SCOPE]),
        *(each.name for each, cell in run.names.globals[SCOPE].defined.items() if cell.syntax),
    ]


def capitals(scene: Scene) -> str | None:
    name = scene.unbound
    if scene.run and name != name.lower() and name.lower() in _known_names(scene.run):
        return f"Names are case-sensitive, so code in capitals does not run. Write {name.lower()}."
    return None


def near_names(scene: Scene) -> str | None:
    if not scene.unbound or scene.run is None or scene.unbound in SECTIONS:
        return None
    near = difflib.get_close_matches(scene.unbound[:60], dict.fromkeys(_known_names(scene.run)), 3, 0.8)
    return f"Names that look like it: {', '.join(near)}." if near and scene.unbound not in near else None


def defined_later(scene: Scene) -> str | None:
    form = list(scene.fragment.outward())[-1]
    for later in form.parent.parts if scene.unbound and form.parent and scene.run else ():
        target = later.parts[1] if later.head == "define" and later.parts[1:] else None
        if target and later is not form and (target.head or target.text) == scene.unbound:
            return f"{scene.unbound} is defined on line {later.span.line}, which has not run yet."
    return None


def cells_above(scene: Scene) -> str | None:
    words = [each.text for each in outline_of(scene.fragment.span.source).inward() if not each.is_list]
    is_only_called = scene.around and scene.around.parts[0] is scene.fragment or words.count(scene.unbound) == 1
    if scene.unbound and scene.run and scene.run.is_fresh and is_only_called and not defined_later(scene):
        return "No earlier cell has defined anything since the kernel started. Have you run the cells above?"
    return None


def set_before_define(scene: Scene) -> Mend | str | None:
    form = scene.around
    if not scene.unbound or form is None or form.head != "set!" or scene.fragment.sibling(-1) is not form.parts[0]:
        return None
    advice = "set! changes a binding that exists, and never makes one."
    if form.parent and form.parent.parent:
        return " ".join(
            filter(None, [advice, bound_elsewhere(scene) or near_names(scene) or "Make it first, with define."])
        )
    return plain_mend(advice, form, call("define", *form.parts[1:]))


def sibling_binding(scene: Scene) -> Mend | str | None:
    """The name is one of the very let in whose values it stands."""
    for row in scene.fragment.outward() if scene.unbound else ():
        rows = row.parent
        form = rows.parent if rows else None
        if rows is None or form is None or form.head not in ("let", "let*") or rows is not form.parts[1]:
            continue
        names = [each.head for each in rows.parts]
        if scene.unbound not in names:
            continue
        advice = f"A {form.head} evaluates its values before it makes its frame, so they cannot see {scene.unbound}."
        if names.index(scene.unbound) < rows.parts.index(row):
            return plain_mend(f"{advice} With let* each sees those before it.", form, call("let*", *form.parts[1:]))
        if len(row.parts) == 2 and row.parts[1].head in ("lambda", "λ"):
            return plain_mend(f"{advice} With letrec its procedures can.", form, call("letrec", *form.parts[1:]))
        return advice
    return None


def bare_word(scene: Scene) -> str | None:
    form = scene.around
    name = scene.unbound
    if name and form and form.head == "display" and form.parts[1:] == [scene.fragment]:
        return f'A name stands for its value. For the word itself, write \'{name} or "{name}".'
    return None


def bound_elsewhere(scene: Scene) -> str | None:
    run = scene.run
    text = scene.unbound
    if not text or run is None:
        return None
    ref: Ref = scene.stop.node
    if binder := binder_of(ref.name, ref.scope):  # Only dynamic scope can make a chain that differs from the text.
        return (
            f"{text} is bound in {title_of(binder)}, around this code, but that frame is not in the parent chain. "
            "Under dynamic scope a new frame's parent is the caller's frame."
        )
    is_dynamic = run.names.machine.dynamic_scope is not None
    if not is_dynamic and (caller := caller_binding(ref.name, scene.stop.continuation, run)):
        return f"{text} is bound in {caller}, but not in the parent chain. {_RULE}"
    roots = [value.code for _, value in islice(bindings(run.names.globals), _NAMES_COMPARED) if type(value) is Closure]
    if run.names.machine.top_form:
        roots.insert(0, run.names.machine.top_form)
    for node in islice((node for root in roots for node in walk(root)), _NODES_SEARCHED):
        if (scope := getattr(node, "scope", None)) and (binder := binder_of(ref.name, scope)):
            reach = "its frame is not among the callers here" if is_dynamic else "only code written there can see it"
            return f"{text} is bound inside {title_of(binder)}, and {reach}."
    return None
