// Which plots the report has.

import { anglesOf } from "../../web/rotation.js";
import { plotted, report } from "./data.js";
import { drawLanes, flags, laneHeight, shadeEvents } from "./flags.js";
import { learnedValues } from "./learned.js";
import { estimateTrack, referenceTrack, trackErrors } from "./track.js";

/** @import { Line } from "../../web/lines.js" */
/** @import { PlotDefinition } from "../../web/plot.js" */

/**
 * The line of a series, or none if the report lacks it.
 * @param {string} name @param {string} label @param {string} tone @param {Partial<Line>} more
 * @returns {Line[]}
 */
function lineOf(name, label, tone, more = {}) {
  const series = plotted[name];
  return series ? [{ label, tone, series, ...more }] : [];
}

/** @param {string} name */
const twice = (name) => plotted[name]?.scaledBy(2);

/** @returns {PlotDefinition[]} */
function anglePlots() {
  const [estimates, references] = [estimateTrack, referenceTrack].map((track) => track.seriesOf(anglesOf));
  return ["Roll", "Pitch", "Yaw"].map((title, i) => ({
    title: `${title} (°)`, wraps: true,
    lines: [
      ...lineOf(`reference${title}`, report.referenceName || "reference", "amber",
                { width: 3, detail: references[i], figureAt: (time) => referenceTrack.anglesAt(time)[i] }),
      ...lineOf(title.toLowerCase(), "estimate", "blue",
                { spread: twice(title === "Yaw" ? "headingUncertainty" : "tiltUncertainty"), detail: estimates[i],
                  figureAt: (time) => estimateTrack.anglesAt(time)[i] }),
    ],
  }));
}

/** @returns {PlotDefinition[]} */
function errorPlots() {
  return ["Tilt", "Heading"].map((title, i) => {
    const [error, uncertainty] = ["Error", "Uncertainty"].map((kind) => title.toLowerCase() + kind);
    return {
      title: `${title} ${plotted[error] ? "error" : "uncertainty"} (°)`, fromZero: true,
      lines: [...lineOf(error, "error", "red", { detail: trackErrors[i], figureAt: (time) => trackErrors[i]?.at(time) }),
              ...lineOf(uncertainty, "2 × uncertainty", "blue", { series: twice(uncertainty), isBand: true })],
    };
  });
}

/** @returns {PlotDefinition[]} */
export function plotDefinitions() {
  const tones = ["blue", "orange", "green"];
  const plots = [
    ...anglePlots(),
    ...errorPlots(),
    { title: "Acceleration (g)", fromZero: true, lines: lineOf("acceleration", "measured", "green") },
    { title: "Gyro bias (°/s)", decimals: 3,
      lines: [..."XYZ"].flatMap((axis, i) => lineOf(`bias${axis}`, axis.toLowerCase(), tones[i])) },
    { title: "Wind (m/s)",
      lines: [...lineOf("windNorth", "toward north", "blue"), ...lineOf("windEast", "toward east", "orange")] },
    ...learnedValues.map(({ title, unit, parts }) => ({
      title: `${title} (${unit})`, decimals: 2,
      lines: parts.flatMap(({ label, name, uncertaintyName }, i) => lineOf(name, label, tones[i], { spread: twice(uncertaintyName) })),
    })),
  ];
  const lanes = { title: "Status", lines: [], height: flags.length * laneHeight, drawBackground: drawLanes };
  return [...(flags.length > 0 ? [lanes] : []),
          ...plots.filter(({ lines }) => lines.length > 0).map((plot) => ({ ...plot, drawBackground: shadeEvents }))];
}
