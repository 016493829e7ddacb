// Says that a notebook's saved outputs are from an earlier kernel, until a cell is run.

/** @import {NotebookPanel} from "@jupyterlab/notebook" */

const NOTICE = "These cells have not been run since the page loaded.";
const STYLE = `min-height: 32px; display: flex; align-items: center; gap: 8px; padding: 0 12px; line-height: 1.2;
  font-size: 12px; color: var(--jp-ui-font-color1); background: var(--jp-layout-color2)`;

/** @param {NotebookPanel} panel @param {typeof import("@lumino/widgets").Widget} Widget @param {() => void} runAll */
async function sayIfUnrun(panel, Widget, runAll) {
  const notice = new Widget();
  panel.sessionContext.iopubMessage.connect((_, { header }) => header.msg_type === "execute_input" && notice.dispose());
  await panel.context.ready;
  const looksRun = panel.model?.sharedModel.cells.some((cell) => "execution_count" in cell && cell.execution_count);
  const hasKernel = [...panel.sessionContext.sessionManager.running()].some(({ path }) => path === panel.context.path);
  if (!looksRun || hasKernel || notice.isDisposed) return;
  const button = Object.assign(document.createElement("button"), { textContent: "Run all", onclick: runAll });
  button.className = "jp-mod-styled jp-mod-accept";
  button.style.cssText = "flex: none; height: 24px; line-height: 24px; font-size: 12px; padding: 0 8px";
  notice.addClass("envkernel-unrun");
  notice.node.role = "status";
  notice.node.style.cssText = STYLE;
  notice.node.append(NOTICE, button);
  panel.contentHeader.addWidget(notice);
  notice.disposed.connect(() => panel.contentHeader.fit());
}

/** @param {(name: string) => Promise<any>} shared */
export default async function unrunPlugin(shared) {
  const { Widget } = await shared("@lumino/widgets");
  return {
    id: "envkernel-site:unrun",
    description: "Says that a notebook's cells have not been run.",
    autoStart: true,
    /** @param {import("@jupyterlab/application").JupyterFrontEnd} app */
    activate(app) {
      app.docRegistry.addWidgetExtension("Notebook", {
        /** @param {NotebookPanel} panel */
        createNew(panel) {
          void sayIfUnrun(panel, Widget, () => app.commands.execute("notebook:run-all-cells"));
        },
      });
    },
  };
}
