"""The limits that stop a runaway program."""

from __future__ import annotations

from dataclasses import dataclass, field, fields
from typing import Any


def _limit(default: int, least: int, most: int, meaning: str) -> Any:
    return field(default=default, metadata={"least": least, "most": most, "meaning": meaning})


@dataclass
class Limits:
    """Assigning a value outside a limit's range raises `ValueError`."""

    depth: int = _limit(1_000_000, 100, 100_000_000, "pending calls")
    memory: int = _limit(2048, 16, 1_000_000, "megabytes of memory")
    output: int = _limit(200_000, 100, 1_000_000_000, "characters of output from one cell")
    nesting: int = _limit(2000, 20, 5000, "levels of nesting in source code")
    expansion: int = _limit(1_000_000, 1000, 1_000_000_000, "pieces of code made by macros in one form")
    steps: int = _limit(1000, 1, 100_000, "steps in a recording, a substitution or a derivation")
    seconds: int = _limit(0, 0, 1_000_000, "seconds for one run; 0 is no limit")

    def __setattr__(self, name: str, value: int) -> None:
        about = next((each.metadata for each in fields(self) if each.name == name), None)
        if about is None:
            raise AttributeError(f"there is no limit named {name}")
        if type(value) is not int or not about["least"] <= value <= about["most"]:
            raise ValueError(f"{name} must be a whole number from {about['least']:,} to {about['most']:,}")
        super().__setattr__(name, value)
