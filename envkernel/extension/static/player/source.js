// The code around the current expression, with its names made into things to point at.

import { html } from "./dom.js";

/** @import {Recording, Source} from "./format.js" */

const MOST_LINES = 16;
const LONGEST = 4000;

/** Positions count characters, and JavaScript's strings do not. @param {Source} source */
function prepared(source) {
  const characters = [...source.text];
  const starts = [0, ...characters.flatMap((character, index) => (character === "\n" ? [index + 1] : []))];
  return { ...source, characters, starts };
}

export class SourceView {
  /** @param {Recording} recording @param {(name: string, scope: number) => void} onPoint @param {() => void} onLeave */
  constructor(recording, onPoint, onLeave) {
    this.recording = recording;
    this.sources = recording.sources.map(prepared);
    this.lines = Math.min(MOST_LINES, Math.max(0, ...this.sources.map(({ starts }) => starts.length)));
    this.onPoint = onPoint;
    this.onLeave = onLeave;
    this.title = html("div", "ek-label");
    this.code = html("pre");
    this.node = html("div", "ek-source", this.title, this.code);
  }

  /** @param {number} step */
  show(step) {
    const { source: number, start, end } = this.recording.steps[step];
    const source = this.sources[Math.max(0, number)];
    if (!source) return;
    const { characters, starts, names } = source;
    const line = starts.findLastIndex((each) => each <= start);
    const top = Math.max(0, Math.min(line - Math.floor(MOST_LINES / 3), starts.length - MOST_LINES));
    const from = Math.max(starts[top], start - LONGEST / 2);
    const to = Math.min(starts[top + MOST_LINES] ?? characters.length, from + LONGEST);

    /** @param {number} at @param {number} until */
    const stretch = (at, until) => {
      const parts = [];
      for (const { start: first, end: last, name, scope } of names.filter(
        (each) => at <= each.start && each.end <= until,
      )) {
        const word = html("span", "ek-word", characters.slice(first, last).join(""));
        word.addEventListener("pointerenter", () => this.onPoint(name, scope));
        word.addEventListener("pointerleave", this.onLeave);
        parts.push(characters.slice(at, first).join(""), word);
        at = last;
      }
      return [...parts, characters.slice(at, until).join("")];
    };
    const [left, right] = [start, end].map((each) => Math.max(from, Math.min(to, each)));
    const mark = html("mark", "", ...stretch(left, right));
    this.title.textContent = source.name;
    this.code.replaceChildren(...stretch(from, left), mark, ...stretch(right, to));
    const overhang = mark.offsetLeft - this.node.offsetLeft;
    this.node.scrollLeft = overhang > this.node.clientWidth - 80 ? overhang - 80 : 0;
  }
}
