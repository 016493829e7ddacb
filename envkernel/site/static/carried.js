// A notebook on its way from the light page to JupyterLab, in the same tab.

import { BASE } from "./relay.js";

const KEY = `envkernel carried ${BASE}`;

/** @param {object} notebook */
export function carry(notebook) {
  sessionStorage.setItem(KEY, JSON.stringify(notebook));
  location.assign(`${BASE}lab/index.html`);
}

/** It is forgotten only once it has been saved. @param {(notebook: object) => Promise<void>} save */
export async function takeCarried(save) {
  const text = sessionStorage.getItem(KEY);
  if (text) await save(JSON.parse(text));
  sessionStorage.removeItem(KEY);
}
