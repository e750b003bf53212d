// The time from one sample to the next.

/** From a board's own stamps, in µs, ms or s. They may wrap, start again, or be damaged on the line. */
export class StampClock {
  /** @type {number[]} */
  firstSteps = [];
  unit = 0; // s
  period = 0; // s
  accepted = NaN;
  previous = NaN;

  /** In s, or null if the sample is to be left out. @param {number} stamp */
  step(stamp) {
    const since = (/** @type {number} */ from) => (stamp - from < -(2 ** 31) ? stamp - from + 2 ** 32 : stamp - from);
    const [sinceAccepted, sincePrevious] = [since(this.accepted), since(this.previous)];
    this.previous = stamp;
    const isOrdinary = (/** @type {number} */ step) => step * this.unit > 0 && step * this.unit < Math.max(5 * this.period, 0.02);
    // A stamp that jumps counts once the next follows on from it.
    if (!isOrdinary(sinceAccepted) && !isOrdinary(sincePrevious)) {
      this.learnPeriod(sincePrevious);
      return null;
    }
    this.firstSteps.length = 0;
    this.accepted = stamp;
    return this.unit * (sinceAccepted > 0 ? sinceAccepted : sincePrevious);
  }

  /** Between 10 Hz and 8 kHz, the size of a step tells its unit. @param {number} step */
  learnPeriod(step) {
    if (!(step > 0) || this.firstSteps.push(step) < 7) return;
    const median = this.firstSteps.sort((a, b) => a - b)[3];
    this.unit = median < 0.5 ? 1 : median < 120 ? 1e-3 : 1e-6;
    this.period = median * this.unit;
    this.accepted = this.previous;
    this.firstSteps.length = 0;
  }
}

/** For lines without stamps. They arrive in bursts, so each gets the mean step of the last seconds. */
export class ArrivalClock {
  /** @type {{time: number, count: number}[]} */
  marks = [];
  count = 0;
  period = 0; // s
  steadySince = NaN;
  lastTime = NaN;

  /** In s, or null until it is known. */
  step() {
    ++this.count;
    return this.period || null;
  }

  /** Call it after the lines that arrived together. @param {number} time s */
  mark(time) {
    const [longestPause, backlogTime, shortestSpan, longestSpan] = [0.5, 0.25, 1, 5]; // s
    if (!(time - this.lastTime < longestPause)) [this.marks, this.steadySince] = [[], time];
    this.lastTime = time;
    const last = this.marks.at(-1);
    if (time - this.steadySince < backlogTime || (last && (time - last.time < 0.05 || last.count === this.count))) return;
    this.marks = [...this.marks.filter((mark) => time - mark.time < longestSpan), { time, count: this.count }];
    const [first] = this.marks;
    if (time - first.time >= shortestSpan) this.period = (time - first.time) / (this.count - first.count);
  }
}
