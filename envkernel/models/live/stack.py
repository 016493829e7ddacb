"""A stopped run's calls, innermost first: where each waits, and in which frame."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from ...data.frames import SCOPE, Frame, visible
from ...data.source import Span
from ...runtime.continuation import CALLER, FRAME, NEXT, NODE, OMITTED, STATE, Link, links
from ...runtime.modes import REPORT
from ...runtime.tails import TailCall
from ...syntax.core import Assign, Begin, Gathering, If, Node, walk
from .calls import activation, call_text

_DEEPEST_WITH_TAILS = 200


class Level(NamedTuple):
    """`frame` is the innermost one of the `call`, which may be a `let`'s. At the top level there is no call.

    With no frame, it stands for so many `left_out` calls.
    """

    frame: Frame | None
    call: Frame | None = None
    span: Span | None = None
    is_tail: bool = False  # Whether it has handed over by a tail call, and so does not wait.
    left_out: int = 0

    @property
    def title(self) -> str:
        return call_text(self.call) if self.call else "the top level"


def first_span(node: Node) -> Span | None:
    """The expander's own nodes may have no place in the text."""
    spans = [each.span for each in walk(node) if each.span] if node.span is None else [node.span]
    return min(spans, key=lambda span: span.start, default=None)


def awaited(link: Link) -> Node:
    """The expression whose value the link waits for."""
    node = link[NODE]
    state = link[STATE]
    if node is CALLER:
        return state
    if isinstance(node, Gathering):
        return node.order[len(state)]
    if type(node) is Begin:
        return node.parts[state - 1]
    return node.test if type(node) is If else node.value if type(node) is Assign else node


def unmarked(k: Link) -> Link:
    """Without the marks that an observer has left on top."""
    while k[NODE] is REPORT:
        k = k[NEXT]
    return k


def _is_users(link: Link) -> bool:
    return link[NODE] is not REPORT and link[FRAME] is not None and not link[FRAME][SCOPE].builtin


def _places(frame: Frame | None, span: Span | None, k: Link, tails: Sequence[TailCall]) -> Iterator[Level]:
    """A call may come several times in a row."""
    callers: dict[int, list[TailCall]] = {}
    for each in tails:
        callers.setdefault(id(unmarked(each.k)), []).append(each)
    if frame and not frame[SCOPE].builtin:
        yield Level(visible(frame), activation(frame), span)
    above = None
    for index, link in enumerate(links(k)):
        for each in callers.get(id(link), ()) if index < _DEEPEST_WITH_TAILS else ():
            caller = each.frame
            is_in_builtin = above is not None and above[NODE] is CALLER and above[STATE] is each.node
            yield Level(visible(caller), activation(caller), each.node.span, is_tail=not is_in_builtin)
        if link[NODE] is OMITTED:
            yield Level(None, left_out=link[STATE])
        elif _is_users(link):
            yield Level(visible(link[FRAME]), activation(link[FRAME]), first_span(awaited(link)))
        above = link


def levels(frame: Frame | None, span: Span | None, k: Link, tails: Sequence[TailCall] = ()) -> list[Level]:
    """`frame` is the current one, if the run stands at an expression and not at a return."""
    found = []
    for _, group in groupby(_places(frame, span, k, tails), lambda level: (id(level.call), level.left_out)):
        innermost, *others = group
        found.append(innermost._replace(is_tail=innermost.is_tail and all(each.is_tail for each in others)))
    return found


def folded(found: list[Level], inner: int, outer: int) -> list[Level]:
    """So many at each end, and one that stands for the rest."""
    if len(found) <= inner + outer + 2:
        return found
    gone = sum(level.left_out or not level.is_tail for level in found[inner:-outer])
    return [*found[:inner], Level(None, left_out=gone), *found[-outer:]]
