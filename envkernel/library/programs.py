"""What a dialect does to a whole file or cell before any of it runs."""

from __future__ import annotations

from ..data.frames import Toplevel
from ..data.source import Source
from ..data.values import Pair, Symbol, intern
from ..runtime.machine import Machine
from ..runtime.state import Runtime
from ..syntax.datum import Form, proper

_FIRST = ("require", "#%require", "define-syntax", "define-syntax-rule")
_SUBMODULES = ("module+", "module*")


def head_of(form: Form) -> str:
    return getattr(form.datum.car, "name", "") if isinstance(form.datum, Pair) else ""


def _defined_by(forms: list[Form]) -> set[Symbol]:
    names = set()
    for form in forms:
        target = form.datum.cdr if head_of(form) == "define" else None
        for _ in range(100):
            target = target.car if isinstance(target, Pair) else target
        if type(target) is Symbol:
            names.add(target)
    return names


def arranged(forms: list[Form], submodule: str = "") -> list[Form]:
    """A module's imports and macros take effect first. Of its submodules, only the one named runs, and last."""
    own = {name.name for name in _defined_by(forms)}
    body = [form for form in forms if head_of(form) not in _SUBMODULES]
    inner = [proper(form) or [] for form in forms if head_of(form) in _SUBMODULES]
    last = [form for parts in inner if parts[1:] and parts[1].datum is intern(submodule) for form in parts[2:]]
    return [*sorted(body, key=lambda form: head_of(form) not in _FIRST or head_of(form) in own), *last]


def free_defined_keywords(forms: list[Form], top: Toplevel, machine: Machine) -> None:
    """A program may define a dialect's keyword, such as `require` or `time`, as a procedure that it calls earlier."""
    for name in _defined_by(forms) if len(top.layers) > 1 else ():
        if name not in top.defined and machine.runtime.layer_with(name, top.layers) and top.cell(name).syntax:
            top.cell(name).syntax = None


def borrow_names(source: Source, forms: list[Form], top: Toplevel, runtime: Runtime) -> None:
    """Let a file in one dialect run at a top level in another."""
    if source.dialect and source.dialect is not top.dialect:
        layers = (*source.dialect.over, "", *source.dialect.under)
        taken = _defined_by(forms) | top.defined.keys()
        names = {intern(name) for layer in layers if layer for name in runtime.library.names(layer)} - taken
        source.borrowed = {name: runtime.layer(runtime.layer_with(name, layers) or "") for name in names}
