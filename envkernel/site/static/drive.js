// The worker's copy of the file browser, in Pyodide's file system.

/** @import {Change} from "./files.js" */

const ROOT = "/drive";

export class Drive {
  /** @param {any} system Emscripten's FS. */
  constructor(system) {
    this.system = system;
    /** @type {Map<string, string>} */
    this.before = new Map();
  }

  /** @param {string} folder @param {Map<string, string>} found */
  versions(folder = "", found = new Map()) {
    for (const name of this.system.readdir(`${ROOT}/${folder}`)) {
      const { mode, mtime, size } = this.system.lstat(`${ROOT}/${folder}${name}`);
      if (!this.system.isDir(mode)) found.set(folder + name, `${Number(mtime)} ${size}`);
      else if (![".", "..", "__pycache__"].includes(name)) this.versions(`${folder}${name}/`, found);
    }
    return found;
  }

  /** @param {Change[]} changes @param {string} folder */
  enter(changes, folder) {
    const { system } = this;
    system.mkdirTree(`${ROOT}/${folder}`);
    for (const [path, bytes] of changes) {
      const file = `${ROOT}/${path}`;
      if (path.endsWith("/")) system.mkdirTree(file);
      else if (bytes) system.writeFile(file, bytes);
      else if (system.analyzePath(file).exists) system.unlink(file);
    }
    system.chdir(`${ROOT}/${folder}`);
    this.before = this.versions();
  }

  /** What has changed since `enter`. @returns {Change[]} */
  written() {
    const now = this.versions();
    return [...new Set([...this.before.keys(), ...now.keys()])]
      .filter((path) => now.get(path) !== this.before.get(path))
      .map((path) => [path, now.has(path) ? this.system.readFile(`${ROOT}/${path}`) : null]);
  }
}
