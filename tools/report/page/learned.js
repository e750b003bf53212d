// @ts-nocheck
// What the filter had learned of its sensors by the last row, and where it set the attitude afresh.

import { byId, element, fixed } from "../../web/common.js";
import { lastValues } from "./data.js";

const axesOf = (name) => [..."XYZ"].map((axis) => (
  { label: axis.toLowerCase(), name: name + axis, uncertaintyName: `${name}Uncertainty${axis}` }));
const partOf = (label, name) => ({ label, name, uncertaintyName: `${name}Uncertainty` });

export const learnedValues = [
  { title: "Hard iron", unit: "µT", parts: axesOf("hardIron") },
  { title: "Gyro gain error", unit: "%", parts: axesOf("gyroGain") },
  { title: "Latency", unit: "ms",
    parts: [partOf("accelerometer", "accelerometerLatency"), partOf("magnetometer", "magnetometerLatency")] },
  { title: "Compass offset", unit: "°", parts: [partOf("east", "compassOffset")] },
].filter(({ parts }) => parts[0].name in lastValues);

const tableRow = (tag, ...cells) => element("tr", "", ...cells.map((cell) => element(tag, "", cell)));

export function showLearned() {
  byId("learned").hidden = learnedValues.length === 0;
  for (const { title, unit, parts } of learnedValues) {
    const rows = parts.map(({ label, name, uncertaintyName }) => {
      const [value, uncertainty] = [lastValues[name], lastValues[uncertaintyName]];
      return tableRow("td", label, fixed(value, 2), uncertainty === undefined ? "" : `± ${fixed(2 * uncertainty, 2)}`);
    });
    byId("learned-values").append(element("div", "", element("h3", "", `${title} (${unit})`), element("table", "", ...rows)));
  }
}

export function showResets({ count, first }) {
  byId("resets").hidden = count === 0;
  const times = count === 1 ? "once" : `${count.toLocaleString("en")} times`;
  byId("reset-count").textContent =
    `The attitude was set afresh ${times}${count > first.length ? `; the first ${first.length} are listed` : ""}`;
  byId("reset-list").append(
    tableRow("th", "Time", "Tilted by", "Turned right by"),
    ...first.map(({ time, tilt, heading }) => tableRow("td", `${fixed(time, 2)} s`, `${fixed(tilt, 1)}°`, `${fixed(heading, 1)}°`)));
}
