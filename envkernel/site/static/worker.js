// The worker: it loads Python, and gives each request to envkernel/browser/kernel.py.

import { Drive } from "./drive.js";

/** @typedef {{base: string, id: string, context: string, bytes: number, hasRelay: boolean, isIPad: boolean}} Settings */

const INTERRUPT = 2;
const TICK = 10;
const TICK_MILLISECONDS = 40;
const POLL_MILLISECONDS = 200;
const FOLDER = new URL("python/", import.meta.url).href;
const clock = { isRunning: false, looks: 0, nextTick: 0, nextPoll: 0 };

/** Ask the page, and wait for its answer. @param {Settings} settings @param {object} question */
function askPage({ base, id, context, hasRelay }, question) {
  if (!hasRelay) return {};
  try {
    const request = new XMLHttpRequest();
    request.open("POST", `${base}api/stdin/envkernel`, false);
    request.send(JSON.stringify({ browsingContextId: context, data: { id, ...question } }));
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

/** Count what is fetched from here on, Pyodide's own files too. @param {number} total */
function reportDownloads(total) {
  const plainFetch = fetch;
  let arrived = 0;
  postMessage({ progress: 0 });
  self.fetch = async (...request) => {
    const response = await plainFetch(...request);
    if (!response.ok) throw new Error(`${response.url} could not be fetched`);
    const counter = new TransformStream({
      transform(chunk, stream) {
        postMessage({ progress: 0.8 * Math.min(1, (arrived += chunk.length) / total) });
        stream.enqueue(chunk);
      },
    });
    const type = response.url.endsWith(".wasm") ? "application/wasm" : "application/octet-stream";
    return new Response(response.body?.pipeThrough(counter), { headers: { "Content-Type": type } });
  };
}

/** @param {Settings} settings */
async function start(settings) {
  // An iPad says that it is a Mac. Pyodide then uses a part of WebAssembly that fails on iPadOS 18.
  if (settings.isIPad) Object.defineProperty(navigator, "platform", { value: "iPad" });
  reportDownloads(settings.bytes);
  const [pyodide, packages] = await Promise.all([
    import(`${FOLDER}pyodide.mjs`).then(({ loadPyodide }) => loadPyodide({ indexURL: FOLDER })),
    fetch(`${FOLDER}python.zip`).then((response) => response.arrayBuffer()),
  ]);
  postMessage({ progress: 0.9 });
  pyodide.FS.writeFile("/python.zip", new Uint8Array(packages));
  pyodide.runPython("import sys; sys.path = ['/python.zip', *filter(None, sys.path)]");
  const kernel = pyodide.pyimport("envkernel.browser.kernel").BrowserKernel({
    /** @type {(kind: string, content: string, metadata: string) => void} */
    publish: (kind, content, metadata) => postMessage({ kind, content, metadata }),
    canAsk: () => settings.hasRelay,
    ask: () => askPage(settings, { wantsLine: true }).line,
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
