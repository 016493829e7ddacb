// Frames that the picture does not draw: a fold's frames as tables, and a card for the current one.

import { button, html, onKeys, svg } from "./dom.js";
import { CHARACTER, element } from "./marks.js";
import { tableAt } from "./meaning.js";
import { tableOf } from "./tables.js";

/** @import {Piece, Recording, Table} from "./format.js" */

const MOST_OPENED = 60;
const CARD_ROWS = 8;
const CARD_LINE = 17;

/** @param {Recording} recording @param {number} step @param {Piece} fold @param {() => void} close */
export function openedFold(recording, step, { holds: frames = [] }, close) {
  const tables = frames.flatMap((frame) => {
    const table = tableAt(recording, frame, step);
    return table ? [tableOf({ ...table, label: recording.frames[frame].call.slice(1, -1) || table.label })] : [];
  });
  const more = tables.length > MOST_OPENED ? `… and ${tables.length - MOST_OPENED} more` : "";
  const note = html("p", "ek-label", tables.length ? more : "These frames were not stored. Run the cell with --all.");
  const node = html(
    "div",
    "ek-opened",
    button("Close", "Back to the picture (Escape)", close),
    ...tables.slice(0, MOST_OPENED),
    note,
  );
  Object.assign(node, { tabIndex: 0, role: "group", ariaLabel: "The folded frames" });
  node.addEventListener("mousedown", (event) => event.stopPropagation());
  onKeys(node, ({ key }) => key === "Escape" && (close(), true));
  return node;
}

/** @param {Table} table @param {string} call @param {number} columns */
function linesOf({ name, label, parent, bindings, hidden }, call, columns) {
  const rows = bindings
    .slice(0, CARD_ROWS)
    .map((row) => `${row.name}: ${row.value}${row.frame ? ` in ${row.frame}` : ""}`);
  const more = hidden + bindings.length - rows.length;
  const lines = [`${name} ${call || label}`, `parent ${parent}`, ...rows, ...(more ? [`… ${more} more`] : [])];
  return lines.map((line) => (line.length > columns ? `${line.slice(0, columns - 1)}…` : line));
}

/** The current frame in small, for when the picture leaves it out or the window cannot hold it. @param {Recording} recording @param {number} step @param {number} room */
export function currentCard(recording, step, room) {
  const { frame } = recording.steps[step];
  const table = tableAt(recording, frame, step);
  if (!table) return null;
  const lines = linesOf(table, recording.frames[frame].call, Math.min(48, Math.floor((room - 36) / CHARACTER)));
  const width = CHARACTER * Math.max(...lines.map((line) => line.length)) + 16;
  const height = CARD_LINE * lines.length + 10;
  const roles = ["name", "parent"];
  const texts = lines.map((text, row) => ({
    form: "text",
    role: roles[row] ?? "plain",
    at: [10, 15 + CARD_LINE * row],
    text,
  }));
  const box = { form: "rect", role: "box", at: [2, 2, width, height, 6], text: "" };
  const card = svg("g", { class: "ek-current" }, ...[box, ...texts].map(element));
  return svg(
    "svg",
    { class: "ek-card", width: width + 4, height: height + 4, role: "img", "aria-label": lines.join(", ") },
    card,
  );
}
