// The elements of index.html.

/** @template {HTMLElement} T @param {string} id @param {new () => T} kind @returns {T} */
export function part(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`The page has no ${id}`);
  return found;
}

/** With nothing, the notice goes away. @param {(Node | string)[]} parts */
export function notify(...parts) {
  part("notice", HTMLElement).replaceChildren(...parts);
}
