"""One step of rewriting: find the part to reduce, and reduce it."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from ....data.equality import eqv
from ....data.errors import ProgramError
from ....data.printer import count
from ....data.procedures import Procedure, is_compound
from ....data.values import FALSE, TRUE, UNSPECIFIED, Value, intern, split_list
from ...recordings.sentences import excerpt
from ...running.sandbox import Outside
from .builtins import WHY_NOT_MUTATION, apply_builtin, rest_list
from .definitions import Definitions
from .hygiene import Hygiene
from .printing import Printer
from .terms import (
    Term,
    all_names,
    as_one_procedure,
    literal,
    name,
    rename,
    rename_where_delayed,
    sequence,
    substitute_in,
)

CONDITIONALS = ("if", "cond", "case", "and", "or", "when", "unless")


def _is_false(term: Term) -> bool:
    return term.kind == "value" and term.detail is FALSE


class Reduction(NamedTuple):
    term: Term
    note: str


class Rewriter:
    def __init__(self, known: Definitions, run: Callable[[Value, list[Value]], Value], normal: bool) -> None:
        self.known = known
        self.run = run
        self.normal = normal
        self.way = -1 if known.runtime.globals.dialect.backwards else 1
        self.printer = Printer(known)
        self.hygiene = Hygiene(known)
        self.applied: Counter[str] = Counter()
        self.whole_term = literal(UNSPECIFIED)

    def is_value(self, term: Term) -> bool:
        """The name of a procedure counts as a value, as it does in the book."""
        if term.kind == "cons-stream":
            return self.is_value(term.parts[0])
        if term.kind != "name":
            return term.kind in ("value", "lambda", "builtin", "delay")
        meaning = self.known.meaning(term.detail)
        return bool(
            meaning
            and (meaning.kind == "lambda" or (meaning.kind == "value" and isinstance(meaning.detail, Procedure)))
        )

    def _operator(self, term: Term) -> Term | Value:
        """A finished operator as a lambda term, or else as the value that it is."""
        meaning = self.known.meaning(term.detail) if term.kind == "name" else term
        assert meaning
        if meaning.kind == "lambda":
            return meaning
        value = self.known.as_value(meaning)
        return self.known.lambda_of(value) if is_compound(value) else value

    def _needed(self, term: Term) -> range:
        """The parts that must be values before the term itself can be reduced."""
        kind = term.kind
        size = len(term.parts)
        if kind == "call":
            lazy = self.normal and self.is_value(term.parts[0]) and isinstance(self._operator(term.parts[0]), Term)
            return range(1) if lazy or (self.normal and not self.is_value(term.parts[0])) else range(size)[:: self.way]
        if kind in ("let", "let*"):
            return range(0 if self.normal else size - 1)[:: self.way]
        if kind == "define":
            return range(1, 1 if self.normal else 2)
        if kind in ("and", "or", "begin"):
            return range(size > 1 and term.parts[0].kind != "define")
        return range(kind in ("if", "when", "unless", "case", "clause", "cons-stream", "force"))

    def find(self, term: Term) -> tuple[int, ...]:
        """The path to the next part to reduce."""
        path: list[int] = []
        while True:
            index = next((i for i in self._needed(term) if not self._is_settled(term.parts[i])), None)
            if term.kind in ("cond", "begin") and term.parts and term.parts[0].kind in ("clause", "define"):
                first = term.parts[0]
                index = None if all(self._is_settled(first.parts[i]) for i in self._needed(first)) else 0
            if index is None:
                return tuple(path)
            path.append(index)
            term = term.parts[index]

    def _is_settled(self, term: Term) -> bool:
        return term.kind == "else" or self.is_value(term)

    def reduce(self, term: Term) -> Reduction:
        return _RULES[term.kind](self, term)

    def _settled(self, term: Term) -> Term:
        is_done = term.kind == "force" and self.is_value(term.parts[0])
        return self.known.remember(term.detail, term.parts[0]) if is_done else term

    def step(self, term: Term, path: tuple[int, ...], reduce: Callable[[Term], Reduction]) -> Reduction:
        self.whole_term = term
        outer = []
        for index in path:
            outer.append(term)
            term = term.parts[index]
        term, note = reduce(term)
        term = self._settled(term)
        for around, index in zip(outer[::-1], path[::-1], strict=True):
            term = self._settled(around.with_part(index, term))
        renamings: list[str] = []
        term = self.hygiene.sound(term, renamings)
        return Reduction(term, f"{note.removesuffix('.')}. {' '.join(renamings)}" if renamings else note)

    def _show(self, term: Term) -> str:
        return excerpt(self.printer.text(term), 70)

    def _name(self, term: Term) -> Reduction:
        meaning = self.known.meaning(term.detail)
        if meaning is None:
            if term.detail in self.known.replacing:
                raise Outside(
                    "A procedure uses a parameter both before and after a define replaces it, "
                    f"so substitution cannot go on. {WHY_NOT_MUTATION}"
                )
            early = term.detail in self.known.lifted
            raise ProgramError(
                f"{term.detail} is used before its define has run" if early else f"Unbound variable: {term.detail}"
            )
        return Reduction(meaning, f"{term.detail} is defined as {self._show(meaning)}")

    def _split_redefined(self, body: Term, old: str, notes: list[str]) -> Term:
        """Rule 5: a define of a name that the frame binds already replaces it. The new value gets a name of its own."""
        defines = [part.kind == "define" and part.parts[0].detail == old for part in body.parts]
        if body.kind != "block" or old in body.names or not any(defines):
            return body
        new = self.known.free_name(old, {old, *all_names(body), *self.whole_term.free})
        at = defines.index(True)
        self.known.replacing.add(new)
        notes.append(f"The body's define replaces {old}, which from there on is written {new}.")
        before = [rename_where_delayed(part, old, new) for part in body.parts[: at + 1]]
        before[at] = before[at].with_part(0, name(new))
        after = [substitute_in(part, {old: name(new)}, []) for part in body.parts[at + 1 :]]
        return Term("block", (*before, *after), (*body.names, new))

    def _put(self, body: Term, values: dict[str, Term], what: str) -> Reduction:
        notes: list[str] = []
        for each in values:
            body = self._split_redefined(body, each, notes)
        values = {each: self.known.shortened(as_one_procedure(value)) for each, value in values.items()}
        result = substitute_in(body, values, notes)
        put = ", ".join(f"{self._show(value)} for {each}" for each, value in values.items())
        if not put:
            return Reduction(result, f"{what}: take its body")
        return Reduction(
            result, f"{what}: put {put}. {' '.join(dict.fromkeys(notes))}" if notes else f"{what}: put {put}"
        )

    def _call(self, term: Term) -> Reduction:
        operator = self._operator(term.parts[0])
        arguments = term.parts[1:]
        if isinstance(operator, Term) and operator.kind == "lambda":
            label = term.parts[0].detail if term.parts[0].kind == "name" else "the lambda"
            required = len(operator.names) - operator.detail
            if len(arguments) < required or (len(arguments) > required and not operator.detail):
                takes = ("at least " if operator.detail else "") + count(required, "argument")
                raise ProgramError(f"{label} takes {takes}, but was given {len(arguments)}")
            values = [
                *arguments[:required],
                *([rest_list(self.known, arguments[required:], not self.normal)] if operator.detail else []),
            ]
            self.applied[self.known.first_names.get(label, label.removeprefix("the "))] += 1
            return self._put(operator.parts[0], dict(zip(operator.names, values, strict=True)), f"apply {label}")
        if not isinstance(operator, Procedure):
            raise ProgramError(f"{self._show(term.parts[0])} is not a procedure, so it cannot be called")
        reduction = Reduction(*apply_builtin(self.known, self.run, operator, list(arguments)))
        self.applied[self._show(term.parts[0])] += 1
        return reduction

    def _let(self, term: Term) -> Reduction:
        return self._put(term.parts[-1], dict(zip(term.names, term.parts, strict=False)), term.kind)

    def _lift(self, term: Term, names: tuple[str, ...]) -> tuple[Term, str]:
        """Give local names a meaning everywhere, renaming those that already have one."""
        notes = []
        for old in names:
            avoid = self.whole_term.free | (all_names(term) - {old})
            if (new := self.known.reserve(old, avoid)) != old:
                term = rename(term, old, new)
                if old in self.known.replacing:
                    self.known.replacing.add(new)
                notes.append(f"{old} is renamed {new}, to tell it from any other {old}.")
        return term, " ".join(notes)

    def _named_let(self, term: Term) -> Reduction:
        procedure = Term("lambda", term.parts[-1:], term.names[1:], False)
        holder, renamed = self._lift(Term("block", (procedure,), term.names[:1]), term.names[:1])
        self.known.lifted[holder.names[0]] = as_one_procedure(holder.parts[0])
        note = f"define {holder.names[0]} as {self._show(holder.parts[0])}, and call it. {renamed}"
        return Reduction(Term("call", (name(holder.names[0]), *term.parts[:-1])), note.strip())

    def _block(self, term: Term) -> Reduction:
        term, renamed = self._lift(term, term.names)
        body = Term("begin", term.parts)
        if self.find(body) == ():
            body, note = self._begin(body)
            return Reduction(body, f"{note}. {renamed}" if renamed else note)
        return Reduction(body, f"make the local definitions. {renamed}".strip())

    def _begin(self, term: Term) -> Reduction:
        parts = list(term.parts)
        made = []
        while parts and parts[0].kind == "define" and (self.normal or self.is_value(parts[0].parts[1])):
            target, value = parts.pop(0).parts
            if self.known.lifted.get(target.detail) is not None:
                raise Outside(
                    f"A second define of {target.detail} changes it, so substitution cannot go on. {WHY_NOT_MUTATION}"
                )
            self.known.lifted[target.detail] = (
                self.known.meaning(value.detail)
                if value.kind == "name" and self.is_value(value)
                else as_one_procedure(value)
            )
            made.append(f"{target.detail} as {self._show(value)}")
            parts = parts or [literal(intern(target.detail))]
        if made:
            return Reduction(
                Term("begin", tuple(parts)) if parts[0].kind == "define" else sequence(parts),
                f"define {'; '.join(made)}",
            )
        rest = parts[1:] or parts
        return Reduction(
            Term("begin", tuple(rest)) if rest[0].kind == "define" else sequence(rest), "go on to the next expression"
        )

    def _if(self, term: Term) -> Reduction:
        test, *rest = term.parts
        truth = not _is_false(test)
        note = f"the test is {'false' if _is_false(test) else 'true'}"
        if term.kind == "if":
            return Reduction([*rest, literal(UNSPECIFIED)][not truth], note)
        return Reduction(sequence(rest) if truth == (term.kind == "when") else literal(UNSPECIFIED), note)

    def _logic(self, term: Term) -> Reduction:
        if len(term.parts) <= 1:
            return Reduction(
                term.parts[0] if term.parts else literal(TRUE if term.kind == "and" else FALSE),
                f"the last part of {term.kind} gives its value",
            )
        if _is_false(term.parts[0]) == (term.kind == "and"):
            return Reduction(term.parts[0], f"this value settles the {term.kind}")
        return Reduction(replace(term, parts=term.parts[1:]), "go on to the next part")

    def _taken(self, clause: Term, tested: Term) -> Term:
        body = clause.parts[1:]
        return Term("call", (body[0], tested)) if clause.detail else sequence(body) if body else tested

    def _cond(self, term: Term) -> Reduction:
        clause, *rest = term.parts
        if not _is_false(clause.parts[0]):
            return Reduction(self._taken(clause, clause.parts[0]), "take this clause")
        return Reduction(replace(term, parts=tuple(rest)) if rest else literal(UNSPECIFIED), "the test is false")

    def _case(self, term: Term) -> Reduction:
        key = self.known.as_value(term.parts[0])
        for clause in term.parts[1:]:
            if clause.parts[0].kind == "else" or any(eqv(key, each) for each in split_list(clause.parts[0].detail)[0]):
                return Reduction(self._taken(clause, term.parts[0]), "take the clause that lists the key")
        return Reduction(literal(UNSPECIFIED), "no clause lists the key")

    def _set(self, term: Term) -> Reduction:
        target = term.parts[0]
        what = (
            f"changes {target.detail}"
            if target.kind == "name"
            else f"needs a name, but substitution has replaced that by {self._show(target)}"
        )
        raise Outside(f"set! {what}, so substitution cannot go on. {WHY_NOT_MUTATION}")

    def _outside(self, term: Term) -> Reduction:
        what = term.detail.what
        if what == "define" and term is self.whole_term:
            raise Outside("The cell ends in a definition. Add an expression after it, to be rewritten")
        where = "define, anywhere but directly in a body," if what == "define" else what
        raise Outside(f"{where} is outside the substitution model")


_RULES: dict[str, Callable[[Rewriter, Term], Reduction]] = {
    kind: rule
    for rule, kinds in (
        (Rewriter._name, ["name"]),
        (Rewriter._call, ["call"]),
        (Rewriter._let, ["let", "let*"]),
        (Rewriter._named_let, ["named let"]),
        (Rewriter._block, ["block", "letrec"]),
        (Rewriter._begin, ["begin"]),
        (Rewriter._if, ["if", "when", "unless"]),
        (Rewriter._logic, ["and", "or"]),
        (Rewriter._cond, ["cond"]),
        (Rewriter._case, ["case"]),
        (Rewriter._set, ["set!"]),
        (Rewriter._outside, ["outside"]),
    )
    for kind in kinds
}
