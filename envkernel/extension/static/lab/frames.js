// What the Frames panel shows: one notebook's frames, asked of its kernel after each cell.

import { diagramPane } from "../player/diagram.js";
import { button, html, root } from "../player/dom.js";
import { read } from "../player/format.js";
import { tableOf } from "../player/tables.js";
import { stoppedList } from "./stopped.js";

/** @import {Stopped} from "./stopped.js" */
/** @import {Table} from "../player/format.js" */
/** @typedef {import("@jupyterlab/apputils").ISessionContext} Context */
/** @typedef {{tables: Table[], nested: boolean, note: string, of: string | null, diagram?: unknown, stopped?: Stopped}} Answer */

const TARGET = "envkernel.frames";
const BUSY_MILLISECONDS = 400;

/** One question to the kernel, which answers by closing the comm. @param {import("@jupyterlab/services").Kernel.IKernelConnection} kernel @param {{diagram: boolean, of: string | null}} question */
async function ask(kernel, question) {
  const comm = kernel.createComm(TARGET);
  /** @type {Partial<Answer>} */
  let answer = {};
  const request = comm.open(question);
  request.onIOPub = ({ header, content }) => {
    if (header.msg_type === "comm_close") answer = /** @type {{data: any}} */ (content).data;
  };
  await request.done;
  return answer.tables ? /** @type {Answer} */ (answer) : null;
}

export class FramesView {
  constructor() {
    /** @type {Context | null} */
    this.context = null;
    /** @type {{diagram: boolean, of: string | null}} */
    this.question = { diagram: false, of: null };
    this.isAsking = false;
    this.isStale = false;
    this.busyTimer = 0;
    this.choices = [false, true].map((diagram) =>
      button(diagram ? "Diagram" : "Tables", `Show the frames as ${diagram ? "a diagram" : "tables"}`, () =>
        this.change({ diagram }),
      ),
    );
    this.back = button("All frames", "Show every frame again", () => this.change({ of: null }));
    this.message = html("p", "ek-message");
    this.message.role = "status";
    this.body = html("div");
    this.node = root("envkernel-frames");
    this.node.append(html("div", "ek-controls", ...this.choices, this.back), this.message, this.body);
    this.change({});
  }

  /** With null it listens to nothing and asks nothing. @param {Context | null} context */
  follow(context) {
    if (context === this.context) return;
    this.context?.iopubMessage.disconnect(this.onMessage, this);
    this.context?.statusChanged.disconnect(this.onStatus, this);
    this.context?.kernelChanged.disconnect(this.restart, this);
    this.context = context;
    context?.iopubMessage.connect(this.onMessage, this);
    context?.statusChanged.connect(this.onStatus, this);
    context?.kernelChanged.connect(this.restart, this);
    this.restart();
  }

  restart() {
    clearTimeout(this.busyTimer);
    this.isAsking = false;
    this.body.replaceChildren();
    this.change({ of: null });
  }

  /** @param {unknown} _ @param {import("@jupyterlab/services").KernelMessage.IMessage} message */
  onMessage(_, { header, parent_header: parent, content }) {
    // After an error JupyterLite drops the requests that wait, ours among them.
    if (header.msg_type === "error") this.isAsking = false;
    const isIdle = header.msg_type === "status" && "execution_state" in content && content.execution_state === "idle";
    if (isIdle && "msg_type" in parent && parent.msg_type === "execute_request") void this.refresh();
  }

  /** @param {unknown} _ @param {string} status */
  onStatus(_, status) {
    if (["restarting", "autorestarting", "dead"].includes(status)) this.restart();
    else if (status === "idle" && this.isStale && !this.isAsking) void this.refresh();
    clearTimeout(this.busyTimer);
    if (status === "busy" && this.body.hasChildNodes()) this.sayBusySoon();
    else if (status === "idle" && this.body.hasChildNodes()) this.say("");
  }

  sayBusySoon() {
    clearTimeout(this.busyTimer);
    this.busyTimer = window.setTimeout(
      () => this.say("The kernel is busy. The frames will show when it is done."),
      BUSY_MILLISECONDS,
    );
  }

