"""Parameter lists, with each dialect's way to write optional and remaining arguments."""

from __future__ import annotations

from typing import NamedTuple

from ...data.dialects import Dialect
from ...data.values import OPTIONAL, REST, Label, Symbol, intern
from ..datum import Form, proper
from ..expander import Use
from .registry import formals_in


class Parameters(NamedTuple):
    """`defaults` has each optional name, with the expression for its value if there is one."""

    names: list[Form]
    rest: bool
    defaults: list[tuple[Form, Form | None]]


def parameters_in(use: Use, formals: Form, dialect: Dialect) -> Parameters:
    written, rest = formals_in(use, formals)
    if all(isinstance(form.datum, Symbol) for form in written):
        return Parameters(written, rest, [])
    last = proper(written[-1]) or []
    if not rest and len(written) > 1 and written[-2].datum is REST:
        written = [*written[:-2], written[-1]]
        rest = True
    elif not rest and len(last) == 2 and last[0].datum is intern("variadic"):
        written = [*written[:-1], last[1]]
        rest = True
    found = Parameters([], rest, [])
    is_optional = False
    for form in written[:-1] if rest else written:
        pair = (proper(form) if dialect.has_modules else None) or []
        if type(form.datum) is Label:
            raise use.error(f"keyword parameters such as {form.datum.written} are not supplied", form)
        if form.datum is OPTIONAL and not is_optional:
            is_optional = True
            continue
        found.names.append(pair[0] if len(pair) == 2 else form)
        if len(pair) == 2 or is_optional:
            found.defaults.append((found.names[-1], pair[1] if len(pair) == 2 else None))
        elif found.defaults:
            raise use.error("a required parameter cannot follow an optional one", form)
    return found._replace(names=[*found.names, written[-1]]) if rest else found
