// A picture in its window, with all that a reader can do to it by pointer or by key.

import { html, onKeys, reachable } from "./dom.js";
import { openedFold } from "./folds.js";
import { lightOf } from "./meaning.js";
import { boxOfPiece, isArrow, isBinding, isFold, Picture } from "./picture.js";
import { Viewport } from "./viewport.js";

/** @import {Piece, Recording} from "./format.js" */
/** @import {Light} from "./meaning.js" */

const PANE_KEYS = "Left and right choose a thing, Enter acts on it, Shift and an arrow pans, plus and minus zoom.";

/** The word of a line of code that is under the pointer. @param {MouseEvent} event */
function wordAt({ target, clientX }) {
  if (!(target instanceof SVGTextElement)) return "";
  const line = target.textContent ?? "";
  const box = target.getBoundingClientRect();
  const column = ((clientX - box.left) / box.width) * line.length;
  const words = [...line.matchAll(/"(?:[^"\\]|\\.)*"|[^\s()[\],]+/g)];
  return words.find((word) => word.index <= column && column < word.index + word[0].length)?.[0] ?? "";
}

/** @param {Piece} piece */
const isTag = (piece) => piece.marks[0].role === "tag";

export class Pane {
  /** @param {Recording} recording @param {number} legible */
  constructor(recording, legible) {
    this.recording = recording;
    this.picture = new Picture(recording);
    this.viewport = new Viewport(this.picture.svg, recording.drawing, legible);
    this.node = this.viewport.node;
    this.status = Object.assign(html("div", "ek-status"), { role: "status" });
    /** What the step itself lights. @type {Light | null} */
    this.own = null;
    /** Gives the light that the reader has pinned, which may differ from step to step. @type {(() => Light) | null} */
    this.pinned = null;
    /** The thing that the keys have come to, or that was last clicked. @type {Piece | undefined} */
    this.chosen = undefined;
    /** Says whether it has dealt with the click. @type {(piece: Piece, backward: boolean) => boolean} */
    this.onClick = () => false;
    /** @type {(light: Light | null) => void} */
    this.onLight = () => {};
    reachable(this.node, `Picture. ${PANE_KEYS}`);
    onKeys(this.node, (event) => this.viewport.takes(event) || (event.target === this.node && this.takes(event)));
    this.picture.svg.addEventListener("pointermove", (event) => {
      const piece = this.picture.pieceAt(event);
      this.light(piece ? this.lightOf(piece, wordAt(event)) : null);
    });
    this.picture.svg.addEventListener("pointerleave", () => this.light(null));
    this.picture.svg.addEventListener("click", (event) =>
      this.act(this.picture.pieceAt(event), event.shiftKey, wordAt(event)),
    );
  }

  /** @param {Piece} piece */
  lightOf(piece, word = "") {
    return lightOf(this.recording, this.picture.step, piece, word);
  }

  /** With null, what is pinned or what the step lights comes back. @param {Light | null} light */
  light(light) {
    const pinned = light ? null : this.pinned?.();
    const shown = light ?? pinned ?? this.own;
    this.picture.light(shown);
    this.onLight(shown);
    this.status.textContent = pinned ? `Pinned. ${pinned.words}` : (light?.words ?? "");
  }

  /** @param {(() => Light) | null} light */
  pin(light) {
    this.pinned = light;
    this.light(null);
  }

  /** @param {Piece | undefined} piece @param {boolean} backward */
  act(piece, backward, word = "") {
    const isAgain = this.pinned && piece === this.chosen;
    this.chosen = piece;
    if (!piece) this.pin(null);
    else if (isFold(piece)) this.open(piece);
    else if (isTag(piece)) this.goToTwin(piece);
    else if (!this.onClick(piece, backward)) this.pin(isAgain ? null : () => this.lightOf(piece, word));
  }

  /** @param {Piece} tag */
  goToTwin(tag) {
    const { shown } = this.picture;
    const twin =
      tag.target === null
        ? shown.find((each) => isTag(each) && each.target === tag.owner)
        : (shown.find((each) => isTag(each) && each.target === null && each.owner === tag.target) ??
          shown.find((each) => each.owner === tag.target));
    if (!twin) return;
    this.chosen = twin;
    this.viewport.follow(
      [boxOfPiece(twin)],
      this.picture.boxes(({ owner }) => owner === twin.owner),
    );
    this.pin(() => ({ things: [tag.owner, twin.owner], pointed: twin, words: `The twin of ${tag.marks[1].text}` }));
  }

  /** @param {Piece} fold */
  open(fold) {
    this.close();
    const opened = openedFold(this.recording, this.picture.step, fold, () => this.close());
    this.node.append(opened);
    opened.focus({ preventScroll: true });
    opened.firstElementChild?.scrollIntoView({ block: "nearest" });
  }

  close() {
    const opened = this.node.querySelector(".ek-opened");
    if (opened?.contains(document.activeElement)) this.node.focus({ preventScroll: true });
    opened?.remove();
  }

  /** @param {KeyboardEvent} event */
  takes({ key, shiftKey }) {
    const things = this.picture.shown
      .filter(
        (piece) =>
          !isArrow(piece) && (piece.marks[0].form !== "text" || isBinding(piece)) && piece.marks[0].form !== "line",
      )
      .toSorted((a, b) => a.owner - b.owner);
    if (key === "Enter" || key === " ") this.act(this.chosen, shiftKey);
    else if (key === "Escape") this.pin(null);
    else if (key === "ArrowRight" || key === "ArrowLeft") {
      const at = this.chosen ? things.indexOf(this.chosen) : -1;
      this.choose(things.at(key === "ArrowRight" ? (at + 1) % things.length : Math.max(0, at) - 1));
    } else return false;
    return true;
  }

  /** @param {Piece | undefined} piece */
  choose(piece) {
    if (!piece) return;
    this.chosen = piece;
    const light = this.lightOf(piece);
    const said = piece.marks
      .map(({ text }) => text)
      .filter(Boolean)
      .join(" ");
    this.viewport.follow([boxOfPiece(piece)]);
    this.light({ ...light, pointed: piece, words: [said, light.words].filter(Boolean).join(". ") || "A value" });
  }
}
