// Runs packing.py in Pyodide. The arguments are the folder of Pyodide, the folder of packages, and packing.py's text.

const [site, packages, program] = /** @type {any} */ (globalThis).process.argv.slice(2);
const { loadPyodide } = await import(new URL(`file://${site}/pyodide.mjs`).href);
const pyodide = await loadPyodide({ env: { PYTHONNODEBUGRANGES: "1" } }); // Without columns, compiled code is smaller.
pyodide.mountNodeFS("/site", site);
pyodide.mountNodeFS("/packages", packages);
pyodide.runPython(`${program}\npack("/packages", "/site")`);
export {};
