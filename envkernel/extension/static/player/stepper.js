// The stepper. It only reads a recording, so it needs no kernel.

import { clamp } from "./boxes.js";
import { checkbox, Controls } from "./controls.js";
import { button, html, onKeys, root } from "./dom.js";
import { followStep } from "./following.js";
import { CHARACTER } from "./marks.js";
import { chainOf, lightName, pendingAt, tableAt } from "./meaning.js";
import { Pane } from "./pane.js";
import { PendingView } from "./pending.js";
import { isBinding } from "./picture.js";
import { SourceView } from "./source.js";
import { tableOf } from "./tables.js";
import { fullScreenButton } from "./viewport.js";

/** @import {Piece, Recording} from "./format.js" */
/** @import {Light} from "./meaning.js" */

const MOST_LISTED = 8;
const LEGIBLE = 0.92; // Text of 11 pixels.
const TALLEST_BODY = 505;
const LINE_HEIGHT = 17;
const BAR_HEIGHT = 50;

/** The current frame's chain. @param {Recording} recording @param {number} step */
function tablesAt(recording, step) {
  const chain = chainOf(recording, recording.steps[step].frame);
  const inner = new Set();
  /** @type {HTMLElement[]} */
  const tables = chain.slice(0, MOST_LISTED).flatMap((frame) => {
    const table = tableAt(recording, frame, step);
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
    this.node = root("envkernel-stepper");
    this.frames = new Pane(recording, LEGIBLE);
    this.frames.onClick = (piece, backward) => this.goToChange(piece, backward);
    this.frames.onLight = (light) => this.lightRows(light);
    this.calls = recording.tree && new Pane({ ...recording, ...recording.tree, live: false, procedures: {} }, LEGIBLE);
    this.panes = this.calls ? [this.frames, this.calls] : [this.frames];
    this.pane = this.frames;
    this.controls = new Controls(recording, (step) => this.show(step));
    this.pending = new PendingView(recording);
    /** @param {{name: string, scope: number}} word */
    const lightOfWord = ({ name, scope }) => lightName(recording, this.controls.step, name, scope);
    this.source = new SourceView(recording, {
      point: (word) => this.frames.light(word && lightOfWord(word)),
      pin: (word) => this.frames.pin(() => lightOfWord(word)),
      runTo: (source, start, end) => this.runTo(source, start, end),
    });
    this.sentence = Object.assign(html("div", "ek-sentence"), { ariaLive: "polite", tabIndex: 0 });
    this.tables = Object.assign(html("div", "ek-chain"), {
      tabIndex: 0,
      role: "group",
      ariaLabel: "The current chain",
    });
    this.asTables = checkbox("tables", () => this.show(this.controls.step));
    this.tabs = [
      button("Frames", "Show the environment diagram", () => this.choose(this.frames)),
      button("Calls", "Show who called whom", () => this.choose(this.calls ?? this.frames)),
    ];
    this.assemble();
    this.controls.chooseStops();
  }

  assemble() {
    const { node, panes } = this;
    const zooms = panes.map(({ viewport }) => viewport.buttons);
    const bar = html(
      "div",
      "ek-bar",
      ...(this.calls ? this.tabs : []),
      this.asTables.label,
      ...zooms,
      fullScreenButton(node),
    );
    const views = [...panes.map((pane) => pane.node), this.tables, ...panes.map(({ status }) => status)];
    const left = html("div", "ek-left", this.source.node, this.pending.node);
    left.hidden = Boolean(this.source.node.hidden && this.pending.node.hidden);
    node.append(
      this.controls.node,
      this.sentence,
      html("div", "ek-body", left, html("div", "ek-right", bar, ...views)),
    );
    Object.assign(node, { tabIndex: 0, role: "group", ariaLabel: "Stepper. The arrow keys move through the steps." });
    onKeys(node, (event) => this.pane.viewport.takes(event) || this.controls.takes(event));
    for (const pane of panes) pane.viewport.onResize = () => this.show(this.controls.step);
    this.share(900);
    new ResizeObserver(() => requestAnimationFrame(() => node.clientWidth && this.share(node.clientWidth))).observe(
      node,
    );
  }

  /** Share the width between code and picture, and take no more height than the fullest step needs. @param {number} room */
  share(room) {
    const { width, height } = this.recording.drawing;
    const { lengths } = this.source;
    const longest = lengths.flat().reduce((most, length) => Math.max(most, length), 0);
    const code = clamp(Math.min(280, room / 3), CHARACTER * longest + 30, Math.max(0.36 * room, room - width - 4));
    const columns = (code - 30) / CHARACTER;
    const rows = lengths.map((lines) =>
      lines.reduce(
        (sum, length) => sum + Math.max(1, Math.ceil(length / (length > columns ? 0.8 * columns : columns))),
        0,
      ),
    );
    const text = LINE_HEIGHT * (Math.max(0, ...rows) + this.pending.lines + 1.5);
    const picture = height * clamp(LEGIBLE, (room - code) / width, 1) + BAR_HEIGHT;
    this.node.style.setProperty("--code", `${Math.round(code)}px`);
    this.node.style.setProperty("--body", `${Math.ceil(clamp(170, Math.max(text, picture), TALLEST_BODY))}px`);
  }

  /** @param {Pane} pane */
  choose(pane) {
    this.pane = pane;
    this.asTables.box.checked = false;
    this.show(this.controls.step);
  }

  /** @param {number} step */
  show(step) {
    const { recording } = this;
    const { sentence, frame } = recording.steps[step];
    const wantsTables = this.asTables.box.checked;
    if (this.sentence.textContent !== sentence) this.sentence.textContent = sentence;
    this.source.show(step);
    this.pending.show(step);
    this.panes.forEach((pane, index) => {
      pane.status.hidden = pane !== (wantsTables ? this.frames : this.pane);
      pane.node.hidden = pane.viewport.buttons.hidden = wantsTables || pane !== this.pane;
      this.tabs[index].ariaPressed = String(!pane.node.hidden);
    });
    this.tables.hidden = !wantsTables;
    this.tables.replaceChildren(...(wantsTables ? tablesAt(recording, step) : []));
    followStep(this.frames, step);
    this.frames.picture.svg.ariaLabel = `Environment diagram. The current frame is ${recording.frames[frame].name}; tick "tables" to read its chain.`;
    if (this.pane === this.calls) {
      const [call = null] = pendingAt(recording, step);
      this.pane.picture.show(step, call);
      this.pane.viewport.follow(this.pane.picture.boxes(({ owner }) => owner === call).slice(0, 1));
    }
  }

  /** The next step that starts on that line, or else the first. @param {number} source @param {number} start @param {number} end */
  runTo(source, start, end) {
    const { steps } = this.recording;
    const there = [...steps.keys()].filter(
      (at) => steps[at].source === source && start <= steps[at].start && steps[at].start <= end,
    );
    const usual = there.filter((at) => this.controls.stops.includes(at));
    const choices = usual.length ? usual : there;
    if (choices.length) this.controls.stopAt(choices.find((at) => at > this.controls.step) ?? choices[0]);
    else this.frames.status.textContent = "No step of this run is on that line";
  }

  /** To a binding's next change, or if there is none, to its last. @param {Piece} piece @param {boolean} backward */
  goToChange(piece, backward) {
    if (!isBinding(piece)) return false;
    const { step } = this.controls;
    const own = this.recording.drawing.pieces.filter(
      ({ owner, name, marks }) => owner === piece.owner && name === piece.name && marks[0].role !== "tag",
    );
    const changes = own.map(({ start }) => start).toSorted((a, b) => a - b);
    const earlier = changes.findLast((at) => at < step);
    this.controls.stopAt((backward ? earlier : (changes.find((at) => at > step) ?? earlier)) ?? step);
    this.frames.chosen = this.frames.picture.shown.find((each) => own.includes(each) && isBinding(each));
    return true;
  }

  /** @param {Light | null} light */
  lightRows(light) {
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
  const stepper = new Stepper(recording);
  stepper.controls.stopAt(recording.step);
  return stepper.node;
}
