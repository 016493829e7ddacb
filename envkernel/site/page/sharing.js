// The ways out of the page: a link, an iframe, a file and a notebook.

import { html } from "../../extension/static/player/dom.js";
import { carry } from "../static/carried.js";
import { fragmentOf, TOO_LARGE } from "./links.js";
import { part } from "./parts.js";

/** @import {Draft} from "./drafts.js" */

export const HERE = new URL("./", location.href).href;
const KERNEL = { name: "envkernel", display_name: "Scheme (environments)", language: "scheme" };
const WARNING =
  "This program came from a link. In a notebook it can use your files and call Python, so read it before you run it.";
const shared = part("shared", HTMLElement);

/** It is shown too, since a browser may refuse the clipboard. @param {string} text @param {string} what */
async function offer(text, what) {
  const box = Object.assign(html("input"), { type: "text", readOnly: true, value: text, ariaLabel: what });
  box.onfocus = () => box.select();
  const copied = navigator.clipboard?.writeText(text).then(() => true);
  shared.replaceChildren((await copied?.catch(() => false)) ? `${what} is copied.` : `${what}, to copy:`, box);
}

/** @param {import("./links.js").Link} link @param {boolean} asFrame */
export async function share(link, asFrame) {
  const fragment = await fragmentOf(link);
  const frame = `<iframe src="${HERE}?embed#${fragment}" title="A program's frames" width="100%" height="720" allow="fullscreen"></iframe>`;
  if (!fragment) shared.replaceChildren(TOO_LARGE);
  else await (asFrame ? offer(frame, "The iframe") : offer(`${HERE}#${fragment}`, "The link"));
}

export function forgetShared() {
  shared.replaceChildren();
}

/** @param {{name: string, type: string, text: string}} file */
export function download({ name, type, text }) {
  const href = URL.createObjectURL(new Blob([text], { type }));
  Object.assign(html("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Nothing in it is run until the learner does that. @param {Draft} draft @param {string} view */
export function openAsNotebook({ program, language, isForeign }, view) {
  const isPython = language === "python";
  const heading = [`%%${isPython && view === "substitute" ? "step" : view}`];
  if (isPython) heading.push("%%python");
  else if (language !== "r7rs" && !/^#lang\b/m.test(program)) heading.push(`#lang ${language}`);
  const body = program.replace(/^(\s*%%.*\n)+/, "");
  const source = [...(!isPython && /^\s*%/m.test(body) ? heading.slice(1) : heading), body].join("\n");
  const code = { id: "program", cell_type: "code", metadata: {}, source, outputs: [], execution_count: null };
  const warning = { id: "warning", cell_type: "markdown", metadata: {}, source: WARNING };
  try {
    carry({
      nbformat: 4,
      nbformat_minor: 5,
      metadata: { kernelspec: KERNEL },
      cells: isForeign ? [warning, code] : [code],
    });
  } catch {
    shared.replaceChildren("This browser allows no storage here, so copy the program into the course by hand.");
  }
}
