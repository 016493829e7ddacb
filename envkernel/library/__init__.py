"""The built-ins, by topic. Those that call procedures are written in Scheme, under `scheme/`.

What other dialects add is under `dialects/`.
"""

from . import (  # noqa: F401
    arithmetic,
    characters,
    control,
    environments,
    formatting,
    inexact,
    libraries,
    lists,
    output,
    pictures,
    ports,
    python,
    records,
    strings,
    symbols,
    system,
    tables,
    vectors,
)
from .catalogue import Catalogue, Entry, entries, entries_in

__all__ = ["Catalogue", "Entry", "entries", "entries_in"]
