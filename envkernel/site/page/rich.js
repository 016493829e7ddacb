// The editor as a plain text box. A build that has npm's packages puts bundled/rich.js in its place.

/**
 * @typedef {{load(text: string, isPython: boolean): void, insert(text: string): void, focus(): void}} Editor
 * @typedef {{box: HTMLTextAreaElement, onEdit: (text: string) => void, scheme: any}} Setup
 */

/** @param {Setup} setup @returns {Editor} */
export function makeEditor({ box, onEdit }) {
  box.addEventListener("input", () => onEdit(box.value));
  return {
    load: (text) => void (box.value = text),
    insert(text) {
      box.setRangeText(text, box.selectionStart, box.selectionEnd, "end");
      onEdit(box.value);
    },
    focus: () => box.focus(),
  };
}
