"""Registering a magic, and the flags that several share."""

from __future__ import annotations

import os
from collections.abc import Callable
from pathlib import Path
from typing import TypeAlias

from ...data.errors import FileError
from ...data.files import save_text
from ...data.limits import Limits
from ...models.running.session import Session
from ...syntax.datum import Form
from ...views.markup import View, safe
from ..cells import MAGICS, Flag, Invocation, Magic
from ..workspace import Workspace

Action: TypeAlias = Callable[[Workspace, Invocation], None]

FRESH = Flag("--fresh", "Run in an empty global frame, and leave the notebook's alone.")
SCOPE = Flag(
    "--scope", "With dynamic, a new frame's parent is the caller's frame, for this cell only.", "lexical|dynamic"
)
LIMIT = Flag("--limit", "Stop after so many steps, in place of the steps limit of %limits.", "N")
ALL = Flag("--all", "Shorten much less.")


def magic(usage: str, *flags: Flag, raw: bool = False) -> Callable[[Action], Action]:
    """The function's docstring is the magic's."""

    def register(action: Action) -> Action:
        name, _, arguments = usage.partition(" ")
        MAGICS[name] = Magic(name, arguments, action.__doc__ or "", flags, action, raw)
        return action

    return register


def code_of(call: Invocation) -> list[Form]:
    for item in call.body:
        if isinstance(item, Invocation):
            raise call.error(f"{item.magic.name} cannot stand inside {call.magic.name}", item.span)
    if not call.body:
        raise call.error(f"{call.magic.name} needs code on the lines below it")
    return [item for item in call.body if isinstance(item, Form)]


def session_for(notebook: Workspace, call: Invocation) -> Session:
    return notebook.session.fresh() if "--fresh" in call.flags else notebook.session


def is_dynamic(call: Invocation) -> bool:
    return call.flags.get("--scope") == "dynamic"


def whole_number(text: str) -> int:
    """-1 if `text` is none, which no limit accepts."""
    digits = text.replace(",", "").replace("_", "")
    return int(digits) if digits.isdecimal() and len(digits) < 20 else -1


def limit_of(call: Invocation) -> int | None:
    try:
        return Limits(steps=whole_number(call.flags["--limit"])).steps if "--limit" in call.flags else None
    except ValueError as error:
        raise call.error(str(error).replace("steps", "--limit", 1)) from None


def file_of(call: Invocation, *suffixes: str) -> Path | None:
    """The file for `--save`, checked before anything runs."""
    if "--save" not in call.flags:
        return None
    path = Path(call.flags["--save"])
    if path.suffix.lower() not in suffixes:
        raise call.error(f"{call.magic.name} saves to a file whose name ends in {' or '.join(suffixes)}")
    if not os.path.isdir(path.parent):
        raise FileError(f'--save: there is no folder "{path.parent}"', span=call.span)
    return path


def save(notebook: Workspace, path: Path, text: str) -> None:
    save_text(path, text)
    notebook.outlet.display(View(safe(f"Saved {path}")))
