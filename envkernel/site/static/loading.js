// Starting Pyodide in a worker, from the files that the build has compressed.

import { unpacked } from "./unpack.js";

const FOLDER = new URL("python/", import.meta.url).href;
const plainFetch = fetch;

/** It is read to its end at once, since xz unpacks one stream at a time. @param {string} name @param {(bytes: number) => void} count */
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
  const type = name.endsWith(".wasm") ? "application/wasm" : "text/javascript";
  const [body, copy] = unpacked(response.body.pipeThrough(counter)).tee();
  return {
    response: new Response(body, { headers: { "Content-Type": type } }),
    arrival: copy.pipeTo(new WritableStream()),
  };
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

/** WebAssembly is compiled as it arrives, and the kernel comes while Pyodide starts. @param {(part: number) => void} report */
export async function loadPython(report) {
  let arrived = 0;
  let total = Infinity;
  /** @param {string} name */
  const get = (name) => download(name, (bytes) => report(0.9 * Math.min(1, (arrived += bytes) / total)));
  const [glue, library, wasm, { loadPyodide }, lock] = await Promise.all([
    get("pyodide.asm.js"),
    get("library.zip"),
    get("pyodide.asm.wasm"),
    import(`${FOLDER}pyodide.mjs`),
    plainFetch(`${FOLDER}pyodide-lock.json`),
    plainFetch(new URL("about.json", import.meta.url)).then(async (about) => (total = (await about.json()).bytes)),
  ]);
  // Pyodide itself would not tell of a download that breaks off.
  const arrivals = Promise.all([glue.arrival, library.arrival, wasm.arrival]);
  const kernel = arrivals.then(async () => (await get("kernel.zip")).response.arrayBuffer());
  await import(URL.createObjectURL(await glue.response.blob()));
  const ready = new Map([
    [`${FOLDER}pyodide.asm.wasm`, wasm.response],
    [`${FOLDER}python_stdlib.zip`, library.response],
    [`${FOLDER}pyodide-lock.json`, lock],
  ]);
  self.fetch = async (address, options) => ready.get(String(address)) ?? plainFetch(address, options);
  const [pyodide, archive] = await Promise.all([loadPyodide({ indexURL: FOLDER }), kernel]);
  self.fetch = plainFetch;
  pyodide.FS.writeFile("/kernel.zip", new Uint8Array(archive));
  pyodide.runPython("import sys; sys.path = ['/kernel.zip', *filter(None, sys.path)]");
  return pyodide;
}
