// A picture that fits its container, with buttons to enlarge it when that has made it small.

import { button, html } from "./dom.js";

const STEP = 1.35;
const SMALL = 0.82;
// In the Frames panel it scrolls rather than shrink below this, until the reader asks.
const LEGIBLE = 0.75;

/** `width` is the picture's own, and `fitted` the most that it takes at first. @param {SVGElement} picture @param {number} width @param {number} fitted */
export function zoomable(picture, width, fitted) {
  const scroller = html("div", "ek-scroller", picture);
  /** @param {number | null} wanted */
  function setWidth(wanted) {
    const before = picture.getBoundingClientRect().width;
    const middle = [scroller.scrollLeft + scroller.clientWidth / 2, scroller.scrollTop + scroller.clientHeight / 2];
    picture.style.width = `${wanted ?? fitted}px`;
    picture.style.removeProperty("--legible");
    scroller.classList.toggle("ek-zoomed", wanted !== null);
    const ratio = picture.getBoundingClientRect().width / (before || 1);
    scroller.scrollTo(middle[0] * ratio - scroller.clientWidth / 2, middle[1] * ratio - scroller.clientHeight / 2);
  }
  /** @param {number} factor */
  const zoom = (factor) => setWidth(Math.max(150, Math.min(3 * width, factor * picture.getBoundingClientRect().width)));
  const buttons = html(
    "div",
    "ek-zoom",
    button("Zoom in", "Enlarge the picture", () => zoom(STEP)),
    button("Zoom out", "Shrink the picture", () => zoom(1 / STEP)),
    button("Fit", "Fit the picture to the page", () => setWidth(null)),
  );
  picture.style.width = `${fitted}px`;
  picture.style.setProperty("--legible", `${Math.min(fitted, LEGIBLE * width)}px`);
  const made = html("div", "ek-zoomable", buttons, scroller);
  new ResizeObserver(() => {
    const isLarge = width > 1000 || made.clientWidth < SMALL * width;
    requestAnimationFrame(() => (buttons.hidden = !isLarge));
  }).observe(made);
  return made;
}
