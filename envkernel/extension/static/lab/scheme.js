// Scheme for the editor: what each token is, and how far a line is indented.

/**
 * An open list. `operand` is the column of its first operand, if that stands on the line of its head.
 * @typedef {{column: number, head: string | null, size: number, isHeadLine: boolean, operand: number | null, isData: boolean}} List
 * @typedef {{lists: List[], inside: string, comments: number, isQuoted: boolean, isPython: boolean}} State
 * @typedef {import("@codemirror/language").StringStream} Stream
 */

/** @param {boolean} flag @param {string} words @returns {[string, boolean][]} */
const flagged = (flag, words) => words.split(" ").map((word) => [word, flag]);

// The forms that have a body, each with whether a header comes first. data/pretty.py has this table too.
export const WITH_BODY = new Map([
  ...flagged(false, "begin case-lambda cond delay delay-force"),
  ...flagged(true, "case define do fluid-let guard lambda λ let let* let*-values let-syntax let-values letrec letrec*"),
  ...flagged(true, "letrec-syntax named-lambda parameterize syntax-rules unless when"),
]);
const KEYWORDS = new Set(
  `=> ... _ and check check! cond-expand cons-stream else if import include include-ci or quasiquote quote set!
  syntax-error the-environment unquote unquote-splicing`.split(/\s+/),
);
const WORD = /^[^\s()[\]";'`,|]+/;
const NUMBER = /^(#[bdeiox])+\S+$|^[-+]?(\d[\d/]*\.?\d*|\.\d+)(e[-+]?\d+)?([-+][\d./]*i|i)?$|^[-+](inf|nan)\.0$/i;

/** @param {string} word */
const hasHeader = (word) => WITH_BODY.get(word) ?? word.startsWith("define-");
/** @param {string} word */
const hasBody = (word) => WITH_BODY.has(word) || hasHeader(word);

/** Note that a datum starts here. @param {Stream} stream @param {State} state @param {string | null} word */
function note(stream, state, word) {
  const list = state.lists.at(-1);
  if (!list || state.isQuoted) return;
  if (list.size === 0) list.head = word;
  if (list.size === 1 && list.isHeadLine) list.operand = stream.column();
  list.size++;
}

/** The rest of a string, a name in bars or a block comment. @param {Stream} stream @param {State} state */
function rest(stream, state) {
  if (state.comments) {
    while (state.comments && !stream.eol()) {
      if (stream.match("|#")) state.comments--;
      else if (stream.match("#|")) state.comments++;
      else stream.next();
    }
    return "comment";
  }
  const style = state.inside === '"' ? "string" : "variableName";
  while (state.inside && !stream.eol()) {
    const character = stream.next();
    if (character === "\\") stream.next();
    else if (character === state.inside) state.inside = "";
  }
  return style;
}

/** @param {Stream} stream @param {State} state */
function datum(stream, state) {
  const { isQuoted, lists } = state;
  const word = /** @type {RegExpMatchArray | null} */ (
    stream.match(/^#\\.[^\s()[\]";]*/) || stream.match(/^#(u8)?\(|^[([]/) || stream.match(WORD)
  )?.[0];
  const isList = word !== undefined && /^(#(u8)?\(|[([])$/.test(word);
  note(stream, state, isList ? null : (word ?? ""));
  state.isQuoted = false;
  if (word === undefined) {
    state.inside = stream.next() ?? "";
    return rest(stream, state);
  }
  if (isList) {
    const isData = isQuoted || word[0] === "#";
    lists.push({
      column: stream.column() + word.length - 1,
      head: null,
      size: 0,
      isHeadLine: true,
      operand: null,
      isData,
    });
    return "bracket";
  }
  if (word.startsWith("#\\")) return "string";
  if (/^#(t|f|true|false)$/i.test(word) || isQuoted) return "atom";
  if (NUMBER.test(word)) return "number";
  return hasBody(word) || KEYWORDS.has(word) ? "keyword" : "variableName";
}

/** @type {import("@codemirror/language").StreamParser<State>} */
export const scheme = {
  name: "scheme",
  languageData: {
    commentTokens: { line: ";;", block: { open: "#|", close: "|#" } },
    closeBrackets: { brackets: ["(", "[", '"'] },
    wordChars: "-!?*<>=/+",
  },
  startState: () => ({ lists: [], inside: "", comments: 0, isQuoted: false, isPython: false }),
  copyState: (state) => ({ ...state, lists: state.lists.map((list) => ({ ...list })) }),

  token(stream, state) {
    if (state.isPython) return stream.skipToEnd() ?? null;
    if (state.inside || state.comments) return rest(stream, state);
    if (stream.sol()) state.lists.forEach((list) => (list.isHeadLine = false));
    if (stream.eatSpace()) return null;
    const startsLine = !stream.string.slice(0, stream.pos).trim();
    if (startsLine && !state.lists.length && (stream.match(/^%%?[a-z]+(\s+--[\w-]+)*/) || stream.match(/^#lang\b.*/))) {
      state.isPython = stream.current() === "%%python";
      return "meta";
    }
    if (stream.match(/^;.*|^#;/)) return "comment";
    if (stream.match("#|")) {
      state.comments = 1;
      return rest(stream, state);
    }
    if (stream.match(/^[)\]]/)) {
      state.lists.pop();
      return "bracket";
    }
    if (stream.match(/^,@|^['`,]/)) {
      note(stream, state, null);
      state.isQuoted = true;
      return "atom";
    }
    return datum(stream, state);
  },

  indent(state) {
    const list = state.lists.at(-1);
    if (state.inside || state.comments || state.isPython) return null;
    if (!list) return 0;
    if (list.isData || list.head === null) return list.column + 1;
    if (hasHeader(list.head)) return list.column + 2;
    return list.operand ?? list.column + (hasBody(list.head) ? 2 : 1);
  },
};
