// What report.cpp wrote into the page.

import { byId } from "../../web/common.js";
import { Series } from "../../web/series.js";

/**
 * @typedef {{kind: string, severity: string, isAboutIron: boolean, title: string, detail: string, options: string}} Finding
 * @typedef {Record<string, {scale: number, changes: number[]}>} PackedSeries
 *
 * @typedef {object} Report
 * @property {string} vehicle
 * @property {string} referenceName
 * @property {boolean} hasNorth
 * @property {number} rowsPerSlice
 * @property {number} origin
 * @property {number} duration
 * @property {number} ticksPerSecond
 * @property {{verdict: string, findings: Finding[], confirmed: string[], options: string, code: string}} check
 * @property {Record<string, [number, number][]>} spans
 * @property {PackedSeries} plots
 * @property {PackedSeries} last
 * @property {{count: number, first: {time: number, tilt: number, heading: number}[]}} resets
 * @property {number[]} track
 * @property {number[]} referenceTrack
 */

/** @type {Report} */
export const report = JSON.parse(String(byId("data").textContent));

/** The end of the time axis, which has to have some length. */
export const endTime = Math.max(report.duration, 0.001);

/**
 * The times and the other columns of rows that are written as changes since the row before.
 * @param {number[]} changes @param {number} columns
 */
export function unpacked(changes, columns) {
  const rows = [];
  let sums = Array(columns).fill(0);
  for (let i = 0; i < changes.length; i += columns) {
    sums = sums.map((sum, j) => sum + changes[i + j]);
    rows.push(sums);
  }
  return { times: rows.map(([ticks]) => ticks / report.ticksPerSecond), rows: rows.map((row) => row.slice(1)) };
}

/** @type {Record<string, Series | undefined>} */
export const plotted = Object.fromEntries(Object.entries(report.plots).map(([name, { scale, changes }]) => {
  const { times, rows } = unpacked(changes, 2);
  return [name, new Series(times, rows.map(([value]) => value / scale))];
}));

export const lastValues = Object.fromEntries(
  Object.entries(report.last).map(([name, { scale, changes }]) => [name, changes[1] / scale]));
