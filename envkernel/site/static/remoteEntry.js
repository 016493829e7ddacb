// What JupyterLab loads. It stands in for a bundler's output, so that the extension is plain modules with no build step.
(() => {
  const here = /** @type {HTMLScriptElement} */ (document.currentScript).src;
  /** @type {Record<string, Record<string, {get(): Promise<() => unknown>}>>} */
  let scope = {};
  /** One of JupyterLab's own packages. @param {string} name */
  const shared = async (name) => (await Object.values(scope[name])[0].get())();

  const page = /** @type {{_JUPYTERLAB?: Record<string, unknown>}} */ (self);
  (page._JUPYTERLAB ??= {})["envkernel-site"] = {
    /** @param {typeof scope} given */
    init(given) {
      scope = given;
    },
    async get() {
      const { plugins } = await import(new URL("plugin.js", here).href);
      const made = await plugins(shared);
      return () => ({ __esModule: true, default: made });
    },
  };
})();
