"""Hints for a name that belongs to another dialect, or to a part of one that is not supplied."""

from __future__ import annotations

from ...library import entries
from .book import SECTIONS
from .scene import Scene

_LINES = {
    "racket": "#lang racket", "sicp": "#lang sicp", "pict": "#lang sicp", "rackunit": "#lang racket",
    "mit": "#lang mit", "simply": "#lang simply-scheme", "cs61a": "#lang cs61a",
}  # fmt: skip
_NOT_SUPPLIED = {
    "Racket's contracts": "define/contract contract-out provide/contract -> ->* any/c listof",
    "Racket's classes and windows": "class new send define/public frame% canvas% big-bang",
    "Racket's further pattern matching": "match* match-let* match-lambda* define/match",
    "Racket's threads": "thread make-semaphore make-channel",
    "the macro systems beyond syntax-rules and define-macro": (
        "syntax-case syntax-parse begin-for-syntax datum->syntax er-macro-transformer rsc-macro-transformer "
        "sc-macro-transformer"
    ),
    "MIT Scheme's internals": (
        "access declare debug make-graphics-device graphics-draw-line make-condition-type "
        "create-thread within-continuation with-working-directory-pathname current-load-pathname ->environment"
    ),
    "CS61A's turtle": "fd forward penup pendown setposition bgcolor begin_fill end_fill exitonclick hideturtle",
}


def not_supplied(scene: Scene) -> str | None:
    if scene.unbound.startswith("struct:") and scene.fragment.head in ("struct", "define-struct"):
        return f"It extends {scene.unbound.removeprefix('struct:')}, but no struct of that name has been defined."
    for what, names in _NOT_SUPPLIED.items():
        if scene.unbound in names.split() and scene.around and scene.around.head == scene.unbound:
            return f"If you mean the {scene.unbound} of {what}, that is not supplied here."
    return None


def is_of_a_dialect(name: str) -> bool:
    return any(name in entries(layer) for layer in _LINES)


def in_another(scene: Scene) -> str | None:
    layers = [layer for layer in _LINES if scene.unbound and scene.unbound in entries(layer)]
    if not layers or scene.stop.node is None or scene.unbound in SECTIONS:
        return None
    top = scene.stop.node.top
    if layers[0] == "rackunit":
        start = f"({'' if 'racket' in top.layers else '#%'}require rackunit)" if top.dialect.has_modules else ""
        return f"{scene.unbound} comes with rackunit. Add {start or '#lang racket and (require rackunit)'} before it."
    lines = list(dict.fromkeys(_LINES[layer] for layer in layers if layer not in top.layers))
    return f"{scene.unbound} is built into another dialect. For it, start with {' or '.join(lines)}." if lines else None
