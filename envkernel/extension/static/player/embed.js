// Starting a view from a script in a page: in an export, a saved file, or a notebook without the extension.

import { html } from "./dom.js";
import { read, Unreadable } from "./format.js";

/**
 * The view takes the place of the still picture that stands beside the script.
 * @param {Element} script @param {unknown} stored @param {(recording: import("./format.js").Recording) => HTMLElement} makeView
 */
export async function embed(script, stored, makeView) {
  const still = script.parentElement?.querySelector(".envkernel-final-picture");
  try {
    still?.replaceWith(makeView(await read(stored)));
  } catch (error) {
    still?.before(
      html("p", "", error instanceof Unreadable ? error.message : "This browser cannot play the recording."),
    );
  }
}
