// What JupyterLab does as it opens: it makes room on a phone, and takes in a program from the light page.

import { takeCarried } from "./carried.js";

/** @import {JupyterFrontEnd, LabShell} from "@jupyterlab/application" */

const NARROW = "(max-width: 760px)";

/** Under a name that no file has. @param {JupyterFrontEnd} app @param {object} content */
async function saveAndOpen(app, content) {
  const { contents } = app.serviceManager;
  /** @type {{name: string}[]} */
  const files = (await contents.get("", { content: true })).content;
  let number = 1;
  while (files.some(({ name }) => name === `program-${number}.ipynb`)) number++;
  const path = `program-${number}.ipynb`;
  await contents.save(path, { type: "notebook", format: "json", content });
  await app.commands.execute("docmanager:open", { path });
}

/** @param {JupyterFrontEnd} app */
async function arrive(app) {
  await app.restored;
  const shell = /** @type {LabShell} */ (app.shell);
  const makeRoom = () => matchMedia(NARROW).matches && shell.currentWidget && shell.collapseLeft();
  // JupyterLite shows the file that an address names in the sidebar, just after it has opened it.
  app.commands.commandExecuted.connect((_, { id, result }) => {
    if (id === "docmanager:show-in-file-browser" || id === "docmanager:open") void result.then(makeRoom);
  });
  makeRoom();
  await takeCarried((notebook) => saveAndOpen(app, notebook));
}

export default () => ({
  id: "envkernel-site:arrival",
  description: "Closes the sidebar on a phone, and opens a program from the light page.",
  autoStart: true,
  /** @param {JupyterFrontEnd} app */
  activate: (app) => void arrive(app),
});
