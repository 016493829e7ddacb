// The code around the current expression. Its names can be pointed at, and its lines run to.

import { html, onKeys, reachable } from "./dom.js";

/** @import {Recording, Source} from "./format.js" */
/** @typedef {Source["names"][number]} Name */
/** @typedef {{point: (name: Name | null) => void, pin: (name: Name) => void, runTo: (source: number, start: number, end: number) => void}} Actions */

const MOST_LINES = 120;
const LONGEST_LINE = 2000;
const SOURCE_KEYS = "Up and down choose a line, and Enter runs to it. Left and right pin the light of each name on it.";

/** Positions count characters, and JavaScript's strings do not. @param {Source} source */
function prepared(source) {
  const characters = [...source.text];
  const starts = [0, ...characters.flatMap((character, index) => (character === "\n" ? [index + 1] : []))];
  const lines = starts.map((start, index) => ({ start, end: (starts[index + 1] ?? characters.length + 1) - 1 }));
  return { ...source, characters, lines };
}

export class SourceView {
  /** @param {Recording} recording @param {Actions} actions */
  constructor(recording, actions) {
    this.recording = recording;
    this.actions = actions;
    this.sources = recording.sources.map(prepared);
    this.number = 0;
    /** The line, and the name on it, that the keys have come to. */
    this.cursor = { line: 0, name: -1 };
    this.title = html("div", "ek-label");
    this.title.hidden = this.sources.length < 2;
    this.code = html("div", "ek-lines");
    this.node = html("div", "ek-source", this.title, this.code);
    this.node.hidden = !this.sources.length;
    reachable(this.node, `Code. ${SOURCE_KEYS}`);
    onKeys(this.node, ({ key }) => this.takes(key));
  }

  /** The length of each line of each source. */
  get lengths() {
    return this.sources.map(({ lines }) => lines.map(({ start, end }) => end - start));
  }

  /** @param {number} at @param {number} until */
  stretch(at, until) {
    const { characters, names } = this.sources[this.number];
    const parts = [];
    for (const name of names.filter((each) => at <= each.start && each.end <= until)) {
      const word = html("span", "ek-word", characters.slice(name.start, name.end).join(""));
      word.addEventListener("pointerenter", () => this.actions.point(name));
      word.addEventListener("pointerleave", () => this.actions.point(null));
      word.addEventListener("click", (event) => event.shiftKey && this.actions.pin(name));
      parts.push(characters.slice(at, name.start).join(""), word);
      at = name.end;
    }
    return [...parts, characters.slice(at, until).join("")];
  }

  /** `start` and `end` are those of the current expression. @param {number} index @param {number} start @param {number} end */
  lineOf(index, start, end) {
    const { characters, lines } = this.sources[this.number];
    const line = lines[index];
    const from = start <= line.end ? Math.max(line.start, start - LONGEST_LINE / 2) : line.start;
    const to = Math.min(line.end, from + LONGEST_LINE);
    const indent = Math.max(0, characters.slice(from, to).join("").search(/\S/));
    const [left, right] = [start, end].map((each) => Math.max(from + indent, Math.min(to, each)));
    const marked =
      left < right ? [html(start >= line.start ? "mark" : "span", "ek-marked", ...this.stretch(left, right))] : [];
    const node = html("div", "ek-line", ...this.stretch(from, left), ...marked, ...this.stretch(right, to));
    node.style.setProperty("--indent", String(indent + 2));
    node.dataset.line = String(index);
    node.addEventListener("click", (event) => event.shiftKey || this.actions.runTo(this.number, line.start, line.end));
    return node;
  }

  /** @param {number} step */
  show(step) {
    const { source, start, end } = this.recording.steps[step];
    this.number = source < 0 ? this.number : source;
    if (!this.sources.length) return;
    const { name, lines } = this.sources[this.number];
    const line = source < 0 ? this.cursor.line : lines.findLastIndex((each) => each.start <= start);
    const top = Math.max(0, Math.min(line - MOST_LINES / 2, lines.length - MOST_LINES));
    this.title.textContent = name;
    this.code.replaceChildren(...lines.slice(top, top + MOST_LINES).map((_, at) => this.lineOf(top + at, start, end)));
    this.moveCursor(line);
  }

  /** It scrolls only itself, and only if it must. @param {number} line */
  moveCursor(line) {
    const node = this.code.querySelector(`[data-line="${line}"]`);
    if (!node) return;
    this.cursor = { line, name: -1 };
    this.code.querySelector(".ek-cursor")?.classList.remove("ek-cursor");
    node.classList.add("ek-cursor");
    const { top } = (node.querySelector("mark") ?? node).getClientRects()[0] ?? { top: 0 };
    const room = this.node.getBoundingClientRect();
    if (top < room.top || top + 20 > room.bottom) this.node.scrollTop += top - room.top - room.height / 3;
  }

  /** @param {string} key */
  takes(key) {
    const { lines, names } = this.sources[this.number];
    const { start, end } = lines[this.cursor.line];
    const own = names.filter((each) => start <= each.start && each.end <= end);
    if (key === "ArrowUp" || key === "ArrowDown") this.moveCursor(this.cursor.line + (key === "ArrowUp" ? -1 : 1));
    else if (key === "Enter") this.actions.runTo(this.number, start, end);
    else if (key !== "ArrowLeft" && key !== "ArrowRight") return false;
    else if (own.length) {
      this.cursor.name =
        (Math.max(key === "ArrowLeft" ? 0 : -1, this.cursor.name) + own.length + (key === "ArrowLeft" ? -1 : 1)) %
        own.length;
      this.actions.pin(own[this.cursor.name]);
    }
    return true;
  }
}
