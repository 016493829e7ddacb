// The page's side of the service worker. A busy worker gets no messages, so it asks for what it needs through that.

/** The site's address. This file is extensions/NAME/static/HASH/relay.js in it. */
export const BASE = new URL("../../../../", import.meta.url).href;
const SECONDS_TO_START = 5;
const SCRIPT = `${BASE}service-worker.js`;
/** Who answers for each worker. @type {Map<string, (question: any) => Promise<object>>} */
export const answerers = new Map();

const channel = new BroadcastChannel(`envkernel ${BASE}`);
/** @param {MessageEvent} event */
channel.onmessage = async ({ data: { ticket, question } }) => {
  const answerer = answerers.get(question?.id);
  if (answerer) channel.postMessage({ ticket, answer: await answerer(question) });
};

async function takeControl() {
  const { serviceWorker } = navigator;
  const isOurs = () => serviceWorker.controller?.scriptURL === SCRIPT;
  if (isOurs()) return true;
  const changed = new Promise((resolve) =>
    serviceWorker.addEventListener("controllerchange", () => isOurs() && resolve(true)),
  );
  (await serviceWorker.register(SCRIPT)).active?.postMessage("claim");
  return changed;
}

const control = takeControl().catch(() => false);

/** Whether the service worker is there, which it is not in some private windows, or without https. */
export async function hasRelay() {
  const late = new Promise((resolve) => setTimeout(resolve, 1000 * SECONDS_TO_START));
  return Boolean(await Promise.race([control, late]));
}
