// A small notice in the corner of the page, which leaves the notebook free to be read.

const SECONDS_SHOWN = 15;
const notice = Object.assign(document.createElement("div"), { className: "envkernel-progress", role: "status" });
notice.style.cssText = `position: fixed; right: 16px; bottom: 36px; z-index: 2000; max-width: 30em; padding: 8px 14px;
  font: 13px system-ui, sans-serif; border-radius: 4px; box-shadow: 0 1px 6px #0006;
  background: var(--jp-layout-color1, #fff); color: var(--jp-ui-font-color1, #000)`;
let shownUntil = 0;

/** `part` goes from 0 to 1. A message stays for a while. @param {number} part @param {string} [message] */
export function showProgress(part, message) {
  if (message) {
    shownUntil = Date.now() + 1000 * SECONDS_SHOWN;
    setTimeout(() => notice.remove(), 1000 * SECONDS_SHOWN);
  } else if (Date.now() < shownUntil) {
    return;
  }
  const bar = Object.assign(document.createElement("progress"), { value: part });
  notice.replaceChildren(...(message ? [message] : ["Scheme is loading. You can read on meanwhile. ", bar]));
  if (message || part < 1) document.body.append(notice);
  else notice.remove();
}
