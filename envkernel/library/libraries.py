"""`define-library` and `import`. Every top level sees the built-ins, so a standard library only lends names."""

from __future__ import annotations

from typing import TypeAlias

from ..data.errors import ProgramError
from ..data.frames import Cell, Environment, Toplevel
from ..data.printer import brief, to_text
from ..data.procedures import Effect
from ..data.values import UNASSIGNED, UNSPECIFIED, Symbol, Value, intern
from ..runtime import control
from ..runtime.continuation import Then, push
from ..runtime.machine import Machine, Step
from ..runtime.state import Runtime
from ..syntax.datum import Form, plain, proper
from ..syntax.expander import Use
from ..syntax.forms import SPECIALS
from ..syntax.forms.macros import FEATURES, chosen, included
from ..syntax.forms.registry import list_in, name_in
from .catalogue import entries
from .registry import Index, Items, builtin

_REPORT = "base case-lambda char complex cxr eval file inexact lazy load process-context r5rs read repl time write"
_STANDARD = {f"(scheme {name})" for name in _REPORT.split()} | {f"(srfi {n})" for n in (1, 6, 9, 23, 69, 216)}
_DEEPEST_IMPORT_SET = 50

Exports: TypeAlias = dict[Symbol, Cell]


@builtin("%library?")
def _is_library(runtime: Runtime, name: Value) -> bool:
    return to_text(name) in _STANDARD or to_text(name) in runtime.libraries


@builtin("features")
def _features() -> Items:
    """A list of the feature names that cond-expand knows."""
    return [intern(name) for name in FEATURES]


def _import_set(runtime: Runtime, use: Use, form: Form, depth: int = 0) -> Exports:
    head, *parts = list_in(use, form, "a library name such as (scheme base)", 1)
    word = getattr(head.datum, "name", "")
    if word not in ("only", "except", "prefix", "rename") or not parts or not proper(parts[0]):
        name = to_text(plain(form.datum), limit=1000)
        if name not in runtime.libraries and name not in _STANDARD:
            raise ProgramError(f"import: there is no library {name}", span=form.span)
        if name in runtime.libraries:
            return runtime.libraries[name]
        return {intern(each): runtime.builtins.cell(intern(each)) for each in entries()}
    if depth > _DEEPEST_IMPORT_SET:
        raise use.error("this is nested too deeply", form)
    found = _import_set(runtime, use, parts[0], depth + 1)
    if word == "prefix":
        prefix = name_in(use, list_in(use, form, "(prefix import-set name)", 3, 3)[2]).name
        return {intern(prefix + name.name): cell for name, cell in found.items()}
    rows = [list_in(use, part, "(old new)", 2, 2) if word == "rename" else [part, part] for part in parts[1:]]
    named = {plain(name_in(use, old)): plain(name_in(use, new)) for old, new in rows}
    for name in named.keys() - found.keys():
        raise ProgramError(f"import: {brief(plain(parts[0].datum))} does not export {name.name}", span=form.span)
    kept = [name for name in found if word == "rename" or (name in named) == (word == "only")]
    return {named.get(name, name): found[name] for name in kept}


def _import_into(runtime: Runtime, top: Toplevel, use: Use, sets: list[Form]) -> None:
    for exports in [_import_set(runtime, use, form) for form in sets]:
        for name, cell in exports.items():
            if cell is not runtime.builtins.cells.get(name):
                top.share(name, cell)


@builtin("%import", effect=Effect.STATE)
def _import(machine: Machine, declaration: Value) -> Step:
    use = declaration.items[0]
    _import_into(machine.runtime, use.scope.top, use, use.parts)
    return machine.give(UNSPECIFIED)


@builtin("environment", effect=Effect.STATE)
def _environment(machine: Machine, *import_set: Value) -> Step:
    """A new top level with the built-ins and these imports, for eval."""
    top = machine.runtime.new_toplevel("environment")
    use = Use(SPECIALS["import"], Form(None, None), [], top)
    _import_into(machine.runtime, top, use, [Form(each, None) for each in import_set])
    return machine.give(Environment(top.frame))


@builtin("scheme-report-environment", "null-environment", effect=Effect.STATE)
def _report_environment(machine: Machine, version: Index = 5) -> Step:
    """A new top level with only the built-ins, for eval."""
    return _environment(machine)


@builtin("%define-library", effect=Effect.STATE)
def _define_library(machine: Machine, declaration: Value) -> Step:
    runtime = machine.runtime
    use = declaration.items[0]
    list_in(use, use.parts[0], "a name such as (my stack)", 1)
    name = to_text(plain(use.parts[0].datum), limit=1000)
    top = runtime.new_toplevel(f"library {name}")
    expander = runtime.new_expander()
    body: list[Form] = []
    exported: list[list[Form]] = []
    todo = use.parts[:0:-1]
    while todo:
        head, *parts = list_in(use, form := todo.pop(), "a declaration such as (export ...)", 1)
        word = name_in(use, head).name
        inner = Use(SPECIALS.get(word, use.special), form, parts, top)
        if word == "export":
            exported += [
                [p, p] if isinstance(p.datum, Symbol) else list_in(use, p, "(rename old new)", 3, 3)[1:] for p in parts
            ]
        elif word == "import":
            _import_into(runtime, top, inner, parts)
        elif word in ("begin", "include", "include-ci"):
            body += parts if word == "begin" else included(expander, inner)
        elif word in ("cond-expand", "include-library-declarations"):
            todo += reversed((chosen if word == "cond-expand" else included)(expander, inner))
        else:
            raise use.error("expected export, import, begin, include or cond-expand", head)
    names = {plain(name_in(use, outer)): plain(name_in(use, own)) for own, outer in exported}
    machine.k = push(_PUBLISH, None, (name, top, names, use.form.span), machine.k)
    return control.evaluate_forms(machine, body, top.frame)


def _publish(machine: Machine, state: tuple[str, Toplevel, dict[Symbol, Symbol], Value]) -> Step:
    name, top, names, span = state
    for own in names.values():
        if top.cell(own).value is UNASSIGNED and not top.cell(own).syntax:
            raise ProgramError(f"The library {name} exports {own.name} but does not define it", span=span)
    machine.runtime.libraries[name] = {outer: top.cell(own) for outer, own in names.items()}
    return machine.give(UNSPECIFIED)


_PUBLISH = Then(_publish)
