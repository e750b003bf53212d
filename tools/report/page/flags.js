// The filter's status flags, as spans of time behind a plot.

import { colour } from "../../web/common.js";
import { flagStyleOf } from "../../web/flag_words.js";
import { report } from "./data.js";

export const flags = Object.entries(report.spans).map(([name, spans]) => {
  const { label, tone } = flagStyleOf(name);
  return { name, label, tone, spans, isRejection: tone === "red" || tone === "orange", isReset: name === "attitudeReset" };
});

/** @param {number} time */
export const flagsAt = (time) => flags.filter(({ spans }) => spans.some(([from, to]) => from <= time && time <= to));

/**
 * Fills a flag's spans between two heights of a chart. Even the shortest is wide enough to see.
 * @param {CanvasRenderingContext2D} pen @param {Dygraph} chart @param {(typeof flags)[0]} flag
 * @param {number} top @param {number} height @param {number} opacity
 */
function fillSpans(pen, chart, flag, top, height, opacity) {
  pen.save();
  pen.globalAlpha = opacity;
  pen.fillStyle = colour(flag.tone);
  pen.beginPath();
  for (const span of flag.spans) {
    const [left, right] = span.map((time) => Number(chart.toDomXCoord(time)));
    pen.rect(left, top, Math.max(2, right - left), height);
  }
  pen.fill();
  pen.restore();
}

/** @param {CanvasRenderingContext2D} pen @param {dygraphs.Area} area @param {Dygraph} chart */
export function shadeEvents(pen, area, chart) {
  for (const flag of flags.filter(({ isRejection, isReset }) => isRejection || isReset)) {
    fillSpans(pen, chart, flag, area.y, area.h, flag.isReset ? 0.35 : 0.12);
  }
}

export const laneHeight = 25;

/**
 * One lane for each flag that was ever raised, below its label.
 * @param {CanvasRenderingContext2D} pen @param {dygraphs.Area} area @param {Dygraph} chart
 */
export function drawLanes(pen, area, chart) {
  const labelHeight = 15;
  pen.font = "11px system-ui, sans-serif";
  pen.textBaseline = "bottom";
  flags.forEach((flag, i) => {
    const top = area.y + i * laneHeight + labelHeight;
    pen.fillStyle = colour("page");
    pen.fillRect(area.x, top, area.w, laneHeight - labelHeight - 1);
    fillSpans(pen, chart, flag, top, laneHeight - labelHeight - 1, flag.isReset ? 1 : 0.7);
    pen.fillStyle = colour("text");
    pen.fillText(flag.label, area.x + 3, top - 1);
  });
}
