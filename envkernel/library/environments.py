"""First-class frames: `eval`, `load`, and showing the current chain."""

from __future__ import annotations

import os

from ..data.errors import ArgumentError, Breakpoint
from ..data.files import beside, read_source
from ..data.frames import PARENT, SCOPE, Environment, bindings, make_private, visible
from ..data.printer import to_text
from ..data.procedures import Effect, is_compound
from ..data.stack import with_room
from ..data.values import UNASSIGNED, UNSPECIFIED, Symbol, Value, make_list
from ..runtime import control
from ..runtime.callers import user_frame
from ..runtime.continuation import DEPTH, NODE, Then, links, push
from ..runtime.lookup import find
from ..runtime.machine import Machine, Step
from ..syntax.core import Ref
from ..syntax.datum import Form, base_symbol
from ..syntax.reader import read_all
from .programs import borrow_names, free_defined_keywords
from .registry import Items, builtin, constant, expected, predicate

_DEEPEST_LOAD = 100
_LOADING = Then(lambda machine, _: machine.give(machine.value))


predicate("environment?", "an environment", "environments", lambda x: type(x) is Environment)
predicate(
    "compound-procedure?",
    "a procedure made by lambda",
    "environments",
    lambda x: is_compound(x),
)
for _name in ("user-initial-environment", "system-global-environment"):
    constant(_name, "The global frame, as an environment.", lambda rt: Environment(rt.globals.frame), "environments")


@builtin("interaction-environment", "nearest-repl/environment", effect=Effect.STATE)
def _interaction_environment(machine: Machine) -> Step:
    """The global frame, as an environment."""
    return machine.give(Environment(machine.runtime.globals.frame))


@builtin("eval", effect=Effect.STATE)
def _eval(machine: Machine, expression: Value, environment: Environment | None = None) -> Step:
    """Evaluates the expression in the environment, or else in the global frame."""
    frame = environment.captured if environment else machine.runtime.globals.frame
    return control.evaluate_forms(machine, [Form(expression, None)], frame)


@builtin("load", effect=Effect.STATE)
def _load(machine: Machine, file: str, environment: Environment | None = None) -> Step:
    """Reads a file of code whole, then evaluates it. The name may leave out .scm."""
    caller = machine.node.span.source if machine.node.span else None
    path = beside(file, caller)
    completed = beside(file + ".scm", caller)
    source = read_source(completed if not os.path.exists(path) and os.path.exists(completed) else path)
    frame = environment.captured if environment else machine.runtime.globals.frame
    machine.k = push(_LOADING, None, None, machine.k)
    if sum(link[NODE] is _LOADING for link in links(machine.k)) > _DEEPEST_LOAD:
        raise ArgumentError(f'the files load each other without end, through "{file}"')
    top = frame[SCOPE].top
    source.dialect = (caller and caller.dialect) or top.dialect
    forms = read_all(source, machine.runtime.limits.nesting)
    borrow_names(source, forms, top, machine.runtime)
    free_defined_keywords(forms, top, machine)
    return control.evaluate_forms(machine, forms, frame)


@builtin("environment-bound?")
def _is_bound(environment: Environment, name: Symbol) -> bool:
    """Whether the name has a value in the environment."""
    ref = Ref(name, environment.captured[SCOPE])
    return find(ref, environment.captured)[1] is not UNASSIGNED


@builtin("environment-bound-names")
def _bound_names(environment: Environment) -> Items:
    """A list of the names bound in the environment's first frame."""
    return [base_symbol(name) for name, _ in bindings(environment.captured)]


@builtin("environment-bindings")
def _bindings(environment: Environment) -> Items:
    """A list with a list of each name in the environment's first frame and its value."""
    return [make_list([base_symbol(name), value]) for name, value in bindings(environment.captured)]


@builtin("environment-parent")
def _parent(environment: Environment) -> Value:
    """The environment of the frame's parent."""
    if not _has_parent(environment):
        raise ArgumentError("a top-level frame has no parent")
    return Environment(visible(environment.captured[PARENT]))


@builtin("environment-has-parent?")
def _has_parent(environment: Environment) -> bool:
    """Whether the frame has a parent."""
    return environment.captured[PARENT] is not None


@builtin("procedure-environment", effect=Effect.STATE)
def _procedure_environment(machine: Machine, procedure: Value) -> Step:
    """The frame in which lambda made the procedure, as an environment."""
    if not is_compound(procedure):
        raise expected("a procedure made by lambda", procedure)
    frame = link = visible(procedure.frame)
    while link[PARENT] is not None:
        if link[SCOPE].visible:
            make_private(link)
        link = link[PARENT]
    return machine.give(Environment(frame))


@builtin("pending-calls", effect=Effect.STATE)
def _pending_calls(machine: Machine) -> Step:
    """How many frames are waiting for a value. A tail call does not add to it, which a check can test."""
    return machine.give(machine.k[DEPTH])


@builtin("bkpt", effect=Effect.STATE)
def _bkpt(*object_: Value) -> Value:
    """Stops the cell here, and shows the objects. %debug then shows the run, and %continue goes on."""
    raise Breakpoint(" ".join(to_text(each, display=True, limit=200) for each in object_) or "The program has stopped")


@builtin("show-frames", effect=Effect.STATE)
def _show_frames(machine: Machine) -> Step:
    """Shows the current chain of frames, innermost first."""
    frame = user_frame(machine.frame, machine.k) or machine.runtime.globals.frame
    machine.runtime.show(with_room(1000, machine.runtime.describe_chain, frame))
    return machine.give(UNSPECIFIED)
