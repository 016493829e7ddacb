// A diagram of one moment.

import { html, root } from "./dom.js";
import { Pane } from "./pane.js";
import { fullScreenButton } from "./viewport.js";

const LEAST_SCALE = 10 / 12;
// A picture up to the first height is shown whole. A taller one gets a window of the second.
const TALLEST_WHOLE = 900;
const WINDOW_HEIGHT = 600;

/** @param {import("./format.js").Recording} recording */
export function diagramPane(recording, tallest = TALLEST_WHOLE) {
  const { width, height, scale } = recording.drawing;
  const pane = new Pane(recording, LEAST_SCALE);
  const node = root("envkernel-diagram");
  const bar = html("div", "ek-bar", pane.status, pane.viewport.buttons, fullScreenButton(node));
  node.append(pane.node, bar);
  /** @param {number} room */
  const setHeight = (room) => {
    const needed = Math.ceil(height * Math.max(LEAST_SCALE, Math.min(scale, room / width)));
    pane.node.style.height = `${needed <= tallest ? needed : Math.min(tallest, WINDOW_HEIGHT)}px`;
  };
  setHeight(width);
  new ResizeObserver(() => requestAnimationFrame(() => node.clientWidth && setHeight(node.clientWidth))).observe(node);
  return { node, pane };
}

/** @param {import("./format.js").Recording} recording */
export function diagramView(recording) {
  return diagramPane(recording).node;
}
