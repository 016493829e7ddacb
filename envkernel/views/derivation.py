"""A derivation as a proof tree in HTML, and as indented text."""

from __future__ import annotations

from ..models.derivation import Derivation, Judgment
from ..models.tables import FrameTable
from .markup import BAD, FAINT, View, code, columns_of, div, folded, note, safe, words

_WIDEST = 128  # Characters that fit across a notebook.
_DEEPEST = 45  # Browsers flatten markup that nests much deeper.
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
    rows = ", ".join(f"{row.name}: {row.value}" for row in table.bindings[:20]) + ", …" * (len(table.bindings) > 20)
    return f"{table.name} = {{{rows}}}" + (f", parent {table.parent}" if table.parent else "")


def _width(judgment: Judgment, opened: set[int]) -> float:
    above = sum(_width(each, opened) + 2 for each in judgment.premises) if id(judgment) in opened else 0
    return max(above, columns_of(conclusion(judgment))) + 0.8 * len(judgment.rule) + 1


def fitting(root: Judgment, widest: float, tallest: int = 12) -> set[int]:
    """The judgments, nearest the root first, whose premises can show within the width."""
    opened = {id(root)}
    todo = [(each, 1) for each in root.premises]
    for judgment, depth in todo:
        opened.add(id(judgment))
        if depth > tallest or (judgment.premises and _width(root, opened) > widest):
            opened.remove(id(judgment))
        else:
            todo += [(each, depth + 1) for each in judgment.premises]
    return opened


def _has_stuck(judgment: Judgment) -> bool:
    while judgment.premises and not judgment.stuck:
        judgment = judgment.premises[-1]
    return judgment.stuck


def _tree(judgment: Judgment, opened: set[int], depth: int) -> str:
    is_open = id(judgment) in opened
    above = ""
    if judgment.premises and depth >= _DEEPEST:
        above = note(f"{size_of(judgment) - 1:,} deeper steps; the text form has them")
    elif judgment.premises:
        inner = opened if is_open else fitting(judgment, _WIDEST * 0.6)
        above = "".join([_tree(each, inner, depth + 1) for each in judgment.premises])
        if not is_open:
            above = folded(f'<span style="{FAINT}">{size_of(judgment) - 1:,} steps</span>', above, _has_stuck(judgment))
    line = code(conclusion(judgment), "font-size:12px;white-space:pre" + f";background-color:{BAD}" * judgment.stuck)
    body = div(div(above) + div(line, "border-top:1px solid #888;padding:1px 2px"), f"{_INLINE};text-align:center")
    rule = div(
        "stuck" if judgment.stuck else words(judgment.rule), f"{_INLINE};{FAINT};font-size:10px;padding:0 0 14px 3px"
    )
    return div(body + rule, f"{_INLINE};margin:0 7px")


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
    html = div(_tree(root, fitting(root, _WIDEST), 0), "white-space:nowrap;margin:8px 0") if root else ""
    html += div(words(ending), f"background-color:{BAD};padding:4px 10px") if ending else ""
    html += note(title) + div("".join(listed[:_LEGEND_OPEN]) + more, "margin-left:16px")
    lines = [*(_text(root) if root else []), *filter(None, [ending]), title, *(f"  {line}" for line in legend)]
    return View(safe("\n".join(lines)), html)
