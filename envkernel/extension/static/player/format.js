// The stored form of a recording, which docs/format.md describes. All of it is checked before any is used.

export const MIME_TYPE = "application/vnd.envkernel.recording.v1+json";
const VERSION = 1;
const LARGEST = 100_000_000;

/**
 * @typedef {{form: string, role: string, at: number[], text: string}} Mark
 * @typedef {{start: number, end: number, owner: number, target: number | null, name: string, marks: Mark[],
 *   holds?: number[]}} Piece
 * @typedef {{width: number, height: number, scale: number, alt: string, pieces: Piece[], caption: Mark[]}} Drawing
 * @typedef {{name: string, value: string, frame: string | null, shadowed: boolean, note: string, is_marked?: boolean}} Row
 * @typedef {{name: string, label: string, parent: string | null, bindings: Row[], hidden: number, note: string,
 *   is_new?: boolean}} Table
 * @typedef {{name: string, call: string, parent: number | null, scope: number, birth: number,
 *   names: {name: string, since: number}[], tables: {since: number, table: Table}[]}} Frame
 * @typedef {{frame: number, free: string[], code: number}} Procedure
 * @typedef {{name: string, text: string, names: {start: number, end: number, name: string, scope: number}[]}} Source
 * @typedef {{sentence: string, isFine: boolean, frame: number, call: number, printed: number,
 *   source: number, start: number, end: number, touch?: number}} Step
 * @typedef {{live: boolean, dynamic: boolean, step: number, drawing: Drawing, deaths: Record<number, number>,
 *   frames: Record<number, Frame>, procedures: Record<number, Procedure>, sources: Source[], steps: Step[],
 *   calls: {frame: number, outer: number, awaited?: string}[], output: string,
 *   touches?: {frame: number, name: string, old: string, found: boolean}[],
 *   tree?: {drawing: Drawing, deaths: Record<number, number>}}} Recording
 * @typedef {(value: any) => boolean} Check
 */

/** @type {Check} */
const isText = (value) => typeof value === "string";
/** @type {Check} */
const isFlag = (value) => typeof value === "boolean";
const isNumber = Number.isFinite;
const isWhole = Number.isInteger;
/** @type {(check: Check) => Check} */
const orNull = (check) => (value) => value === null || check(value);
/** @type {(check: Check) => Check} */
const optional = (check) => (value) => value === undefined || check(value);
/** @type {(check: Check) => Check} */
const listOf = (check) => (value) => Array.isArray(value) && value.every(check);
/** @type {(check: Check) => Check} */
const mapOf = (check) => (value) => value instanceof Object && Object.values(value).every(check);
/** @type {(checks: Record<string, Check>) => Check} */
const record = (checks) => (value) =>
  value instanceof Object && Object.entries(checks).every(([name, check]) => check(value[name]));

/** Records that are stored as arrays, with their fields in this order. Checking them also gives the fields their names.
 * @type {(checks: Record<string, Check>) => Check} */
const rowsOf = (checks) => (rows) => {
  const names = Object.keys(checks);
  if (!listOf(Array.isArray)(rows)) return false;
  for (const [at, row] of rows.entries()) rows[at] = Object.fromEntries(names.map((name, index) => [name, row[index]]));
  return rows.every(record(checks));
};

const LEAST_NUMBERS = new Map(Object.entries({ rect: 5, circle: 3, text: 2, line: 4, arrow: 4 }));
/** @type {Check} */
const isMark = (mark) =>
  record({ role: (role) => isText(role) && /^[a-z]+$/.test(role), at: listOf(isNumber), text: isText })(mark) &&
  mark.at.length >= (LEAST_NUMBERS.get(mark.form) ?? Infinity);
const isPiece = record({
  start: isWhole,
  end: isWhole,
  owner: isWhole,
  target: orNull(isWhole),
  name: isText,
  marks: (marks) => listOf(isMark)(marks) && marks.length > 0,
  holds: optional(listOf(isWhole)),
});
const isDrawing = record({
  width: isNumber,
  height: isNumber,
  scale: isNumber,
  alt: isText,
  pieces: listOf(isPiece),
  caption: listOf(isMark),
});
const isTable = record({
  name: isText,
  label: isText,
  parent: orNull(isText),
  hidden: isWhole,
  note: isText,
  bindings: listOf(record({ name: isText, value: isText, frame: orNull(isText), shadowed: isFlag, note: isText })),
});
const hasShape = record({
  live: isFlag,
  dynamic: isFlag,
  step: isWhole,
  drawing: isDrawing,
  deaths: mapOf(isWhole),
  frames: mapOf(
    record({
      name: isText,
      call: isText,
      parent: orNull(isWhole),
      scope: isWhole,
      birth: isWhole,
      names: rowsOf({ name: isText, since: isWhole }),
      tables: rowsOf({ since: isWhole, table: isTable }),
    }),
  ),
  procedures: mapOf(record({ frame: isWhole, free: listOf(isText), code: isWhole })),
  sources: listOf(
    record({
      name: isText,
      text: isText,
      names: rowsOf({ start: isWhole, end: isWhole, name: isText, scope: isWhole }),
    }),
  ),
  steps: rowsOf({
    sentence: isText,
    isFine: isFlag,
    frame: isWhole,
    call: isWhole,
    printed: isWhole,
    source: isWhole,
    start: isWhole,
    end: isWhole,
    touch: optional(isWhole),
  }),
  calls: rowsOf({ frame: isWhole, outer: isWhole, awaited: optional(isText) }),
  touches: optional(rowsOf({ frame: isWhole, name: isText, old: isText, found: isFlag })),
  output: isText,
  tree: optional(record({ drawing: isDrawing, deaths: mapOf(isWhole) })),
});

/** Whether each number that stands for a frame, a call, a source or a touch leads to one. @param {Recording} data */
function holdsTogether({ frames, calls, steps, sources, touches = [] }) {
  return (
    touches.every(({ frame }) => frame in frames) &&
    steps.every(({ touch }) => touch === undefined || touch in touches) &&
    calls.every(({ frame, outer }, index) => frame in frames && outer >= -1 && outer < index) &&
    steps.every(
      ({ frame, call, source }) => frame in frames && call >= -1 && call < calls.length && source < sources.length,
    ) &&
    !steps[0]?.isFine
  );
}

/** The binding that a step changed or found, if any. @param {Recording} recording @param {number} step */
export function touchOf({ steps, touches }, step) {
  return touches?.[steps[step].touch ?? -1];
}

/** Its message is for the reader. */
export class Unreadable extends Error {}

/** @param {string} base64 */
async function inflate(base64) {
  const packed = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  let size = 0;
  const bounded = new TransformStream({
    transform(chunk, stream) {
      if ((size += chunk.length) > LARGEST) throw new RangeError("too large");
      stream.enqueue(chunk);
    },
  });
  return new Response(
    new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(bounded),
  ).json();
}

/** @param {any} stored @returns {Promise<Recording>} */
export async function read(stored) {
  if (stored?.version > VERSION) {
    throw new Unreadable("This recording was made by a newer envkernel. Upgrade, or run the cell again.");
  }
  const data = stored?.version === VERSION ? await inflate(stored.deflated).catch(() => null) : null;
  if (!hasShape(data) || !holdsTogether(data)) {
    throw new Unreadable("This recording is damaged, so it cannot be played. Run the cell again.");
  }
  return data;
}
