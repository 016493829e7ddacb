"""Files as modules: `require` and `provide`. Each file has a top level of its own, and runs once."""

from __future__ import annotations

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypeAlias

from ...data.errors import ProgramError
from ...data.files import read_source
from ...data.frames import Cell, Toplevel
from ...data.printer import to_text
from ...data.procedures import Effect
from ...data.values import UNASSIGNED, UNSPECIFIED, String, Symbol, Value, intern
from ...runtime import control
from ...runtime.continuation import NODE, STATE, Then, links, push
from ...runtime.machine import Machine, Step
from ...runtime.state import Runtime
from ...syntax.core import Const, Node
from ...syntax.datum import Form, plain
from ...syntax.expander import Expander, Use
from ...syntax.forms.macros import Declaration
from ...syntax.forms.registry import list_in, name_in
from ...syntax.reader import read_all
from ..layers import Layer
from ..programs import arranged, free_defined_keywords, head_of

# A name is bound to a module's cell, or to a built-in: its layer and its name there.
Exports: TypeAlias = dict[Symbol, Cell | tuple[str, Symbol]]
_RACKET = """racket racket/base racket/list racket/math racket/string racket/format racket/function racket/bool
racket/stream racket/promise racket/vector racket/port racket/pretty racket/local racket/mpair racket/trace
racket/match racket/set
scheme scheme/base scheme/list scheme/math scheme/mpair compatibility/mlist compatibility/defmacro mzlib/defmacro"""
_LIBRARIES = {
    **dict.fromkeys(_RACKET.split(), "racket"),
    **dict.fromkeys(("rackunit", "rackunit/text-ui"), "rackunit"),
    **dict.fromkeys(("sicp", "neil/sicp"), "sicp"),
    **dict.fromkeys(("sicp-pict", "soegaard/sicp", "soegaard sicp.plt"), "pict"),
    **dict.fromkeys(("simply-scheme", "dyoo/simply-scheme", "dyoo simply-scheme.plt", "berkeley"), "simply"),
    **dict.fromkeys(("r5rs", "r5rs/init", "rnrs/base-6", "rnrs/mutable-pairs-6", "srfi/1", "srfi/9", "srfi/27"), ""),
}
_FILTERS = ("only-in", "only", "except-in", "all-except", "rename-in", "rename", "prefix-in", "prefix")


@dataclass
class Module:
    top: Toplevel
    provides: list[tuple[Use, Form]] = field(default_factory=list)
    required: dict[str, Exports] = field(default_factory=dict)
    exports: Exports | None = None  # Once it has run to its end.


def _source_of(use: Use, spec: Form) -> Form:
    """The file or library inside any filters."""
    for _ in range(50):
        if head_of(spec) not in _FILTERS:
            break
        spec = list_in(use, spec, "a filter and what it filters", 2 + spec.datum.car.name.startswith("prefix"))[
            2 if head_of(spec).startswith("prefix") else 1
        ]
    return spec


def _file_of(use: Use, spec: Form) -> Path | None:
    name = (list_in(use, spec, '(file "name")', 2, 2)[1] if head_of(spec) == "file" else spec).datum
    beside = use.form.span.source.path if use.form.span else None
    return Path(beside.parent if beside else "", name.text) if type(name) is String else None


def _key(path: Path) -> object:
    """A file that has been edited is another module."""
    return (os.path.realpath(path), os.stat(path).st_mtime_ns) if os.path.exists(path) else path


def _layer_of(use: Use, spec: Form) -> str:
    name = to_text(plain(spec.datum), display=True, limit=200)
    if head_of(spec) == "planet":
        name = next((each for each in _LIBRARIES if each in name and ("/" in each or " " in each)), name)
    if name not in _LIBRARIES:
        hint = "Files, rackunit, sicp, sicp-pict and the common parts of racket can be required."
        raise ProgramError(f"{use.special.name}: the library {name} is not supplied", span=spec.span, hint=hint)
    return _LIBRARIES[name]


def _renamings(use: Use, parts: list[Form], found: Exports, spec: Form) -> dict[Symbol, Symbol]:
    rows = [[part, part] if isinstance(part.datum, Symbol) else list_in(use, part, "(old new)", 2, 2) for part in parts]
    names = {plain(name_in(use, old)): plain(name_in(use, new)) for old, new in rows}
    for name in names.keys() - found.keys():
        where = to_text(plain(_source_of(use, spec).datum), limit=200)
        raise ProgramError(f"{use.special.name}: {where} does not provide {name.name}", span=spec.span)
    return names


def _imports(runtime: Runtime, use: Use, spec: Form) -> Exports:
    word = head_of(spec)
    if word not in _FILTERS:
        if path := _file_of(use, spec):
            return dict(runtime.modules[_key(path)].exports)
        layers = ("", _layer_of(use, spec))
        return {intern(name): (layer, intern(name)) for layer in layers for name in runtime.library.names(layer)}
    inner, *parts = list_in(use, spec, "a filter", 2)[1:]
    if word.startswith("prefix"):
        prefix = name_in(use, inner).name
        return {intern(prefix + name.name): each for name, each in _imports(runtime, use, parts[0]).items()}
    found = _imports(runtime, use, inner)
    if word == "rename":
        new, old = list_in(use, spec, "(rename module new old)", 4, 4)[2:]
        return {plain(name_in(use, new)): found[name] for name in _renamings(use, [old], found, spec)}
    names = _renamings(use, parts, found, spec)
    kept = [name for name in found if word == "rename-in" or (name in names) == word.startswith("only")]
    return {names.get(name, name): found[name] for name in kept}


