// The extension's plugins and style sheets.
/** @typedef {(name: string) => Promise<any>} Shared Gives one of JupyterLab's own packages. */

export const PLUGINS = ["lab/renderer.js", "lab/panel.js", "lab/editor.js"];

for (const sheet of ["player/style.css", "player/panels.css", "lab/style.css"]) {
  const href = new URL(sheet, import.meta.url).href;
  document.head.append(Object.assign(document.createElement("link"), { rel: "stylesheet", href }));
}
