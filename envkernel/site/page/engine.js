// Sending the page's worker one request at a time.

import { runner } from "./python.js";

/**
 * @typedef {(kind: string, content: any) => void} Listener
 * @typedef {{program: string, language: string, view: string}} Job
 */

const SECONDS_TO_STOP = 2;
const STOPPED = "it was stopped, and did not end by itself";
/** @type {Promise<string | undefined>} */
let last = Promise.resolve(undefined);

/**
 * @param {string} kind @param {object} content @param {Listener} listen @param {AbortSignal} [signal]
 * @returns {Promise<string | undefined>} The cause, if the worker was lost.
 */
async function send(kind, content, listen, signal) {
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

/** @param {Parameters<typeof send>} request */
export function sendInTurn(...request) {
  last = last.then(() => send(...request));
  return last;
}

/** @param {Job} job @param {Listener} listen @param {AbortSignal} signal */
export function execute({ program, language, view }, listen, signal) {
  const content = { code: program, language, view, allow_stdin: true, store_history: false };
  return sendInTurn("execute_request", content, listen, signal);
}

/** Settles when Python has loaded, and has answered what was sent by then. */
export async function firstRest() {
  await runner.loaded;
  await last;
}
