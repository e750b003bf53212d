// Mouse, fingers and keys, as calls to the player.

import { element } from "../../web/common.js";

/** @import { Plot } from "../../web/plot.js" */
/** @import { Player } from "./player.js" */

const leastDrag = 5; // px

/**
 * A mouse selects a range or, with shift, pans. One finger moves the cursor, and two zoom and pan. The style sheet
 * leaves an upward or downward swipe to the browser, which then cancels the pointer.
 * @param {Plot} plot @param {Player} player
 */
export function listenToPointers(plot, player) {
  const { frame } = plot;
  const selection = element("div", "selection");
  /** @type {Map<number, {startX: number, x: number, time: number}>} */
  const pointers = new Map();
  let isPinch = false;

  /** Keeps a time under its pointer. @param {{x: number, time: number}} held @param {number} secondsPerPixel */
  const hold = ({ x, time }, secondsPerPixel) => {
    const area = plot.chart.getArea();
    const from = time - (x - frame.getBoundingClientRect().left - area.x) * secondsPerPixel;
    player.zoom([from, from + area.w * secondsPerPixel]);
  };
  /** @param {PointerEvent} event */
  const release = ({ pointerId }) => {
    pointers.delete(pointerId);
    selection.remove();
  };

  frame.addEventListener("pointerdown", ({ pointerId, clientX: x, button }) => {
    if (button !== 0) return;
    frame.setPointerCapture(pointerId);
    pointers.set(pointerId, { startX: x, x, time: plot.timeAt(x) });
    isPinch = pointers.size > 1;
  });
  frame.addEventListener("pointermove", ({ pointerId, pointerType, clientX: x, shiftKey }) => {
    const held = pointers.get(pointerId);
    if (!held) return;
    held.x = x;
    if (isPinch) {
      const [a, b = a] = pointers.values();
      if ((a.time - b.time) * (a.x - b.x) > 0) hold(a, (a.time - b.time) / (a.x - b.x));
    } else if (pointerType === "touch") {
      if (Math.abs(x - held.startX) >= leastDrag) player.seek(plot.timeAt(x));
    } else if (shiftKey) {
      hold(held, player.span / plot.chart.getArea().w);
    } else {
      selection.style.left = `${Math.min(x, held.startX) - frame.getBoundingClientRect().left}px`;
      selection.style.width = `${Math.abs(x - held.startX)}px`;
      frame.append(selection);
    }
  });
  frame.addEventListener("pointerup", (event) => {
    const held = pointers.get(event.pointerId);
    const time = plot.timeAt(event.clientX);
    if (held && !isPinch) {
      if (Math.abs(event.clientX - held.startX) < leastDrag) player.seek(time);
      else if (selection.isConnected) player.zoom([Math.min(time, held.time), Math.max(time, held.time)]);
    }
    release(event);
  });
  frame.addEventListener("pointercancel", release);
  frame.addEventListener("dblclick", () => player.zoomBy(Infinity));
}

/** @param {Player} player */
export function listenToKeys(player) {
  addEventListener("keydown", (event) => {
    const { key, target, shiftKey } = event;
    const step = shiftKey ? player.span / 20 : Math.min(0.1, player.span / 200);
    /** @type {Record<string, (() => void) | undefined>} */
    const actions = {
      "ArrowLeft": () => player.goTo(player.time - step),
      "ArrowRight": () => player.goTo(player.time + step),
      "+": () => player.zoomBy(0.5),
      "=": () => player.zoomBy(0.5),
      "-": () => player.zoomBy(2),
      "0": () => player.zoomBy(Infinity),
      " ": () => player.toggle(),
    };
    const isForControl = target instanceof Element && target.matches(key === " " ? "button, summary, select" : "select");
    if (!actions[key] || isForControl || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    actions[key]();
  });
}
