// A value over time.

/** @typedef {[number, number]} Range from and to, in s */

/**
 * The index of the last of the rising values that is not above `value`, or else 0.
 * @param {number[]} values
 * @param {number} value
 */
export function indexAt(values, value) {
  let low = 0;
  let high = values.length - 1;
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    [low, high] = values[middle] <= value ? [middle, high] : [low, middle - 1];
  }
  return low;
}

/** A longer time between two points is a gap, over which nothing is known. @param {number[]} times */
export function longestJoinOf(times) {
  const steps = Float64Array.from(times.slice(1), (time, i) => time - times[i]).sort();
  return Math.max(1, 4 * (steps[Math.floor(0.9 * (steps.length - 1))] ?? 0));
}

/**
 * The points on either side of a time, and the share of the way from one to the other. Null where nothing is known.
 * @param {number[]} times
 * @param {number} time
 * @param {number} longestJoin
 * @returns {[number, number, number] | null}
 */
export function neighboursAt(times, time, longestJoin) {
  const i = indexAt(times, time);
  const j = Math.min(i + 1, times.length - 1);
  const [since, step] = [time - times[i], times[j] - times[i]];
  if (since > 0 && step > 0 && step <= longestJoin) return [i, j, since / step];
  const nearest = since > step / 2 ? j : i;
  return Math.abs(time - times[nearest]) <= longestJoin / 4 ? [nearest, nearest, 0] : null;
}

export class Series {
  /** @param {number[]} times rising @param {number[]} values */
  constructor(times, values, longestJoin = longestJoinOf(times)) {
    this.times = times;
    this.values = values;
    this.longestJoin = longestJoin;
  }

  /** NaN where nothing is known. @param {number} time */
  at(time) {
    const [i, j, share] = neighboursAt(this.times, time, this.longestJoin) ?? [0, 0, NaN];
    return this.values[i] + share * (this.values[j] - this.values[i]);
  }

  /** The part in a range, and a point on either side. @param {Range} range */
  within([from, to]) {
    const [first, end] = [indexAt(this.times, from), indexAt(this.times, to) + 2];
    return new Series(this.times.slice(first, end), this.values.slice(first, end), this.longestJoin);
  }

  /** @param {number} factor */
  scaledBy(factor) {
    return new Series(this.times, this.values.map((value) => value * factor), this.longestJoin);
  }

  /** The points of both. @param {Series} other */
  mergedWith(other) {
    const points = [this, other].flatMap(({ times, values }) => times.map((time, i) => [time, values[i]]));
    points.sort((a, b) => a[0] - b[0]);
    return new Series(points.map(([time]) => time), points.map(([, value]) => value), this.longestJoin);
  }

  /** Only the least and the greatest of each period, which looks the same when that is a pixel. @param {number} period s */
  thinned(period) {
    const { times, values } = this;
    const kept = [];
    for (let first = 0, end = 0; first < times.length; first = end) {
      let [least, greatest] = [first, first];
      for (; end < times.length && times[end] - times[first] <= period; ++end) {
        if (values[end] < values[least]) least = end;
        if (values[end] > values[greatest]) greatest = end;
      }
      kept.push(...new Set([Math.min(least, greatest), Math.max(least, greatest)]));
    }
    return new Series(kept.map((i) => times[i]), kept.map((i) => values[i]), this.longestJoin + 2 * period);
  }

  /** The time and the value at which it is greatest. */
  peak() {
    const i = this.values.reduce((best, value, k) => (value > this.values[best] ? k : best), 0);
    return { time: this.times[i], value: this.values[i] };
  }
}
