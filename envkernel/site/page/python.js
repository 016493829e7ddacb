// The page's worker. This module runs before the others have arrived, so that Python's download does not wait for them.

import { Runner } from "../static/runner.js";

/** How much of Python has loaded, from 0 to 1. */
export const loading = { part: 0, onChange: () => {} };

export const runner = new Runner((part) => {
  loading.part = part;
  loading.onChange();
});
