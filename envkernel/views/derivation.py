"""A derivation in HTML: a proof tree if that fits across the page, and else an outline. Also as indented text."""

from __future__ import annotations

from ..data.printer import count
from ..models.alternatives.derivation import Derivation, Judgment
from ..models.live.tables import Table
from .markup import BAD, FAINT, View, code, columns_of, div, folded, note, safe, words
from .paper import sheet

_WIDEST = 132  # Characters across a notebook.
_SHOWN_AT_FIRST = 40
_DEEPEST = 50  # Browsers flatten markup that nests much deeper.
_LINES_ON_A_PAGE = 50
_LEGEND_OPEN = 16
_BRANCH = "1px solid #888"
_INLINE = "display:inline-block;vertical-align:bottom;white-space:nowrap"


def conclusion(judgment: Judgment) -> str:
    return f"{judgment.environment} ⊢ {judgment.expression} ⇓ {judgment.value or '?'}"


def size_of(judgment: Judgment) -> int:
    todo = [judgment]
    for each in todo:
        todo += each.premises
    return len(todo)


def legend_line(table: Table) -> str:
    rows = [f"{row.name}: {row.value}" for row in table.bindings[:20]]
    if others := table.hidden + len(table.bindings[20:]):
        rows.append(
            f"… {count(others, 'other binding' if rows else 'binding')}" + ("" if table.parent else " not used here")
        )
    return f"{table.name} = {{{', '.join(rows)}}}" + (f", parent {table.parent}" if table.parent else "")


def _way_to_stuck(judgment: Judgment) -> list[Judgment]:
    way = [judgment]
    while way[-1].premises and not way[-1].stuck:
        way.append(way[-1].premises[-1])
    return way if way[-1].stuck else []


def _unfolded(root: Judgment) -> set[int]:
    """The judgments whose premises show at first: those nearest the root, and the way to where it is stuck."""
    opened = {id(each) for each in [root, *_way_to_stuck(root)]}
    shown = 0
    todo = [root]
    for judgment in todo:
        if id(judgment) in opened or shown + len(judgment.premises) <= _SHOWN_AT_FIRST:
            opened.add(id(judgment))
            shown += len(judgment.premises)
            todo += judgment.premises
    return opened


def _line(judgment: Judgment) -> str:
    """The value stands out, since that is what the eye looks for."""
    style = "font-size:12px;white-space:pre" + (f";background-color:{BAD}" if judgment.stuck else "")
    start = code(f"{judgment.environment} ⊢ {judgment.expression} ⇓ ", style)
    return start + code(judgment.value or "?", f"{style};font-weight:bold")


def _rule(judgment: Judgment) -> str:
    return "stuck" if judgment.stuck else words(judgment.rule)


def _width(judgment: Judgment) -> float:
    """As a proof tree, in characters."""
    return max(sum(map(_width, judgment.premises)), columns_of(conclusion(judgment))) + 0.8 * len(judgment.rule) + 3


def _proof(judgment: Judgment) -> str:
    above = div("".join(map(_proof, judgment.premises)))
    body = div(above + div(_line(judgment), f"border-top:{_BRANCH};padding:1px 2px"), f"{_INLINE};text-align:center")
    rule = div(_rule(judgment), f"{_INLINE};{FAINT};font-size:10px;padding:0 0 14px 3px")
    return div(body + rule, f"{_INLINE};margin:0 7px")


def _outline(judgment: Judgment, opened: set[int], depth: int) -> str:
    """The conclusion, and on branches below it the premises, in the order in which they were evaluated."""
    line = f'{_line(judgment)} <span style="{FAINT};font-size:10px;padding-left:6px">{_rule(judgment)}</span>'
    is_open = id(judgment) in opened
    below = ""
    if judgment.premises and depth >= _DEEPEST:
        below = note(f"{size_of(judgment) - 1:,} deeper steps; the text form has them")
    elif judgment.premises:
        inner = opened if is_open else _unfolded(judgment)
        for premise in judgment.premises:
            trunk = f"border-left:{_BRANCH}"
            twig, branch = (trunk, "") if premise is judgment.premises[-1] else ("", trunk)
            elbow = div("", f"float:left;width:14px;height:10px;border-bottom:{_BRANCH};{twig}")
            below += div(
                elbow + div(_outline(premise, inner, depth + 1), "margin-left:19px"), f"margin-left:6px;{branch}"
            )
        if not is_open:
            below = folded(f'<span style="{FAINT};font-size:12px">{size_of(judgment) - 1:,} steps</span>', below)
    return div(line, "line-height:20px") + below


def _tree(root: Judgment) -> str:
    is_small = size_of(root) <= _SHOWN_AT_FIRST and _width(root) <= _WIDEST
    return _proof(root) if is_small else _outline(root, _unfolded(root), 0)


def _text(root: Judgment) -> list[str]:
    lines = []
    todo = [(root, 0)]
    while todo:
        judgment, depth = todo.pop()
        margin = "  " * depth if depth < 40 else "  " * 40 + f"[{depth}] "
        lines.append(f"{margin}{conclusion(judgment)}   [{'stuck' if judgment.stuck else judgment.rule}]")
        todo += [(each, depth + 1) for each in reversed(judgment.premises)]
    return lines


def derivation_view(derivation: Derivation) -> View:
    root = derivation.root
    ending = derivation.ending
    legend = [legend_line(table) for table in derivation.legend.frames]
    title = "where, under dynamic scope," if derivation.dynamic else "where"
    listed = [div(code(line, "font-size:12px")) for line in legend]
    more = (
        folded(f"{len(listed) - _LEGEND_OPEN:,} more", "".join(listed[_LEGEND_OPEN:])) if listed[_LEGEND_OPEN:] else ""
    )
    html = div(_tree(root), "white-space:nowrap;margin:8px 0") if root else ""
    html += div(words(ending), f"background-color:{BAD};padding:4px 10px") if ending else ""
    html += note(title) + div("".join(listed[:_LEGEND_OPEN]) + more, "margin-left:16px")
    lines = [*(_text(root) if root else []), *filter(None, [ending]), title, *(f"  {line}" for line in legend)]
    text = safe("\n".join(lines))  # TeX's fonts lack its signs, so one that fits a page is printed as a picture.
    return View(text, html, paper=sheet(text.replace("⊢", "|-")) if len(lines) <= _LINES_ON_A_PAGE else ())
