// From the lines in view to what a chart needs: its rows, its range, its line widths and its bands.

import { clamp, colour, fixed } from "./common.js";

/** @import { Series } from "./series.js" */

/**
 * @typedef {object} Line
 * @property {string} label
 * @property {string} tone
 * @property {Series} series
 * @property {Series} [spread] Gives it a band.
 * @property {boolean} [isBand] It is only a band, from zero up.
 * @property {number} [width]
 * @property {Series} [detail] More points of the same line, for a close view.
 * @property {(time: number) => number} [figureAt] Where that is known better than the series does.
 */

/**
 * Whether a line runs to a point from the one before: not over a gap, nor where an angle wraps.
 * @param {Series} series @param {number} i @param {boolean} wraps
 */
function joins({ times, values, longestJoin }, i, wraps) {
  return times[i] - times[i - 1] <= longestJoin && !(wraps && Math.abs(values[i] - values[i - 1]) > 270);
}

/**
 * Rows for dygraphs: the time, then a value for each line. NaN breaks a line, and null does not.
 * @param {Line[]} lines @param {boolean} wraps
 */
export function rowsOf(lines, wraps) {
  const rows = lines.flatMap((line) => (line.isBand ? [] : line.series.times.flatMap((time, i) => {
    const rowOf = (/** @type {number} */ value) => [time, ...lines.map((other) => (other === line ? value : null))];
    const row = rowOf(line.series.values[i]);
    return i === 0 || joins(line.series, i, wraps) ? [row] : [rowOf(NaN), row];
  })));
  return rows.sort((a, b) => Number(a[0]) - Number(b[0]));
}

/**
 * Fits the lines. A band counts by its usual width, or the wide one at the start would flatten them.
 * @param {Line[]} lines @param {boolean} fromZero
 * @returns {[number, number]}
 */
export function valueRangeOf(lines, fromZero) {
  const usual = (/** @type {Series} */ { values }) => Float64Array.from(values).sort()[Math.floor(0.9 * values.length)] ?? 0;
  let [least, greatest] = fromZero ? [0, 0] : [Infinity, -Infinity];
  for (const { series, spread, isBand } of lines) {
    const margin = spread ? Math.min(usual(spread), 20) : 0;
    for (const value of isBand ? [1.3 * usual(series)] : series.values) {
      least = Math.min(least, value - margin);
      greatest = Math.max(greatest, value + margin);
    }
  }
  if (least > greatest) return [0, 1];
  const padding = Math.max(0.07 * (greatest - least), 0.01);
  return [fromZero ? 0 : least - padding, greatest + padding];
}

/**
 * A busy line is drawn thin, which is clearer and far quicker.
 * @param {Line} line @param {number} height of the plot, in the line's unit
 */
export function widthOf({ series: { values }, width = 1.4 }, height) {
  const mostCalmTravel = 30; // heights of the plot
  const travel = values.reduce((sum, value, i) => sum + Math.abs(value - (values[i - 1] ?? value)), 0);
  return travel > mostCalmTravel * height ? Math.min(width, 1) : width;
}

/**
 * Draws a line's band one column of pixels at a time. Dygraphs' own bands take seconds on a busy line.
 * @param {CanvasRenderingContext2D} pen @param {dygraphs.Area} area @param {Dygraph} chart
 * @param {Line} line @param {boolean} wraps
 */
export function drawBand(pen, area, chart, { series, spread, tone }, wraps) {
  const { times, values } = series;
  const spreads = times.map((time) => spread?.at(time) || 0);
  const [from, to] = chart.xAxisRange();
  const columns = Math.ceil(area.w);
  const lows = Array(columns).fill(Infinity);
  const highs = Array(columns).fill(-Infinity);
  for (let i = 1; i < times.length; ++i) {
    const [left, right] = [times[i - 1], times[i]].map((time) => ((time - from) / (to - from)) * area.w);
    if (!joins(series, i, wraps)) {
      if (right >= 0 && right < columns) [lows[Math.floor(right)], highs[Math.floor(right)]] = [Infinity, -Infinity];
      continue;
    }
    for (let x = Math.max(0, Math.floor(left)); x <= Math.min(right, columns - 1); ++x) {
      const share = clamp((x + 1 - left) / (right - left), 0, 1);
      const [value, half] = [values, spreads].map((all) => all[i - 1] + share * (all[i] - all[i - 1]));
      lows[x] = Math.min(lows[x], spread ? value - half : 0);
      highs[x] = Math.max(highs[x], value + half);
    }
  }
  pen.save();
  pen.globalAlpha = 0.18;
  pen.fillStyle = colour(tone);
  lows.forEach((low, x) => {
    if (low > highs[x]) return;
    const [top, bottom] = [highs[x], low].map((value) => clamp(Number(chart.toDomYCoord(value)), area.y, area.y + area.h));
    pen.fillRect(Math.round(area.x) + x, top, 1, bottom - top);
  });
  pen.restore();
}

/** Steps of 45° and 90° suit large angles better than round hundreds do. @type {dygraphs.Ticker} */
export const angleTicker = (least, greatest, ...rest) => {
  if (greatest - least < 100) return Dygraph.numericTicks(least, greatest, ...rest);
  const step = greatest - least < 220 ? 45 : 90;
  const degrees = Array.from({ length: 540 / step + 1 }, (_, i) => i * step - 180);
  return degrees.map((v) => ({ v, label: fixed(v, 0) }));
};
