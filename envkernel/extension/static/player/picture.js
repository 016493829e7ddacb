// A diagram that can show any step, and lights what is pointed at.

import { html, svg } from "./dom.js";
import { CHARACTER, element } from "./marks.js";
import { lightChain, lightSearch } from "./meaning.js";
import { zoomable } from "./zoom.js";

/** @import {Piece, Recording} from "./format.js" */
/** @import {Binding, Light} from "./meaning.js" */

/** @param {Piece} piece */
const isArrow = (piece) => piece.marks[0].form === "arrow";
/** @param {Piece} piece */
const isBinding = (piece) => piece.name !== "" && piece.marks[0].form === "text";

/** A binding gets a band behind it, which shows when it is lit. @param {Piece} piece */
function group(piece) {
  const made = svg("g", {}, ...piece.marks.map(element));
  if (isBinding(piece)) {
    const [{ at, text }] = piece.marks;
    made.prepend(
      svg("rect", {
        class: "ek-band",
        x: at[0] - 2,
        y: at[1] - 8,
        width: CHARACTER * text.length + 4,
        height: 16,
        rx: 2,
      }),
    );
  }
  return made;
}

/** The word of a line of code that is under the pointer. @param {PointerEvent} event */
function wordAt({ target, clientX }) {
  if (!(target instanceof SVGTextElement)) return "";
  const line = target.textContent ?? "";
  const box = target.getBoundingClientRect();
  const column = ((clientX - box.left) / box.width) * line.length;
  const words = [...line.matchAll(/"(?:[^"\\]|\\.)*"|[^\s()[\],]+/g)];
  return words.find((word) => word.index <= column && column < word.index + word[0].length)?.[0] ?? "";
}

export class Picture {
  /** @param {Recording} recording */
  constructor(recording) {
    const { drawing, deaths } = recording;
    this.recording = recording;
    this.step = recording.step;
    /** @type {number | null} */
    this.current = null;
    /** @type {(piece: Piece) => void} */
    this.onClick = () => {};
    // Arrows lie over boxes, and what lives longer over what does not.
    /** @param {Piece} piece */
    const rank = (piece) => (isArrow(piece) ? 2e9 : 0) + (deaths[piece.owner] ?? 1e9);
    this.groups = new Map(drawing.pieces.toSorted((a, b) => rank(a) - rank(b)).map((piece) => [group(piece), piece]));
    this.svg = svg(
      "svg",
      { viewBox: `0 0 ${drawing.width} ${drawing.height}`, role: "img", "aria-label": drawing.alt },
      ...this.groups.keys(),
      svg("g", { class: "ek-caption" }, ...drawing.caption.map(element)),
    );
    this.status = html("div", "ek-status");
    this.node = html(
      "div",
      "ek-picture",
      this.status,
      zoomable(this.svg, drawing.width, drawing.scale * drawing.width),
    );
    this.svg.addEventListener("pointermove", (event) => this.point(event));
    this.svg.addEventListener("pointerleave", () => this.light(null));
    this.svg.addEventListener("click", (event) => {
      const piece = this.pieceAt(event);
      if (piece) this.onClick(piece);
    });
    this.show(this.step, null);
  }

  /** @param {number} step @param {number | null} current */
  show(step, current) {
    const { deaths, live } = this.recording;
    this.step = step;
    this.current = current;
    for (const [node, { start, end, owner }] of this.groups) {
      const isDead = deaths[owner] <= step;
      let state = isDead ? "ek-dead" : owner === current ? "ek-current" : "ek-live";
      if (step < start || step >= end || (isDead && live)) state = "ek-gone";
      if (node.getAttribute("class") !== state) node.setAttribute("class", state);
    }
    this.light(null);
  }

  /** @param {Event} event */
  pieceAt(event) {
    return this.groups.get(
      /** @type {SVGElement} */ (
        event.composedPath().find((node) => this.groups.has(/** @type {SVGElement} */ (node)))
      ),
    );
  }

  /** @param {PointerEvent} event */
  point(event) {
    const { recording, step } = this;
    const piece = this.pieceAt(event);
    if (!piece) return this.light(null);
    const { owner, target, marks } = piece;
    if (target !== null) return this.light({ things: [owner, target], words: this.wordsFor(piece) }, piece);
    if (owner in recording.frames) return this.light(lightChain(recording, owner));
    const procedure = recording.procedures[owner];
    if (!procedure) return this.light({ things: [owner], words: "" });
    const name = marks[0].role === "code" ? wordAt(event) : "";
    if (recording.dynamic || !procedure.free.includes(name)) {
      return this.light({ ...lightChain(recording, procedure.frame), things: [owner] });
    }
    const sharers = Object.values(recording.procedures).filter(({ code }) => code === procedure.code);
    const homes = sharers.map(({ frame }) => frame).filter((frame) => recording.frames[frame]?.birth <= step);
    return this.light(lightSearch(recording, step, name, homes));
  }

  /** @param {Piece} piece */
  wordsFor({ owner, target, name, marks: [{ role }] }) {
    const [from, to] = [owner, target ?? owner].map((each) => this.recording.frames[each]?.name);
    if (role === "parent") return from ? `The parent of ${from} is ${to}` : "";
    if (role === "frame") return `This was made in ${to}`;
    return name ? `The value of ${name} in ${from}` : "";
  }

  /** @param {Light | null} light @param {Piece} [pointed] */
  light(light, pointed) {
    const { things = [], chain = [], meant = [], shadowed = [] } = light ?? {};
    /** @type {(bindings: Binding[], piece: Piece) => boolean} */
    const lists = (bindings, piece) => bindings.some(({ frame, name }) => frame === piece.owner && name === piece.name);
    const lit = new Set([...things, ...chain]);
    const parents = new Set(chain);
    for (const [node, piece] of this.groups) {
      const { role } = piece.marks[0];
      const isLink =
        (role === "parent" && parents.has(piece.owner)) ||
        (role === "frame" && chain.length > 0 && things.includes(piece.owner));
      const isBox =
        lit.has(piece.owner) &&
        (role === "box" || role === "repeat" || (role === "code" && pointed?.marks[0].role === "code"));
      const isLit = piece === pointed || (isArrow(piece) ? isLink : isBox) || lists(meant, piece);
      const state = isLit ? "lit" : lists(shadowed, piece) ? "shadowed" : null;
      if (node.getAttribute("data-light") === state) continue;
      if (state) node.setAttribute("data-light", state);
      else node.removeAttribute("data-light");
    }
    this.status.textContent = light?.words ?? "";
  }

  /** Mark bindings that have just changed. @param {(frame: string, name: string) => boolean} hasChanged */
  markChanges(hasChanged) {
    for (const [node, piece] of this.groups) {
      node.toggleAttribute(
        "data-changed",
        isBinding(piece) && hasChanged(this.recording.frames[piece.owner]?.name, piece.name),
      );
    }
  }
}
