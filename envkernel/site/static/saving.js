// JupyterLab marks a document as saved when a save ends, even if it was edited meanwhile. Autosave would skip that edit.

/** @param {import("@jupyterlab/docregistry").DocumentRegistry.Context} context */
function keepLateEdits(context) {
  let isEdited = false;
  context.model.contentChanged.connect(() => {
    isEdited = true;
  });
  context.saveState.connect((_, state) => {
    if (state === "started") isEdited = false;
    else if (state === "completed" && isEdited) context.model.dirty = true;
  });
}

export default () => ({
  id: "envkernel-site:saving",
  description: "Saves an edit that is made during a save.",
  autoStart: true,
  /** @param {import("@jupyterlab/application").JupyterFrontEnd} app */
  activate(app) {
    for (const kind of ["Notebook", "Editor"]) {
      app.docRegistry.addWidgetExtension(kind, { createNew: (_, context) => keepLateEdits(context) });
    }
  },
});
