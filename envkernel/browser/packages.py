"""The packages that a first run does not need. They are fetched when one of them is first imported."""

from __future__ import annotations

import sys
from collections.abc import Callable
from importlib.resources import files
from pathlib import Path
from typing import Any

_ARCHIVE = "/rest.zip"


class LatePackages:
    """A finder that finds nothing itself, but puts their archive on the path in time for the next one."""

    def __init__(self, fetch: Callable[[], Any]) -> None:
        self.fetch = fetch
        self.names = set(files(__package__).joinpath("rest.txt").read_text().split())

    def find_spec(self, name: str, *_: object) -> None:
        if name in self.names and _ARCHIVE not in sys.path:
            Path(_ARCHIVE).write_bytes(self.fetch().to_bytes())
            sys.path.insert(1, _ARCHIVE)
