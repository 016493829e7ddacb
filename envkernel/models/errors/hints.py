"""What can be said of an error from its text and its frames. Each finder speaks only if it is true of the scene."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from ...data.errors import Stop
from ...data.source import Source, Span
from ...syntax.outline import Fragment, fragment_at
from . import book, calling, debris, delays, dialects, forms, habits, indentation, unbound
from .mends import Mend
from .scene import Scene, StoppedRun

# The first that has something to say is heard. Unless that is a mend, nothing more is looked for.
_CAUSES: tuple[Callable[[Scene], Mend | str | None], ...] = (
    debris.pasted,
    debris.blank,
    delays.eager_operands,
    delays.mixed_promises,
    habits.commas,
    habits.infix,
    forms.shape,
    habits.assignment,
    habits.name_before_parentheses,
    habits.stuck_sign,
    unbound.sibling_binding,
    unbound.set_before_define,
    habits.foreign_word,
    dialects.not_supplied,
    unbound.capitals,
)
# Each of these is heard, unless a trial run finds a mend.
_FACTS = (
    calling.shadowed_builtin,
    indentation.parentheses,
    calling.not_a_procedure,
    calling.uncalled_procedure,
    delays.endless_list,
)
_OF_A_NAME = (unbound.defined_later, unbound.bound_elsewhere, book.exercise, dialects.in_another, unbound.near_names)


class Diagnosis(NamedTuple):
    facts: tuple[str, ...] = ()
    mend: Mend | None = None
    is_settled: bool = False

    def hints(self, error: Span | None) -> tuple[str, ...]:
        return (self.mend.words(error),) if self.mend else self.facts


def _nowhere() -> Fragment:
    """Stands for code that has no text, such as that given to `eval`."""
    span = Span(Source("", ""), 0, 0)
    root = Fragment(span, None)
    root.parts.append(Fragment(span, root))
    return root.parts[0]


def diagnose(stop: Stop, span: Span | None, run: StoppedRun | None = None) -> Diagnosis:
    scene = Scene(stop, (fragment_at(span) if span else None) or _nowhere(), run)
    cause = next(filter(None, (finder(scene) for finder in _CAUSES)), None)
    if isinstance(cause, str):
        return Diagnosis((cause,), is_settled=True)
    facts = [fact for finder in _FACTS if (fact := finder(scene))]
    about_name = [fact for finder in _OF_A_NAME if (fact := finder(scene))]
    last = [None if about_name else unbound.bare_word(scene), unbound.cells_above(scene)]
    return Diagnosis(tuple(filter(None, [stop.hint, *facts, *about_name, *last])), cause)
