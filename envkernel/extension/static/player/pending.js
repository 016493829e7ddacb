// The pending calls, each with what it waits to do, and the output so far.

import { html } from "./dom.js";

/** @import {Recording} from "./format.js" */

const MOST_CALL_ROWS = 7;
const OUTPUT_ROWS = 3;
const LAST_OUTPUT = 400;

/** Each call's entry holds what its caller will do with its value. @param {Recording} recording @param {number} step */
function callRows({ steps, calls, frames }, step) {
  const rows = [];
  let waits = "";
  for (let at = steps[step].call; at >= 0; at = calls[at].outer) {
    const { name, call } = frames[calls[at].frame];
    rows.push([`${name} ${call}`, waits]);
    waits = calls[at].awaited ?? "";
  }
  if (waits) rows.push(["top level", waits]);
  if (rows.length <= MOST_CALL_ROWS) return rows;
  return [...rows.slice(0, MOST_CALL_ROWS - 2), [`… ${rows.length - MOST_CALL_ROWS + 1} more`, ""], ...rows.slice(-1)];
}

export class PendingView {
  /** Its height is what the fullest step needs, so that nothing moves. @param {Recording} recording */
  constructor(recording) {
    this.recording = recording;
    /** @type {number[]} */
    const sizes = [];
    for (const { outer, awaited } of recording.calls) sizes.push(1 + (sizes[outer] ?? Number(Boolean(awaited))));
    const rows = Math.min(
      MOST_CALL_ROWS,
      sizes.reduce((most, size) => Math.max(most, size), 0),
    );
    const printed = Math.min(OUTPUT_ROWS, recording.output.split("\n").length);
    this.calls = Object.assign(html("div", "ek-calls"), { style: `--rows: ${rows}` });
    this.output = Object.assign(html("pre", "ek-output"), { style: `--rows: ${printed}` });
    this.node = html("div", "ek-state");
    if (rows) this.node.append(html("div", "ek-label", "pending calls, and what each waits to do"), this.calls);
    if (recording.output) this.node.append(html("div", "ek-label", "output so far"), this.output);
    this.node.hidden = !this.node.hasChildNodes();
    /** In lines of text. */
    this.lines = (rows && rows + 1.5) + (recording.output ? printed + 1 : 0);
  }

  /** @param {number} step */
  show(step) {
    const { steps, output } = this.recording;
    const rows = callRows(this.recording, step).map(([call, waits]) =>
      Object.assign(html("div", "", html("span", "", call), " ", html("b", "", waits)), { title: `${call} ${waits}` }),
    );
    this.calls.replaceChildren(...(rows.length ? rows : [html("span", "ek-label", "none")]));
    const { printed } = steps[step];
    const text = /[\ud800-\udbff]/.test(output) ? [...output].slice(0, printed).join("") : output.slice(0, printed);
    const end = text.slice(-LAST_OUTPUT).split("\n").slice(-OUTPUT_ROWS).join("\n");
    this.output.textContent = end === text ? text : `…${end}`;
  }
}
