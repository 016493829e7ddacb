"""Real frames, copied into plain tables."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from itertools import islice
from typing import NamedTuple

from ...data.atoms import symbol_text
from ...data.frames import SCOPE, Alias, Frame, bindings
from ...data.printer import brief, count
from ...data.values import UNASSIGNED, Symbol, Value, intern
from ...library import entries
from .naming import FROM_A_MACRO, WALK_BUDGET, MacroName, Names, home_of, label_of


class Row(NamedTuple):
    """The API's `Binding`, and what a view needs to know of it. One that `is_marked` is what the view is about."""

    name: str
    value: str
    frame: str | None = None
    shadowed: bool = False
    note: str = ""
    is_marked: bool = False
    is_from_macro: bool = False


def row_named(label: str, value: str, frame: str | None = None) -> Row:
    """`label` is what `name_text` gave."""
    if isinstance(label, MacroName):
        return Row(label.spelling, value, frame, note=FROM_A_MACRO, is_from_macro=True)
    return Row(label, value, frame)


class Table(NamedTuple):
    """The API's `FrameTable`, likewise."""

    name: str
    label: str
    parent: str | None
    bindings: tuple[Row, ...]
    hidden: int = 0
    note: str = ""
    is_new: bool = False

    def as_new(self) -> Table:
        return self._replace(note="new", is_new=True)


class Tables(NamedTuple):
    """With `nested`, each frame stands somewhere after its parent. Otherwise they are a chain."""

    frames: tuple[Table, ...]
    nested: bool = False
    note: str = ""


class Size(NamedTuple):
    frames: int
    rows: int
    width: int


SMALL = Size(8, 12, 60)
USUAL = Size(40, 40, 80)
LARGE = Size(1000, 2000, 400)
# Notes for the rows that must be shown, by the `id` of their frame.
Marks = Mapping[int, Mapping[Symbol, str]]


def _rows(frame: Frame, wanted: Callable[[Symbol], bool], most: int) -> tuple[list[tuple[Symbol, Value]], int]:
    """The wanted bindings and the newest others, in order, and how many are left out."""
    rows = list(bindings(frame))
    if len(rows) <= most:
        return rows, 0
    first = [name for name, _ in rows if wanted(name)][:most]
    others = (name for name, _ in reversed(rows) if not wanted(name))
    kept = {*first, *islice(others, most - len(first))}
    return [row for row in rows if row[0] in kept], len(rows) - len(kept)


def tabulate(
    names: Names, frames: list[Frame], size: Size, chained: bool, marks: Marks, budget: int = WALK_BUDGET
) -> list[Table]:
    """In a chain, `frames` is innermost first, and later bindings of a name are shadowed."""
    inner: set[Symbol] = set()
    chosen = []
    for frame in frames:
        marked = marks.get(id(frame), {})
        rows, hidden = _rows(frame, (inner | marked.keys()).__contains__, size.rows)
        chosen.append((frame, [(name, value, name in inner) for name, value in rows], hidden, marked))
        if chained:
            inner |= frame[SCOPE].variables.keys()
    homes = [home for _, rows, _, _ in chosen for _, value, _ in rows if (home := home_of(value))]
    parents = [parent for frame in frames if (parent := names.parent(frame))]
    near = names.parents_first([*(frames[::-1] if chained else frames), *homes], 4 * size.frames)
    shown = {id(frame) for frame in (*frames, *parents, *homes)}
    names.assign([frame for frame in near if id(frame) in shown] + parents[::-1] + frames + homes, budget)

    def binding(name: Symbol, value: Value, shadowed: bool, note: str) -> Row:
        home = home_of(value)
        is_from_macro = type(name) is Alias
        remark = ", ".join(filter(None, [note, FROM_A_MACRO if is_from_macro else ""]))
        text = brief(value, size.width, names.machine.runtime.reveals)
        return Row(
            symbol_text(name.name),
            text,
            names.name(home) if home else None,
            shadowed,
            remark,
            bool(note),
            is_from_macro,
        )

    tables = []
    for frame, found, hidden, marked in chosen:
        parent = names.parent(frame)
        listed = tuple(binding(*row, marked.get(row[0], "")) for row in found)
        tables.append(Table(names.name(frame), label_of(frame), names.name(parent) if parent else None, listed, hidden))
    return tables


