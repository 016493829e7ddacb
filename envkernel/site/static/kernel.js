// Registers the kernel with JupyterLite.

import { Files } from "./files.js";
import { keepOffline } from "./offline.js";
import { showProgress } from "./progress.js";
import { Runner } from "./runner.js";

const LOST = "The kernel has restarted, so its definitions are gone. Your notebook is as it was: run its cells again.";

/**
 * Gives the content of the reply, if the request has one.
 * @param {import("./runner.js").Message} request @param {import("./runner.js").Send} send
 * @param {Runner} runner @param {Files} files @param {string} folder
 */
async function replyTo(request, send, runner, files, folder) {
  const kind = request.header.msg_type;
  const runs = kind === "execute_request";
  const outcome = await runner.handle(request, send, runs ? await files.changes() : [], folder);
  if (!outcome.failure) {
    await files.save(outcome.written ?? []).catch((error) => {
      send("iopub", "stream", { name: "stderr", text: `A file could not be saved: ${error.message}\n` });
    });
    return JSON.parse(outcome.reply ?? "null");
  }
  files.forget();
  const evalue = `The kernel stopped: ${outcome.failure.slice(0, 300)}`;
  const error = { ename: "Kernel stopped", evalue, traceback: [evalue, LOST] };
  if (runs) send("iopub", "error", error);
  else showProgress(1, `${evalue}. ${LOST}`);
  return kind.endsWith("request") ? { status: "error", execution_count: null, ...error } : null;
}

/** @param {(name: string) => Promise<any>} shared */
export default async function kernelPlugin(shared) {
  const { BaseKernel, IKernelClient, IKernelSpecs } = await shared("@jupyterlite/services");
  /** @type {typeof import("@jupyterlab/services")} */
  const { KernelMessage } = await shared("@jupyterlab/services");
  const about = await (await fetch(new URL("about.json", import.meta.url))).json();
  /** @type {Map<string, Kernel>} */
  const kernels = new Map();

  class Kernel extends BaseKernel {
    /** @param {any} options @param {Runner} runner @param {Files} files */
    constructor(options, runner, files) {
      super(options);
      this.options = options;
      this.runner = runner;
      this.files = files;
      kernels.set(options.id, this);
    }

    /** @param {import("@jupyterlab/services").KernelMessage.IMessage} request */
    async handleMessage(request) {
      const { header, content } = request;
      if (header.msg_type === "input_reply") return this.runner.answer(/** @type {any} */ (content).value);
      /** @type {import("./runner.js").Send} */
      const send = (channel, msgType, content, metadata = {}) =>
        this.options.sendMessage(
          KernelMessage.createMessage(
            /** @type {any} */ ({ channel, msgType, content, metadata, session: header.session, parentHeader: header }),
          ),
        );
      send("iopub", "status", { execution_state: "busy" });
      const reply =
        header.msg_type === "kernel_info_request"
          ? { status: "ok", protocol_version: "5.3", ...about.info }
          : await replyTo(request, send, this.runner, this.files, this.options.location);
      if (reply) send("shell", header.msg_type.replace("request", "reply"), reply);
      return send("iopub", "status", { execution_state: "idle" });
    }

    dispose() {
      this.runner.stop();
      kernels.delete(this.options.id);
      super.dispose();
    }
  }

  return {
    id: "envkernel-site:kernel",
    description: "Runs Scheme in a worker.",
    autoStart: true,
    requires: [IKernelSpecs, IKernelClient],
    /** @param {import("@jupyterlab/application").JupyterFrontEnd} app @param {any} specs @param {any} client */
    activate(app, specs, client) {
      // JupyterLite's own interrupt only cancels the cells that wait.
      const cancelWaiting = client.interrupt.bind(client);
      client.interrupt = (/** @type {string} */ id) => {
        kernels.get(id)?.runner.interrupt();
        return cancelWaiting(id);
      };
      const spare = [new Runner(showProgress)]; // It loads while the first notebook opens.
      void spare[0].loaded.then(keepOffline);
      specs.register({
        spec: {
          name: "envkernel",
          display_name: "Scheme (environments)",
          language: "scheme",
          argv: [],
          resources: {},
        },
        create: async (/** @type {any} */ options) =>
          new Kernel(options, spare.pop() ?? new Runner(showProgress), new Files(app.serviceManager.contents)),
      });
    },
  };
}
