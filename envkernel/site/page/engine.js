// The page's one worker. It is sent one request at a time.

import { Runner } from "../static/runner.js";

/**
 * @typedef {(kind: string, content: any) => void} Listener
 * @typedef {{program: string, language: string, view: string}} Job
 */

const SECONDS_TO_STOP = 2;
const STOPPED = "it was stopped, and did not end by itself";

export class Engine {
  /** @param {(part: number) => void} onProgress */
  constructor(onProgress) {
    this.runner = new Runner(onProgress);
    /** @type {Promise<string | undefined>} */
    this.queue = Promise.resolve(undefined);
  }

  /**
   * @param {string} kind @param {object} content @param {Listener} listen @param {AbortSignal} [signal]
   * @returns {Promise<string | undefined>} The cause, if the worker was lost.
   */
  async request(kind, content, listen, signal) {
    const { runner } = this;
    await runner.loaded;
    if (signal?.aborted) return undefined;
    let timer = 0;
    // A program may catch the interrupt, or not hear it.
    const stop = () => {
      runner.interrupt();
      timer = window.setTimeout(() => runner.fail(STOPPED), 1000 * SECONDS_TO_STOP);
    };
    signal?.addEventListener("abort", stop);
    const request = { header: { msg_type: kind }, content };
    const { failure } = await runner.handle(request, (_, sent, body) => listen(sent, body));
    signal?.removeEventListener("abort", stop);
    clearTimeout(timer);
    return failure;
  }

  /** @param {Parameters<Engine["request"]>} request */
  inTurn(...request) {
    return (this.queue = this.queue.then(() => this.request(...request)));
  }

  /** @param {Job} job @param {Listener} listen @param {AbortSignal} signal */
  run({ program, language, view }, listen, signal) {
    const content = { code: program, language, view, allow_stdin: true, store_history: false };
    return this.inTurn("execute_request", content, listen, signal);
  }
}
