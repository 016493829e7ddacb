// One output of the kernel as an element.

import { diagramView } from "../../extension/static/player/diagram.js";
import { html } from "../../extension/static/player/dom.js";
import { MIME_TYPE, read } from "../../extension/static/player/format.js";
import { stepperView } from "../../extension/static/player/stepper.js";

/** The kernel escapes a program's text, and the page's policy lets no script in markup run. @param {string} text */
export function markup(text) {
  return [...new DOMParser().parseFromString(`<body>${text}`, "text/html").body.childNodes];
}

/** @param {Record<string, any>} data */
export async function elementOf(data) {
  if (data[MIME_TYPE]) {
    const recording = await read(data[MIME_TYPE]);
    return recording.steps.length ? stepperView(recording) : diagramView(recording);
  }
  if (data["text/html"]) {
    const node = html("div", "markup", ...markup(data["text/html"]));
    node.tabIndex = 0; // It may need scrolling.
    return node;
  }
  const text = String(data["text/plain"] ?? "");
  if (!data["image/png"]) return html("pre", "printed", text);
  return Object.assign(html("img"), { src: `data:image/png;base64,${data["image/png"]}`, alt: text });
}
