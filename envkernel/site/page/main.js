// The light page: which program is in the editor, and when it runs.

import { scheme } from "../../extension/static/lab/scheme.js";
import { button } from "../../extension/static/player/dom.js";
import { keepOffline } from "../static/offline.js";
import { drafts, saveDraft } from "./drafts.js";
import { firstRest } from "./engine.js";
import { isPython, LANGUAGES, readLink } from "./links.js";
import { notify, part } from "./parts.js";
import { chosen, exampleNumber, listPrograms, picker } from "./picker.js";
import { makeEditor } from "./rich.js";
import { download, forgetShared, HERE, openAsNotebook, share } from "./sharing.js";
import { Viewer } from "./viewer.js";

const PYTHON_NOTICE =
  "This Python came from a link. If it runs, it can read and change all your work on this site, and reach the network. " +
  "Read it first, and run it only if you trust it.";
const NOT_SAVED = "This browser does not let the page keep your program, so it will be gone after a reload.";
const KEYS = ["(", ")", "'", '"', "-", "*", ":", "="];
const isEmbedded = new URLSearchParams(location.search).has("embed");
const language = part("language", HTMLSelectElement);
const box = /** @type {HTMLTextAreaElement} */ (document.querySelector("#editor textarea"));
const typedEarly = box.value;
const hadFocus = document.activeElement === box;
const viewer = new Viewer((view) => (isFresh() ? viewer.show(view) : run(view)));
const editor = makeEditor({ box, onEdit, scheme });
let draft = chosen("new");

/** Whether what is shown is of the program as it stands. */
function isFresh() {
  return viewer.subject?.program === draft.program && viewer.subject.language === draft.language;
}

/** @param {string} view @param {number} [step] */
function run(view, step) {
  const example = exampleNumber(draft);
  const needsTrust = draft.isForeign && draft.language === "python" && example < 0;
  const trust = () => {
    draft.isForeign = false;
    if (draft.key) saveDraft(draft);
    void run(view, step);
  };
  notify(...(needsTrust ? [PYTHON_NOTICE, button("Run this Python", "", trust)] : []));
  document.body.classList.toggle("needs-reading", needsTrust);
  viewer.start(needsTrust ? null : { program: draft.program, language: draft.language, example });
  return viewer.show(view, step);
}

function runAndLook() {
  void run(viewer.view);
  if (part("seeing", HTMLElement).offsetTop > innerHeight / 3) part("seeing", HTMLElement).scrollIntoView();
}

/** A reload then opens this program. Only a link that has not been edited stays in the address. */
function remember() {
  history.replaceState({ choice: picker.value }, "", location.pathname + location.search);
}

/** @param {import("./drafts.js").Draft} next */
function open(next) {
  draft = next;
  language.value = draft.language = LANGUAGES.includes(draft.language) ? draft.language : "r7rs";
  editor.load(draft.program, draft.language === "python");
  listPrograms(draft);
  forgetShared();
  notify();
  viewer.start(null);
  viewer.refresh();
}

/** @param {string} program */
function onEdit(program) {
  draft.program = program;
  if (!isEmbedded && !saveDraft(draft)) notify(NOT_SAVED);
  listPrograms(draft);
  remember();
  forgetShared();
  viewer.markStale(!isFresh());
  if (isPython(program) && draft.language !== "python") queueMicrotask(() => speak("python"));
}

/** @param {string} name */
function speak(name) {
  language.value = draft.language = name;
  editor.load(draft.program, name === "python");
  onEdit(draft.program);
}

/** An example plays at once. A learner's own program may not end, so it waits for Run. @param {string} choice */
function choose(choice) {
  open(chosen(choice));
  remember();
  if (exampleNumber(draft) >= 0) void run(viewer.view);
  else if (draft.program) notify("Press Run to see its frames.");
}

async function openAddress() {
  const link = await readLink(location.hash.slice(1));
  if (!link) return choose(history.state?.choice ?? drafts()[0]?.key ?? "0");
  open({ program: link.program, language: link.language, isForeign: true });
  part("whole", HTMLAnchorElement).href = HERE + location.hash;
  document.body.classList.toggle("needs-reading", Boolean(link.trouble));
  if (link.trouble) notify(link.trouble);
  else void run(link.view, link.step || undefined);
}

function currentLink() {
  return { ...draft, view: viewer.view, step: (isFresh() && viewer.result?.stepper?.controls.step) || 0 };
}

/** Before the editor, which has its own use for them. @param {KeyboardEvent} event */
function runOnEnter(event) {
  if (event.key !== "Enter" || !(event.shiftKey || event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  event.stopPropagation();
  runAndLook();
}

/** What a phone's keyboard hides. Pressing one must not close that. @param {string} sign */
function keyFor(sign) {
  const key = button(sign, `Type ${sign}`, () => editor.insert(sign));
  key.onmousedown = (event) => event.preventDefault();
  return key;
}

const dark = matchMedia("(prefers-color-scheme: dark)");
dark.onchange = () => (document.body.dataset.jpThemeLight = String(!dark.matches));
document.body.dataset.jpThemeLight = String(!dark.matches);
document.body.classList.toggle("embedded", isEmbedded);
part("whole", HTMLElement).hidden = !isEmbedded;
part("keys", HTMLElement).append(...KEYS.map(keyFor));
part("editor", HTMLElement).addEventListener("keydown", runOnEnter, true);
part("run", HTMLElement).onclick = runAndLook;
part("copy", HTMLElement).onclick = () => share(currentLink(), false);
part("embed", HTMLElement).onclick = () => share(currentLink(), true);
part("save", HTMLElement).onclick = () => viewer.result?.file && download(viewer.result.file);
part("notebook", HTMLElement).onclick = () => openAsNotebook(draft, viewer.view);
picker.onchange = () => picker.value !== "link" && choose(picker.value);
language.onchange = () => speak(language.value);
addEventListener("hashchange", openAddress);

if (typedEarly) {
  open(chosen("new"));
  editor.insert(typedEarly);
} else {
  await openAddress();
}
if (hadFocus) editor.focus();
await firstRest();
if (!isEmbedded && (await keepOffline())) part("offline", HTMLElement).textContent = "The site now works offline.";
