// One plot over time, with its title, its key and a cursor. Dygraphs draws it, and handles no input.

import { colour, element, fixed } from "./common.js";
import { angleTicker, drawBand, rowsOf, valueRangeOf, widthOf } from "./lines.js";

/** @import { Line } from "./lines.js" */
/** @import { Range } from "./series.js" */

/**
 * @typedef {object} PlotDefinition
 * @property {string} title
 * @property {Line[]} lines With none, it has no axes, and only its background shows.
 * @property {boolean} [wraps] Its values are angles in degrees.
 * @property {boolean} [fromZero]
 * @property {number} [decimals]
 * @property {number} [height] px
 * @property {(pen: CanvasRenderingContext2D, area: dygraphs.Area, chart: Dygraph) => void} [drawBackground]
 */

/** A line as it is drawn in a range. @param {Line} line @param {Range} range @returns {Line} */
function lineWithin(line, range) {
  const mostDetail = 4000; // points
  const [series, detail] = [line.series.within(range), line.detail?.within(range)];
  const isClose = detail && detail.times.length <= mostDetail;
  const column = (range[1] - range[0]) / 1000; // s
  return { ...line, series: (isClose ? series.mergedWith(detail) : series).thinned(column), spread: line.spread?.within(range) };
}

export class Plot {
  /** @param {PlotDefinition} definition @param {HTMLElement} parent */
  constructor(definition, parent) {
    const { title, lines, height, wraps = false } = definition;
    this.definition = definition;
    /** @type {Line[]} */
    this.linesInView = [];
    this.outputs = lines.map(() => element("output", ""));
    this.cursor = element("div", "cursor");
    const holder = element("div", "chart");
    if (height) holder.style.height = `${height}px`;
    this.frame = element("div", "frame", holder, this.cursor);
    parent.append(element("div", "plot", element("div", "plot-title", element("h3", "", title), ...this.keys()), this.frame));

    const hasAxes = lines.length > 0;
    const labels = ["time", ...(hasAxes ? lines.map(({ label }) => label) : [title])];
    const tidy = (/** @type {number | Date} */ value) => String(Number(Number(value).toPrecision(10))).replace("-", "−");
    this.blankRows = [0, 1].map((time) => labels.map((_, i) => (i === 0 ? time : null)));
    this.chart = new Dygraph(holder, this.blankRows, {
      labels,
      connectSeparatedPoints: true,
      interactionModel: {},
      legend: "never",
      highlightCircleSize: 0,
      rightGap: 12,
      drawGrid: hasAxes,
      gridLineWidth: 0.7,
      valueRange: [0, 1],
      axes: {
        x: { drawAxis: hasAxes, axisLabelFormatter: (value) => `${tidy(value)} s`, axisLabelWidth: 70, pixelsPerLabel: 80 },
        y: { axisLabelWidth: 40, pixelsPerLabel: 17, axisLabelFormatter: hasAxes ? tidy : () => "",
             ticker: wraps ? angleTicker : Dygraph.numericTicks },
      },
      underlayCallback: (pen, area, drawn) => {
        const chart = /** @type {Dygraph} */ (drawn);
        definition.drawBackground?.(pen, area, chart);
        for (const line of this.linesInView.filter(({ spread, isBand }) => spread || isBand)) {
          drawBand(pen, area, chart, line, wraps);
        }
      },
    });
  }

  keys() {
    /** @param {string} className @param {string} tone @param {...(Node | string)} content */
    const key = (className, tone, ...content) => {
      const node = element("span", className, ...content);
      node.style.setProperty("--key", `var(--${tone})`);
      return node;
    };
    const { lines } = this.definition;
    const banded = lines.filter(({ spread }) => spread);
    return [
      ...lines.map(({ label, tone, isBand }, i) => key(isBand ? "key band" : "key", tone, label, this.outputs[i])),
      ...banded.slice(0, 1).map(({ tone }) => key("key band", banded.length > 1 ? "muted" : tone, "± 2 × uncertainty")),
    ];
  }

  /** @param {Range} range */
  showRange(range) {
    const { lines, wraps = false, fromZero = false } = this.definition;
    this.linesInView = lines.map((line) => lineWithin(line, range));
    const rows = rowsOf(this.linesInView, wraps);
    const [least, greatest] = valueRangeOf(this.linesInView, fromZero);
    this.chart.updateOptions({
      file: rows.length > 0 ? rows : this.blankRows,
      dateWindow: range,
      valueRange: [least, greatest],
      series: Object.fromEntries(this.linesInView.map((line) =>
        [line.label, { strokeWidth: widthOf(line, greatest - least), color: colour(line.tone) }])),
      gridLineColor: colour("line"),
      axisLineColor: colour("line"),
    });
  }

  /** @param {number} time */
  showTime(time) {
    this.cursor.style.left = `${this.chart.toDomXCoord(time)}px`;
    this.cursor.style.height = `${this.chart.getArea().h}px`;
    this.definition.lines.forEach(({ series, figureAt = (at) => series.at(at) }, i) => {
      this.outputs[i].textContent = fixed(figureAt(time), this.definition.decimals ?? 1);
    });
  }

  /** @param {number} x px from the window's left */
  timeAt(x) {
    return Number(this.chart.toDataXCoord(x - this.frame.getBoundingClientRect().left));
  }
}
