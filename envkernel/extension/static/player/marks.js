// A diagram's marks as SVG elements. Their look is in style.css.

import { svg } from "./dom.js";

/** @import {Mark} from "./format.js" */
/** @typedef {[number, number]} Point */

export const CHARACTER = 7.26;
const CORNER = 5;
/** The length and half the width of each kind of arrow's head. */
const HEADS = new Map([
  ["parent", [10, 5.5]],
  ["frame", [8, 4]],
  ["code", [6, 2.6]],
]);

/** @param {Point} a @param {Point} b */
const gap = (a, b) => Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1]);

/** @param {Point} a @param {Point} b @param {number} distance @returns {Point} */
function toward(a, b, distance) {
  const part = distance / (gap(a, b) || 1);
  return [a[0] + (b[0] - a[0]) * part, a[1] + (b[1] - a[1]) * part];
}

/** @param {Mark} mark */
function arrow({ role, at }) {
  /** @type {Point[]} */
  const points = [];
  for (let index = 0; index + 1 < at.length; index += 2) points.push([at[index], at[index + 1]]);
  const [length, half] = HEADS.get(role) ?? [8, 3.3];
  const last = points.length - 1;
  const tip = points[last];
  const base = (points[last] = toward(tip, points[last - 1], length));
  let d = `M${points[0]}`;
  for (let index = 1; index < last; index++) {
    const [before, corner, after] = points.slice(index - 1, index + 2);
    const radius = Math.min(CORNER, gap(before, corner) / 2, gap(corner, after) / 2);
    d += `L${toward(corner, before, radius)}Q${corner} ${toward(corner, after, radius)}`;
  }
  d += `L${base}`;
  const [dx, dy] = [((tip[1] - base[1]) * half) / length, ((tip[0] - base[0]) * half) / length];
  const made = svg(
    "g",
    { class: `ek-arrow ek-to-${role}` },
    svg("path", { class: "ek-grip", d }),
    svg("path", { class: "arrow", "data-kind": role, d }),
    svg("path", { class: "ek-head", d: `M${tip} ${base[0] + dx},${base[1] + dy} ${base[0] - dx},${base[1] - dy}Z` }),
  );
  if (role !== "parent") made.append(svg("circle", { class: "ek-dot", cx: at[0], cy: at[1], r: 2.7 }));
  return made;
}

/** @param {Mark} mark */
export function element(mark) {
  const [x, y, width, height, rx] = mark.at;
  const look = { class: `ek-${mark.role}` };
  switch (mark.form) {
    case "arrow":
      return arrow(mark);
    case "rect":
      return svg("rect", { ...look, x, y, width, height, rx });
    case "circle":
      return svg("circle", { ...look, cx: x, cy: y, r: width });
    case "line":
      return svg("path", { ...look, d: `M${mark.at.join(" ")}` });
    default:
      return svg("text", { ...look, x, y: y + 4 }, mark.text);
  }
}
