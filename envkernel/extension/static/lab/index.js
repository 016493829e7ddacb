// The extension's plugins.

import { html } from "../player/dom.js";
import { editorPlugin } from "./editor.js";
import { panelPlugin } from "./panel.js";
import { rendererPlugin } from "./renderer.js";

/** @typedef {(name: string) => Promise<any>} Shared Gives one of JupyterLab's own packages. */

/** @param {Shared} shared */
export function plugins(shared) {
  for (const sheet of ["../player/style.css", "../player/panels.css", "style.css"]) {
    document.head.append(
      Object.assign(html("link"), { rel: "stylesheet", href: new URL(sheet, import.meta.url).href }),
    );
  }
  return Promise.all([rendererPlugin(shared), panelPlugin(shared), editorPlugin(shared)]);
}
