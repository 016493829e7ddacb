"""What `#lang sicp` adds."""

from __future__ import annotations

from ....data.values import NIL, cons
from ....syntax.core import Node
from ....syntax.expander import Expander, Use
from ....syntax.forms.dynamic import later
from ...layers import Layer
from ..modules import add_module_forms

layer = Layer("sicp", "dialects/sicp")
add_module_forms(layer, "#%")
layer.alias(
    "mcons cons, mlist list, mpair? pair?"
)  # For a Racket program that requires sicp: its pairs are all mutable.
layer.constant("%choices", "A list of the ways back to each amb that has choices left.", lambda _: cons(NIL, NIL))


@layer.special("(amb choice ...)", "One of the choices. (amb) fails, and goes back to try another.", 0)
def _amb(expander: Expander, use: Use) -> Node:
    return expander.call("%amb", [later(expander, use, part) for part in use.parts], use.form, "sicp")
