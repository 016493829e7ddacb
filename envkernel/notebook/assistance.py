"""Help while typing: completion, documentation, and whether a cell is finished."""

from __future__ import annotations

import re

from ..data.atoms import symbol_text
from ..data.frames import SCOPE, bindings
from ..data.printer import glimpse
from ..data.procedures import CaseLambda, Closure, Primitive
from ..data.source import Source, Span
from ..data.values import UNASSIGNED, intern
from ..library import entries_in
from ..models.live.naming import home_of
from ..models.live.tables import SMALL, chain_tables
from ..models.running.session import Session
from ..syntax.expander import Transformer
from ..syntax.tokens import WORD_CHARACTER, scan
from ..views.markup import safe
from ..views.tables import tables_text
from .cells import MAGICS

_NAME = re.compile(f"{WORD_CHARACTER}*")
_MOST_MATCHES = 1000
_LONGEST_SOURCE = 10_000


def _name_at(code: str, start: int) -> str:
    match = _NAME.match(code, start)
    return match[0] if match else ""


def _start_of_name(code: str, cursor: int) -> int:
    return cursor - len(_name_at(code[max(0, cursor - 300) : cursor][::-1], 0))


def _open_list(code: str) -> Span | None:
    """The opening bracket of the innermost list that is not closed."""
    opened = []
    for kind, _, span in scan(Source("", code)):
        if kind == "open":
            opened.append(span)
        elif kind == "close" and opened:
            opened.pop()
    return opened[-1] if opened else None


def is_known(session: Session, name: str) -> bool:
    return name in entries_in(session.runtime.globals) or intern(name) in session.runtime.globals.defined


def _local_names(session: Session, code: str) -> list[str]:
    """Those that a cell under `%%in NAME` can see. Finding them runs no code."""
    named = re.search(r"^\s*%%in[ \t]+([^\s;]+)", code, re.MULTILINE)
    if named is None:
        return []
    cell = session.runtime.globals.defined.get(intern(named[1]))
    frame = home_of(cell.value) if cell else session.names.find(named[1])
    chain = session.names.chain(frame)[:-1] if frame else []
    return [symbol_text(name.name) for each in chain[:_MOST_MATCHES] for name, _ in bindings(each)]


def complete(session: Session, code: str, cursor: int) -> tuple[list[str], int]:
    """The completions, and where the text that they replace starts."""
    start = _start_of_name(code, cursor)
    prefix = code[start:cursor]
    before = code[code.rfind("\n", 0, start) + 1 : start].split()
    magic = MAGICS.get(before[0]) if before else None
    choices = (
        next((flag.value for flag in magic.flags if flag.name == before[-1] and "|" in flag.value), "") if magic else ""
    )
    if prefix.startswith("%") and not before:
        known = [name for name in MAGICS if name.startswith(prefix) or name.startswith("%" + prefix)]
        return sorted(known), start
    if magic and (choices or prefix.startswith("-")):
        known = choices.split("|") if choices else [*(flag.name for flag in magic.flags), "--help"]
    else:
        others = scan(Source("", code[:start] + " " + code[cursor:]))
        typed = [text for kind, text, _ in others if kind == "word" and text[0].isalpha()]
        known = [
            *(symbol_text(name.name) for name in session.runtime.globals.defined),
            *typed,
            *_local_names(session, code),
            *entries_in(session.runtime.globals),
        ]
    return sorted({name for name in known if name.startswith(prefix)})[:_MOST_MATCHES], start


def describe(session: Session, name: str) -> str | None:
    """What Shift-Tab and `name?` show."""
    if name in MAGICS:
        return MAGICS[name].help
    cell = session.runtime.globals.defined.get(intern(name))
    if cell is None or (cell.value is UNASSIGNED and not isinstance(cell.syntax, Transformer)):
        entry = entries_in(session.runtime.globals).get(name)
        return f"{entry.usage}\n{entry.doc}" if entry else None
    value = cell.value
    if isinstance(cell.syntax, Transformer):
        span = cell.syntax.form.span
        return safe(f"{name} is a macro" + (f":\n{span.dedented[:_LONGEST_SOURCE]}" if span else ""))
    lines = [f"{name}: {glimpse(value, 1000)}"]
    if type(value) is Primitive or (type(value) is Closure and value.code.scope.builtin):
        lines.append((value if type(value) is Primitive else value.code).signature.doc)
    elif type(value) in (Closure, CaseLambda):
        code = value.code if type(value) is Closure else value.frame[0].code if value.frame else None
        lines += ["", code.span.dedented[:_LONGEST_SOURCE] if code.span else code.body_text] if code else []
    if frame := home_of(value):
        tables = chain_tables(session.names, frame, SMALL)
        local = tables_text(tables._replace(frames=tables.frames[:-1]))
        lines += ["", "Its frame is global." if frame[SCOPE] is session.runtime.globals else f"Its frame is {local}"]
    return safe("\n".join(lines))


def inspect(session: Session, code: str, cursor: int) -> str | None:
    """Describe the name at the cursor, or else the operator of the call that the cursor is in."""
    found = describe(session, _name_at(code, _start_of_name(code, cursor)))
    opener = None if found else _open_list(code[:cursor])
    return describe(session, _name_at(code, opener.end)) if opener else found


def indentation(code: str) -> str:
    """For the next line of an unfinished cell: two columns into the innermost open list."""
    opener = _open_list(code)
    return " " * (opener.column + len(opener.text) + 1 if opener else 0)