  /** @param {string} text */
  say(text) {
    this.message.textContent = text;
    this.message.hidden = !text;
  }

  /** @param {Partial<FramesView["question"]>} changes */
  change(changes) {
    Object.assign(this.question, changes);
    this.choices.forEach((choice, index) => (choice.ariaPressed = String(this.question.diagram === (index === 1))));
    if (this.back === document.activeElement) this.choices[Number(this.question.diagram)].focus();
    this.back.hidden = this.question.of === null;
    void this.refresh();
  }

  async refresh() {
    const { context } = this;
    const kernel = context?.session?.kernel;
    this.isStale = true;
    if (!context) return this.say("Open a Scheme notebook to see its frames here.");
    if (!kernel || kernel.status === "dead") return this.say("This notebook has no kernel running.");
    if (kernel.status.includes("starting")) return this.say("The kernel is starting.");
    if (this.isAsking) return undefined;
    const asking = (this.asking = Symbol());
    this.isAsking = true;
    this.isStale = false;
    this.sayBusySoon();
    const isOurs = await kernel.info.then((info) => info.implementation === "envkernel");
    const answer = isOurs ? await ask(kernel, this.question).catch(() => null) : null;
    const content = answer && (await this.contentOf(answer));
    if (asking !== this.asking || !this.isAsking) return undefined; // The notebook or its kernel has changed meanwhile.
    clearTimeout(this.busyTimer);
    this.isAsking = false;
    this.replace(content ?? []);
    this.say(
      content
        ? ""
        : isOurs
          ? "The kernel gave no frames."
          : "This notebook is not in Scheme, so it has no frames to show.",
    );
    return this.isStale && isOurs ? void this.refresh() : undefined;
  }

  /** The focus stays in the panel, and a stopped run or else what changed comes into sight. @param {HTMLElement[]} content */
  replace(content) {
    const hadFocus = this.body.contains(document.activeElement);
    this.body.replaceChildren(...content);
    if (hadFocus) this.choices[Number(this.question.diagram)].focus();
    const changed = [...this.body.querySelectorAll("table[data-changed], tr[data-changed]")];
    const local = changed.find((each) => each.closest("table")?.dataset.frame !== "global");
    if (!this.body.querySelector(".ek-stopped")) (local ?? changed[0])?.scrollIntoView({ block: "nearest" });
  }

  /** @param {Answer} answer */
  async contentOf({ tables, nested, note, of, diagram, stopped }) {
    /** @param {string} frame */
    const choose = (frame) => this.change({ of: frame });
    if (!this.isStale) this.question.of = of; // The chosen frame may be gone.
    this.back.hidden = this.question.of === null;
    const title = stopped ? [stoppedList(stopped, of, choose)] : [];
    if (of) title.push(html("p", "", `The chain from ${of}:`));
    if (diagram) {
      const recording = await read(diagram);
      const { node, pane } = diagramPane(recording, Math.max(300, window.innerHeight - 220));
      const changed = tables.flatMap((table) =>
        table.bindings.filter((row) => row.is_marked || table.is_new).map((row) => `${table.name} ${row.name}`),
      );
      const boxes = pane.picture.markChanges(({ owner, name }) =>
        changed.includes(`${recording.frames[owner]?.name} ${name}`),
      );
      pane.viewport.onResize = () => pane.viewport.follow(boxes.toSorted((a, b) => b.top - a.top));
      pane.onClick = ({ owner }) => {
        const frame = recording.frames[recording.procedures[owner]?.frame];
        if (frame) choose(frame.name);
        return Boolean(frame);
      };
      return [...title, node];
    }
    /** @type {Map<string | null, number>} */
    const depths = new Map();
    const made = tables.map((table) => {
      const node = tableOf(table, choose);
      depths.set(table.name, nested ? Math.min(6, (depths.get(table.parent) ?? -1) + 1) : 0);
      return Object.assign(html("div", "", node), { style: `margin-left: ${10 * (depths.get(table.name) ?? 0)}px` });
    });
    return [...title, ...made, html("p", "ek-label", note)];
  }
}
