// JupyterLab shows a notebook a moment before it starts its kernel. A cell that is run meanwhile would ask for one.

/** @import {ISessionContext} from "@jupyterlab/apputils" */

/** Settles once it has looked for the notebook's kernel, with or without success. @param {ISessionContext} session */
function firstTry(session) {
  const initialize = session.initialize.bind(session);
  return new Promise((resolve) => {
    session.initialize = () => initialize().finally(() => resolve(null));
  });
}

/** @param {(name: string) => Promise<any>} shared */
export default async function patiencePlugin(shared) {
  /** @type {typeof import("@jupyterlab/notebook")} */
  const { INotebookCellExecutor, runCell } = await shared("@jupyterlab/notebook");
  /** @type {WeakMap<object, Promise<unknown>>} */
  const tries = new WeakMap();
  return {
    id: "envkernel-site:patience",
    description: "Runs a cell, once its notebook has a kernel.",
    autoStart: true,
    provides: INotebookCellExecutor,
    /** @param {import("@jupyterlab/application").JupyterFrontEnd} app */
    activate(app) {
      app.docRegistry.addWidgetExtension("Notebook", {
        createNew(_, { sessionContext, isReady }) {
          if (!isReady && !tries.has(sessionContext)) tries.set(sessionContext, firstTry(sessionContext));
        },
      });
      return {
        /** @param {Parameters<typeof runCell>[0]} options */
        async runCell(options) {
          if (options.sessionContext) await tries.get(options.sessionContext);
          return !options.cell.isDisposed && runCell(options);
        },
      };
    },
  };
}
