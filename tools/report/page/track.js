// The attitudes over time. The model, its figures and those of the plots all come from these.

import { anglesOf, between, degree, inverseOf, normalized, product } from "../../web/rotation.js";
import { longestJoinOf, neighboursAt, Series } from "../../web/series.js";
import { report, unpacked } from "./data.js";

/** @import { Quaternion } from "../../web/rotation.js" */

class Track {
  /** @param {number[]} changes */
  constructor(changes) {
    const { times, rows } = unpacked(changes, 5);
    this.times = times;
    this.attitudes = rows.map(normalized);
    this.longestJoin = longestJoinOf(times);
  }

  /** Null where nothing is known. @param {number} time */
  at(time) {
    const near = neighboursAt(this.times, time, this.longestJoin);
    return near && between(this.attitudes[near[0]], this.attitudes[near[1]], near[2]);
  }

  /** Roll, pitch and yaw in degrees, or NaN. @param {number} time */
  anglesAt(time) {
    const attitude = this.at(time);
    return attitude ? anglesOf(attitude) : [NaN, NaN, NaN];
  }

  /** One series for each of the numbers. @param {(attitude: Quaternion, time: number) => number[]} numbersOf */
  seriesOf(numbersOf) {
    const rows = this.attitudes.map((attitude, i) => numbersOf(attitude, this.times[i]));
    return (rows[0] ?? []).map((_, k) => new Series(this.times, rows.map((row) => row[k]), this.longestJoin));
  }
}

export const estimateTrack = new Track(report.track);
export const referenceTrack = new Track(report.referenceTrack);

/** Of tilt and of heading, in degrees, at the times of the reference. */
export const trackErrors = referenceTrack.seriesOf((reference, time) => {
  const [w, x, y, z] = product(estimateTrack.at(time) ?? reference, inverseOf(reference));
  return [Math.atan2(Math.hypot(x, y), Math.hypot(w, z)), Math.atan2(Math.abs(z), Math.abs(w))].map((half) => (2 * half) / degree);
});
