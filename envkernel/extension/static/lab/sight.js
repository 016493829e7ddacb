// A stepper that the reader has just asked for comes into sight, unless they have moved on.

/** The cell that was last run by its key. @type {Element | null} */
let asked = null;

export function watchKeys() {
  /** @param {KeyboardEvent} event */
  const onKey = ({ key, shiftKey, ctrlKey, metaKey, target }) => {
    const runs = key === "Enter" && (shiftKey || ctrlKey || metaKey) && target instanceof Element;
    asked = runs ? target.closest(".jp-Cell") : null;
  };
  document.addEventListener("keydown", onKey, true);
  for (const kind of ["wheel", "pointerdown"]) document.addEventListener(kind, () => (asked = null), true);
}

/** It waits until the stepper has its size, and JupyterLab has scrolled to the next cell. @param {HTMLElement} output */
export function bringIntoSight(output) {
  const stepper = output.querySelector(".envkernel-stepper");
  for (const milliseconds of stepper ? [100, 500] : []) {
    window.setTimeout(() => asked?.contains(stepper) && stepper?.scrollIntoView({ block: "nearest" }), milliseconds);
  }
}
