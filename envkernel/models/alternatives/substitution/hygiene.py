"""Keeping the printed steps honest.

A term's text holds words that are not its variables: keywords, built-ins, and the names of procedures inside data.
Under a binder of the same name such a word would be read as that variable, so the binder is renamed.
"""

from __future__ import annotations

from dataclasses import replace
from weakref import WeakKeyDictionary

from ....data.values import NIL, Pair, Symbol, Value
from .definitions import Definitions
from .printing import procedures_in
from .terms import Term, all_names, fresh, rename

_KEYWORDS = {
    "block": "let",
    "named let": "let",
    "outside": "let",
    "clause": "=>",
    "call": "",
    "name": "",
    "data": "",
    "force": "",
}


class Hygiene:
    def __init__(self, known: Definitions) -> None:
        self.known = known
        self._words: WeakKeyDictionary[Term, frozenset[str]] = WeakKeyDictionary()  # For terms found to be sound.
        self._entered: set[Value] = set()  # Data may hold a procedure that holds that data.

    def _own_words(self, term: Term) -> set[str]:
        if term.kind in ("builtin", "letrec"):
            return {term.detail}
        if term.kind != "value":
            return {_KEYWORDS.get(term.kind, term.kind)}
        procedures = procedures_in(term.detail)
        if not procedures:
            return {"quote"} if type(term.detail) in (Pair, Symbol) or term.detail is NIL else set()
        words = {"list", "cons", "cons*", "vector", "quote"}
        for procedure in procedures:
            if procedure not in self._entered:
                self._entered.add(procedure)
                inner = self.known.as_term(procedure)
                if inner.kind != "value":
                    words |= inner.free | self._words[self.sound(inner, [])]
                self._entered.remove(procedure)
        return words

    def sound(self, term: Term, notes: list[str]) -> Term:
        """`term` with no binder that captures a word. `notes` gets a sentence for each renaming."""
        if term in self._words:
            return term
        parts = tuple([self.sound(part, notes) for part in term.parts])
        inside = [self._words[part] for part in parts]
        captured = [
            each for each in term.names if any([each in words for i, words in enumerate(inside) if term.bound_in(i)])
        ]
        words = frozenset(self._own_words(term).union(*inside))
        if captured or parts != term.parts:
            term = replace(term, parts=parts)
        for each in captured:
            new = fresh(each, (all_names(term) | words).__contains__)
            notes.append(
                f"The binder {each} is renamed {new}, so that it does not capture the {each} that means another."
            )
            term = rename(term, each, new)
        self._words[term] = words
        return term
