// A window on a drawing that may be larger. It follows what it is told to, and the reader can pan and zoom it.

import { around, clamp, holds } from "./boxes.js";
import { button, html } from "./dom.js";
import { onGestures } from "./gestures.js";

/** @import {Box} from "./boxes.js" */

const ZOOM = 1.3;
const MARGIN = 12;
const PAN = 80;
const PANS = new Map(Object.entries({ ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }));

export class Viewport {
  /** `legible` is the least scale that it takes by itself. @param {SVGElement} drawing @param {{width: number, height: number}} size @param {number} legible */
  constructor(drawing, { width, height }, legible) {
    this.drawing = drawing;
    this.size = { width, height };
    this.legible = legible;
    /** Where the drawing's corner is in the window. */
    this.x = 0;
    this.y = 0;
    this.scale = 1;
    /** The reader's own choice of scale, if any. @type {number | "whole" | null} */
    this.chosen = null;
    this.onResize = () => {};
    Object.assign(drawing.style, { width: `${width}px`, height: `${height}px` });
    this.node = html("div", "ek-window", drawing);
    this.whole = button("Fit", "See the whole picture, or go back to a legible size (0)", () => this.toggleWhole());
    const zooms = [
      button("+", "Zoom in (+)", () => this.zoom(ZOOM), "Zoom in"),
      button("−", "Zoom out (-)", () => this.zoom(1 / ZOOM), "Zoom out"),
    ];
    this.buttons = html("div", "ek-zoom", ...zooms, this.whole);
    onGestures(this.node, (dx, dy) => this.pan(dx, dy), this.zoom.bind(this));
    new ResizeObserver(() => requestAnimationFrame(() => this.refit())).observe(this.node);
  }

  get room() {
    return { width: this.node.clientWidth, height: this.node.clientHeight };
  }

  /** The part of the drawing that shows. @returns {Box} */
  get seen() {
    const { x, y, scale, room } = this;
    return { left: -x / scale, top: -y / scale, right: (room.width - x) / scale, bottom: (room.height - y) / scale };
  }

  refit() {
    const { room, size, chosen } = this;
    if (!room.width) return;
    const fitted = Math.min(room.width / size.width, room.height / size.height, document.fullscreenElement ? 2 : 1);
    this.scale = chosen === "whole" ? fitted : (chosen ?? Math.max(this.legible, fitted));
    this.whole.ariaPressed = String(chosen === "whole");
    this.moveTo(this.x, this.y, false);
    this.onResize();
  }

  /** @param {number} x @param {number} y @param {boolean} glides */
  moveTo(x, y, glides) {
    const { room, size, scale } = this;
    const spareWidth = room.width - size.width * scale;
    const spareHeight = room.height - size.height * scale;
    this.x = clamp(Math.min(0, spareWidth), x, 0);
    this.y = clamp(Math.min(0, spareHeight), y, 0);
    this.node.classList.toggle("ek-glides", glides);
    this.node.classList.toggle("ek-pans", spareWidth < -1 || spareHeight < -1);
    const cut = {
      left: this.x < -1,
      top: this.y < -1,
      right: this.x > spareWidth + 1,
      bottom: this.y > spareHeight + 1,
    };
    for (const [side, isCut] of Object.entries(cut)) this.node.classList.toggle(`ek-more-${side}`, isCut);
    this.drawing.style.transform = `translate(${this.x}px, ${this.y}px) scale(${scale})`;
  }

  /** @param {number} dx @param {number} dy */
  pan(dx, dy) {
    this.moveTo(this.x + dx, this.y + dy, false);
  }

  /** The point (x, y) of the window stays where it is. @param {number} factor */
  zoom(factor, x = this.room.width / 2, y = this.room.height / 2) {
    const scale = clamp(0.1, this.scale * factor, 4);
    const ratio = scale / this.scale;
    this.chosen = this.scale = scale;
    this.whole.ariaPressed = "false";
    this.moveTo(x - (x - this.x) * ratio, y - (y - this.y) * ratio, false);
  }

  toggleWhole() {
    this.chosen = this.chosen === "whole" ? null : "whole";
    this.refit();
  }

  /** @param {Box} box */
  fits({ left, top, right, bottom }) {
    const { room, scale } = this;
    return (right - left) * scale + MARGIN <= room.width && (bottom - top) * scale + MARGIN <= room.height;
  }

  /** It moves only if one of `needed` is out of sight. Then it takes in as many as fit, the first ones first. @param {Box[]} needed @param {Box[]} wanted */
  follow(needed, wanted = []) {
    /** @param {Box[]} boxes */
    const most = (boxes) => boxes.reduce((all, box) => (this.fits(around([all, box])) ? around([all, box]) : all));
    if (!needed.length || !this.room.width || holds(this.seen, most(needed))) return;
    const { left, top, right, bottom } = most([...needed, ...wanted]);
    const { room, scale } = this;
    /** @type {(at: number, start: number, end: number, length: number) => number} */
    const slid = (at, start, end, length) => {
      const margin = clamp(0, (length - (end - start) * scale) / 2, 2 * MARGIN);
      return Math.max(margin - start * scale, Math.min(at, length - margin - end * scale));
    };
    this.moveTo(slid(this.x, left, right, room.width), slid(this.y, top, bottom, room.height), true);
  }

  /** Whether the key was its own. @param {KeyboardEvent} event */
  takes({ key, shiftKey }) {
    const way = shiftKey ? PANS.get(key) : undefined;
    if (way) this.pan(PAN * way[0], PAN * way[1]);
    else if (key === "+" || key === "=") this.zoom(ZOOM);
    else if (key === "-") this.zoom(1 / ZOOM);
    else if (key === "0") this.toggleWhole();
    else return false;
    return true;
  }
}

/** @param {HTMLElement} view */
export function fullScreenButton(view) {
  const toggle = () => void (document.fullscreenElement ? document.exitFullscreen() : view.requestFullscreen());
  return Object.assign(button("Full screen", "Fill the screen, or leave it", toggle), {
    hidden: !document.fullscreenEnabled,
  });
}
