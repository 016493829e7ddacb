"""What the text says without being run: which pieces are expressions, and how many operands a name takes."""

from __future__ import annotations

from collections.abc import Iterator

from ...data.procedures import Closure, Procedure, signature_of
from ...data.values import UNASSIGNED, intern
from ...syntax.outline import Fragment
from ..running.session import Session

_ANY = range(1000)
_LETS = ("let", "let*", "letrec", "letrec*", "fluid-let", "parameterize")
_HEADED = ("define", "lambda", "λ", "named-lambda", "set!")
_SEQUENCES = {"begin": 1, "when": 2, "unless": 2, "define": 2, "lambda": 2, "λ": 2, "named-lambda": 2}
_OPAQUE = ("quote", "quasiquote", "define-syntax", "let-syntax", "define-record-type", "define-structure", "struct")


def _rows(form: Fragment) -> Fragment | None:
    return next((part for part in form.parts[1:3] if part.is_list), None) if form.head in (*_LETS, "do") else None


def is_clause(fragment: Fragment) -> bool:
    around = fragment.parent
    return bool(around and around.is_call and around.head == "cond" and fragment.is_call)


def slots(form: Fragment) -> Iterator[tuple[Fragment, int]]:
    """The lists that hold the form's own subexpressions, each with the index at which those start."""
    rows = _rows(form)
    if not form.is_call or form.head in _OPAQUE:
        return
    if rows:
        yield from ((row, 1) for row in rows.parts if row.is_call)
        yield form, form.parts.index(rows) + 1 + (form.head == "do")
    elif form.head in ("cond", "case"):
        is_case = form.head == "case"
        yield from ((clause, int(is_case)) for clause in form.parts[1 + is_case :] if clause.is_call)
    else:
        yield form, 2 if form.head in _HEADED else 0


def expressions(form: Fragment, known: Vocabulary | None = None) -> Iterator[Fragment]:
    """With `known`, it stays out of the uses of macros, whose parts may mean anything."""
    if known and form.is_call and form.parts and known.is_macro(form.parts[0]):
        return
    yield form
    for holder, start in slots(form):
        for part in holder.parts[start:]:
            yield from expressions(part, known)


def statements(holder: Fragment) -> list[Fragment]:
    """The parts whose values are thrown away."""
    if rows := _rows(holder):
        return holder.parts[holder.parts.index(rows) + 1 : -1] if holder.head != "do" else []
    if is_clause(holder):
        return [] if "=>" in [part.text for part in holder.parts] else holder.parts[1:-1]
    is_variable = holder.head == "define" and holder.parts[1:] and not holder.parts[1].is_list
    return holder.parts[_SEQUENCES[holder.head] : -1] if holder.head in _SEQUENCES and not is_variable else []


def idle(form: Fragment) -> list[Fragment]:
    """The names, constants and lambdas in it whose values are thrown away. A string there is documentation."""
    holders = [holder for each in expressions(form) for holder, _ in slots(each)]
    thrown = [part for holder in holders for part in statements(holder)]
    return [part for part in thrown if part.head == "lambda" or not (part.is_call or part.text.startswith('"'))]


def bound_by(form: Fragment) -> dict[str, Fragment | None]:
    """The names that a form binds for its body. A procedure that it defines comes with its header."""
    found: dict[str, Fragment | None] = {}
    header = form.parts[1] if form.is_call and form.parts[1:] else None
    if header and form.head in ("lambda", "λ"):
        found = dict.fromkeys(each.text for each in header.parts or [header])
    elif header and form.head == "define":
        found = dict.fromkeys(each.text for each in header.parts[1:])
    elif rows := _rows(form):
        found = dict.fromkeys(
            [*(row.head for row in rows.parts), *([header.text] if header and header.is_name else [])]
        )
    for part in form.parts:
        if part.is_call and part.head == "define" and part.parts[1:]:
            target = part.parts[1]
            found[target.head or target.text] = target if target.is_list else None
    return found


class Vocabulary:
    def __init__(self, session: Session) -> None:
        self.top = session.runtime.globals
        self._bound: dict[Fragment, dict[str, Fragment | None]] = {}

    def _around(self, at: Fragment) -> Iterator[dict[str, Fragment | None]]:
        form = at.parent
        while form:
            if form not in self._bound:
                self._bound[form] = bound_by(form)
            yield self._bound[form]
            form = form.parent

    def names_at(self, at: Fragment) -> list[str]:
        """The program's own, innermost first."""
        local = [name for bound in self._around(at) for name in bound]
        return list(dict.fromkeys([*local, *(name.name for name in self.top.defined)]))

    def is_keyword(self, word: Fragment) -> bool:
        is_local = any(word.text in bound for bound in self._around(word))
        return word.is_name and not is_local and self.top.cell(intern(word.text)).syntax is not None

    def is_macro(self, word: Fragment) -> bool:
        if not word.is_name:
            return False
        cell = self.top.defined.get(intern(word.text))
        top = list(word.outward())[-1].parent
        makers = [form for form in top.parts if form.head.startswith(("define-syntax", "define-macro"))] if top else []
        return bool(cell and cell.syntax) or any(
            (form.parts[1].head or form.parts[1].text) == word.text for form in makers if form.parts[1:]
        )

    def is_bound(self, word: Fragment) -> bool:
        cell = self.top.cell(intern(word.text))
        return (
            any(word.text in bound for bound in self._around(word)) or cell.value is not UNASSIGNED or bool(cell.syntax)
        )

    def counts(self, word: Fragment) -> range | None:
        """How many operands it takes, if it surely names a procedure."""
        if not word.is_name:
            return None
        for bound in self._around(word):
            if word.text in bound and (header := bound[word.text]):
                words = [each.text for each in header.parts[1:]]
                return _ANY[words.index(".") :] if "." in words else range(len(words), len(words) + 1)
            if word.text in bound:
                return None
        value = self.top.cell(intern(word.text)).value
        if isinstance(value, Procedure) and (signature := signature_of(value)) and signature.name:
            return _ANY[signature.least : None if signature.most is None else signature.most + 1]
        if type(value) is Closure:
            code = value.code
            return _ANY[code.required : None if code.rest else code.required + code.optional + 1]
        return None

    def parameters(self, word: Fragment) -> list[str]:
        header = next((bound[word.text] for bound in self._around(word) if word.text in bound), None)
        return [each.text for each in header.parts[1:]] if header else []

    def may_take(self, operator: Fragment, number: int) -> bool:
        counts = self.counts(operator)
        return counts is None or number in counts
