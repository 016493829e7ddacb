// The worker: it loads Python, and gives each request to envkernel/browser/kernel.py.

import { Drive } from "./drive.js";
import { fetchRest, loadPython } from "./loading.js";

/** @typedef {{base: string, id: string, hasRelay: boolean, isIPad: boolean}} Settings */

const INTERRUPT = 2;
const TICK = 10;
const TICK_MILLISECONDS = 40;
const POLL_MILLISECONDS = 200;
const clock = { isRunning: false, looks: 0, nextTick: 0, nextPoll: 0 };

/** Ask the page, and wait for its answer. @param {Settings} settings @param {object} question */
function askPage({ base, id, hasRelay }, question) {
  if (!hasRelay) return {};
  try {
    const request = new XMLHttpRequest();
    request.open("POST", `${base}ask-the-page`, false);
    request.send(JSON.stringify({ id, ...question }));
    return JSON.parse(request.response);
  } catch {
    return {};
  }
}

/** Python reads this as a buffer of one signal, very often. @param {Settings} settings */
function signals(settings) {
  return {
    set 0(_) {},
    get 0() {
      if (!clock.isRunning || ++clock.looks % 16) return 0;
      const now = performance.now();
      if (now < clock.nextTick) return 0;
      clock.nextTick = now + TICK_MILLISECONDS;
      if (now < clock.nextPoll) return TICK;
      const { isInterrupted } = askPage(settings, {});
      clock.nextPoll = performance.now() + POLL_MILLISECONDS;
      return isInterrupted ? INTERRUPT : TICK;
    },
  };
}

/** A service worker may not wait for long, so the page has it ask again. @param {Settings} settings */
function askForLine(settings) {
  let answer = askPage(settings, { wantsLine: true });
  while (answer.isTyping) answer = askPage(settings, { wantsLine: true });
  return answer.line;
}

/** @param {Settings} settings */
async function start(settings) {
  // An iPad says that it is a Mac. Pyodide then uses a part of WebAssembly that fails on iPadOS 18.
  if (settings.isIPad) Object.defineProperty(navigator, "platform", { value: "iPad" });
  postMessage({ progress: 0 });
  const pyodide = await loadPython((progress) => postMessage({ progress }));
  pyodide.runPython("import gc; gc.disable(); import envkernel.browser.kernel; gc.enable()"); // Importing frees nothing.
  const kernel = pyodide.pyimport("envkernel.browser.kernel").BrowserKernel({
    /** @type {(kind: string, content: string, metadata: string) => void} */
    publish: (kind, content, metadata) => postMessage({ kind, content, metadata }),
    canAsk: () => settings.hasRelay,
    ask: () => askForLine(settings),
    fetchRest,
    memory: () => pyodide._module.HEAPU8.length,
  });
  pyodide.setInterruptBuffer(signals(settings));
  postMessage({ progress: 1 });
  return { kernel, drive: new Drive(pyodide.FS) };
}

/** @type {ReturnType<typeof start> | undefined} */
let started;

onmessage = async ({ data }) => {
  try {
    const { kernel, drive } = await (started ??= start(data));
    if (!data.request) return;
    if (data.runs) drive.enter(data.changes, data.folder);
    Object.assign(clock, { isRunning: data.runs, nextPoll: performance.now() + POLL_MILLISECONDS });
    const reply = kernel.handle(data.request);
    clock.isRunning = false;
    postMessage({ reply, written: data.runs ? drive.written() : [] });
  } catch (error) {
    postMessage({ failure: String(error) });
  }
};
