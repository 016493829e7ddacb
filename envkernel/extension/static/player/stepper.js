// The stepper. It only reads a recording, so it needs no kernel.

import { checkbox, Controls } from "./controls.js";
import { button, html, root } from "./dom.js";
import { chainOf, lightName, pendingAt } from "./meaning.js";
import { Picture } from "./picture.js";
import { SourceView } from "./source.js";
import { tableOf } from "./tables.js";

/** @import {Recording} from "./format.js" */
/** @import {Light} from "./meaning.js" */

const MOST_LISTED = 8;
const LAST_OUTPUT = 400;

/** @param {Recording} recording @param {number} step */
function stateAt(recording, step) {
  const { frames, steps, output } = recording;
  const { frame, printed } = steps[step];
  const pending = pendingAt(recording, step);
  const calls = pending.slice(0, MOST_LISTED).map((each) => `${frames[each].name} ${frames[each].call}`);
  if (pending.length > MOST_LISTED) calls.push(`… ${pending.length - MOST_LISTED} more`);
  const parts = [["current frame", frames[frame].name]];
  if (output) {
    const text = /[\ud800-\udbff]/.test(output) ? [...output].slice(0, printed).join("") : output.slice(0, printed);
    const end = text.slice(-LAST_OUTPUT).split("\n").slice(-4).join("\n");
    parts.push(["output so far", end === text ? text || " " : `…${end}`]);
  }
  parts.push(["pending calls, innermost first", calls.join("\n") || "none"]);
  return parts.flatMap(([title, text]) => [html("div", "ek-label", title), html("pre", "", text)]);
}

/** The current frame's chain. @param {Recording} recording @param {number} step */
function tablesAt(recording, step) {
  const chain = chainOf(recording, recording.steps[step].frame);
  const inner = new Set();
  /** @type {HTMLElement[]} */
  const tables = chain.slice(0, MOST_LISTED).flatMap((frame) => {
    const table = recording.frames[frame].tables.findLast(({ since }) => since <= step)?.table;
    if (!table) return [];
    const bindings = table.bindings.map((row) => ({ ...row, shadowed: inner.has(row.name) }));
    bindings.forEach((row) => inner.add(row.name));
    return [tableOf({ ...table, bindings })];
  });
  return chain.length > MOST_LISTED ? [...tables, html("div", "ek-label", "The chain goes on.")] : tables;
}

export class Stepper {
  /** @param {Recording} recording */
  constructor(recording) {
    this.recording = recording;
    this.picture = new Picture(recording);
    this.drawn = new Set(
      recording.drawing.pieces.filter(({ marks }) => marks[0].role === "box").map(({ owner }) => owner),
    );
    this.controls = new Controls(recording, (step) => this.show(step));
    this.asTables = checkbox("tables", () => this.show(this.controls.step));
    this.controls.node.append(this.asTables.label);
    this.source = new SourceView(
      recording,
      (name, scope) => this.light(lightName(recording, this.controls.step, name, scope)),
      () => this.light(null),
    );
    this.sentence = html("div", "ek-sentence");
    this.sentence.ariaLive = "polite";
    this.state = html("div", "ek-state");
    this.tables = html("div");
    const middle = html("div", "ek-middle", this.source.node, this.state);
    middle.style.setProperty("--lines", String(Math.max(this.source.lines, recording.output ? 7 : 5)));

    this.node = root("envkernel-stepper");
    this.calls = recording.tree && new Picture({ ...recording, ...recording.tree, live: false, procedures: {} });
    this.showsCalls = false;
    this.tabs = [
      button("Frames", "Show the environment diagram", () => this.chooseTab(false)),
      button("Calls", "Show who called whom", () => this.chooseTab(true)),
    ];
    const bar = html("div", "ek-tabs", ...(this.calls ? this.tabs : []), this.picture.status);
    this.node.append(this.controls.node, this.sentence, middle, bar, this.tables, this.picture.node);
    if (this.calls) {
      bar.append(this.calls.status);
      this.node.append(this.calls.node);
    }
    this.node.tabIndex = 0;
    this.node.role = "group";
    this.node.ariaLabel = "Stepper. The arrow keys move through the steps.";
    this.node.addEventListener("keydown", (event) => this.controls.onKey(event));
    this.controls.chooseStops();
  }

  /** @param {boolean} showsCalls */
  chooseTab(showsCalls) {
    this.showsCalls = showsCalls;
    this.show(this.controls.step);
  }

  /** @param {number} step */
  show(step) {
    const { sentence, frame } = this.recording.steps[step];
    const wantsTables = this.asTables.box.checked;
    this.sentence.textContent = sentence;
    this.source.show(step);
    this.state.replaceChildren(...stateAt(this.recording, step));
    this.picture.node.hidden = wantsTables || this.showsCalls;
    this.tabs.forEach((tab, index) => (tab.ariaPressed = String(this.showsCalls === (index === 1))));
    if (this.calls) this.calls.node.hidden = !this.showsCalls;
    if (this.showsCalls) this.calls?.show(step, pendingAt(this.recording, step)[0] ?? null);
    this.picture.show(step, frame);
    this.picture.svg.ariaLabel = `Environment diagram. The current frame is ${this.recording.frames[frame].name}; tick "tables" to read its chain.`;
    if (wantsTables) {
      this.tables.replaceChildren(...tablesAt(this.recording, step));
    } else if (this.showsCalls || this.drawn.has(frame)) {
      this.tables.replaceChildren();
    } else {
      const note = html("div", "ek-label", "The current frame is among those left out of the picture. Its chain:");
      this.picture.node.after(this.tables);
      this.tables.replaceChildren(note, ...tablesAt(this.recording, step));
    }
  }

  /** @param {Light | null} light */
  light(light) {
    this.picture.light(light);
    for (const row of this.tables.querySelectorAll("tr")) {
      const frame = row.closest("table")?.dataset.frame;
      /** @param {Light["meant"]} bindings */
      const lists = (bindings) =>
        bindings?.some((each) => each.name === row.dataset.name && this.recording.frames[each.frame].name === frame);
      row.dataset.light = lists(light?.meant) ? "lit" : lists(light?.shadowed) ? "shadowed" : "";
    }
  }
}

/** @param {Recording} recording */
export function stepperView(recording) {
  return new Stepper(recording).node;
}
