// The plots. They share one time axis, and one cursor with the model.

const { time: times, ...series } = report.plots;

/** A line has a label, a tone and values; `spread` gives it a band, and `isBand` makes it one from zero up. */
function plotDefinitions() {
  const twice = (values) => values?.map((value) => (value === null ? null : 2 * value));
  const angle = (title, values, reference, uncertainty) => ({
    title: `${title} (°)`, wraps: true,
    lines: [{ label: "reference", tone: "orange", values: reference, width: 2.5 },
            { label: "estimate", tone: "blue", values, spread: twice(uncertainty) }],
  });
  const error = (title, values, uncertainty) => ({
    title: `${title} ${values ? "error" : "uncertainty"} (°)`, fromZero: true,
    lines: [{ label: "error", tone: "red", values },
            { label: "2 × uncertainty", tone: "blue", values: twice(uncertainty), width: 0, isBand: true }],
  });
  const plots = [
    angle("Roll", series.roll, series.referenceRoll, series.tiltUncertainty),
    angle("Pitch", series.pitch, series.referencePitch, series.tiltUncertainty),
    angle("Yaw", series.yaw, series.referenceYaw, series.headingUncertainty),
    error("Tilt", series.tiltError, series.tiltUncertainty),
    error("Heading", series.headingError, series.headingUncertainty),
    { title: "Gyro bias (°/s)", decimals: 3,
      lines: [{ label: "x", tone: "blue", values: series.biasX }, { label: "y", tone: "orange", values: series.biasY },
              { label: "z", tone: "green", values: series.biasZ }] },
    { title: "Wind (m/s)",
      lines: [{ label: "toward north", tone: "blue", values: series.windNorth },
              { label: "toward east", tone: "orange", values: series.windEast }] },
  ].map((plot) => ({ ...plot, lines: plot.lines.filter(({ values }) => values) }));
  return [...(flags.length > 0 ? [{ title: "Status", lines: [], isLanes: true }] : []),
          ...plots.filter(({ lines }) => lines.length > 0)];
}

/** Rows for dygraphs: the time, then [low, value, high] for each line. NaN breaks a line, and null does not. */
function rowsOf({ lines, wraps }) {
  const longestJoin = Math.max(1, (8 * endTime) / times.length); // s
  const columns = lines.map(({ values, spread, isBand }) => {
    let before = -1;
    return values.map((value, i) => {
      if (value === null) return { point: [null, null, null] };
      const breaks = before >= 0 &&
        ((wraps && Math.abs(value - values[before]) > 270) || times[i] - times[before] > longestJoin);
      before = i;
      const half = spread?.[i] ?? 0;
      return { breaks, point: isBand ? [0, value, value] : [value - half, value, value + half] };
    });
  });
  return times.flatMap((time, i) => {
    const row = [time, ...columns.map((column) => column[i].point)];
    const gap = [time, ...columns.map((column) => Array(3).fill(column[i].breaks ? NaN : null))];
    return columns.some((column) => column[i].breaks) ? [gap, row] : [row];
  });
}

/** Fits the lines in view. A band counts by its usual width, or the wide one at the start would flatten them. */
function valueRangeOf({ lines, fromZero }, [from, to]) {
  const first = indexAt(times, from);
  const inView = (values) => values.slice(first, indexAt(times, to) + 2).filter((value) => value !== null);
  const usual = (values) => inView(values).sort((a, b) => a - b).at(Math.floor(0.9 * inView(values).length)) ?? 0;
  let [least, greatest] = fromZero ? [0, 0] : [Infinity, -Infinity];
  for (const { values, spread, isBand } of lines) {
    const margin = spread ? Math.min(usual(spread), 20) : 0;
    for (const value of isBand ? [1.3 * usual(values)] : inView(values)) {
      [least, greatest] = [Math.min(least, value - margin), Math.max(greatest, value + margin)];
    }
  }
  if (least > greatest) return [0, 1];
  const padding = Math.max(0.07 * (greatest - least), 0.01);
  return [fromZero ? 0 : least - padding, greatest + padding];
}

/** Steps of 45° and 90° suit large angles better than round hundreds do. */
function angleTicker(least, greatest, pixels, options, chart) {
  if (greatest - least < 100) return Dygraph.numericTicks(least, greatest, pixels, options, chart);
  const step = greatest - least < 220 ? 45 : 90;
  const degrees = Array.from({ length: 360 / step + 1 }, (_, i) => i * step - 180);
  return degrees.map((v) => ({ v, label: fixed(v, 0) }));
}

