// What the learner has typed, in the browser's storage. docs/format.md states its form.

import { BASE } from "../static/relay.js";

/**
 * `isForeign` says that it began as a link's program. `key` is where it is kept, and `stored` what was last seen there.
 * @typedef {{program: string, language: string, isForeign: boolean, key?: string, stored?: string}} Draft
 */

const PREFIX = `envkernel draft ${new URL(BASE).pathname} `;

/** @param {string} key @returns {(Draft & {time: number})[]} */
function draftAt(key) {
  try {
    const stored = localStorage.getItem(key) ?? "";
    const { program, language, isForeign, time } = JSON.parse(stored);
    return typeof program === "string" ? [{ program, language, isForeign, time, key, stored }] : [];
  } catch {
    return [];
  }
}

/** The newest first. */
export function drafts() {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    return keys.flatMap(draftAt).sort((a, b) => b.time - a.time);
  } catch {
    return [];
  }
}

/** Gives whether it could. It never writes over what another tab has typed, and an empty one goes. @param {Draft} draft */
export function saveDraft(draft) {
  const { program, language, isForeign } = draft;
  try {
    if (!draft.key || (localStorage.getItem(draft.key) ?? "") !== draft.stored) draft.key = PREFIX + Math.random();
    const stored = program.trim() ? JSON.stringify({ version: 1, program, language, isForeign, time: Date.now() }) : "";
    if (stored) localStorage.setItem(draft.key, stored);
    else localStorage.removeItem(draft.key);
    draft.stored = stored;
    return true;
  } catch {
    return false;
  }
}

/** @param {Draft} draft */
export function titleOf({ program }) {
  const [line] = program.trim().split("\n");
  return line.length > 40 ? `${line.slice(0, 39)}…` : line;
}
