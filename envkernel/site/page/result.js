// What one run has sent: its report, its view, and what it printed.

import { diagramView } from "../../extension/static/player/diagram.js";
import { html } from "../../extension/static/player/dom.js";
import { MIME_TYPE, read } from "../../extension/static/player/format.js";
import { Stepper } from "../../extension/static/player/stepper.js";
import { elementOf } from "./markup.js";

const WIDGET = "application/vnd.jupyter.widget-view+json";
// eslint-disable-next-line no-control-regex
const COLOUR = /\x1b\[[\d;]*m/g;

export class Result {
  /**
   * `step` is the one to open on. With none, that is the first, or after an error the last.
   * @param {import("./widgets.js").Widgets} widgets @param {(line: string) => void} answer @param {number} [step]
   */
  constructor(widgets, answer, step) {
    this.widgets = widgets;
    this.answer = answer;
    this.firstStep = step;
    this.report = html("pre", "report");
    this.view = html("div");
    this.log = html("div");
    this.node = html("div", "", this.report, this.view, this.log);
    /** @type {Stepper | null} */
    this.stepper = null;
    /** What Save gives. @type {{name: string, type: string, text: string} | null} */
    this.file = null;
    /** Settles when all that has come is shown. */
    this.shown = Promise.resolve();
  }

  /** @param {string} kind @param {any} content */
  receive(kind, content) {
    const failed = (/** @type {Error} */ error) => this.say(error.message);
    this.shown = this.shown.then(() => this.show(kind, content)).catch(failed);
  }

  /** @param {string} kind @param {any} content */
  async show(kind, content) {
    if (kind.startsWith("comm_")) this.widgets.receive(kind, content);
    else if (kind === "stream") this.print(content.text);
    else if (kind === "execute_result") this.log.append(html("pre", "printed value", content.data["text/plain"]));
    else if (kind === "clear_output") this.log.replaceChildren();
    else if (kind === "input_request") this.ask();
    else if (kind === "error") this.fail(content.traceback.join("\n").replace(COLOUR, ""));
    else if (kind === "display_data") await this.display(content.data, Boolean(content.transient));
  }

  /** @param {Record<string, any>} data @param {boolean} isQuizForPaper */
  async display(data, isQuizForPaper) {
    const hasView = this.view.hasChildNodes();
    if (data[WIDGET]) this.view.append(this.widgets.nodeOf(data[WIDGET].model_id));
    else if (data[MIME_TYPE]) await this.play(data);
    else if (!hasView || !(isQuizForPaper || this.report.textContent)) this.log.append(await elementOf(data));
  }

  /** @param {Record<string, any>} data */
  async play(data) {
    const recording = await read(data[MIME_TYPE]);
    this.stepper = recording.steps.length ? new Stepper(recording) : null;
    this.stepper?.controls.stopAt(this.firstStep ?? 0);
    this.view.append(this.stepper?.node ?? diagramView(recording));
    const [name, type] = data["text/html"] ? ["steps.html", "text/html"] : ["picture.svg", "image/svg+xml"];
    this.file = { name, type, text: data[type] };
  }

  /** @param {string} text */
  print(text) {
    const last = this.log.lastElementChild;
    if (last?.className === "printed output") last.append(text);
    else this.log.append(html("pre", "printed output", text));
  }

  ask() {
    const box = Object.assign(html("input"), { type: "text", ariaLabel: "Input", placeholder: "Type, then Enter" });
    box.onkeydown = ({ key }) => {
      if (key !== "Enter") return;
      box.remove();
      this.print(`${box.value}\n`);
      this.answer(box.value);
    };
    this.log.append(box);
    box.focus();
  }

  /** @param {string} text */
  fail(text) {
    this.say(text);
    if (this.firstStep === undefined) this.stepper?.controls.moveTo(Infinity);
  }

  /** @param {string} text */
  say(text) {
    this.log.querySelector(":scope > input")?.remove();
    this.report.textContent = text;
    this.report.tabIndex = 0;
  }
}
