// Making elements. Text only ever becomes a text node, so nothing in a recording can be markup.

/** @typedef {Node | string} Child */

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag @param {string} className @param {Child[]} children
 */
export function html(tag, className = "", ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/** @param {string} tag @param {Record<string, string | number>} attributes @param {Child[]} children */
export function svg(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

/** A `name` is for a text that is only a sign. @param {string} text @param {string} about @param {() => void} action @param {string} [name] */
export function button(text, about, action, name) {
  const made = html("button", "", text);
  if (name) made.ariaLabel = name;
  made.type = "button";
  made.title = about;
  made.addEventListener("click", action);
  return made;
}

/** The outermost element of a view. Formulas and a notebook's shortcuts must leave it alone. @param {string} className */
export function root(className) {
  const made = html("div", `envkernel-view ${className} mathjax_ignore tex2jax_ignore`);
  made.dataset.lmSuppressShortcuts = "true";
  return made;
}

/** Keys that `takes` says are its own go no further. @param {HTMLElement} node @param {(event: KeyboardEvent) => boolean} takes */
export function onKeys(node, takes) {
  node.addEventListener("keydown", (event) => {
    if (event.altKey || event.ctrlKey || event.metaKey || !takes(event)) return;
    event.preventDefault();
    event.stopPropagation();
  });
}

/** Tab reaches it. A click leaves the keys with the view around it, if that has any. @param {HTMLElement} node @param {string} label */
export function reachable(node, label) {
  Object.assign(node, { tabIndex: 0, role: "group", ariaLabel: label });
  node.addEventListener("mousedown", (event) => {
    const stepper = node.parentElement?.closest(".envkernel-stepper");
    if (!(stepper instanceof HTMLElement)) return;
    event.preventDefault();
    stepper.focus({ preventScroll: true });
  });
}
