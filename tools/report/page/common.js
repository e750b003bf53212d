// What the other scripts share. Text gets into the page through element() and textContent alone, never as markup.

const byId = (id) => document.getElementById(id);
const report = JSON.parse(byId("data").textContent);

/** The end of the time axis, which has to have some length. */
const endTime = Math.max(report.duration, 0.001);

/** A new element. Strings among the children become text. */
function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

const figure = (label, value) => element("div", "", element("dt", "", label), element("dd", "", value));
const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
const clamp = (value, least, greatest) => Math.min(Math.max(value, least), greatest);

function fixed(value, decimals) {
  return Number.isFinite(value) ? value.toFixed(decimals).replace(/^-(?=[0.]*$)/, "").replace("-", "−") : "–";
}

/** The index of the last of the rising values that is not above `value`, or else 0. */
function indexAt(values, value) {
  let low = 0;
  let high = values.length - 1;
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    [low, high] = values[middle] <= value ? [middle, high] : [low, middle - 1];
  }
  return low;
}
