"""Terms, and substitution that never captures a variable."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from itertools import count
from typing import NamedTuple

from ....data.procedures import Procedure
from ....data.values import Value

# These bind their names in every part. Other binders bind them only in the last, which is the body.
RECURSIVE = ("block", "letrec")


@dataclass(frozen=True, eq=False)
class Term:
    """`kind` is a keyword, or name, value, call, clause, block (a body with definitions) or outside.

    `detail` is a name's text, a value, or what the kind needs to print itself.
    A lambda gets an `identity` when it is first used as a value, so that its copies stay one procedure.
    """

    kind: str
    parts: tuple[Term, ...] = ()
    names: tuple[str, ...] = ()
    detail: Value = None
    identity: object = None
    free: frozenset[str] = field(init=False)
    size: int = field(init=False)

    def __post_init__(self) -> None:
        free = {self.detail} if self.kind == "name" else set()
        for index, part in enumerate(self.parts):
            free |= part.free - set(self.bound_in(index))
        object.__setattr__(self, "free", frozenset(free))
        object.__setattr__(self, "size", 1 + sum(part.size for part in self.parts))

    def bound_in(self, index: int) -> tuple[str, ...]:
        return self.names if self.kind in RECURSIVE or index == len(self.parts) - 1 else ()

    def with_part(self, index: int, part: Term) -> Term:
        return replace(self, parts=(*self.parts[:index], part, *self.parts[index + 1 :]))


class OutsideForm(NamedTuple):
    """The detail of a form outside the model, whose binders are not known. Nothing is ever put into its `datum`.

    The term has a part for each of `names`, which stands for what that name means around the form.
    """

    what: str
    datum: Value
    names: tuple[str, ...]


class Wrapped(Procedure):
    """A procedure's term, while it is inside data that a built-in handles."""

    __slots__ = ("term",)
    term: Term


def name(text: str) -> Term:
    return Term("name", detail=text)


def literal(value: Value) -> Term:
    return value.term if type(value) is Wrapped else Term("value", detail=value)


def as_one_procedure(term: Term) -> Term:
    """Likewise for a promise or a stream."""
    is_new = term.kind in ("lambda", "delay", "cons-stream") and term.identity is None
    return replace(term, identity=object()) if is_new else term


def sequence(parts: list[Term] | tuple[Term, ...]) -> Term:
    return parts[0] if len(parts) == 1 else Term("begin", tuple(parts))


def fresh(base: str, is_taken: Callable[[str], bool]) -> str:
    stem = base.rpartition("_")[0] if base.rpartition("_")[2].isdigit() and "_" in base else base
    return next(candidate for n in count(1) if not is_taken(candidate := f"{stem}_{n}"))


def all_names(term: Term) -> set[str]:
    found = set()
    todo = [term]
    while todo:
        term = todo.pop()
        found |= {*term.names, *term.free}
        todo += term.parts
    return found


def substitute_in(term: Term, values: Mapping[str, Term], notes: list[str]) -> Term:
    """`term` with each free name replaced. `notes` gets a sentence for each binder that stops or needs renaming."""
    for each in term.names:
        if each in values:
            notes.append(f"The inner {each} is another variable, so substitution stops there.")
    if not term.parts and term.free.isdisjoint(values):
        return term
    if term.kind == "name":
        return values[term.detail]
    inner = {key: value for key, value in values.items() if key not in term.names}
    scoped = [part for index, part in enumerate(term.parts) if term.bound_in(index)]
    incoming = {free for key, value in inner.items() if any(key in part.free for part in scoped) for free in value.free}
    if captured := [each for each in term.names if each in incoming]:
        taken = all_names(term) | incoming | values.keys()
        for each in dict.fromkeys(captured):
            taken.add(new := fresh(each, taken.__contains__))
            notes.append(f"The binder {each} is renamed {new}, so that it does not capture the free {each} coming in.")
            term = rename(term, each, new)
    parts = [
        substitute_in(part, inner if term.bound_in(index) else values, notes) for index, part in enumerate(term.parts)
    ]
    return (
        term
        if all(new is old for new, old in zip(parts, term.parts, strict=True))
        else replace(term, parts=tuple(parts))
    )


def rename(binder: Term, old: str, new: str) -> Term:
    parts = [
        substitute_in(part, {old: name(new)}, []) if binder.bound_in(i) else part for i, part in enumerate(binder.parts)
    ]
    return replace(binder, parts=tuple(parts), names=tuple(new if each == old else each for each in binder.names))


def rename_where_delayed(term: Term, old: str, new: str) -> Term:
    """Rename only the uses of `old` that evaluating `term` does not itself reach, such as those in a lambda."""
    if old not in term.free:
        return term
    if term.kind in ("lambda", "outside", "delay", "cons-stream"):
        return substitute_in(term, {old: name(new)}, [])
    parts = [
        part if old in term.bound_in(i) else rename_where_delayed(part, old, new) for i, part in enumerate(term.parts)
    ]
    if term.kind == "named let" and old not in term.names:
        parts[-1] = substitute_in(term.parts[-1], {old: name(new)}, [])
    return replace(term, parts=tuple(parts))