class Plot {
  constructor(definition, parent, { onZoom, onSeek }) {
    this.definition = definition;
    const { title, lines, isLanes } = definition;
    this.outputs = lines.map(() => element("output", ""));
    this.cursor = element("div", "cursor");
    const holder = element("div", "chart");
    if (isLanes) holder.style.height = `${flags.length * laneHeight}px`;
    parent.append(element("div", "plot",
      element("div", "plot-title", element("h3", "", title), ...this.keys()),
      element("div", "frame", holder, this.cursor)));

    const tidy = (value) => String(Number(value.toPrecision(10))).replace("-", "−");
    const rows = isLanes ? [0, endTime].map((time) => [time, [null, null, null]]) : rowsOf(definition);
    this.chart = new Dygraph(holder, rows, {
      labels: ["time", ...(isLanes ? [title] : lines.map(({ label }) => label))],
      series: Object.fromEntries(lines.map(({ label, width }) => [label, { strokeWidth: width ?? 1.25 }])),
      customBars: true,
      connectSeparatedPoints: true,
      fillAlpha: 0.18,
      legend: "never",
      highlightCircleSize: 0,
      panEdgeFraction: 1e-6,
      rightGap: 12,
      drawGrid: !isLanes,
      dateWindow: [0, endTime],
      valueRange: valueRangeOf(definition, [0, endTime]),
      axes: {
        x: { drawAxis: !isLanes, axisLabelFormatter: (value) => `${tidy(value)} s`, axisLabelWidth: 70, pixelsPerLabel: 80 },
        y: { axisLabelWidth: 40, pixelsPerLabel: 17, axisLabelFormatter: isLanes ? () => "" : tidy,
             ticker: definition.wraps ? angleTicker : Dygraph.numericTicks },
      },
      ...this.colours(),
      underlayCallback: isLanes ? drawLanes : shadeRejections,
      clickCallback: (event) => onSeek(this.chart.toDataXCoord(event.clientX - holder.getBoundingClientRect().left)),
      drawCallback: (chart, isFirst) => isFirst || onZoom(chart.xAxisRange()),
    });
  }

  keys() {
    const key = (className, tone, ...content) => {
      const node = element("span", className, ...content);
      node.style.setProperty("--key", `var(--${tone})`);
      return node;
    };
    return this.definition.lines.flatMap(({ label, tone, spread, isBand }, i) => [
      key(isBand ? "key band" : "key", tone, label, this.outputs[i]),
      ...(spread ? [key("key band", tone, "± 2 × uncertainty")] : []),
    ]);
  }

  colours() {
    const { lines, isLanes } = this.definition;
    return { colors: isLanes ? [colour("line")] : lines.map(({ tone }) => colour(tone)),
             gridLineColor: colour("line"), gridLineWidth: 0.7, axisLineColor: colour("line") };
  }

  showRange(range) {
    this.chart.updateOptions({ dateWindow: range, valueRange: valueRangeOf(this.definition, range), ...this.colours() });
  }

  showTime(time) {
    const [from, to] = this.chart.xAxisRange();
    const area = this.chart.getArea();
    this.cursor.hidden = time < from || time > to;
    this.cursor.style.left = `${this.chart.toDomXCoord(time)}px`;
    this.cursor.style.height = `${area.h}px`;
    const i = indexAt(times, time);
    this.definition.lines.forEach(({ values }, line) => {
      this.outputs[line].textContent = fixed(values[i], this.definition.decimals ?? 1);
    });
  }
}

class Plots {
  constructor(onSeek) {
    this.range = [0, endTime];
    this.time = 0;
    this.isDrawing = true;
    const events = { onSeek, onZoom: (range) => this.isDrawing || this.zoom(range) };
    this.plots = plotDefinitions().map((definition) => new Plot(definition, byId("plots"), events));
    this.isDrawing = false;
    byId("unzoom").addEventListener("click", () => this.zoom([0, endTime]));

    const thinning = `Each pair of points is the least and the greatest of ${report.rowsPerSlice} rows.`;
    byId("plot-note").textContent = [
      `Angles are north-east-down. Time counts from the first row${report.origin ? `, at ${report.origin} s in the log` : ""}.`,
      report.rowsPerSlice > 2 ? thinning : "",
    ].join(" ");
  }

  zoom([from, to]) {
    const range = [Math.max(from, 0), Math.min(to, endTime)];
    const isChanged = range[0] < range[1] && range.some((end, i) => end !== this.range[i]);
    if (isChanged) {
      this.range = range;
      this.redraw();
    }
    this.showTime(this.time);
  }

  redraw() {
    this.isDrawing = true;
    for (const plot of this.plots) plot.showRange(this.range);
    this.isDrawing = false;
    byId("unzoom").disabled = this.range[1] - this.range[0] >= endTime;
  }

  showTime(time) {
    this.time = time;
    for (const plot of this.plots) plot.showTime(time);
  }
}
