// A diagram that can show any step, and any light.

import { around, boxOf } from "./boxes.js";
import { svg } from "./dom.js";
import { CHARACTER, element } from "./marks.js";

/** @import {Piece, Recording} from "./format.js" */
/** @import {Binding, Light} from "./meaning.js" */

/** @param {Piece} piece */
export const isArrow = (piece) => piece.marks[0].form === "arrow";
/** @param {Piece} piece */
export const isBinding = (piece) => piece.name !== "" && piece.marks[0].form === "text";
/** Whether it is the card that stands for frames that are not drawn. @param {Piece} piece */
export const isFold = (piece) => piece.marks[0].role === "gap";
/** @param {Piece} piece */
export const boxOfPiece = (piece) => around(piece.marks.map(boxOf));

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

export class Picture {
  /** @param {Recording} recording */
  constructor(recording) {
    const { drawing, deaths } = recording;
    this.recording = recording;
    this.step = recording.step;
    this.drawn = new Set(drawing.pieces.filter(({ marks }) => marks[0].role === "box").map(({ owner }) => owner));
    /** @type {Piece[]} */
    this.shown = [];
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
    this.was = svg("g", { class: "ek-was" });
    this.svg.append(this.was);
    this.show(this.step, null);
  }

  /** @param {number} step @param {number | null} current */
  show(step, current) {
    const { deaths, live } = this.recording;
    this.step = step;
    this.shown = [];
    for (const [node, piece] of this.groups) {
      const { start, end, owner } = piece;
      const isDead = deaths[owner] <= step;
      const isOfAFold = isFold(piece) || (isArrow(piece) && !this.drawn.has(owner));
      let state = isDead ? "ek-dead" : owner === current && !isOfAFold ? "ek-current" : "ek-live";
      if (step < start || step >= end || (isDead && live)) state = "ek-gone";
      else this.shown.push(piece);
      if (node.getAttribute("class") !== state) node.setAttribute("class", state);
    }
  }

  /** The boxes of those pieces that show and pass the test. @param {(piece: Piece) => boolean} test */
  boxes(test) {
    return this.shown.filter((piece) => !isArrow(piece) && test(piece)).map(boxOfPiece);
  }

  /** @param {Event} event */
  pieceAt(event) {
    return this.groups.get(
      /** @type {SVGElement} */ (
        event.composedPath().find((node) => this.groups.has(/** @type {SVGElement} */ (node)))
      ),
    );
  }

  /** @param {Light | null} light */
  light(light) {
    const { things = [], chain = [], meant = [], shadowed = [], pointed } = light ?? {};
    /** @type {(bindings: Binding[], piece: Piece) => boolean} */
    const lists = (bindings, piece) => bindings.some(({ frame, name }) => frame === piece.owner && name === piece.name);
    const lit = new Set([...things, ...chain]);
    const parents = new Set(chain.slice(0, -1));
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
  }

  /** Beside a box or else below it, where a label of that width hides no words. @param {import("./boxes.js").Box} box @param {number} width */
  freePlace(box, width) {
    const most = this.recording.drawing.width - width;
    const words = this.shown.flatMap(({ marks }) => marks.filter(({ form }) => form === "text").map(boxOf));
    const below = [Math.min(box.left + 12, most), box.bottom + 1];
    /** @param {number[]} place */
    const isFree = ([x, y]) =>
      x <= most &&
      !words.some((each) => each.left < x + width && x < each.right && each.top < y + 13 && y + 3 < each.bottom);
    return [[box.right + 6, box.top], below].find(isFree) ?? below;
  }

  /** Mark bindings that have just changed, and give their boxes. @param {(piece: Piece) => boolean} hasChanged */
  markChanges(hasChanged, old = "") {
    for (const [node, piece] of this.groups)
      node.toggleAttribute("data-changed", isBinding(piece) && hasChanged(piece));
    const boxes = this.boxes((piece) => isBinding(piece) && hasChanged(piece));
    this.was.replaceChildren();
    if (!old || !boxes.length) return boxes;
    const text = `was ${old}`;
    const width = CHARACTER * text.length + 8;
    const [left, top] = this.freePlace(boxes[0], width);
    const at = [left, top, width, 16, 4];
    const label = { form: "text", role: "plain", at: [left + 4, at[1] + 8], text };
    this.was.append(element({ form: "rect", role: "old", at, text: "" }), element(label));
    return [...boxes, boxOf(label)];
  }
}
