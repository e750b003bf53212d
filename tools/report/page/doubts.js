// What speaks against the attitude at a moment.

import { fixed } from "../../web/common.js";
import { plotted, report } from "./data.js";
import { flagsAt } from "./flags.js";
import { trackErrors } from "./track.js";

const widestUsefulUncertainty = 15; // degrees

/**
 * Why the tilt, and why the heading, cannot be trusted. Each is empty if nothing speaks against it.
 * @param {number} time
 */
export function doubtsAt(time) {
  const raised = (/** @type {string} */ name) => flagsAt(time).some((flag) => flag.name === name);
  const faults = report.check.findings.filter(({ kind }) => kind === "fault");
  const [tiltUncertainty, headingUncertainty] =
    [plotted.tiltUncertainty, plotted.headingUncertainty].map((series) => series?.at(time) ?? 0);
  /** @param {number} part @param {number} uncertainty */
  const disagreement = (part, uncertainty) => {
    const error = trackErrors[part]?.at(time);
    return error > Math.max(widestUsefulUncertainty, 3 * uncertainty) &&
      `it is ${fixed(error, 0)}° from ${report.referenceName || "the reference"}`;
  };
  const tilt = [
    raised("settling") && "the filter is settling",
    tiltUncertainty > widestUsefulUncertainty && "the filter is unsure of it",
    disagreement(0, tiltUncertainty),
  ];
  const heading = [
    !report.hasNorth && "the log has no compass or GPS, so it counts from the start, and drifts",
    raised("compassUncalibrated") && "the compass is not calibrated yet",
    // A filter that learns the hard iron says for itself when it knows it.
    !plotted.hardIronX && faults.some(({ isAboutIron }) => isAboutIron) && "the magnetometer needs calibrating",
    headingUncertainty > widestUsefulUncertainty && "the filter is unsure of it",
    disagreement(1, headingUncertainty),
  ];
  return { tilt: tilt.find(Boolean) || "", heading: heading.find(Boolean) || "",
           hasFault: faults.some(({ isAboutIron }) => !isAboutIron) };
}

/** @param {ReturnType<typeof doubtsAt>} doubts */
export function cautionOf({ tilt, heading, hasFault }) {
  return [
    hasFault && "The check found a fault, so any of this may be wrong.",
    tilt && `The tilt cannot be trusted: ${tilt}.`,
    heading && `The heading cannot be trusted: ${heading}.`,
  ].filter(Boolean).join(" ");
}