def _shortened(chain: list[Frame], most: int, keep: Frame | None = None) -> tuple[list[Frame], str]:
    kept = [frame for index, frame in enumerate(chain) if index < most - 1 or frame is chain[-1] or frame is keep]
    return kept, f"{count(len(chain) - len(kept), 'frame')} of the chain not shown" if len(kept) < len(chain) else ""


def chain_tables(names: Names, start: Frame, size: Size = USUAL) -> Tables:
    frames, note = _shortened(names.chain(start), size.frames)
    return Tables(tuple(tabulate(names, frames, size, True, {})), note=note)


def tree_tables(names: Names, frames: list[Frame], size: Size, marks: Marks, budget: int = WALK_BUDGET) -> Tables:
    """`frames`, which has parents first, with each frame's descendants right after it."""
    tables = tabulate(names, frames, size, False, marks, budget)
    known = {table.name for table in tables}
    children: dict[str | None, list[Table]] = {}
    for table in tables:
        children.setdefault(table.parent if table.parent in known else None, []).append(table)
    ordered = []
    todo = children.get(None, [])[::-1]
    while todo:
        ordered.append(todo.pop())
        todo += children.get(ordered[-1].name, [])[::-1]
    return Tables(tuple(ordered), nested=True)


def all_tables(names: Names, size: Size = USUAL) -> Tables:
    found = names.reachable()
    frames = names.parents_first(found.frames, size.frames)
    hidden = len({*map(id, found.frames)} - {*map(id, frames)})
    note = f"{'' if found.complete else 'at least '}{count(hidden, 'more frame')} not shown" if hidden else ""
    return tree_tables(names, frames, size, {})._replace(
        note=note or ("" if found.complete else "There is too much data to search it all for frames.")
    )


def builtins_table(names: Names) -> Table:
    runtime = names.machine.runtime
    cells = [
        (name, runtime.builtins.cell(intern(name)))
        for name in sorted(entries())
        if intern(name) not in runtime.globals.defined
    ]
    rows = tuple(Row(name, brief(cell.value)) for name, cell in cells if cell.value is not UNASSIGNED)
    return Table("global", "built-ins", None, rows)


class Search(NamedTuple):
    """A lookup: one line for each frame on the way, and the chain."""

    lines: tuple[str, ...]
    tables: Tables


def search(names: Names, name: Symbol, start: Frame) -> Search:
    chain = names.chain(start)
    tops = [frame for frame in chain if frame[SCOPE].parent is None]
    has = [frame for frame in chain if name in frame[SCOPE].variables] + [
        frame for frame in tops[:1] if (cell := frame[SCOPE].cell(name)).value is not UNASSIGNED or cell.syntax
    ]
    frames, note = _shortened(chain, USUAL.frames, has[0] if has else None)
    marks = {id(frame): {name: "" if index else "found"} for index, frame in enumerate(has)}
    tables = tabulate(names, frames, SMALL, True, marks)
    text = symbol_text(name.name)
    lines = []
    ended = False
    for frame, table in zip(frames, tables, strict=True):
        if id(frame) in marks:
            value = _describe(frame, name, table)
            lines.append(f"{table.name}: {text} {value}" + (", shadowed" if ended else "; the search ends here"))
            ended = True
        elif not ended:
            lines.append(
                f"{table.name}: no {text}"
                + (f"; go to its parent, {table.parent}" if table.parent else f", so {text} is unbound")
            )
    return Search(tuple(lines), Tables(tuple(tables), note=note))


def _describe(frame: Frame, name: Symbol, table: Table) -> str:
    row = next((row for row in table.bindings if row.name == symbol_text(name.name) and not row.is_from_macro), None)
    if row:
        return f"found, bound to {row.value}" + (f" in {row.frame}" if row.frame else "")
    if frame[SCOPE].parent:
        return "belongs to this frame, but its define has not run"
    cell = frame[SCOPE].cell(name)
    return "found, a keyword" if cell.syntax else f"found, the built-in {brief(cell.value)}"
