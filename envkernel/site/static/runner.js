// One worker with Python in it, as a page sees it.

import { answerers, BASE, hasRelay } from "./relay.js";

/**
 * @import {Change} from "./files.js"
 * @typedef {(channel: string, kind: string, content: any, metadata?: object) => void} Send
 * @typedef {{header: {msg_type: string}, content: object}} Message
 * @typedef {{reply?: string, written?: Change[], failure?: string}} Outcome
 */

const SECONDS_TO_OBEY = 5;
const SECONDS_PER_QUESTION = 20;

export class Runner {
  /** `onProgress` gets a number from 0 to 1 while Python loads. @param {(part: number) => void} onProgress */
  constructor(onProgress) {
    this.id = String(Math.random());
    this.onProgress = onProgress;
    /** The request in hand. @type {{send: Send, finish: (outcome: Outcome) => void} | null} */
    this.current = null;
    /** The line that the program waits for. @type {Promise<string | null> | null} */
    this.line = null;
    /** @type {(line: string | null) => void} */
    this.answer = () => {};
    this.isInterrupted = false;
    this.overdue = 0;
    this.failure = "";
    /** Settles when Python has loaded, or has failed to. */
    this.loaded = Promise.resolve();
    /** @type {(value?: any) => void} */
    this.hasLoaded = () => {};
    answerers.set(this.id, (question) => this.answerWorker(question));
    this.worker = this.start();
  }

  async start() {
    this.failure = "";
    this.loaded = new Promise((resolve) => (this.hasLoaded = resolve));
    const settings = { base: BASE, id: this.id, hasRelay: await hasRelay() };
    const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }) => {
      if ("progress" in data) this.report(data.progress);
      else if (data.kind) this.current?.send("iopub", data.kind, JSON.parse(data.content), JSON.parse(data.metadata));
      else if (data.failure) this.fail(data.failure);
      else this.current?.finish(data);
    };
    worker.onerror = ({ message }) => this.fail(message || "its script could not be loaded");
    const isIPad = navigator.platform === "MacIntel" && navigator.maxTouchPoints > 1;
    worker.postMessage({ ...settings, isIPad });
    return worker;
  }

  /** @param {number} part */
  report(part) {
    this.onProgress(part);
    if (part === 1) this.hasLoaded();
  }

  /** @param {string} cause */
  fail(cause) {
    this.failure = cause;
    this.report(1);
    this.current?.finish({ failure: cause });
  }

  /** @param {{wantsLine?: boolean}} question */
  async answerWorker({ wantsLine }) {
    if (wantsLine && !this.isInterrupted) {
      if (!this.line) {
        this.line = new Promise((resolve) => (this.answer = resolve));
        this.current?.send("stdin", "input_request", { prompt: "", password: false });
      }
      const late = new Promise((resolve) => setTimeout(resolve, 1000 * SECONDS_PER_QUESTION));
      const line = await Promise.race([this.line, late]);
      if (line === undefined) return { isTyping: true };
      this.line = null;
      if (line !== null) return { line };
    }
    const { isInterrupted } = this;
    this.isInterrupted = false;
    return { isInterrupted };
  }

  interrupt() {
    if (!this.current) return;
    this.isInterrupted = true;
    this.answer(null);
    const giveUp = () => this.isInterrupted && this.fail("it did not answer the interrupt");
    this.overdue ||= window.setTimeout(giveUp, 1000 * SECONDS_TO_OBEY);
  }

  /**
   * One request at a time. After a failure there is a new worker.
   * @param {Message} request @param {Send} send @param {Change[]} changes @param {string} folder
   */
  async handle({ header, content }, send, changes = [], folder = "") {
    const runs = header.msg_type === "execute_request";
    const worker = await this.worker;
    /** @type {Outcome} */
    const outcome = await new Promise((finish) => {
      this.current = { send, finish };
      if (this.failure) finish({ failure: this.failure });
      else worker.postMessage({ request: JSON.stringify({ header, content }), changes, folder, runs });
    });
    clearTimeout(this.overdue);
    this.current = null;
    this.line = null;
    this.isInterrupted = false;
    this.overdue = 0;
    if (outcome.failure) {
      worker.terminate();
      this.worker = this.start();
    }
    return outcome;
  }

  stop() {
    answerers.delete(this.id);
    this.answer(null);
    this.report(1);
    void this.worker.then((worker) => worker.terminate());
  }
}
