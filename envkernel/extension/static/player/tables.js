// Frames as tables, laid out as the kernel's own are.

import { button, html } from "./dom.js";

/** @import {Row, Table} from "./format.js" */

/** @param {Row} row @param {boolean} hasRemarks @param {((frame: string) => void) | undefined} choose */
function rowOf({ name, value, frame, shadowed, note, is_marked }, hasRemarks, choose) {
  const text = frame ? `${value} in ${frame}` : value;
  const shown = frame && choose ? button(text, `Show the chain from ${frame}`, () => choose(frame)) : text;
  const row = html("tr", "", html("th", "", name), html("td", "", shown));
  if (hasRemarks) row.append(html("td", "ek-remark", [shadowed ? "shadowed" : "", note].filter(Boolean).join(", ")));
  row.classList.toggle("ek-shadowed", shadowed);
  row.toggleAttribute("data-changed", Boolean(is_marked));
  row.dataset.name = name;
  return row;
}

/** With `choose`, a procedure is a button that gives it the name of its frame. @param {Table} table @param {(frame: string) => void} [choose] */
export function tableOf({ name, label, parent, bindings, hidden, note, is_new }, choose) {
  const hasRemarks = bindings.some((row) => row.shadowed || row.note);
  const rows = bindings.map((row) => rowOf(row, hasRemarks, choose));
  if (hidden || !rows.length) {
    const more = `… ${hidden.toLocaleString("en")} more binding${hidden === 1 ? "" : "s"}`;
    const cell = html("td", "ek-remark", hidden ? more : "no bindings");
    cell.colSpan = 3;
    rows.push(html("tr", "", cell));
  }
  const about = [label && ` (${label})`, parent && `, parent ${parent}`, note && `, ${note}`].filter(Boolean).join("");
  const table = html("table", "ek-table", html("caption", "", html("b", "", name), about), html("tbody", "", ...rows));
  table.dataset.frame = name;
  table.toggleAttribute("data-changed", Boolean(is_new));
  return table;
}
