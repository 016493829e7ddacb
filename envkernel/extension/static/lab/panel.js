// The Frames panel's place in JupyterLab: its command, its toolbar button, and following the active notebook.

import { FramesView } from "./frames.js";

/** @typedef {import("@jupyterlab/notebook").NotebookPanel} NotebookPanel */

const COMMAND = "envkernel:show-frames";
const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" width="16">
  <path class="jp-icon3" fill="#616161" fill-rule="evenodd"
    d="M3 2h18v7h-8v2l3 3h4v8H4v-8h4l3-3V9H3zm2 2v3h14V4zm1 12v4h12v-4z"/></svg>`;

/** @param {import("../index.js").Shared} shared @returns {Promise<import("@jupyterlab/application").JupyterFrontEndPlugin<void>>} */
export default async function panelPlugin(shared) {
  /** @type {typeof import("@lumino/widgets")} */
  const { Widget } = await shared("@lumino/widgets");
  /** @type {typeof import("@jupyterlab/notebook")} */
  const { INotebookTracker } = await shared("@jupyterlab/notebook");
  /** @type {typeof import("@jupyterlab/apputils")} */
  const { ICommandPalette } = await shared("@jupyterlab/apputils");
  /** @type {typeof import("@jupyterlab/ui-components")} */
  const { LabIcon, ToolbarButton } = await shared("@jupyterlab/ui-components");
  const icon = new LabIcon({ name: "envkernel:frames", svgstr: ICON });

  class Panel extends Widget {
    /** @param {import("@jupyterlab/notebook").INotebookTracker} tracker */
    constructor(tracker) {
      super();
      this.tracker = tracker;
      this.view = new FramesView();
      this.id = "envkernel-frames-panel";
      this.addClass("envkernel-frames-panel");
      Object.assign(this.title, { icon, caption: "Frames" });
      this.node.append(this.view.node);
      tracker.currentChanged.connect(() => this.follow(this.isVisible));
    }

    /** @param {boolean} isOpen */
    follow(isOpen) {
      this.view.follow((isOpen && this.tracker.currentWidget?.sessionContext) || null);
    }

    onAfterShow() {
      this.follow(true);
    }

    onAfterAttach() {
      this.follow(this.isVisible);
    }

    onBeforeHide() {
      this.follow(false);
    }

    onBeforeDetach() {
      this.follow(false);
    }
  }

  /** @param {NotebookPanel} notebook @param {() => void} onClick */
  function addButton(notebook, onClick) {
    const button = new ToolbarButton({
      icon,
      label: "Frames",
      tooltip: "Show the frames beside the notebook",
      onClick,
      "aria-haspopup": undefined,
      "aria-expanded": undefined,
      "aria-controls": undefined,
    });
    const { toolbar, sessionContext, model } = notebook;
    if (!toolbar.insertAfter("cellType", "envkernel-frames", button)) toolbar.addItem("envkernel-frames", button);
    const update = async () => {
      const language = (await sessionContext.session?.kernel?.spec)?.language ?? model?.defaultKernelLanguage;
      button.setHidden(language !== "scheme");
    };
    sessionContext.kernelChanged.connect(update);
    button.hide();
    void notebook.context.ready.then(update);
  }

  return {
    id: "envkernel:panel",
    description: "Shows the active Scheme notebook's frames in a side panel.",
    autoStart: true,
    requires: [INotebookTracker],
    optional: [ICommandPalette],
    /**
     * @param {import("@jupyterlab/notebook").INotebookTracker} tracker
     * @param {import("@jupyterlab/apputils").ICommandPalette | null} palette
     */
    activate(app, tracker, palette) {
      /** @type {Panel | undefined} */
      let panel;
      const show = () => {
        panel ??= new Panel(tracker);
        if (!panel.parent) app.shell.add(panel, "right", { rank: 50 });
        app.shell.activateById(panel.id);
      };
      app.commands.addCommand(COMMAND, {
        label: "Show Frames",
        caption: "Show the frames beside the notebook",
        execute: show,
      });
      palette?.addItem({ command: COMMAND, category: "Scheme" });
      tracker.forEach((notebook) => addButton(notebook, show));
      tracker.widgetAdded.connect((_, notebook) => addButton(notebook, show));
    },
  };
}
