// What to light: a frame's chain, and the binding that a name means.

import { touchOf } from "./format.js";

/** @import {Piece, Recording} from "./format.js" */

/**
 * @typedef {{frame: number, name: string}} Binding
 * @typedef {{things?: number[], chain?: number[], meant?: Binding[], shadowed?: Binding[], pointed?: Piece, words: string}} Light
 */

const LONGEST_CHAIN = 5000;

/** @param {Recording} recording @param {number | null} frame */
export function chainOf({ frames }, frame) {
  const chain = [];
  for (; frame !== null && frame in frames && chain.length < LONGEST_CHAIN; frame = frames[frame].parent)
    chain.push(frame);
  return chain;
}

/** @param {Recording} recording @param {number} frame @param {number} step */
export const tableAt = ({ frames }, frame, step) => frames[frame]?.tables.findLast(({ since }) => since <= step)?.table;

/** The frames of the pending calls, innermost first. @param {Recording} recording @param {number} step */
export function pendingAt({ steps, calls }, step) {
  const pending = [];
  for (let call = steps[step].call; call >= 0; call = calls[call].outer) pending.push(calls[call].frame);
  return pending;
}

/** @param {Recording} recording @param {number[]} chain */
function namesOf({ frames }, chain) {
  const names = chain.map((each) => frames[each].name);
  return names.length > 8 ? [...names.slice(0, 6), "…", ...names.slice(-1)] : names;
}

/** @param {Recording} recording @param {number} frame @returns {Light} */
export function lightChain(recording, frame) {
  const chain = chainOf(recording, frame);
  return { chain, words: `Chain: ${namesOf(recording, chain).join(" → ")}` };
}

/** A test of whether a frame binds the name. @param {Recording} recording @param {number} step @param {string} name */
const binding = (recording, step, name) => (/** @type {number} */ frame) =>
  recording.frames[frame].names.some((each) => each.name === name && each.since <= step);

/** Rule 2, from each of `starts`. @param {Recording} recording @param {number} step @param {string} name @param {number[]} starts @returns {Light} */
export function lightSearch(recording, step, name, starts) {
  const found = starts
    .map((start) => chainOf(recording, start).filter(binding(recording, step, name)))
    .filter((frames) => frames.length);
  const meant = [...new Set(found.map((frames) => frames[0]))];
  const shadowed = [...new Set(found.flatMap((frames) => frames.slice(1)))];
  const hides = shadowed.length ? `, which shadows that in ${namesOf(recording, shadowed).join(" and ")}` : "";
  return {
    meant: meant.map((frame) => ({ frame, name })),
    shadowed: shadowed.map((frame) => ({ frame, name })),
    words: meant.length
      ? `${name} means the binding in ${namesOf(recording, meant).join(" or ")}${hides}`
      : `${name} has no binding in these frames; it may be built in`,
  };
}

/**
 * A name in the source. `scope` is the number of the lambda or let that binds it, or 0 if none does.
 * @param {Recording} recording @param {number} step @param {string} name @param {number} scope @returns {Light}
 */
export function lightName(recording, step, name, scope) {
  const { frames, steps, deaths, dynamic } = recording;
  const current = steps[step].frame;
  if (dynamic || scope === 0) return lightSearch(recording, step, name, [dynamic ? current : 0]);
  // The code that is running or waiting decides. Code that is neither means the binding in each frame that it has made.
  const active = [current, ...pendingAt(recording, step)].flatMap((frame) => chainOf(recording, frame));
  const alive = Object.keys(frames)
    .map(Number)
    .filter((frame) => frames[frame].birth <= step && !(deaths[frame] <= step));
  /** @param {number} frame */
  const isIts = (frame) => frames[frame].scope === scope;
  const nearest = active.find(isIts);
  const starts = nearest === undefined ? alive.filter(isIts) : [nearest];
  const made = starts.filter(binding(recording, step, name));
  if (made.length) return lightSearch(recording, step, name, made);
  return {
    words: starts.length ? `${name} belongs to this frame, but has no value yet` : `No frame binds this ${name} now`,
  };
}

/** @param {Recording} recording @param {Piece} piece */
function wordsFor({ frames }, { owner, target, name, marks: [{ role }] }) {
  const [from, to] = [owner, target ?? owner].map((each) => frames[each]?.name);
  if (role === "parent") return from ? `The parent of ${from} is ${to}` : "";
  if (role === "frame") return `This was made in ${to}`;
  return name ? `The value of ${name} in ${from}` : "";
}

/** A piece of the picture, or a `word` of its code. @param {Recording} recording @param {number} step @param {Piece} piece @param {string} word @returns {Light} */
export function lightOf(recording, step, piece, word) {
  const { owner, target, marks } = piece;
  if (marks[0].role === "gap") return { pointed: piece, words: "Click, or press Enter, to see these frames" };
  if (target !== null) return { things: [owner, target], pointed: piece, words: wordsFor(recording, piece) };
  if (owner in recording.frames) return lightChain(recording, owner);
  const procedure = recording.procedures[owner];
  if (!procedure) return { things: [owner], words: "" };
  if (recording.dynamic || marks[0].role !== "code" || !procedure.free.includes(word)) {
    return { ...lightChain(recording, procedure.frame), things: [owner] };
  }
  const sharers = Object.values(recording.procedures).filter(({ code }) => code === procedure.code);
  const homes = sharers.map(({ frame }) => frame).filter((frame) => recording.frames[frame]?.birth <= step);
  return lightSearch(recording, step, word, homes);
}

/** The way that a step's lookup or `set!` went, from the current frame to the binding. @param {Recording} recording @param {number} step @returns {Light | null} */
export function lightOfStep(recording, step) {
  const touch = touchOf(recording, step);
  const chain = chainOf(recording, recording.steps[step].frame);
  const path = touch ? chain.slice(0, chain.indexOf(touch.frame) + 1) : [];
  if (!touch || (!touch.found && path.length < 2)) return null;
  return { chain: path, meant: touch.found ? [touch] : [], words: "" };
}
