// From the report's values to what a chart needs: its rows, its range, its line widths and its bands.

const { time: times, ...series } = report.plots;
const longestJoin = Math.max(1, (8 * endTime) / times.length); // s

/** Whether a line runs from one point to a later one: not over a gap, nor where an angle wraps. */
function joins(values, before, i, wraps) {
  return times[i] - times[before] <= longestJoin && !(wraps && Math.abs(values[i] - values[before]) > 270);
}

/** Rows for dygraphs: the time, then a value for each line. NaN breaks a line, and null does not. */
function rowsOf({ lines, wraps }) {
  const lastIndices = lines.map(() => null);
  return times.flatMap((time, i) => {
    const gap = lines.map(({ values, isBand }, line) => {
      if (isBand || values[i] === null) return null;
      const before = lastIndices[line] ?? i;
      lastIndices[line] = i;
      return joins(values, before, i, wraps) ? null : NaN;
    });
    const row = [time, ...lines.map(({ values, isBand }) => (isBand ? null : values[i]))];
    return gap.includes(NaN) ? [[time, ...gap], row] : [row];
  });
}

function valuesIn([from, to], values) {
  return values.slice(indexAt(times, from), indexAt(times, to) + 2).filter((value) => value !== null);
}

/** Fits the lines in view. A band counts by its usual width, or the wide one at the start would flatten them. */
function valueRangeOf({ lines, fromZero }, range) {
  const usual = (values) => {
    const sorted = Float64Array.from(valuesIn(range, values)).sort();
    return sorted[Math.floor(0.9 * sorted.length)] ?? 0;
  };
  let [least, greatest] = fromZero ? [0, 0] : [Infinity, -Infinity];
  for (const { values, spread, isBand } of lines) {
    const margin = spread ? Math.min(usual(spread), 20) : 0;
    for (const value of isBand ? [1.3 * usual(values)] : valuesIn(range, values)) {
      least = Math.min(least, value - margin);
      greatest = Math.max(greatest, value + margin);
    }
  }
  if (least > greatest) return [0, 1];
  const padding = Math.max(0.07 * (greatest - least), 0.01);
  return [fromZero ? 0 : least - padding, greatest + padding];
}

/** The options that depend on the time in view. A busy line is drawn thin, which is clearer and far quicker. */
function viewOf(plot, range) {
  const mostCalmTravel = 30; // heights of the plot
  const [least, greatest] = valueRangeOf(plot, range);
  const widths = plot.lines.map(({ label, values, width = 1.4 }) => {
    const travel = valuesIn(range, values).reduce((sum, value, i, all) => sum + Math.abs(value - (all[i - 1] ?? value)), 0);
    return [label, { strokeWidth: travel > mostCalmTravel * (greatest - least) ? Math.min(width, 1) : width }];
  });
  return { dateWindow: range, valueRange: [least, greatest], series: Object.fromEntries(widths) };
}

/** Draws a line's band one column of pixels at a time. Dygraphs' own bands take seconds on a busy line. */
function drawBand(pen, area, chart, { values, spread, tone }, wraps) {
  const [from, to] = chart.xAxisRange();
  const columns = Math.ceil(area.w);
  const lows = Array(columns).fill(Infinity);
  const highs = Array(columns).fill(-Infinity);
  const columnOf = (i) => ((times[i] - from) / (to - from)) * area.w;
  const last = Math.min(indexAt(times, to) + 1, times.length - 1);
  for (let i = indexAt(times, from) + 1; i <= last; ++i) {
    const [left, right] = [columnOf(i - 1), columnOf(i)];
    if (values[i - 1] === null || values[i] === null || !joins(values, i - 1, i, wraps)) {
      if (right >= 0 && right < columns) [lows[Math.floor(right)], highs[Math.floor(right)]] = [Infinity, -Infinity];
      continue;
    }
    for (let x = Math.max(0, Math.floor(left)); x <= Math.min(right, columns - 1); ++x) {
      const share = clamp((x + 1 - left) / (right - left), 0, 1);
      const between = (all) => all[i - 1] + share * (all[i] - all[i - 1]);
      lows[x] = Math.min(lows[x], spread ? between(values) - between(spread) : 0);
      highs[x] = Math.max(highs[x], between(values) + (spread ? between(spread) : 0));
    }
  }
  pen.save();
  pen.globalAlpha = 0.18;
  pen.fillStyle = colour(tone);
  lows.forEach((low, x) => {
    if (low > highs[x]) return;
    const [top, bottom] = [highs[x], low].map((value) => clamp(chart.toDomYCoord(value), area.y, area.y + area.h));
    pen.fillRect(Math.round(area.x) + x, top, 1, bottom - top);
  });
  pen.restore();
}

/** Steps of 45° and 90° suit large angles better than round hundreds do. */
function angleTicker(least, greatest, pixels, options, chart) {
  if (greatest - least < 100) return Dygraph.numericTicks(least, greatest, pixels, options, chart);
  const step = greatest - least < 220 ? 45 : 90;
  const degrees = Array.from({ length: 360 / step + 1 }, (_, i) => i * step - 180);
  return degrees.map((v) => ({ v, label: fixed(v, 0) }));
}
