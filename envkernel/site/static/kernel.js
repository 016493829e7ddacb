// Registers the kernel with JupyterLite.

import { Files } from "./files.js";
import { Runner } from "./runner.js";

/** @param {(name: string) => Promise<any>} shared */
export default async function kernelPlugin(shared) {
  const { BaseKernel, IKernelClient, IKernelSpecs } = await shared("@jupyterlite/services");
  const { IServiceWorkerManager } = await shared("@jupyterlite/apputils");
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
          : await this.runner.handle(request, send, this.files, this.options.location);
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
    optional: [IServiceWorkerManager],
    /** @param {import("@jupyterlab/application").JupyterFrontEnd} app @param {any} specs @param {any} client @param {any} relay */
    activate(app, specs, client, relay) {
      // JupyterLite's own interrupt only cancels the cells that wait.
      const cancelWaiting = client.interrupt.bind(client);
      client.interrupt = (/** @type {string} */ id) => {
        kernels.get(id)?.runner.interrupt();
        return cancelWaiting(id);
      };
      relay?.registerStdinHandler("envkernel", Runner.answerWorker);
      const make = () => new Runner(app.serviceManager.serverSettings.baseUrl, relay, about.bytes);
      const spare = [make()]; // It loads while the first notebook opens.
      specs.register({
        spec: {
          name: "envkernel",
          display_name: "Scheme (environments)",
          language: "scheme",
          argv: [],
          resources: {},
        },
        create: async (/** @type {any} */ options) =>
          new Kernel(options, spare.pop() ?? make(), new Files(app.serviceManager.contents)),
      });
    },
  };
}
