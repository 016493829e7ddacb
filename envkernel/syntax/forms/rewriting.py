"""Special forms that only stand for other code."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeAlias

from ...data.frames import Alias
from ...data.values import NIL, Symbol, intern
from ..datum import Form, source_list
from ..expander import Expander, Use
from .macros import spliced
from .registry import special

# Code as nested lists. A `str` is the built-in of that name, whatever the user has bound; a `Form` stands for itself.
Sketch: TypeAlias = Any
Rewrite: TypeAlias = Callable[[Use], list[Sketch]]


def joined(*parts: str | Symbol) -> Symbol:
    return intern("".join(part if isinstance(part, str) else part.name for part in parts))


def rewriting(shape: str, doc: str, least: int, layer: str = "", **options: Any) -> Callable[[Rewrite], Rewrite]:
    """Register a keyword whose function sketches the forms that a use stands for."""

    def register(rewrite: Rewrite) -> Rewrite:
        def splice(expander: Expander, use: Use) -> list[Form]:
            def form(sketch: Sketch) -> Form:
                if isinstance(sketch, Form):
                    return sketch
                if isinstance(sketch, list):
                    sketch = source_list([*map(form, sketch)], NIL, use.form.span)
                elif isinstance(sketch, str):
                    sketch = Alias(intern(sketch), expander.around.layer(layer))
                return Form(sketch, use.form.span)

            return [*map(form, rewrite(use))]

        special(shape, doc, least, splice=splice, **options)(spliced)
        return rewrite

    return register
