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

/** @param {string} text @param {string} about @param {() => void} action */
export function button(text, about, action) {
  const made = html("button", "", text);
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
