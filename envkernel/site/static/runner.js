// One worker with Python in it, as the page sees it. A busy worker gets no messages, so it asks for what it needs
// through JupyterLite's service worker.

import { showProgress } from "./progress.js";

/** @typedef {(channel: string, kind: string, content: object, metadata?: object) => void} Send */

const SECONDS_TO_OBEY = 5;
const SECONDS_FOR_RELAY = 5;
const LOST = "The kernel has restarted, so its definitions are gone. Your notebook is as it was: run its cells again.";
/** @type {Map<string, Runner>} */
const runners = new Map();

/** Whether the service worker is there, which it is not in some private windows, or without https. @param {any} relay */
async function isReady(relay) {
  const late = new Promise((resolve) => setTimeout(resolve, 1000 * SECONDS_FOR_RELAY));
  const ready = relay?.ready.then(() => navigator.serviceWorker.ready).catch(() => null);
  return Boolean(await Promise.race([ready, late]));
}

export class Runner {
  /** @param {string} base @param {any} relay @param {number} bytes */
  constructor(base, relay, bytes) {
    this.settings = { base, id: String(Math.random()), context: relay?.browsingContextId, bytes };
    this.relay = relay;
    /** The request in hand. @type {{send: Send, finish: (outcome: any) => void} | null} */
    this.current = null;
    /** @type {((line: string | null) => void) | null} */
    this.waitsForLine = null;
    this.isInterrupted = false;
    this.overdue = 0;
    runners.set(this.settings.id, this);
    this.worker = this.start();
  }

  async start() {
    const hasRelay = await isReady(this.relay);
    const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    this.failure = "";
    worker.onmessage = ({ data }) => {
      if ("progress" in data) showProgress(data.progress);
      else if (data.kind) this.current?.send("iopub", data.kind, JSON.parse(data.content), JSON.parse(data.metadata));
      else if (data.failure) this.fail(data.failure);
      else this.current?.finish(data);
    };
    worker.onerror = ({ message }) => this.fail(message || "its script could not be loaded");
    const isIPad = navigator.platform === "MacIntel" && navigator.maxTouchPoints > 1;
    worker.postMessage({ ...this.settings, hasRelay, isIPad });
    return worker;
  }

  /** @param {string} cause */
  fail(cause) {
    this.failure = cause;
    showProgress(1);
    this.current?.finish({ failure: cause });
  }

  /** @param {{id: string, wantsLine?: boolean}} question */
  static async answerWorker({ id, wantsLine }) {
    const runner = runners.get(id);
    if (runner && wantsLine && !runner.isInterrupted) {
      runner.current?.send("stdin", "input_request", { prompt: "", password: false });
      const line = await new Promise((resolve) => (runner.waitsForLine = resolve));
      if (line !== null) return { line };
    }
    const isInterrupted = runner?.isInterrupted;
    if (runner) runner.isInterrupted = false;
    return { isInterrupted };
  }

  /** @param {string | null} line */
  answer(line) {
    this.waitsForLine?.(line);
    this.waitsForLine = null;
  }

  interrupt() {
    if (!this.current) return;
    this.isInterrupted = true;
    this.answer(null);
    const giveUp = () => this.isInterrupted && this.fail("it did not answer the interrupt");
    this.overdue ||= window.setTimeout(giveUp, 1000 * SECONDS_TO_OBEY);
  }

  /**
   * Gives the content of the reply, if the request has one.
   * @param {import("@jupyterlab/services").KernelMessage.IMessage} request @param {Send} send
   * @param {import("./files.js").Files} files @param {string} folder
   */
  async handle({ header, content }, send, files, folder) {
    const runs = header.msg_type === "execute_request";
    const [worker, changes] = await Promise.all([this.worker, runs ? files.changes() : []]);
    /** @type {{reply?: string, written?: import("./files.js").Change[], failure?: string}} */
    const outcome = await new Promise((finish) => {
      this.current = { send, finish };
      if (this.failure) finish({ failure: this.failure });
      else worker.postMessage({ request: JSON.stringify({ header, content }), changes, folder, runs });
    });
    clearTimeout(this.overdue);
    this.current = null;
    this.isInterrupted = false;
    this.overdue = 0;
    if (!outcome.failure) {
      await files.save(outcome.written ?? []).catch((error) => {
        send("iopub", "stream", { name: "stderr", text: `A file could not be saved: ${error.message}\n` });
      });
      return JSON.parse(outcome.reply ?? "null");
    }
    worker.terminate();
    files.forget();
    this.worker = this.start();
    const evalue = `The kernel stopped: ${outcome.failure.slice(0, 300)}`;
    const error = { ename: "Kernel stopped", evalue, traceback: [evalue, LOST] };
    if (runs) send("iopub", "error", error);
    else showProgress(1, `${evalue}. ${LOST}`);
    return header.msg_type.endsWith("request") ? { status: "error", execution_count: null, ...error } : null;
  }

  stop() {
    runners.delete(this.settings.id);
    this.answer(null);
    showProgress(1);
    void this.worker.then((worker) => worker.terminate());
  }
}
