"""The built-ins, by topic. Those that call procedures are written in Scheme, under `scheme/`."""

from . import (  # noqa: F401
    arithmetic,
    characters,
    control,
    environments,
    inexact,
    libraries,
    lists,
    output,
    pictures,
    ports,
    records,
    strings,
    symbols,
    system,
    tables,
    vectors,
)
from .catalogue import Entry, entries, provide

__all__ = ["Entry", "entries", "provide"]
