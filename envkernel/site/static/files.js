// Keeps a worker's files the same as the file browser's: before a cell they are copied in, and after it back.

/** @typedef {[path: string, bytes: Uint8Array | null]} Change A folder's path ends in a slash. Null is a deletion. */

const LARGEST = 10_000_000;

/** @param {Uint8Array} bytes */
function encoded(bytes) {
  try {
    return { format: "text", content: new TextDecoder("utf-8", { fatal: true }).decode(bytes) };
  } catch {
    return { format: "base64", content: btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join("")) };
  }
}

export class Files {
  /** @param {import("@jupyterlab/services").Contents.IManager} contents */
  constructor(contents) {
    this.contents = contents;
    /** When each file that the worker has was modified. @type {Map<string, string>} */
    this.sent = new Map();
    this.isStale = true;
    contents.fileChanged.connect((_, { newValue }) => {
      this.isStale ||= newValue?.type !== "notebook";
    });
  }

  forget() {
    this.sent.clear();
    this.isStale = true;
  }

  /** @param {string} folder @param {Map<string, string>} found */
  async list(folder, found) {
    for (const { path, type, size, last_modified: modified } of (await this.contents.get(folder, { content: true }))
      .content) {
      if (type === "directory") await this.list(path, found.set(`${path}/`, ""));
      else if (type !== "notebook" && size <= LARGEST) found.set(path, modified);
    }
    return found;
  }

  /** @param {string} path @returns {Promise<Change>} */
  async read(path) {
    if (path.endsWith("/")) return [path, new Uint8Array()];
    const { format, content } = await this.contents.get(path, { content: true });
    if (format === "base64") return [path, Uint8Array.from(atob(content), (character) => character.charCodeAt(0))];
    return [path, new TextEncoder().encode(format === "json" ? JSON.stringify(content) : content)];
  }

  /** What the worker has not yet been given. @returns {Promise<Change[]>} */
  async changes() {
    if (!this.isStale) return [];
    this.isStale = false;
    const { sent } = this;
    const found = (this.sent = await this.list("", new Map()).catch(() => sent));
    const gone = [...sent.keys()].filter((path) => !found.has(path));
    const changed = [...found].filter(([path, modified]) => sent.get(path) !== modified);
    const read = await Promise.allSettled(changed.map(([path]) => this.read(path)));
    return [
      ...gone.map((path) => /** @type {Change} */ ([path, null])),
      ...read.flatMap((each) => (each.status === "fulfilled" ? [each.value] : [])),
    ];
  }

  /** @param {Change[]} written */
  async save(written) {
    for (const [path, bytes] of written) {
      if (!bytes) await this.contents.delete(path);
      else await this.contents.save(path, /** @type {any} */ ({ type: "file", ...encoded(bytes) }));
    }
  }
}
