"""Calling Python. Each call is a step of the machine, so compiled code never makes one, and never repeats one."""

from __future__ import annotations

from importlib import import_module

from ...data.errors import ProgramError
from ...data.procedures import Effect
from ...data.source import Source
from ...data.values import UNSPECIFIED, String, Symbol, Value
from ...runtime.machine import Machine, Step
from ..registry import builtin, expected
from .bridge import Bridge


def bridge_of(machine: Machine) -> Bridge:
    runtime = machine.runtime
    if not runtime.allows_python:
        raise ProgramError(
            "Calling Python is not allowed here", hint="It is in a notebook, or in an Interpreter with python=True."
        )
    bridge: Bridge = runtime.python or Bridge(runtime)
    runtime.python = bridge
    return bridge


def _name(name: Value) -> str:
    if type(name) is not String and type(name) is not Symbol:
        raise expected("a symbol or a string", name)
    return name.text if isinstance(name, String) else name.name


@builtin("python-eval", effect=Effect.PYTHON)
def _eval(machine: Machine, text: str) -> Step:
    """The value of a Python expression."""
    bridge = bridge_of(machine)
    return machine.give(bridge.call(lambda: eval(text.strip(), bridge.namespace)))


@builtin("python-exec", effect=Effect.PYTHON)
def _exec(machine: Machine, text: str) -> Step:
    """Runs Python statements. Scheme sees the names that they define, unless it has its own."""
    bridge = bridge_of(machine)
    bridge.call(lambda: bridge.execute(Source("python-exec", text)))
    return machine.give(UNSPECIFIED)


@builtin("%python-cell", effect=Effect.PYTHON)
def _cell(machine: Machine, action: Value) -> Step:
    """`action` is a Python function of the bridge."""
    bridge = bridge_of(machine)
    return machine.give(bridge.call(lambda: action.wrapped(bridge)))


@builtin("python-import", "import-as", effect=Effect.PYTHON)
def _import(machine: Machine, module: Value, name: Value = None) -> Step:
    """Imports the Python module, under the name if one is given, and gives it."""
    bridge = bridge_of(machine)
    path = _name(module)
    alias = name and _name(name)

    def bind() -> object:
        found = import_module(path)
        top = path.partition(".")[0]
        bridge.namespace[alias or top] = found if alias else import_module(top)
        return found

    return machine.give(bridge.call(bind))


@builtin("python-getattr", "get-attr", effect=Effect.PYTHON)
def _attribute(machine: Machine, object_: Value, name: Value) -> Step:
    """An attribute of a Python object. For one that Python names, a dot will do, as in math.pi."""
    return machine.give(bridge_of(machine).call(getattr, object_, String(_name(name))))


@builtin("python-setattr!", effect=Effect.PYTHON)
def _set_attribute(machine: Machine, object_: Value, name: Value, value: Value) -> Step:
    """Changes an attribute of a Python object."""
    return machine.give(bridge_of(machine).call(setattr, object_, String(_name(name)), value))


@builtin("python-ref", "get-item", effect=Effect.PYTHON)
def _item(machine: Machine, object_: Value, key: Value) -> Step:
    """Python's object[key]."""
    return machine.give(bridge_of(machine).call(lambda whole, at: whole[at], object_, key))


@builtin("python-set!", effect=Effect.PYTHON)
def _set_item(machine: Machine, object_: Value, key: Value, value: Value) -> Step:
    """Python's object[key] = value."""
    return machine.give(bridge_of(machine).call(lambda whole, at, new: whole.__setitem__(at, new), object_, key, value))


@builtin("python->list", effect=Effect.PYTHON)
def _to_list(machine: Machine, iterable: Value) -> Step:
    """A list of what a Python tuple, array or other iterable holds."""
    return machine.give(bridge_of(machine).call(list, iterable))
