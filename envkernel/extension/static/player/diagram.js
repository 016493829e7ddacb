// A diagram of one moment.

import { root } from "./dom.js";
import { Picture } from "./picture.js";

/** @param {import("./format.js").Recording} recording */
export function diagramView(recording) {
  const picture = new Picture(recording);
  const node = root("envkernel-diagram");
  node.append(picture.node, picture.status);
  return node;
}
