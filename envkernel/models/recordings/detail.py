"""How much a recording tells. Each view asks for no more than it shows, since telling takes time."""

from __future__ import annotations

from dataclasses import dataclass, replace


@dataclass(frozen=True, slots=True)
class Detail:
    only_calls: bool = False  # Global bindings and macros are left out, and calls are counted on past the limit.
    finds_repeats: bool = False  # A call names the first that was equal to it.
    has_sentences: bool = False  # Calls and returns are put into words.
    sees_expressions: bool = False  # Lookups and subexpressions are steps.
    notes_spelling: bool = False  # It notes the arguments that the text spells out, which a quiz does not ask for.
    lists_searches: bool = False  # The search for each name is kept too.


CALLS = Detail(only_calls=True, finds_repeats=True)
FRAMES = Detail()
RULES = Detail(has_sentences=True)
STEPS = Detail(finds_repeats=True, has_sentences=True, sees_expressions=True)
QUIZ = replace(STEPS, notes_spelling=True)
SEARCHES = replace(STEPS, lists_searches=True)
