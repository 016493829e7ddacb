// The list of examples and of the learner's own programs.

import { html } from "../../extension/static/player/dom.js";
import { drafts, titleOf } from "./drafts.js";
import { part } from "./parts.js";

/** @import {Draft} from "./drafts.js" */

/** @type {{title: string, lesson: string, program: string, language: string}[]} */
export const EXAMPLES = JSON.parse(document.body.dataset.examples ?? "[]");
export const picker = part("programs", HTMLSelectElement);

/** -1 if it is none of them. @param {Draft} draft */
export function exampleNumber({ program, language }) {
  return EXAMPLES.findIndex((each) => each.program === program && each.language === language);
}

/** @param {string} choice @returns {Draft} */
export function chosen(choice) {
  const { program = "", language = "r7rs" } = EXAMPLES[Number(choice)] ?? {};
  return drafts().find(({ key }) => key === choice) ?? { program, language, isForeign: false };
}

/** @param {Draft} draft */
export function listPrograms(draft) {
  /** @param {string} label @param {HTMLOptionElement[]} options */
  const group = (label, options) => Object.assign(html("optgroup", "", ...options), { label });
  const own = drafts().map((each) => new Option(titleOf(each), each.key));
  const examples = EXAMPLES.map(({ title }, number) => new Option(title, String(number)));
  const link = draft.isForeign && !draft.stored ? [new Option("From a link", "link")] : [];
  picker.replaceChildren(
    ...link,
    group("Yours", [new Option("A new program", "new"), ...own]),
    group("Examples", examples),
  );
  const example = exampleNumber(draft);
  picker.value = draft.stored ? String(draft.key) : link.length ? "link" : example < 0 ? "new" : String(example);
  const lesson = part("lesson", HTMLAnchorElement);
  lesson.href = EXAMPLES[example]?.lesson ?? "";
  lesson.hidden = !EXAMPLES[example]?.lesson;
}
