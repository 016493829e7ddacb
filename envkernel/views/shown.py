"""The things that a running program can ask to have shown."""

from __future__ import annotations

from ..library.output import Complaint, Image, Verdict
from ..library.pictures import Picture
from ..models.live.tables import Tables
from .markup import BAD, View, block, escape, safe
from .messages import verdict_view
from .painting import picture_view
from .tables import tables_view


def view_of(thing: object) -> View:
    if isinstance(thing, Tables):
        return tables_view(thing)
    if isinstance(thing, Picture):
        return picture_view(thing)
    if isinstance(thing, Complaint):
        return View(safe(thing.text), block(escape(thing.text.strip("-\n")), f"background-color:{BAD};padding:4px 8px"))
    if isinstance(thing, Image):
        return View(thing.alt, png=thing.png)
    return verdict_view(thing) if isinstance(thing, Verdict) else View("")
