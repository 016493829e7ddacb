"""Layers: the tables of built-in names that dialects and their libraries add to the default's."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial
from importlib.resources import files
from typing import Any, NamedTuple

from ..data.procedures import Signature
from ..syntax.expander import Special
from ..syntax.forms.registry import special
from .registry import Constant, Definition, builtin


class Written(NamedTuple):
    """A built-in written in Scheme."""

    text: str
    topic: str
    signature: Signature


def _signature(name: str, parameters: str, doc: str) -> Signature:
    required, _, rest = parameters.partition(" . ")
    optional = rest.removeprefix("optional-").split("-and-") if rest.startswith("optional-") else None
    words = required.split()
    if optional:
        words += [f"[{word}]" for word in optional]
    elif rest:
        words.append(f"{rest} ...")
    return Signature(name, " ".join(words), len(required.split()), None if rest and not optional else len(words), doc)


def _read_written(text: str, topic: str) -> dict[str, Written]:
    """Each starts a line with `(define`. A procedure's doc line is a string on the next, and a macro's a comment."""
    found = {}
    for each in re.split(r"^(?=\(define)", text, flags=re.MULTILINE)[1:]:
        match = re.match(r'\(define \((\S+?)((?: [^()]*)?)\)\n(?:  "(.*)"\n)?', each) or re.match(
            r"\(define-syntax (\S+)()\n(?:  ; (.*)\n)?", each
        )
        assert match, each
        found[match[1]] = Written(each, topic, _signature(match[1], match[2], match[3] or ""))
    return found


@dataclass(eq=False)
class Layer:
    """Its names in Scheme are in the `folder`, and see those of the layers that it `uses`."""

    name: str
    folder: str
    uses: tuple[str, ...] = ()
    definitions: dict[str, Definition | Constant] = field(default_factory=dict)
    specials: dict[str, Special] = field(default_factory=dict)
    aliases: dict[str, str] = field(default_factory=dict)  # Other names for its own built-ins, or the default's.

    def __post_init__(self) -> None:
        self.builtin = partial(builtin, into=self.definitions)
        self.special = partial(special, into=self.specials)

    def constant(self, name: str, doc: str, make: Callable[[Any], Any]) -> None:
        self.definitions[name] = Constant(name, make, doc)

    def alias(self, pairs: str) -> None:
        """`pairs` is a new name, then an old one, and so on, with commas between the pairs."""
        self.aliases.update(dict(pair.split() for pair in pairs.split(",")))

    @cached_property
    def written(self) -> dict[str, Written]:
        found = {}
        for file in sorted(files("envkernel.library").joinpath(self.folder).iterdir(), key=lambda each: each.name):
            if file.name.endswith(".scm"):
                found.update(_read_written(file.read_text("utf-8"), file.name.removesuffix(".scm")))
        return found

    @cached_property
    def names(self) -> frozenset[str]:
        """What users can name. Helpers, whose names start with %, are left out."""
        every = (*self.definitions, *self.specials, *self.aliases, *self.written)
        return frozenset(name for name in every if not name.startswith("%"))
