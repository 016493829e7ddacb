// Serves the copy that static/offline.js keeps when the network fails, and carries a busy worker's questions to its page.

const worker = /** @type {any} */ (self);
const BASE = new URL("./", location.href).href;
const PATIENCE_MILLISECONDS = 4000;
const OUTAGE_MILLISECONDS = 20_000;
const NAMED_BY_CONTENT = /\/[0-9a-f]{12}\//;
const channel = new BroadcastChannel(`envkernel ${BASE}`);
/** @type {Map<string, (answer: object) => void>} */
const waiting = new Map();
let downUntil = 0;

/** @param {MessageEvent} event */
channel.onmessage = ({ data }) => {
  waiting.get(data.ticket)?.(data.answer);
  waiting.delete(data.ticket);
};

/** @param {Request} request */
async function askPage(request) {
  const ticket = crypto.randomUUID();
  const answer = new Promise((resolve) => waiting.set(ticket, resolve));
  channel.postMessage({ ticket, question: await request.json() });
  return new Response(JSON.stringify(await answer));
}

/** That of the last build that was kept whole, or else any. @param {string} path */
async function copyOf(path) {
  const cache = await caches.open(`envkernel ${BASE}`);
  const hashes = await (await cache.match(`${BASE}offline.json`))?.json();
  const exact = await cache.match(`${BASE}${path}?${hashes?.[decodeURIComponent(path)]}`);
  return exact ?? cache.match(BASE + path, { ignoreSearch: true });
}

/** The network comes first, so a new build is taken up at the next load. @param {Request} request */
async function respond(request) {
  const path = request.url
    .slice(BASE.length)
    .replace(/[?#].*/, "")
    .replace(/(^|\/)$/, "$1index.html");
  const copy = await copyOf(path).catch(() => undefined);
  if (!copy) return fetch(request);
  if (request.mode === "navigate") downUntil = 0;
  if (NAMED_BY_CONTENT.test(path) || Date.now() < downUntil) return copy;
  const late = new Promise((resolve) => setTimeout(resolve, PATIENCE_MILLISECONDS));
  const fresh = await Promise.race([fetch(request, { cache: "no-cache" }).catch(() => null), late]);
  if (!fresh) downUntil = Date.now() + OUTAGE_MILLISECONDS;
  return fresh && fresh.status < 400 ? fresh : copy;
}

worker.addEventListener("install", () => worker.skipWaiting());
worker.addEventListener("activate", (/** @type {any} */ event) => event.waitUntil(worker.clients.claim()));
worker.addEventListener("message", () => worker.clients.claim()); // After a forced reload, a page has to ask.
worker.addEventListener("fetch", (/** @type {{request: Request, respondWith: Function}} */ event) => {
  const { url, method, headers } = event.request;
  const isForTheCopy = headers.has("X-For-The-Copy");
  if (url === `${BASE}ask-the-page`) event.respondWith(askPage(event.request));
  else if (url.startsWith(BASE) && method === "GET" && !isForTheCopy) event.respondWith(respond(event.request));
});
