"""Help while typing: completion, documentation, and whether a cell is finished."""

from __future__ import annotations

import re

from ..data.frames import SCOPE
from ..data.printer import glimpse, symbol_text
from ..data.procedures import CaseLambda, Closure, Primitive
from ..data.values import UNASSIGNED, intern
from ..library import entries_in
from ..models.live.naming import home_of
from ..models.live.tables import SMALL, chain_tables
from ..models.running.session import Session
from ..syntax.expander import Transformer
from ..views.markup import safe
from ..views.tables import tables_text
from .cells import MAGICS

_NAME = r"""[^\s()\[\]'`,";|]"""
_MOST_MATCHES = 1000
_LONGEST_SOURCE = 10_000


def _start_of_name(code: str, cursor: int) -> int:
    match = re.match(f"{_NAME}*", code[max(0, cursor - 300) : cursor][::-1])
    assert match
    return cursor - match.end()


def is_known(session: Session, name: str) -> bool:
    return name in entries_in(session.runtime.globals) or intern(name) in session.runtime.globals.defined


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
        typed = re.findall(
            rf"(?<!{_NAME})[^\W\d]{_NAME}*", re.sub(r'"[^"]*"|;.*', " ", code[:start] + " " + code[cursor:])
        )
        known = [
            *(symbol_text(name.name) for name in session.runtime.globals.defined),
            *typed,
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
    match = re.compile(f"{_NAME}*").match(code, _start_of_name(code, cursor))
    if match and match[0] and (found := describe(session, match[0])):
        return found
    depth = 0
    for index in range(min(cursor, len(code)) - 1, max(-1, cursor - 5000), -1):
        depth += (code[index] in ")]") - (code[index] in "([")
        if depth < 0:
            operator = re.compile(f"{_NAME}*").match(code, index + 1)
            return describe(session, operator[0]) if operator and operator[0] else None
    return None


def indentation(code: str) -> str:
    """For the next line of an unfinished cell: two columns into the innermost open list."""
    opened = []
    for match in re.finditer(r'"(?:[^"\\]|\\.)*+"?|;.*|#\\.|[()\[\]]', code):
        if match[0] in "([":
            opened.append(match.start() - code.rfind("\n", 0, match.start()) - 1)
        elif match[0] in ")]" and opened:
            opened.pop()
    return " " * (opened[-1] + 2 if opened else 0)
