"""Choosing the hint for an error. Each finder looks at the scene, and gives a hint only if it is true of it."""

from __future__ import annotations

from collections.abc import Callable

from ...data.errors import Stop
from ...data.source import Source, Span
from ...syntax.outline import Fragment, fragment_at
from . import calling, delays, dialects, forms, habits, indentation, unbound
from .scene import Scene, StoppedRun

# The first that has something to say is heard.
_FINDERS: tuple[Callable[[Scene], str | None], ...] = (
    delays.eager_operands,
    delays.mixed_promises,
    habits.commas,
    habits.infix,
    indentation.parentheses,
    forms.shape,
    habits.assignment,
    habits.name_before_parentheses,
    habits.stuck_sign,
    calling.shadowed_builtin,
    calling.not_a_procedure,
    calling.uncalled_procedure,
    unbound.sibling_binding,
    habits.foreign_word,
    dialects.not_supplied,
    unbound.capitals,
    unbound.missing_quote,
)
# For an unbound name with no such cause, all of these are.
_GUESSES = (unbound.set_before_define, unbound.bound_elsewhere, dialects.in_another, unbound.near_names)


def _nowhere() -> Fragment:
    """Stands for code that has no text, such as that given to `eval`."""
    span = Span(Source("", ""), 0, 0)
    root = Fragment(span, None)
    root.parts.append(Fragment(span, root))
    return root.parts[0]


def hints_for(stop: Stop, span: Span | None, run: StoppedRun | None = None) -> tuple[str, ...]:
    scene = Scene(stop, (fragment_at(span) if span else None) or _nowhere(), run)
    own = (stop.hint,) if stop.hint else ()
    for finder in _FINDERS:
        if hint := finder(scene):
            return (*own, hint) if finder is indentation.parentheses else (hint,)
    guesses = tuple(hint for finder in _GUESSES if (hint := finder(scene)))
    last_resort = None if guesses else unbound.bare_word(scene)
    return (*own, last_resort) if last_resort else (*own, *guesses)
