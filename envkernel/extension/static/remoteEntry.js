// What JupyterLab loads. It stands in for a bundler's output, so that the extension is plain modules with no build step.
// The site's own extension has a copy. Beside each, index.js lists the modules that make a plugin.
(() => {
  const here = /** @type {HTMLScriptElement} */ (document.currentScript).src;
  const extension = new URL(here).pathname.split("/").at(-4) ?? ""; // As in NAME/static/HASH/remoteEntry.js.
  /** @type {Record<string, Record<string, {get(): Promise<() => unknown>}>>} */
  let scope = {};
  /** One of JupyterLab's own packages. @param {string} name */
  const shared = async (name) => (await Object.values(scope[name])[0].get())();

  /** One that cannot load leaves the others to work. @param {string} file */
  async function pluginsIn(file) {
    try {
      const module = await import(new URL(file, here).href);
      return [await module.default(shared)];
    } catch (error) {
      console.error(`${extension} goes on without ${file}, which could not load.`, error);
      return [];
    }
  }

  const page = /** @type {{_JUPYTERLAB?: Record<string, unknown>}} */ (self);
  (page._JUPYTERLAB ??= {})[extension] = {
    /** @param {typeof scope} given */
    init(given) {
      scope = given;
    },
    async get() {
      const { PLUGINS } = await import(new URL("index.js", here).href);
      const made = await Promise.all(PLUGINS.map(pluginsIn));
      return () => ({ __esModule: true, default: made.flat() });
    },
  };
})();
