"""Where the parentheses and the indentation first tell different stories."""

from __future__ import annotations

from ...data.errors import CallError, FormError, ReadError, UnboundError, UnfinishedError
from ...data.pretty import has_body
from ...syntax.outline import Fragment
from .scene import Scene


def _indent(fragment: Fragment) -> int:
    line = fragment.span.line_text
    return len(line) - len(line.lstrip())


def _seems_outside(fragment: Fragment) -> Fragment | None:
    """The list that `fragment` is in, if it is indented as if that had ended."""
    around = fragment.parent
    if around is None or around.parent is None:
        return None
    opener = around.span.column + len(around.prefix)
    column = fragment.span.column
    outer = around.parent
    if column == opener or column <= _indent(around):
        return around
    # Left of its own list, a line may be the hanging body of a lambda or the like. Else see where it would fit.
    fits = [outer.span.column + 2, *(part.span.column for part in outer.parts[1 : outer.parts.index(around)])]
    return around if column < opener and column in fits and not has_body(around.head) else None


def _seems_inside(fragment: Fragment) -> Fragment | None:
    """The list before `fragment`, if it is indented as if that went on."""
    before = fragment.sibling(-1)
    around = fragment.parent
    if before is None or around is None or not before.is_list or before.span.line == fragment.span.line:
        return None
    is_a_head = around.parent and around.parts.index(fragment) <= 2 and has_body(around.head)
    aligned = [
        part for part in around.parts[: around.parts.index(fragment)] if part.span.column == fragment.span.column
    ]
    return before if fragment.span.column > before.span.column and not is_a_head and not aligned else None


def _last_line(fragment: Fragment) -> int:
    return fragment.span._replace(start=fragment.span.end - 1).line


def _opener(fragment: Fragment) -> str:
    return f"the ( on line {fragment.span.line}, column {fragment.span.column + 1}"


def _parting(fragment: Fragment) -> tuple[Fragment, str] | None:
    """The list that is in doubt, and what to say."""
    if not fragment.starts_line:
        return None
    line = fragment.span.line
    if around := _seems_outside(fragment):
        before = fragment.sibling(-1) or around
        return around, (
            f"Line {line} is indented as if {_opener(around)} had been closed. "
            f"Is a ) missing at the end of line {_last_line(before) if before is not around else line - 1}?"
        )
    if before_it := _seems_inside(fragment):
        return before_it, (
            f"Line {line} is indented as if {_opener(before_it)} were still open. "
            f"Is there one ) too many on line {_last_line(before_it)}?"
        )
    return None


def parentheses(scene: Scene) -> str | None:
    stop = scene.stop
    path = list(scene.fragment.outward())
    form = path[-1]
    is_unbalanced = isinstance(stop, UnfinishedError) or (isinstance(stop, ReadError) and form.text in (")", "]"))
    if not is_unbalanced and not isinstance(stop, FormError | CallError | UnboundError):
        return None
    # An extra ) ends a top-level form early, and leaves its remainder as forms of their own.
    forms = [form]
    while (forms[0].span.column > 0 or forms[0].text in (")", "]")) and (earlier := forms[0].sibling(-1)):
        forms.insert(0, earlier)
    if following := form.sibling(1):
        forms.append(following)
    if any("\t" in each.span.text for each in forms):  # How wide a tab looks is the editor's choice.
        return None
    fragments = [fragment for each in forms for fragment in (each.inward() if each is not following else [each])]
    if not is_unbalanced and not any(fragment.starts_line and fragment.span.column for fragment in fragments):
        return None  # Code that is not indented at all says nothing.
    for fragment in fragments:
        if found := _parting(fragment):
            doubted, hint = found
            if is_unbalanced or doubted in path[:3] or doubted.parent is scene.fragment or fragment in path:
                return hint
    return None
