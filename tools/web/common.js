// What the pages' scripts share. Text gets into a page through element() and textContent alone, never as markup.

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * The element with that id, which must be of that class.
 * @template {HTMLElement} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 */
export function byIdAs(id, kind) {
  const node = byId(id);
  if (node instanceof kind) return node;
  throw new TypeError(`#${id} is no ${kind.name}`);
}

/**
 * A new element. Strings among the children become text.
 * @param {string} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
export function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

/** @param {string} label @param {...(Node | string)} value */
export const figure = (label, ...value) => element("div", "", element("dt", "", label), element("dd", "", ...value));

/** @param {string} name */
export const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

/** @param {number} value @param {number} least @param {number} greatest */
export const clamp = (value, least, greatest) => Math.min(Math.max(value, least), greatest);

/** @param {number} value @param {number} decimals */
export function fixed(value, decimals) {
  return Number.isFinite(value) ? value.toFixed(decimals).replace(/^-(?=[0.]*$)/, "").replace("-", "−") : "–";
}

/**
 * An angle above twice its uncertainty, all in degrees.
 * @param {string} label
 * @param {number} angle
 * @param {number} uncertainty NaN if none is stated
 * @param {boolean} isDoubtful The uncertainty is then left out, unless it is wide itself.
 */
export function angleFigure(label, angle, uncertainty, isDoubtful) {
  const band = Math.min(2 * uncertainty, 180);
  const stated = Number.isNaN(band) ? "" : `± ${fixed(band, band < 10 ? 1 : 0)}°`;
  const below = isDoubtful && !(band > 30) ? "in doubt" : stated;
  const node = figure(label, element("span", "", `${fixed(angle, 1)}°`), element("small", "", below));
  node.classList.toggle("doubtful", isDoubtful);
  return node;
}
