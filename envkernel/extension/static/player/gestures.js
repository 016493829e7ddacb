// Dragging, pinching and Ctrl-wheel.

const LEAST_DRAG = 4;

/**
 * A drag is not also a click. `zoom` gets a factor, and the point of `node` around which to zoom.
 * @param {HTMLElement} node @param {(dx: number, dy: number) => void} pan @param {(factor: number, x: number, y: number) => void} zoom
 */
export function onGestures(node, pan, zoom) {
  /** @type {Map<number, PointerEvent>} */
  const pointers = new Map();
  let dragged = 0;
  /** @type {(factor: number, x: number, y: number) => void} */
  const zoomAt = (factor, x, y) => {
    const { left, top } = node.getBoundingClientRect();
    zoom(factor, x - left, y - top);
  };
  /** @type {(a: PointerEvent, b: PointerEvent) => number} */
  const spread = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY) || 1;

  node.addEventListener("pointerdown", (event) => {
    if (event.button !== 0 || /** @type {Element} */ (event.target).closest(".ek-opened")) return;
    pointers.set(event.pointerId, event);
    dragged = 0;
  });
  node.addEventListener("pointermove", (event) => {
    const before = pointers.get(event.pointerId);
    if (!before) return;
    if (!event.buttons) return void pointers.delete(event.pointerId);
    pointers.set(event.pointerId, event);
    const other = [...pointers.values()].find((each) => each !== event);
    dragged += spread(before, event);
    if (dragged > LEAST_DRAG) node.setPointerCapture(event.pointerId);
    if (other) zoomAt(spread(event, other) / spread(before, other), other.clientX, other.clientY);
    else pan(event.clientX - before.clientX, event.clientY - before.clientY);
  });
  node.addEventListener("pointerup", (event) => pointers.delete(event.pointerId));
  node.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  node.addEventListener("click", (event) => event.detail && dragged > LEAST_DRAG && event.stopPropagation(), true);
  node.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    zoomAt(Math.exp(-Math.max(-50, Math.min(50, event.deltaY)) / 250), event.clientX, event.clientY);
  });
}