def _module_at(runtime: Runtime, top: Toplevel) -> Module:
    """What a program that is not itself required provides goes nowhere."""
    return next((each for each in runtime.modules.values() if each.top is top), None) or Module(top)


def _bind(runtime: Runtime, use: Use, spec: Form) -> None:
    top = use.scope.top
    if head_of(spec) not in _FILTERS and not _file_of(use, spec):
        layer = _layer_of(use, spec)
        if layer not in top.layers[: top.layers.index("") + 1]:
            # A dialect's own names stay, unless it is the whole of another that is asked for.
            is_part = layer == "racket" and plain(spec.datum).name not in ("racket", "racket/base", "racket/trace")
            top.use_layers((*top.layers, layer) if is_part else (layer, *top.layers))
        return
    found = _module_at(runtime, top).required[to_text(plain(_source_of(use, spec).datum))] = _imports(
        runtime, use, spec
    )
    for name, each in found.items():
        if isinstance(each, Cell) or each[0] or each[1] is not name or head_of(spec).startswith("only"):
            top.share(name, each if isinstance(each, Cell) else runtime.layer(each[0]).cell(each[1]))


def _require_next(machine: Machine, state: tuple[Use, int]) -> Step:
    (use, start) = state
    runtime = machine.runtime
    for index, spec in enumerate(use.parts[start:], start):
        path = _file_of(use, _source_of(use, spec))
        if path and getattr(runtime.modules.get(_key(path)), "exports", None) is None:
            machine.k = push(_REQUIRE_NEXT, None, (use, index), machine.k)
            return _run_file(machine, path, use)
        _bind(runtime, use, spec)
    return machine.give(UNSPECIFIED)


def _run_file(machine: Machine, path: Path, use: Use) -> Step:
    runtime = machine.runtime
    source = read_source(path)
    running = runtime.modules.get(_key(path))
    if any(link[NODE] is _PUBLISH and link[STATE] is running for link in links(machine.k)):
        raise ProgramError(f'The files require each other in a circle, through "{path}"', span=use.form.span)
    source.dialect = use.scope.top.dialect
    forms = arranged(read_all(source, runtime.limits.nesting))
    module = runtime.modules[_key(path)] = Module(runtime.new_toplevel(f"module {path.name}"))
    module.top.speak(source.dialect)
    free_defined_keywords(forms, module.top, machine)
    machine.k = push(_PUBLISH, None, module, machine.k)
    return control.evaluate_forms(machine, forms, module.top.frame, runtime.echo(source.dialect))


def _provided(module: Module, use: Use, spec: Form) -> Exports:
    top = module.top
    word = head_of(spec)
    own: Exports = {name: cell for name, cell in top.defined.items() if cell.owner is top}
    if not word:
        name = plain(name_in(use, spec))
        if top.cell(name).value is UNASSIGNED and not top.cell(name).syntax:
            raise ProgramError(f"The {top.label} provides {name.name} but does not define it", span=spec.span)
        return {name: top.cell(name)}
    parts = list_in(use, spec, "something to provide")[1:]
    if word in ("all-defined-out", "all-defined", "all-defined-except"):
        return {name: cell for name, cell in own.items() if name not in [part.datum for part in parts]}
    if word in ("all-from-out", "all-from"):
        return {
            name: each for part in parts for name, each in module.required.get(to_text(plain(part.datum)), {}).items()
        }
    if word == "struct-out" and parts:
        title = name_in(use, parts[0]).name
        starts = (f"{title}-", f"set-{title}-", f"{title}?")
        return {
            name: cell
            for name, cell in own.items()
            if name.name in (title, f"make-{title}", f"struct:{title}") or name.name.startswith(starts)
        }
    if word in ("rename-out", "rename"):
        rows = [list_in(use, part, "(old new)", 2, 2) for part in parts] if word == "rename-out" else [parts]
        return {plain(name_in(use, row[-1])): cell for row in rows for cell in _provided(module, use, row[0]).values()}
    if word == "prefix-out" and len(parts) == 2:
        prefix = name_in(use, parts[0]).name
        return {intern(prefix + name.name): each for name, each in _provided(module, use, parts[1]).items()}
    if word == "except-out" and parts:
        left_out = {name for part in parts[1:] for name in _provided(module, use, part)}
        return {name: each for name, each in _provided(module, use, parts[0]).items() if name not in left_out}
    raise ProgramError(f"{use.special.name}: {word} is not supplied", span=spec.span)


def _publish(machine: Machine, module: Module) -> Step:
    module.exports = {name: each for row in module.provides for name, each in _provided(module, *row).items()}
    return machine.give(UNSPECIFIED)


_REQUIRE_NEXT = Then(_require_next)
_PUBLISH = Then(_publish)


def add_module_forms(layer: Layer, *prefixes: str) -> None:
    @layer.builtin("%require", effect=Effect.STATE)
    def require(machine: Machine, declaration: Value) -> Step:
        return _require_next(machine, (declaration.items[0], 0))

    @layer.builtin("%provide", effect=Effect.STATE)
    def provide(runtime: Runtime, declaration: Value) -> None:
        use = declaration.items[0]
        _module_at(runtime, use.scope.top).provides += [(use, part) for part in use.parts]

    def declare(expander: Expander, use: Use) -> Node:
        if use.scope.parent:
            raise use.error("this can stand only at the top level")
        return expander.call(f"%{use.special.name.lstrip('#%')}", [Const(Declaration([use]))], use.form, layer.name)

    for prefix in prefixes:
        layer.special(f"({prefix}require module ...)", "Binds what files and libraries provide. A file runs once.", 0)(
            declare
        )
        layer.special(f"({prefix}provide name ...)", "Names what a file that requires this one gets.", 0)(declare)
