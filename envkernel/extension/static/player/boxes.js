// Rectangles in a drawing's own pixels.

import { CHARACTER } from "./marks.js";

/** @import {Mark} from "./format.js" */
/** @typedef {{left: number, top: number, right: number, bottom: number}} Box */

/** @param {Mark} mark @returns {Box} */
export function boxOf({ form, role, at, text }) {
  const [x, y, width, height] = at;
  if (form === "rect") return { left: x, top: y, right: x + width, bottom: y + height };
  if (form === "circle") return { left: x - width, top: y - width, right: x + width, bottom: y + width };
  if (form === "text") {
    const length = CHARACTER * text.length;
    const left = role === "centred" ? x - length / 2 : x;
    return { left, top: y - 8, right: left + length, bottom: y + 8 };
  }
  const xs = at.filter((_, index) => index % 2 === 0);
  const ys = at.filter((_, index) => index % 2 === 1);
  return { left: Math.min(...xs), top: Math.min(...ys), right: Math.max(...xs), bottom: Math.max(...ys) };
}

/** @param {Box[]} boxes @returns {Box} */
export function around(boxes) {
  return {
    left: Math.min(...boxes.map((box) => box.left)),
    top: Math.min(...boxes.map((box) => box.top)),
    right: Math.max(...boxes.map((box) => box.right)),
    bottom: Math.max(...boxes.map((box) => box.bottom)),
  };
}

/** @param {Box} outer @param {Box} inner */
export const holds = (outer, inner) =>
  outer.left <= inner.left && outer.top <= inner.top && inner.right <= outer.right && inner.bottom <= outer.bottom;

/** Between their middles. @param {Box} a @param {Box} b */
export const apart = (a, b) => Math.hypot(a.left + a.right - b.left - b.right, a.top + a.bottom - b.top - b.bottom) / 2;

/** @param {number} least @param {number} value @param {number} most */
export const clamp = (least, value, most) => Math.max(least, Math.min(most, value));
