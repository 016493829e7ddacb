// Keeping the current frame, and what the step did, in the window.

import { apart, around, boxOf } from "./boxes.js";
import { currentCard } from "./folds.js";
import { touchOf } from "./format.js";
import { chainOf, lightOfStep } from "./meaning.js";
import { isFold } from "./picture.js";

/** @import {Box} from "./boxes.js" */
/** @import {Pane} from "./pane.js" */

const CHAIN_FOLLOWED = 4;

/** The box of each of a frame's words. @param {Pane} pane @param {number} frame */
function wordsOf({ picture }, frame) {
  const own = picture.shown.filter((piece) => piece.owner === frame && !isFold(piece));
  return own.flatMap(({ marks }) => marks.filter(({ form }) => form === "text").map(boxOf));
}

/** Of the global frame, which spans the picture, the word that is nearest to `box`. @param {Pane} pane @param {number} frame @param {Box} box */
function partOf(pane, frame, box) {
  const words = wordsOf(pane, frame);
  if (frame === 0) return words.toSorted((a, b) => apart(a, box) - apart(b, box)).slice(0, 1);
  return words.length ? [around(words)] : pane.picture.boxes((piece) => piece.holds?.includes(frame) ?? false);
}

/** Shows the step, marks what it changed, and moves the window if it must. @param {Pane} pane @param {number} step */
export function followStep(pane, step) {
  const { picture, viewport, recording } = pane;
  const { frame } = recording.steps[step];
  const touch = touchOf(recording, step);
  picture.show(step, frame);
  const own = wordsOf(pane, frame);
  /** @param {import("./format.js").Piece} piece */
  const isIts = ({ owner, name }) => owner === touch?.frame && name === touch.name;
  // A binding that has changed must be seen. If it is far from the current frame, a card stands for that frame.
  const together = touch && !touch.found ? [...own, ...picture.boxes(isIts).slice(0, 1)] : own;
  const needsCard = frame !== 0 && viewport.room.width > 0 && !(own.length && viewport.fits(around(together)));
  const card = needsCard ? currentCard(recording, step, viewport.room.width) : null;
  if (card) picture.show(step, null);

  const changed = picture.markChanges((piece) => !touch?.found && isIts(piece), touch?.old);
  const fresh = step ? picture.boxes((piece) => piece.start === step && !isFold(piece)) : [];
  const acted = touch ? [...changed, ...picture.boxes(isIts)] : fresh.slice(0, 1);
  const here = card && own.length ? own.slice(0, 1) : partOf(pane, frame, acted[0] ?? viewport.seen);
  const parents = chainOf(recording, frame).slice(1, CHAIN_FOLLOWED);
  const near = here[0] ?? viewport.seen;
  const outline = frame ? picture.boxes(({ owner, marks }) => owner === frame && marks[0].role === "box") : [];
  const chain = parents.flatMap((parent) => partOf(pane, parent, near));
  viewport.follow(card ? [...acted, ...here] : [...here, ...acted], [...outline, ...fresh, ...chain]);

  pane.node.querySelector(".ek-card")?.remove();
  if (card) {
    const { top, bottom } = viewport.seen;
    const focus = acted[0] ?? near;
    card.style.setProperty(focus.top > (top + bottom) / 2 ? "top" : "bottom", "6px");
    pane.node.append(card);
  }
  pane.own = lightOfStep(recording, step);
  if (card)
    pane.own ??= { pointed: picture.shown.find((piece) => piece.holds?.includes(frame)), things: [frame], words: "" };
  pane.close();
  pane.light(null);
}
