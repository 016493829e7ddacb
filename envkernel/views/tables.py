"""Frame tables, the line after a cell, and lookups."""

from __future__ import annotations

from ..data.printer import count
from ..models.live.changes import Changes
from ..models.live.tables import Row, Search, Table, Tables
from .markup import FAINT, LINE, MARK, SHADE, View, code, cut, div, escape, folded, note, safe, words

_CELL = f"text-align:left;vertical-align:top;padding:2px 10px;border:{LINE}"
_WIDTH = 620
_DEEPEST_INDENT = 8
_LONGEST_NAME = 120


def heading(table: Table) -> str:
    label = f" ({cut(table.label, _LONGEST_NAME)})" if table.label else ""
    return ", ".join(filter(None, [table.name + label, table.parent and f"parent {table.parent}", table.note]))


def _remarks(row: Row) -> str:
    if not row.shadowed:
        return row.note
    return f"shadowed, {row.note}" if row.note else "shadowed"


def _value(row: Row) -> str:
    return row.value + (f" in {row.frame}" if row.frame else "")


def _hidden(table: Table) -> str:
    return f"… {count(table.hidden, 'more binding')}"


def tables_text(tables: Tables) -> str:
    lines = []
    for table in tables.frames:
        lines.append(heading(table))
        for row in table.bindings:
            lines.append(
                f"  {cut(row.name, _LONGEST_NAME)}: {_value(row)}" + (f"  ({_remarks(row)})" if _remarks(row) else "")
            )
        if table.hidden:
            lines.append(f"  {_hidden(table)}")
    if tables.note:
        lines.append(tables.note)
    return safe("\n".join(lines))


def _row_html(row: Row, has_remarks: bool) -> str:
    style = f"background-color:{MARK if row.is_marked else 'transparent'}" + (f";{FAINT}" if row.shadowed else "")
    name = code(
        cut(row.name, _LONGEST_NAME), "white-space:pre" + (";text-decoration:line-through" if row.shadowed else "")
    )
    cells = f'<th style="{_CELL};width:1%">{name}</th><td style="{_CELL}">{code(_value(row))}</td>'
    if has_remarks:
        cells += f'<td style="{_CELL};width:1%;white-space:nowrap"><i>{words(_remarks(row))}</i></td>'
    return f'<tr style="{style}">{cells}</tr>'


def table_html(table: Table, indent: int = 0) -> str:
    has_remarks = any(map(_remarks, table.bindings))
    rows = [_row_html(row, has_remarks) for row in table.bindings]
    if table.hidden or not rows:
        text = _hidden(table) if table.hidden else "no bindings"
        cell = f'<td colspan="{2 + has_remarks}" style="{_CELL};{FAINT}"><i>{text}</i></td>'
        rows.append(f'<tr style="background-color:transparent">{cell}</tr>')
    caption = (
        f'<caption style="text-align:left;padding:3px 10px;color:inherit;font-size:13px;'
        f'background-color:{SHADE};border:{LINE};border-bottom:0">'
        f"<b>{escape(table.name)}</b>{words(heading(table)[len(table.name) :])}</caption>"
    )
    size = f"width:{_WIDTH - 28 * indent}px;max-width:100%;margin:6px 0 6px {28 * indent}px"
    style = f"border-collapse:collapse;table-layout:auto;{size}"
    return f'<table style="{style}">{caption}<tbody>{"".join(rows)}</tbody></table>'


def tables_html(tables: Tables) -> str:
    depths: dict[str | None, int] = {}
    parts = []
    for table in tables.frames:
        depths[table.name] = min(depths.get(table.parent, -1) + 1, _DEEPEST_INDENT) if tables.nested else 0
        parts.append(table_html(table, depths[table.name]))
    return div("".join(parts) + note(tables.note))


def tables_view(tables: Tables) -> View:
    return View(tables_text(tables), tables_html(tables))


def changes_view(changes: Changes, is_open: bool) -> View:
    summary = cut(changes.summary, 300)
    text = summary + ("\n" + tables_text(changes.tables) if is_open else "")
    return View(text, folded(code(summary, f"{FAINT};font-size:12px"), tables_html(changes.tables), is_open))


def search_view(search: Search) -> View:
    items = "".join(f"<li>{code(line)}</li>" for line in search.lines)
    text = safe("\n".join(search.lines)) + "\n\n" + tables_text(search.tables)
    return View(text, f'<ol style="margin:4px 0">{items}</ol>{tables_html(search.tables)}')
