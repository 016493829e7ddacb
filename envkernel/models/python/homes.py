"""Python's frames as the pictures draw them, and the frame that each function was made in.

Python keeps no link from a function to that frame. So each function gets its own copy of its code, which is filed
under the frame. A call's frame knows its code, and that gives its parent with no guess.
"""

from __future__ import annotations

import gc
from contextlib import suppress
from types import CellType, CodeType, FrameType, FunctionType
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary, WeakSet, ref

from .programs import program_in
from .scopes import Region
from .variables import MISSING, value_in

ATOMS = (type(None), bool, int, float, complex, str, bytes, range, type(...))


class Home:
    """A frame, with None for the global one. After its recording it holds nothing that Python would free."""

    def __init__(self, region: Region, parent: Home | None, namespace: dict[str, Any], is_seen: bool = True) -> None:
        self.region = region
        self.parent = parent
        self.world = id(namespace)
        self.values: dict[str, Any] = {}
        self.lost: set[str] = set() if is_seen else set(filter(region.binds, region.bound))  # Their values are unknown.
        self.is_seen = is_seen  # Whether a recording saw it made.
        self.is_running = False
        self.number = 0  # That of its name.
        self.functions: WeakSet[FunctionType] = WeakSet()  # Those made in it, or in a frame below it.
        HOMES.add(self)

    def chain(self) -> list[Home]:
        chain = [self]
        while parent := chain[-1].parent:
            chain.append(parent)
        return chain

    def holder(self, name: str) -> Home | None:
        owner = self.region.owner(name)
        return next((home for home in self.chain() if home.region is owner), None)

    def cells(self) -> dict[str, CellType]:
        """Python keeps a variable that an inner function uses in a cell, which they share."""
        found = {}
        for function in self.functions:
            filed = filed_under(function.__code__)
            for name, cell in _cells_of(function).items():
                if filed and filed.region.owner(name) is self.region:
                    found[name] = cell
        return found

    def set(self, name: str, value: Any) -> None:
        self.lost.discard(name)
        if value is MISSING:
            self.values.pop(name, None)
        else:
            self.values[name] = value

    def reload(self) -> None:
        was_partial = bool(self.lost)
        for name, cell in self.cells().items():
            self.set(name, _contents(cell))
        if was_partial:
            self.values = {name: self.values[name] for name in self.region.bound if name in self.values}

    def let_go(self) -> None:
        """Only plain values that can never change again are remembered."""
        for name, value in list(self.values.items()):
            if self.is_running or name in self.region.captured or not any(type(value) is kind for kind in ATOMS):
                del self.values[name]
                self.lost.add(name)
        if self.is_running:
            self.lost |= set(filter(self.region.binds, self.region.bound))


class Filed(NamedTuple):
    region: Region
    home: Home | None
    function: ref[FunctionType]
    code: ref[CodeType]  # When that goes, so does this entry.


HOMES: WeakSet[Home] = WeakSet()
GENERATORS: WeakKeyDictionary[Any, Home] = WeakKeyDictionary()
_FILED: dict[int, Filed] = {}  # By the `id` of the code, since the copies are equal.


def _cells_of(function: FunctionType) -> dict[str, CellType]:
    return dict(zip(function.__code__.co_freevars, function.__closure__ or (), strict=True))


def _contents(cell: CellType) -> Any:
    with suppress(ValueError):
        return cell.cell_contents
    return MISSING


def region_of(code: CodeType) -> Region | None:
    program = program_in(code.co_filename)
    return program.region_of(code) if program else None


def newest_function(code: CodeType) -> FunctionType:
    """The one that was just made. The collector lists objects in the order of their making, if it has not run since."""
    young = reversed(gc.get_objects(0))
    return next(each for each in young if type(each) is FunctionType and each.__code__ == code)


def outside_classes(home: Home | None) -> Home | None:
    """A class body is no parent."""
    return home.parent if home and home.region.is_class else home


def file(function: FunctionType, region: Region, home: Home | None) -> Filed:
    home = outside_classes(home)
    code = function.__code__.replace()
    function.__code__ = code
    key = id(code)
    forget = _FILED.pop
    _FILED[key] = Filed(region, home, ref(function), ref(code, lambda _: forget(key, None)))
    for each in home.chain() if home else ():
        each.functions.add(function)
    return _FILED[key]


def filed_under(code: CodeType) -> Filed | None:
    return _FILED.get(id(code))


def filing_of(function: FunctionType) -> Filed | None:
    """One that no recording saw made is filed now. None if its text is not known."""
    filed = filed_under(function.__code__)
    if filed and filed.function() is function:
        return filed
    region = region_of(function.__code__)
    if region is None:
        return None
    return file(function, region, _home_with(_cells_of(function), region, region.outer, function.__globals__))


def _home_with(
    cells: dict[str, CellType], user: Region, region: Region | None, namespace: dict[str, Any]
) -> Home | None:
    """The frame of `region` that is known to have one of the cells which `user` uses, or else a new one."""
    if region is None or region.around is None:
        return None
    own = {name: cell for name, cell in cells.items() if user.owner(name) is region}
    for home in [each for each in HOMES if each.region is region] if own else ():
        if any(own.get(name) is cell for name, cell in home.cells().items()):
            return home
    return Home(region, _home_with(cells, user, region.outer, namespace), namespace, is_seen=False)


def parent_of(frame: FrameType, region: Region, is_starting: bool) -> Home | None:
    """With `is_starting` the function that has the frame's code is still there to be found."""
    code = frame.f_code
    if filed := filed_under(code):
        return filed.home
    if region.outer is None or region.outer.around is None:
        return None
    values = {name: value_in(frame, name) for name in code.co_freevars}
    functions = [each for each in gc.get_referrers(code) if type(each) is FunctionType] if is_starting else []
    alike = [
        each for each in functions if all(_contents(cell) is values[name] for name, cell in _cells_of(each).items())
    ]
    if len(alike) == 1 and (filed := filing_of(alike[0])):
        return filed.home
    parent = _home_with({}, region, region.outer, frame.f_globals)
    for name, value in values.items():
        if parent and (holder := parent.holder(name)):
            holder.set(name, value)
    return parent
