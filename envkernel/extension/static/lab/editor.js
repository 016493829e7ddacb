// Puts our Scheme mode in the place of JupyterLab's, and uses it for Racket's files and R7RS libraries too.

import { scheme } from "./scheme.js";

const MIME_TYPE = "text/x-scheme";
const EXTENSIONS = ["rkt", "sld", "sls"];

/** @param {import("../index.js").Shared} shared @returns {Promise<import("@jupyterlab/application").JupyterFrontEndPlugin<void>>} */
export default async function editorPlugin(shared) {
  /** @type {typeof import("@jupyterlab/codemirror")} */
  const { IEditorLanguageRegistry } = await shared("@jupyterlab/codemirror");
  /** @type {typeof import("@codemirror/language")} */
  const { LanguageSupport, StreamLanguage } = await shared("@codemirror/language");
  return {
    id: "envkernel:editor",
    description: "Colours and indents Scheme.",
    autoStart: true,
    requires: [IEditorLanguageRegistry],
    /** @param {import("@jupyterlab/codemirror").IEditorLanguageRegistry} languages */
    activate(app, languages) {
      const support = new LanguageSupport(StreamLanguage.define(scheme));
      // The registry refuses a second language of one name, so change the one that it has.
      const stock = languages.findByMIME(MIME_TYPE);
      if (stock) {
        Object.assign(stock, {
          support,
          load: async () => support,
          extensions: [...(stock.extensions ?? []), ...EXTENSIONS],
        });
      }
      const extensions = EXTENSIONS.map((each) => `.${each}`);
      app.docRegistry.addFileType({
        name: "envkernel-scheme",
        displayName: "Scheme",
        extensions,
        mimeTypes: [MIME_TYPE],
      });
    },
  };
}
