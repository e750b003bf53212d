import { byId } from "../../web/common.js";

/**
 * Leaves an element alone if it says so already. A selection then stays, and a screen reader does not repeat it.
 * @param {HTMLElement | string} target or its id @param {string} text
 */
export function setText(target, text) {
  const node = typeof target === "string" ? byId(target) : target;
  if (node.textContent !== text) node.textContent = text;
}
