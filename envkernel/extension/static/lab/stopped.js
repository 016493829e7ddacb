// The Frames panel's list of a stopped run's calls.

import { button, html } from "../player/dom.js";

/** @typedef {{title: string, place: string, frame: string | null}} Call */
/** @typedef {{heading: string, calls: Call[]}} Stopped */

/** @param {Call} call @param {string | null} chosen @param {(frame: string) => void} choose */
function itemOf({ title, place, frame }, chosen, choose) {
  if (frame === null) return html("li", "ek-label", title);
  const pick = button(title, `Show the chain from ${frame}`, () => choose(frame));
  pick.ariaPressed = String(frame === chosen);
  return html("li", "", pick, html("span", "ek-label", ` ${frame}, ${place}`));
}

/** @param {Stopped} stopped @param {string | null} chosen @param {(frame: string) => void} choose */
export function stoppedList({ heading, calls }, chosen, choose) {
  const list = html("ul", "", ...calls.map((call) => itemOf(call, chosen, choose)));
  return html("section", "ek-stopped", html("p", "", html("b", "", "The stopped run. "), heading), list);
}
