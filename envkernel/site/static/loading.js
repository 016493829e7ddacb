// Starting Pyodide in a worker, from the files that the build has compressed.

import { unpacked } from "./unpack.js";

const FOLDER = new URL("python/", import.meta.url).href;
const plainFetch = fetch;

/** @param {string} name @param {(bytes: number) => void} count */
async function download(name, count) {
  const response = await plainFetch(`${FOLDER}${name}.bin`);
  if (!response.ok || !response.body) throw new Error(`${response.url} could not be fetched`);
  const counter = new TransformStream(
    {
      transform(chunk, stream) {
        count(chunk.length);
        stream.enqueue(chunk);
      },
    },
    {},
    { highWaterMark: Infinity },
  );
  return new Response(unpacked(response.body.pipeThrough(counter))).arrayBuffer();
}

/** Python asks for this in the middle of an import, and so must wait. */
export function fetchRest() {
  const request = new XMLHttpRequest();
  request.open("GET", `${FOLDER}rest.zip`, false);
  request.responseType = "arraybuffer";
  request.send();
  if (request.status !== 200) throw new Error("the rest of Python's library could not be fetched");
  return new Uint8Array(request.response);
}

/** The kernel comes last, while Pyodide starts. @param {(part: number) => void} report */
export async function loadPython(report) {
  let arrived = 0;
  let total = Infinity;
  /** @param {string} name */
  const get = (name) => download(name, (bytes) => report(0.9 * Math.min(1, (arrived += bytes) / total)));
  const [wasm, glue, library, { loadPyodide }, lock] = await Promise.all([
    get("pyodide.asm.wasm"),
    get("pyodide.asm.js"),
    get("library.zip"),
    import(`${FOLDER}pyodide.mjs`),
    plainFetch(`${FOLDER}pyodide-lock.json`),
    plainFetch(new URL("about.json", import.meta.url)).then(async (about) => (total = (await about.json()).bytes)),
  ]);
  const kernel = get("kernel.zip");
  await import(URL.createObjectURL(new Blob([glue], { type: "text/javascript" })));
  const ready = new Map([
    [`${FOLDER}pyodide.asm.wasm`, new Response(wasm, { headers: { "Content-Type": "application/wasm" } })],
    [`${FOLDER}python_stdlib.zip`, new Response(library)],
    [`${FOLDER}pyodide-lock.json`, lock],
  ]);
  self.fetch = async (address, options) => ready.get(String(address)) ?? plainFetch(address, options);
  const [pyodide, archive] = await Promise.all([loadPyodide({ indexURL: FOLDER }), kernel]);
  self.fetch = plainFetch;
  pyodide.FS.writeFile("/kernel.zip", new Uint8Array(archive));
  pyodide.runPython("import sys; sys.path = ['/kernel.zip', *filter(None, sys.path)]");
  return pyodide;
}
