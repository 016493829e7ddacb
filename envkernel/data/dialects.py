"""The dialects: each is some layers of built-in names, and a few switches over the one machine."""

from __future__ import annotations

from typing import NamedTuple


class Dialect(NamedTuple):
    """A built-in name is looked for in the layers `over`, then among the default's, then in the layers `under`."""

    name: str
    over: tuple[str, ...] = ()
    under: tuple[str, ...] = ()
    style: str = ""  # How it spells values.
    has_modules: bool = False  # Whether a file is a Racket module.
    folds_case: bool = False
    backwards: bool = False  # Whether a call's parts are evaluated from right to left.
    quotes_nil: bool = False  # Whether () is an expression.
    set_gives_old: bool = False
    clauses_are_bodies: bool = False  # Whether a define in `when`, `cond` and their kin is local to its clause.


DEFAULT = Dialect("r7rs")
_SICP = Dialect("sicp", ("sicp",), ("pict",), has_modules=True)
_RACKET = Dialect("racket", ("racket",), style="racket", has_modules=True, clauses_are_bodies=True)
_SIMPLY = Dialect("simply-scheme", ("simply", "racket"), style="racket", has_modules=True, clauses_are_bodies=True)
DIALECTS = {
    "r7rs": DEFAULT,
    **dict.fromkeys(("sicp", "planet neil/sicp"), _SICP),
    "r5rs": Dialect("r5rs", ("sicp",), ("racket",), has_modules=True),
    **dict.fromkeys(("racket", "racket/base", "iracket/lang"), _RACKET),
    **dict.fromkeys(("scheme", "scheme/base"), _RACKET._replace(name="scheme", style="scheme")),
    "mit": Dialect("mit", ("mit",), style="mit", folds_case=True, backwards=True, quotes_nil=True, set_gives_old=True),
    **dict.fromkeys(("simply-scheme", "planet dyoo/simply-scheme"), _SIMPLY),
    "cs61a": Dialect("cs61a", ("cs61a",), style="cs61a", folds_case=True, quotes_nil=True),
}
CHOICES = "sicp, racket, r5rs, mit, simply-scheme, cs61a or r7rs"


def dialect_named(name: str) -> Dialect | None:
    """A PLaneT version, as in `planet dyoo/simply-scheme:2`, and the options of `iracket/lang` make no difference."""
    words = name.partition(":")[0].split()
    return DIALECTS.get(" ".join(words[: 2 if words[:1] == ["planet"] else 1]))
