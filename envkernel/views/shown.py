"""The things that a running program can ask to have shown."""

from __future__ import annotations

from ..library.output import Verdict
from ..library.pictures import Picture
from ..models.live.tables import Tables
from .markup import View
from .messages import verdict_view
from .painting import picture_view
from .tables import tables_view


def view_of(thing: object) -> View:
    if isinstance(thing, Tables):
        return tables_view(thing)
    if isinstance(thing, Picture):
        return picture_view(thing)
    return verdict_view(thing) if isinstance(thing, Verdict) else View("")
