// @ts-nocheck
// The heading, the check's findings and the reader's notes.

import { byId, element, figure, fixed } from "../../web/common.js";
import { report } from "./data.js";

function durationText(seconds) {
  const whole = Math.round(seconds);
  if (whole < 60) return `${seconds.toFixed(1)} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
}

export function showHeading() {
  document.title = `${report.name} · dcm report`;
  byId("name").textContent = report.name;
  const rate = report.duration > 0 ? ` at ${Number(((report.rows - 1) / report.duration).toPrecision(3))} Hz` : "";
  byId("facts").textContent = [
    durationText(report.duration),
    `${report.rows.toLocaleString("en")} ${report.rows === 1 ? "row" : "rows"}${rate}`,
    report.filter,
    `vehicle: ${report.vehicle}`,
    ...(report.referenceName ? [`compared with ${report.referenceName}`] : []),
  ].join(" · ");
  for (const [kind, degrees] of Object.entries(report.error?.rms ?? {})) {
    byId("errors").append(figure(`RMS ${kind} ${report.referenceName ? "difference" : "error"}`, `${fixed(degrees, 2)}°`));
  }
  if (report.error) {
    const { span: [from, to], rows } = report.error;
    byId("error-span").textContent =
      `Over the ${rows.toLocaleString("en")} rows that can be compared, from ${fixed(from, 1)} s to ${fixed(to, 1)} s`;
  }
  if (report.arguments) byId("arguments").append("Made with ", element("code", "", report.arguments));
  byId("notes").textContent = report.notes.join("\n");
}

function findingElement({ kind, severity, title, detail, options }) {
  const node = element("details", `finding ${kind}`,
    element("summary", "", element("span", "severity", severity), title),
    element("p", "", detail));
  if (options) node.append(element("p", "", element("code", "", options)));
  node.open = kind === "fault";
  return node;
}

export function showCheck({ verdict, confirmed, findings, options, code }) {
  byId("verdict").textContent = verdict;
  // The check looks for readings that pile up at a limit. The filter flags even one that reaches its range.
  const isSaturated = "gyroSaturated" in report.spans || "accelerometerSaturated" in report.spans;
  const right = confirmed.filter((phrase) => !(isSaturated && phrase.includes("saturation")));
  byId("confirmed").textContent = right.length > 0 ? `Found right: ${right.join("; ")}.` : "";
  byId("findings").append(...findings.map(findingElement));
  const worst = ["fault", "undecided"].find((kind) => findings.some((finding) => finding.kind === kind));
  byId("check").classList.add(worst ?? "sound");
  byId("fix").hidden = !options && !code;
  byId("fix").open = worst === "fault";
  for (const [title, text] of [["Options to add", options], ["The same in C++", code]]) {
    if (text) byId("fix").append(element("h3", "", title), element("pre", "", text));
  }
}
