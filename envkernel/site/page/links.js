// A program in the fragment of an address, which no server sees. docs/format.md states both forms.

/**
 * @typedef {{program: string, language: string, view: string, step: number}} Link
 * @typedef {Link & {trouble: string}} Opened With `trouble`, the program is only what could be read.
 */

export const LANGUAGES = ["r7rs", "sicp", "racket", "r5rs", "mit", "simply-scheme", "cs61a", "python"];
export const VIEWS = ["step", "diagram", "calls", "substitute", "quiz"];
const VERSION = 1;
const MOST_BYTES = 100_000;
// A piece that is damaged gives nothing, and one of this size cannot unpack to much.
const PIECE_BYTES = 8;
const DAMAGED = "This link is cut short or damaged. Here is what could be read; ask its sender for the whole.";
const LATER = "This link was made by a later envkernel. Here is what could be read.";
export const TOO_LARGE = `A link holds at most ${MOST_BYTES.toLocaleString("en")} bytes of program, and this is more.`;

/** @param {string} trouble @param {string} program @returns {Opened} */
function opened(trouble, program = "", language = "r7rs", view = "step", step = 0) {
  const isKnown = LANGUAGES.includes(language) && VIEWS.includes(view);
  return {
    program: program.replace(/\r\n?/g, "\n"),
    language: isPython(program) ? "python" : LANGUAGES.includes(language) ? language : "r7rs",
    view: VIEWS.includes(view) ? view : "step",
    step,
    trouble: trouble || (isKnown ? "" : "This link asks for a language or a view that is not here."),
  };
}

/** Whether it is a cell of a notebook that says so. @param {string} program */
export function isPython(program) {
  return /^\s*(%%.*\n\s*)*%%python\b/.test(program.slice(0, 200));
}

/** @param {string} text */
function readPlain(text) {
  if (text.length > 3 * MOST_BYTES + 100) return opened(TOO_LARGE);
  const [encoded, ...options] = text.split(/&(?=(?:language|view)=)/);
  const { language, view } = Object.fromEntries(options.map((option) => option.split("=")));
  let trouble = /%(?![0-9a-f]{2})/i.test(encoded) ? DAMAGED : "";
  const program = encoded.replace(/(%[0-9a-f]{2})+/gi, (run) => {
    const bytes = Uint8Array.from(run.slice(1).split("%"), (digits) => parseInt(digits, 16));
    const decoded = new TextDecoder().decode(bytes);
    if (new Blob([decoded]).size !== bytes.length || decoded.includes("\ufffd")) trouble = DAMAGED;
    return decoded;
  });
  return new Blob([program]).size > MOST_BYTES ? opened(TOO_LARGE) : opened(trouble, program, language, view);
}

/** As much as can be read. @param {string} text */
async function inflate(text) {
  const base64 = /^[\w-]*/.exec(text)?.[0].replaceAll("-", "+").replaceAll("_", "/") ?? "";
  const binary = atob(base64.length % 4 === 1 ? base64.slice(0, -1) : base64);
  const packed = Uint8Array.from(binary, (character) => character.charCodeAt(0));
  let at = 0;
  const pieces = new ReadableStream({
    pull: (stream) => (at < packed.length ? stream.enqueue(packed.slice(at, (at += PIECE_BYTES))) : stream.close()),
  });
  const reader = pieces.pipeThrough(new DecompressionStream("deflate")).getReader();
  const decoder = new TextDecoder();
  let program = "";
  let size = 0;
  try {
    for (let piece; !(piece = await reader.read()).done;) {
      size += piece.value.length;
      if (size > MOST_BYTES) return { program: "", trouble: TOO_LARGE };
      program += decoder.decode(piece.value, { stream: true });
    }
  } catch {
    return { program, trouble: DAMAGED };
  }
  return { program, trouble: "" };
}

/** Null if there is none. @param {string} fragment @returns {Promise<Opened | null>} */
export async function readLink(fragment) {
  if (!fragment) return null;
  if (fragment.startsWith("program=")) return readPlain(fragment.slice("program=".length));
  if (fragment.length > 2 * MOST_BYTES) return opened(TOO_LARGE);
  const fields = fragment.split(".");
  const version = Number(/^v(\d+)$/.exec(fields[0])?.[1]);
  if (version > VERSION) return opened(LATER, (await inflate(fields.at(-1) ?? "")).program);
  if (version !== VERSION || fields.length < 5) return opened(DAMAGED);
  const [, language, view, step, packed] = fields;
  const { program, trouble } = await inflate(packed);
  return opened(trouble || (/^\d+$/.test(step) ? "" : DAMAGED), program, language, view, Number(step) || 0);
}

/** Null if the program is too large. @param {Link} link */
export async function fragmentOf({ program, language, view, step }) {
  const text = new Blob([program]);
  if (text.size > MOST_BYTES) return null;
  const packed = await new Response(text.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  const forAddress = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return [`v${VERSION}`, language, view, step, forAddress].join(".");
}
