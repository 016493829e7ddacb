"""Where the parentheses and the indentation first tell different stories."""

from __future__ import annotations

from ...data.errors import CallError, FormError, ReadError, UnboundError, UnfinishedError
from .outline import Piece
from .scene import Scene

_WITH_BODY = ("lambda", "λ", "begin", "let", "let*", "letrec", "cond", "case", "when", "unless", "do")


def _starts_line(piece: Piece) -> bool:
    return not piece.span.line_text[: piece.span.column].strip()


def _indent(piece: Piece) -> int:
    line = piece.span.line_text
    return len(line) - len(line.lstrip())


def _seems_outside(piece: Piece) -> Piece | None:
    """The list that `piece` is in, if it is indented as if that had ended."""
    around = piece.parent
    if around is None or around.parent is None:
        return None
    opener = around.span.column + len(around.prefix)
    column = piece.span.column
    outer = around.parent
    if column == opener or column <= _indent(around):
        return around
    # Left of its own list, a line may be the hanging body of a lambda or the like. Else see where it would fit.
    fits = [outer.span.column + 2, *(part.span.column for part in outer.parts[1 : outer.parts.index(around)])]
    return around if column < opener and column in fits and around.head not in _WITH_BODY else None


def _seems_inside(piece: Piece) -> Piece | None:
    """The list before `piece`, if it is indented as if that went on."""
    before = piece.sibling(-1)
    around = piece.parent
    if before is None or around is None or not before.is_list or before.span.line == piece.span.line:
        return None
    is_a_head = around.parent and around.parts.index(piece) <= 2 and around.head in ("define", *_WITH_BODY)
    aligned = [part for part in around.parts[: around.parts.index(piece)] if part.span.column == piece.span.column]
    return before if piece.span.column > before.span.column and not is_a_head and not aligned else None


def _last_line(piece: Piece) -> int:
    return piece.span._replace(start=piece.span.end - 1).line


def _opener(piece: Piece) -> str:
    return f"the ( on line {piece.span.line}, column {piece.span.column + 1}"


def _parting(piece: Piece) -> tuple[Piece, str] | None:
    """The list that is in doubt, and what to say."""
    if not _starts_line(piece):
        return None
    line = piece.span.line
    if around := _seems_outside(piece):
        before = piece.sibling(-1) or around
        return around, (
            f"Line {line} is indented as if {_opener(around)} had been closed. "
            f"Is a ) missing at the end of line {_last_line(before) if before is not around else line - 1}?"
        )
    if before_it := _seems_inside(piece):
        return before_it, (
            f"Line {line} is indented as if {_opener(before_it)} were still open. "
            f"Is there one ) too many on line {_last_line(before_it)}?"
        )
    return None


def parentheses(scene: Scene) -> str | None:
    stop = scene.stop
    path = list(scene.piece.outward())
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
    pieces = [piece for each in forms for piece in (each.inward() if each is not following else [each])]
    if not is_unbalanced and not any(_starts_line(piece) and piece.span.column for piece in pieces):
        return None  # Code that is not indented at all says nothing.
    for piece in pieces:
        if found := _parting(piece):
            doubted, hint = found
            if is_unbalanced or doubted in path[:3] or doubted.parent is scene.piece or piece in path:
                return hint
    return None
