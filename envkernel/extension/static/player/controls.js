// Moving through a recording's steps, by button, slider or key.

import { button, html } from "./dom.js";

/** @import {Recording} from "./format.js" */

const PLAY_MILLISECONDS = 900;
const OVER = "One step on, past any call that it starts (↓)";
const OUT = "On until the current call has returned (↑)";

/** @param {string} text @param {() => void} onChange */
export function checkbox(text, onChange) {
  const box = html("input");
  box.type = "checkbox";
  box.addEventListener("change", onChange);
  return { box, label: html("label", "", box, ` ${text}`) };
}

export class Controls {
  /** @param {Recording} recording @param {(step: number) => void} onMove */
  constructor(recording, onMove) {
    this.steps = recording.steps;
    /** How many calls are pending at each entry of the recording's calls. @type {number[]} */
    this.depths = [];
    for (const { outer } of recording.calls) this.depths.push(1 + (this.depths[outer] ?? 0));
    this.onMove = onMove;
    /** The steps that it stops at. @type {number[]} */
    this.stops = [];
    this.position = 0;
    this.timer = 0;

    this.slider = html("input");
    this.slider.type = "range";
    this.slider.ariaLabel = "Step";
    this.slider.addEventListener("input", () => this.moveTo(Number(this.slider.value)));
    this.count = html("span", "ek-count");
    this.play = button("Play", "Go on by itself", () => this.togglePlay());
    this.fine = checkbox("every lookup", () => this.chooseStops());
    this.moves = [
      { text: "First", key: "Home", about: "The first step (Home)", move: () => this.moveTo(0) },
      { text: "Back", key: "ArrowLeft", about: "One step back (←)", move: () => this.moveTo(this.position - 1) },
      { text: "Next", key: "ArrowRight", about: "One step on (→)", move: () => this.moveTo(this.position + 1) },
      { text: "Step over", key: "ArrowDown", about: OVER, move: () => this.moveUntil(this.depth(this.position)) },
      { text: "Step out", key: "ArrowUp", about: OUT, move: () => this.moveUntil(this.depth(this.position) - 1) },
      { text: "Last", key: "End", about: "The last step (End)", move: () => this.moveTo(Infinity) },
    ];
    const buttons = this.moves.map(({ text, about, move }) => button(text, about, move));
    this.node = html("div", "ek-controls", ...buttons, this.play, this.slider, this.count, this.fine.label);
    this.node.role = "toolbar";
    this.node.ariaLabel = "Stepper controls";
  }

  get step() {
    return this.stops[this.position] ?? 0;
  }

  /** @param {number} position */
  depth(position) {
    return this.depths[this.steps[this.stops[position]].call] ?? 0;
  }

  chooseStops() {
    const { step } = this;
    this.stops = [...this.steps.keys()].filter((index) => this.fine.box.checked || !this.steps[index].isFine);
    this.slider.max = String(this.stops.length - 1);
    this.goTo(step);
  }

  /** @param {number} step */
  goTo(step) {
    this.moveTo(this.stops.findLastIndex((each) => each <= step));
  }

  /** Also if it is a lookup. @param {number} step */
  stopAt(step) {
    if (this.steps[step]?.isFine && !this.fine.box.checked) {
      this.fine.box.checked = true;
      this.chooseStops();
    }
    this.goTo(step);
  }

  /** @param {number} position */
  moveTo(position) {
    const last = this.stops.length - 1;
    this.position = Math.max(0, Math.min(last, position));
    this.slider.value = String(this.position);
    this.count.textContent = this.slider.ariaValueText = `step ${this.position} of ${last}`;
    if (this.timer && this.position === last) this.togglePlay();
    this.onMove(this.step);
  }

  /** Go on to the next step at which no more than so many calls are pending. @param {number} depth */
  moveUntil(depth) {
    let position = this.position + 1;
    while (position < this.stops.length && this.depth(position) > depth) position++;
    this.moveTo(position);
  }

  togglePlay() {
    if (this.timer) {
      clearInterval(this.timer);
      this.timer = 0;
    } else {
      if (this.position === this.stops.length - 1) this.moveTo(0);
      const tick = () => (this.node.isConnected ? this.moveTo(this.position + 1) : this.togglePlay());
      this.timer = window.setInterval(tick, PLAY_MILLISECONDS);
    }
    this.play.textContent = this.timer ? "Pause" : "Play";
  }

  /** Whether the key was its own. @param {KeyboardEvent} event */
  takes({ key, shiftKey }) {
    const move = shiftKey ? undefined : this.moves.find((each) => each.key === key)?.move;
    move?.();
    return Boolean(move);
  }
}
