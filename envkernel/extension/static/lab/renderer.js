// Shows a recording in a notebook, trusted or not. It takes data only, so no markup or script from the notebook runs.

import { diagramView } from "../player/diagram.js";
import { html, root } from "../player/dom.js";
import { MIME_TYPE, read, Unreadable } from "../player/format.js";
import { stepperView } from "../player/stepper.js";
import { bringIntoSight, watchKeys } from "./sight.js";

/** @typedef {import("@jupyterlab/rendermime").IRenderMime.IMimeModel["data"]} Bundle */

/** The output's other forms, used only as an image and as text. @param {string} message @param {Bundle} bundle */
function stillView(message, bundle) {
  const node = root("envkernel-unreadable");
  node.append(html("p", "", message));
  const source = /src="(data:image\/svg\+xml;base64,[\w+/=]+)"/.exec(String(bundle["text/html"]))?.[1];
  const image = Object.assign(html("img"), { alt: "The final picture", src: source ?? "" });
  node.append(source ? image : html("pre", "", String(bundle["text/plain"] ?? "")));
  return node;
}

/** @param {Bundle} bundle */
async function viewOf(bundle) {
  try {
    const recording = await read(bundle[MIME_TYPE]);
    if (!recording.steps.length) return diagramView(recording);
    const words = html("details", "envkernel-view envkernel-words", html("summary", "", "The steps in words"));
    const sentences = recording.steps.slice(1).filter(({ isFine }) => !isFine);
    const list = () => words.append(html("ol", "", ...sentences.map(({ sentence }) => html("li", "", sentence))));
    words.addEventListener("toggle", list, { once: true });
    return html("div", "", stepperView(recording), words);
  } catch (error) {
    return stillView(error instanceof Unreadable ? error.message : "This recording cannot be played.", bundle);
  }
}

/** JupyterLab would take the arrows, to move between cells. @param {KeyboardEvent} event */
function keepKeysInDropdowns(event) {
  const isInOne = event.target instanceof Element && event.target.matches(".envkernel-quiz select");
  if (isInOne && event.key !== "Escape" && !event.ctrlKey && !event.metaKey) event.stopPropagation();
}

/** @param {import("../index.js").Shared} shared @returns {Promise<import("@jupyterlab/application").JupyterFrontEndPlugin<void>>} */
export default async function rendererPlugin(shared) {
  /** @type {typeof import("@lumino/widgets")} */
  const { Widget } = await shared("@lumino/widgets");
  /** @type {typeof import("@jupyterlab/rendermime")} */
  const { IRenderMimeRegistry } = await shared("@jupyterlab/rendermime");

  class Renderer extends Widget {
    /** @param {import("@jupyterlab/rendermime").IRenderMime.IMimeModel} model */
    async renderModel(model) {
      this.node.replaceChildren(await viewOf(model.data));
      bringIntoSight(this.node);
    }
  }

  return {
    id: "envkernel:renderer",
    description: "Plays recordings and shows diagrams.",
    autoStart: true,
    requires: [IRenderMimeRegistry],
    /** @param {unknown} _ @param {import("@jupyterlab/rendermime").IRenderMimeRegistry} registry */
    activate(_, registry) {
      watchKeys();
      window.addEventListener("keydown", keepKeysInDropdowns, true);
      registry.addFactory({ safe: true, mimeTypes: [MIME_TYPE], createRenderer: () => new Renderer() }, 0);
    },
  };
}
