// The tabs, and the run that each one shows. Each view runs the program anew, when it is first chosen.

import { execute, sendInTurn } from "./engine.js";
import { part } from "./parts.js";
import { loading, runner } from "./python.js";
import { Result } from "./result.js";
import { Widgets } from "./widgets.js";

/** `example` is the number of the one that it is, if any. @typedef {{program: string, language: string, example: number}} Subject */

const tabs = [...part("views", HTMLElement).querySelectorAll("button")];
const place = part("result", HTMLElement);
const status = part("status", HTMLElement);
const progress = part("progress", HTMLProgressElement);
const stop = part("stop", HTMLButtonElement);

export class Viewer {
  /** @param {(view: string) => void} onChoice */
  constructor(onChoice) {
    this.view = "step";
    /** @type {Subject | null} */
    this.subject = null;
    /** By view. @type {Map<string, Result>} */
    this.results = new Map();
    /** The run in hand. @type {{view: string, stopper: AbortController} | null} */
    this.running = null;
    loading.onChange = () => this.refresh();
    this.widgets = new Widgets((id, data) => {
      const quiz = this.results.get("quiz");
      void sendInTurn("comm_msg", { comm_id: id, data }, (kind, content) => quiz?.receive(kind, content));
    });
    for (const tab of tabs) tab.onclick = () => onChoice(tab.value);
    stop.onclick = () => this.stop();
  }

  get result() {
    return this.results.get(this.view);
  }

  refresh() {
    const isLoading = loading.part < 1;
    progress.value = loading.part;
    for (const tab of tabs) tab.ariaPressed = String(tab.value === this.view);
    const words = this.running ? (isLoading ? "Loading, once…" : "Running…") : "";
    if (status.textContent !== words) status.textContent = words;
    progress.hidden = !isLoading;
    if (!this.running && document.activeElement === stop) tabs.find(({ value }) => value === this.view)?.focus();
    stop.hidden = !this.running;
    part("save", HTMLButtonElement).disabled = !this.result?.file;
  }

  /** The steps so far are shown, unless the worker had to be ended. */
  stop() {
    const { running } = this;
    running?.stopper.abort();
    if (!running || loading.part === 1) return;
    this.results.get(running.view)?.say("Stopped before it began.");
    this.abandon();
  }

  abandon() {
    this.running?.stopper.abort();
    this.results.delete(this.running?.view ?? "");
    this.running = null;
    this.refresh();
  }

  /** @param {boolean} isStale */
  markStale(isStale) {
    place.classList.toggle("stale", isStale);
  }

  /** With null, nothing is shown. @param {Subject | null} subject */
  start(subject) {
    this.results.clear();
    this.abandon();
    this.subject = subject;
    this.markStale(false);
    place.replaceChildren();
  }

  /** @param {string} view @param {number} [step] */
  async show(view, step) {
    const { subject } = this;
    if (view !== this.running?.view) this.abandon();
    this.view = view;
    const known = this.result;
    const result = known ?? new Result(this.widgets, (line) => runner.answer(line), step);
    place.replaceChildren(result.node);
    if (subject && !known) {
      this.results.set(view, result);
      await this.fill(result, subject, view);
    }
    this.refresh();
  }

  /** @param {Result} result @param {Subject} subject @param {string} view */
  async fill(result, subject, view) {
    if (view === "substitute" && subject.language === "python") {
      return result.view.append("Substitution is shown only for Scheme.");
    }
    const running = { view, stopper: new AbortController() };
    this.running = running;
    this.refresh();
    const previewed = await previewOf(subject.example, view);
    for (const { kind, content } of previewed ?? []) result.receive(kind, content);
    const listen = result.receive.bind(result);
    const failure = !previewed && (await execute({ ...subject, view }, listen, running.stopper.signal));
    await result.shown;
    if (failure) {
      result.say(`The run ended: ${failure.slice(0, 300)}. Press Run to try again.`);
      this.results.delete("quiz"); // It lived in that worker.
    }
    if (this.running === running) this.running = null;
  }
}

/** What the build has run. @param {number} example @param {string} view @returns {Promise<{kind: string, content: any}[] | null>} */
async function previewOf(example, view) {
  if (example < 0 || view === "quiz") return null;
  const address = new URL(`examples/${example}-${view}.json`, import.meta.url);
  return fetch(address, { priority: "high" })
    .then((response) => response.json())
    .catch(() => null);
}
