// The few kinds of ipywidgets that the quiz is made of, so that the notebook's quiz runs here too.

import { html } from "../../extension/static/player/dom.js";
import { elementOf, markup } from "./markup.js";

/** @typedef {{id: string, state: Record<string, any>, node?: HTMLElement, className?: string}} Model */

const TYPING_MILLISECONDS = 300;
const LAYOUT = ["align_items", "border_top", "border_right", "border_bottom", "border_left", "flex", "flex_flow"];
LAYOUT.push("margin", "max_width", "min_width", "padding", "width");

export class Widgets {
  /** @param {(id: string, data: object) => void} send */
  constructor(send) {
    this.send = send;
    /** @type {Map<string, Model>} */
    this.models = new Map();
  }

  /** @param {string} kind @param {{comm_id: string, data: any}} content */
  receive(kind, { comm_id: id, data }) {
    if (kind === "comm_open") this.models.set(id, { id, state: data.state });
    if (kind === "comm_close") this.models.delete(id);
    const model = this.models.get(id);
    if (kind !== "comm_msg" || !model) return;
    if (data.method === "custom" && data.content.do === "focus") model.node?.focus();
    if (data.method === "update") {
      Object.assign(model.state, data.state);
      if (model.node) this.show(model, model.node, data.state);
    }
  }

  /** @param {string} reference */
  model(reference) {
    return this.models.get(reference.replace("IPY_MODEL_", ""));
  }

  /** @param {string} reference @returns {HTMLElement} */
  nodeOf(reference) {
    const model = this.model(reference);
    if (!model) return html("div");
    if (!model.node) {
      const node = (model.node = this.make(model));
      const layout = this.model(model.state.layout)?.state ?? {};
      for (const name of LAYOUT) node.style.setProperty(name.replace("_", "-"), layout[name]);
      model.className = node.className;
      this.show(model, node, model.state);
    }
    return model.node;
  }

  /** @param {Model} model @returns {HTMLElement} */
  make({ id, state }) {
    /** @param {object} change */
    const update = (change) => this.send(id, { method: "update", state: change, buffer_paths: [] });
    /** @param {string} event */
    const tell = (event) => this.send(id, { method: "custom", content: { event } });
    switch (state._model_name) {
      case "ButtonModel":
        return Object.assign(html("button", state.button_style), { onclick: () => tell("click") });
      case "DropdownModel": {
        const select = html(
          "select",
          "",
          ...state._options_labels.map((/** @type {string} */ each) => new Option(each)),
        );
        select.onchange = () => update({ index: select.selectedIndex });
        return Object.assign(select, { ariaLabel: state.description });
      }
      case "TextModel":
        return textBox(
          state,
          (value) => update({ value }),
          () => tell("submit"),
        );
      case "VBoxModel":
        return html("div", "widget-column");
      default:
        return html("div", state.children ? "widget-box" : "markup");
    }
  }

  /** @param {Model} model @param {HTMLElement} node @param {Record<string, any>} change */
  show({ state, className }, node, change) {
    node.className = [className, ...state._dom_classes].join(" ");
    if (node instanceof HTMLButtonElement)
      Object.assign(node, { textContent: state.description, disabled: state.disabled });
    if (change.children)
      node.replaceChildren(...change.children.map((/** @type {string} */ each) => this.nodeOf(each)));
    if (state._model_name === "HTMLModel" && "value" in change) node.replaceChildren(...markup(change.value));
    if (change.outputs) {
      const parts = Promise.all(change.outputs.map((/** @type {any} */ output) => elementOf(output.data)));
      void parts.then((made) => state.outputs === change.outputs && node.replaceChildren(...made));
    }
  }
}

/** @param {Record<string, any>} state @param {(value: string) => void} onChange @param {() => void} onEnter */
function textBox({ placeholder, description }, onChange, onEnter) {
  const box = html("input");
  Object.assign(box, { type: "text", placeholder, ariaLabel: description, autocapitalize: "off", spellcheck: false });
  let timer = 0;
  const flush = () => {
    clearTimeout(timer);
    onChange(box.value);
  };
  box.oninput = () => {
    clearTimeout(timer);
    timer = window.setTimeout(flush, TYPING_MILLISECONDS);
  };
  box.onchange = flush;
  box.onkeydown = ({ key }) => {
    if (key !== "Enter") return;
    flush();
    onEnter();
  };
  return box;
}
