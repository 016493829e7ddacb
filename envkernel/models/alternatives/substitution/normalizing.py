"""Rewriting inside `lambda`, outermost first, to the normal form.

A parameter is renamed before its body is entered if its name means something else too. So inside, a name that has no
meaning is a parameter, and stands for itself.
"""

from __future__ import annotations

from .rewriting import CONDITIONALS, Reduction, Rewriter
from .terms import Term, all_names, rename

Path = tuple[int, ...]


class Normalizer:
    def __init__(self, rewriter: Rewriter) -> None:
        self.rewriter = rewriter
        self.known = rewriter.known

    def _clashing(self, term: Term) -> list[str]:
        return [each for each in term.names if self.known.free_name(each, ()) != each]

    def _can_unfold(self, term: Term) -> bool:
        """A recursive procedure's name stays, since writing it out would never end."""
        return bool(self.known.text_of(term.detail)) and not self.known.is_recursive(term.detail)

    def _is_ready(self, term: Term) -> bool:
        kind = term.kind
        parts = term.parts
        is_value = self.rewriter.is_value
        if kind == "name":
            return self._can_unfold(term) or (self.known.meaning(term.detail) is not None and not is_value(term))
        if kind == "call":
            is_known = parts[0].kind == "lambda" or (parts[0].kind == "name" and self._can_unfold(parts[0]))
            return is_known or (is_value(parts[0]) and all(part.kind == "value" for part in parts[1:]))
        if kind in CONDITIONALS:
            return not self.rewriter.find(term)
        return kind in ("let", "let*") or (kind == "lambda" and bool(self._clashing(term)))

    def find(self, term: Term) -> Path | None:
        if self._is_ready(term):
            return ()
        # The branches of an undecided choice may never be meant to run.
        is_choice = term.kind in (*CONDITIONALS, "clause")
        parts = term.parts[:1] if is_choice else term.parts if term.kind in ("call", "lambda") else ()
        for index, part in enumerate(parts):
            if (path := self.find(part)) is not None:
                return (index, *path)
        return None

    def reduce(self, term: Term) -> Reduction:
        if term.kind == "lambda":
            old = self._clashing(term)[0]
            new = self.known.free_name(old, all_names(term) | all_names(self.rewriter.whole_term))
            return Reduction(rename(term, old, new), f"rename {old} to {new}, so that it cannot capture another {old}")
        if term.kind == "name" and (text := self.known.text_of(term.detail)):
            return Reduction(text, f"{term.detail} stands for its lambda")
        self.rewriter.normal = True
        return self.rewriter.reduce(term)
