// The site's own plugins.
export const PLUGINS = ["kernel.js", "saving.js", "arrival.js", "unrun.js", "patience.js"];
