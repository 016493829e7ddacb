"""A derivation as a proof tree in HTML, and as indented text."""

from __future__ import annotations

from ..models.alternatives.derivation import Derivation, Judgment
from ..models.live.tables import FrameTable
from .markup import BAD, FAINT, View, code, columns_of, div, folded, note, safe, words

_WIDEST, _NARROWEST = 132, 50  # Characters across a notebook, and the least room given to premises.
_SHOWN_AT_FIRST = 24
_DEEPEST = 60  # Browsers flatten markup that nests much deeper.
_LEGEND_OPEN = 16
_INLINE = "display:inline-block;vertical-align:bottom;white-space:nowrap"


def conclusion(judgment: Judgment) -> str:
    return f"{judgment.environment} ⊢ {judgment.expression} ⇓ {judgment.value or '?'}"


def size_of(judgment: Judgment) -> int:
    todo = [judgment]
    for each in todo:
        todo += each.premises
    return len(todo)


def legend_line(table: FrameTable) -> str:
    rows = ", ".join(f"{row.name}: {row.value}" for row in table.bindings[:20])
    if len(table.bindings) > 20:
        rows += ", …"
    return f"{table.name} = {{{rows}}}" + (f", parent {table.parent}" if table.parent else "")


def _way_to_stuck(judgment: Judgment) -> list[Judgment]:
    way = [judgment]
    while way[-1].premises and not way[-1].stuck:
        way.append(way[-1].premises[-1])
    return way if way[-1].stuck else []


def _unfolded(root: Judgment) -> set[int]:
    """The judgments whose premises show at first: those nearest the root, and the way to where it is stuck."""
    opened, shown = {id(each) for each in [root, *_way_to_stuck(root)]}, 0
    todo = [root]
    for judgment in todo:
        if id(judgment) in opened or shown + len(judgment.premises) <= _SHOWN_AT_FIRST:
            opened.add(id(judgment))
            shown += len(judgment.premises)
            todo += judgment.premises
    return opened


def _in_rows(trees: list[tuple[str, float]], room: float) -> tuple[str, float]:
    """Premises side by side. If they need several rows, each is boxed, so that none seems to follow from another."""
    rows: list[list[tuple[str, float]]] = []
    for tree in trees:
        if not rows or sum(width for _, width in [*rows[-1], tree]) > room:
            rows.append([])
        rows[-1].append(tree)
    style = "margin:5px 0;padding:3px 0;border:1px dotted rgba(128,128,128,0.5)" if len(rows) > 1 else ""
    html = "".join(div("".join(html for html, _ in row), style) for row in rows)
    return html, max((sum(width for _, width in row) for row in rows), default=0)


def _tree(judgment: Judgment, opened: set[int], room: float, depth: int) -> tuple[str, float]:
    """The markup, and its width in characters."""
    label = 0.8 * len(judgment.rule) + 3
    above, width = "", 0.0
    if judgment.premises and depth >= _DEEPEST:
        above = note(f"{size_of(judgment) - 1:,} deeper steps; the text form has them")
    elif judgment.premises:
        is_open = id(judgment) in opened
        inner, room = opened if is_open else _unfolded(judgment), max(_NARROWEST, room - label)
        above, width = _in_rows([_tree(each, inner, room, depth + 1) for each in judgment.premises], room)
        if not is_open:
            above, width = folded(f'<span style="{FAINT}">{size_of(judgment) - 1:,} steps</span>', above), 0
    line = code(
        conclusion(judgment), "font-size:12px;white-space:pre" + (f";background-color:{BAD}" if judgment.stuck else "")
    )
    body = div(above + div(line, "border-top:1px solid #888;padding:1px 2px"), f"{_INLINE};text-align:center")
    name = "stuck" if judgment.stuck else words(judgment.rule)
    rule = div(name, f"{_INLINE};{FAINT};font-size:10px;padding:0 0 14px 3px")
    return div(body + rule, f"{_INLINE};margin:0 7px"), max(width, columns_of(conclusion(judgment))) + label


def _text(root: Judgment) -> list[str]:
    lines, todo = [], [(root, 0)]
    while todo:
        judgment, depth = todo.pop()
        margin = "  " * depth if depth < 40 else "  " * 40 + f"[{depth}] "
        lines.append(f"{margin}{conclusion(judgment)}   [{'stuck' if judgment.stuck else judgment.rule}]")
        todo += [(each, depth + 1) for each in reversed(judgment.premises)]
    return lines


def derivation_view(derivation: Derivation) -> View:
    root, ending = derivation.root, derivation.ending
    legend = [legend_line(table) for table in derivation.legend.frames]
    title = "where, under dynamic scope," if derivation.dynamic else "where"
    listed = [div(code(line, "font-size:12px")) for line in legend]
    more = (
        folded(f"{len(listed) - _LEGEND_OPEN:,} more", "".join(listed[_LEGEND_OPEN:])) if listed[_LEGEND_OPEN:] else ""
    )
    html = div(_tree(root, _unfolded(root), _WIDEST, 0)[0], "white-space:nowrap;margin:8px 0") if root else ""
    html += div(words(ending), f"background-color:{BAD};padding:4px 10px") if ending else ""
    html += note(title) + div("".join(listed[:_LEGEND_OPEN]) + more, "margin-left:16px")
    lines = [*(_text(root) if root else []), *filter(None, [ending]), title, *(f"  {line}" for line in legend)]
    return View(safe("\n".join(lines)), html)
