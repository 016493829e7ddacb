"""Parameter lists, with each dialect's way to write optional and remaining arguments."""

from __future__ import annotations

from collections.abc import Container
from typing import NamedTuple

from ...data.dialects import Dialect
from ...data.frames import KeywordParameter
from ...data.values import OPTIONAL, REST, Label, Symbol, intern
from ..datum import Form, proper
from ..expander import Use
from .registry import formals_in


class Parameters(NamedTuple):
    """`defaults` has each optional name, with the expression for its value if there is one.

    The names of `keywords` stand after the others, and before one that takes the rest.
    """

    names: list[Form]
    rest: bool
    defaults: list[tuple[Form, Form | None]]
    keywords: tuple[KeywordParameter, ...] = ()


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
    names: list[Form] = []
    defaults: list[tuple[Form, Form | None]] = []
    keywords: dict[Label, tuple[Form, bool]] = {}
    is_optional = False
    forms = iter(written[:-1] if rest else written)
    for form in forms:
        if type(form.datum) is Label:
            name, default = _name_and_default(_after_keyword(use, form, next(forms, None), keywords), dialect)
            keywords[form.datum] = (name, default is None)
            defaults += [(name, default)] if default else []
        elif form.datum is OPTIONAL and not is_optional:
            is_optional = True
        else:
            name, default = _name_and_default(form, dialect)
            if default or is_optional:
                defaults.append((name, default))
            elif any(each in names for each, _ in defaults):
                raise use.error("a required parameter cannot follow an optional one", form)
            names.append(name)
    by_keyword = [KeywordParameter(label, name.datum, is_required) for label, (name, is_required) in keywords.items()]
    names += [name for name, _ in keywords.values()]
    return Parameters([*names, written[-1]] if rest else names, rest, defaults, tuple(by_keyword))


def _name_and_default(form: Form, dialect: Dialect) -> tuple[Form, Form | None]:
    pair = (proper(form) if dialect.has_modules else None) or []
    return (pair[0], pair[1]) if len(pair) == 2 else (form, None)


def _after_keyword(use: Use, keyword: Form, following: Form | None, earlier: Container[Label]) -> Form:
    if following is None:
        raise use.error(f"a parameter must follow {keyword.datum.written}", keyword)
    if keyword.datum in earlier:
        raise use.error(f"the keyword {keyword.datum.written} appears twice", keyword)
    return following
