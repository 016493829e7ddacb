// Keeps a copy of the whole site in the browser, for the service worker. Each file is kept under its hash.

import { BASE, hasRelay } from "./relay.js";

const LIST = `${BASE}offline.json`;
const SECONDS_TO_WAIT = [3, 15, 60]; // Before each attempt. A first run has the network to itself.
const AT_ONCE = 3;
/** @type {RequestInit} */
const FRESH = { cache: "no-cache", priority: "low", headers: { "X-For-The-Copy": "yes" } };

/** @param {Record<string, string>} hashes */
function keysOf(hashes) {
  return Object.entries(hashes).map(
    ([path, hash]) => new URL(`${path.replace(/[%?#]/g, encodeURIComponent)}?${hash}`, BASE).href,
  );
}

/** @param {Blob} body */
async function hashOf(body) {
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", await body.arrayBuffer()), 0, 6);
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

/** Some hosts add to each page, so those are not checked. @param {Cache} cache @param {string} key */
async function keep(cache, key) {
  const [address, hash] = key.split("?");
  const response = await fetch(address, FRESH);
  const body = await response.blob();
  const isRight = response.ok && (address.endsWith(".html") || (await hashOf(body)) === hash);
  if (!isRight) throw new Error(`${address} is not that of this build`);
  await cache.put(key, new Response(body));
}

async function renew() {
  const cache = await caches.open(`envkernel ${BASE}`);
  const list = await fetch(LIST, FRESH);
  const wanted = keysOf(await list.clone().json());
  const earlier = keysOf((await (await cache.match(LIST))?.json()) ?? {});
  const kept = new Set((await cache.keys()).map(({ url }) => url));
  const missing = wanted.filter((key) => !kept.has(key));
  const fetchSome = async () => {
    for (let key; (key = missing.pop());) await keep(cache, key);
  };
  await Promise.all(Array.from({ length: AT_ONCE }, fetchSome));
  await cache.put(LIST, list);
  // A tab that is still open may need the build before.
  const needed = new Set([LIST, ...wanted, ...earlier]);
  for (const key of kept) if (!needed.has(key)) await cache.delete(key);
  return true;
}

/** Gives whether the site now works offline. What a failed attempt has fetched is not fetched again. */
export async function keepOffline() {
  if (!(await hasRelay())) return false;
  for (const seconds of SECONDS_TO_WAIT) {
    await new Promise((resolve) => setTimeout(resolve, 1000 * seconds));
    if (await navigator.locks.request(LIST, renew).catch(console.info)) break;
  }
  return Boolean(await caches.match(LIST).catch(() => null));
}
