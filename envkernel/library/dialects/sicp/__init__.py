"""What `#lang sicp` adds."""

from __future__ import annotations

from ....data.procedures import Effect
from ....data.values import Value
from ....runtime.state import Runtime
from ....syntax.core import Node
from ....syntax.expander import Expander, Use
from ....syntax.forms.dynamic import later
from ...layers import Layer
from ..modules import add_module_forms

layer = Layer("sicp", "dialects/sicp")
add_module_forms(layer, "#%")
# For a Racket program that requires sicp: its pairs are all mutable.
layer.alias("mcons cons, mlist list, mpair? pair?")


@layer.builtin("%choices", effect=Effect.STATE)
def _choices(runtime: Runtime) -> Value:
    return runtime.choices


@layer.builtin("%set-choices!", "%choose!", effect=Effect.STATE)
def _set_choices(runtime: Runtime, choices: Value, every: Value = None, rest: Value = None) -> None:
    """The stepper reads the last two: the thunks of all the choices, and of those from this one on."""
    runtime.choices = choices


@layer.special("(amb choice ...)", "One of the choices. (amb) fails, and goes back to try another.", 0)
def _amb(expander: Expander, use: Use) -> Node:
    return expander.call("%amb", [later(expander, use, part) for part in use.parts], use.form, "sicp")
