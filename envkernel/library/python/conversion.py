"""Values between Scheme and Python. Lists are copied, with their sharing; other objects keep their identity."""

from __future__ import annotations

import numbers
from collections.abc import Callable
from fractions import Fraction
from typing import Any
from weakref import WeakValueDictionary

from ...data.export import to_python
from ...data.numbers import rational, rectangular
from ...data.printer import brief
from ...data.procedures import Primitive, Procedure
from ...data.values import FALSE, TRUE, UNSPECIFIED, Foreign, Pair, String, Value, make_list


class Lent:
    """A Scheme value that Python holds."""

    def __init__(self, value: Value) -> None:
        self.value = value

    def __repr__(self) -> str:
        return brief(self.value, 200)


class LentProcedure(Lent):
    apply: Callable[[Value, tuple[Any, ...]], Any]

    def __call__(self, *arguments: Any) -> Any:
        return self.apply(self.value, arguments)


class Converter:
    """`apply` calls a Scheme procedure for Python, and `procedure` makes one of a Python function."""

    def __init__(self, apply: Callable[[Value, tuple[Any, ...]], Any], procedure: Callable[[Foreign], Value]) -> None:
        self.apply = apply
        self.procedure = procedure
        self.lent: WeakValueDictionary[int, Lent] = WeakValueDictionary()
        self._foreign: WeakValueDictionary[int, Foreign] = WeakValueDictionary()

    def _lend(self, value: Value) -> Any:
        if type(foreign := value.frame if type(value) is Primitive else value) is Foreign:
            return foreign.wrapped
        lent = self.lent.get(id(value)) or (LentProcedure if isinstance(value, Procedure) else Lent)(value)
        if isinstance(lent, LentProcedure):
            lent.apply = self.apply
        return self.lent.setdefault(id(value), lent)

    def to_python(self, root: Value) -> Any:
        return to_python(root, self._lend)

    def _atom_to_scheme(self, thing: Any) -> Value:
        if thing is None or isinstance(thing, bool):
            return UNSPECIFIED if thing is None else TRUE if thing else FALSE
        if isinstance(thing, numbers.Rational):
            return rational(Fraction(int(thing.numerator), int(thing.denominator)))
        if isinstance(thing, numbers.Complex):
            return (
                float(thing) if isinstance(thing, numbers.Real) else rectangular(float(thing.real), float(thing.imag))
            )
        if isinstance(thing, str | Lent):
            return String(str(thing)) if isinstance(thing, str) else thing.value
        foreign = self._foreign.get(id(thing)) or self._foreign.setdefault(id(thing), Foreign(thing))
        if callable(thing):
            foreign.procedure = foreign.procedure or self.procedure(foreign)
        return foreign.procedure or foreign

    def to_scheme(self, root: Any) -> Value:
        made: dict[int, Value] = {}
        todo: list[tuple[list[Any], Pair]] = []

        def convert(thing: Any) -> Value:
            if type(thing) is not list:
                return self._atom_to_scheme(thing)
            if id(thing) not in made:
                made[id(thing)] = make_list(thing)
                todo.append((thing, made[id(thing)]))
            return made[id(thing)]

        result = convert(root)
        for items, pair in todo:
            for item in items:
                pair.car = convert(item)
                pair = pair.cdr
        return result
