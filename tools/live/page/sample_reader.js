// From a board's bytes to samples: the lines of the Logger sketch, and MotionCal's Raw: and Uni:.

import { degree } from "../../web/rotation.js";
import { ArrivalClock, StampClock } from "./clocks.js";

/** @import { Sample } from "./engine.js" */

/** @typedef {"nine axes" | "six axes" | "Raw" | "Uni"} Format */

/** What a count in a Raw: line is, for the gyro, the accelerometer and the magnetometer. */
export const rawUnits = [degree / 16, 9.80665 / 8192, 0.1];

const longestLine = 400;
const decimal = /^ *[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)? *$/i;
const noReading = /^ *(-?nan|-?inf|ovf)? *$/i;
const unprintable = /[^\t\n\r -~\xa0-\ufffc]/g;

/** Null if it is no sample. @param {string} line */
function parseLine(line) {
  const label = line.startsWith("Raw:") ? "Raw" : line.startsWith("Uni:") ? "Uni" : null;
  const cells = line.slice(label ? 4 : 0).split(",");
  if (label ? cells.length !== 9 : cells.length !== 7 && cells.length !== 10) return null;
  const numbers = cells.map((cell) => (decimal.test(cell) ? Number(cell) : NaN));
  const fieldStart = label ? 6 : 7;
  if (!numbers.every((number, i) => Number.isFinite(number) || (i >= fieldStart && noReading.test(cells[i])))) return null;

  const [rate, force, field] = (label ? [3, 0, 6] : [1, 4, 7]).map((i, sensor) =>
    numbers.slice(i, i + 3).map((number) => (label === "Raw" ? number * rawUnits[sensor] : number)));
  /** @type {Format} */
  const format = label ?? (cells.length === 7 ? "six axes" : "nine axes");
  return { format, stamp: numbers[0], rate, force, field: Math.hypot(...field) > 0 ? field : null };
}

const emptyTally = () => ({ characters: 0, unprintable: 0, samples: 0, damaged: 0 });

export class SampleReader {
  /** @type {Format | null} */
  format = null;
  strangers = 0;
  unfinished = "";
  decoder = new TextDecoder();
  stamps = new StampClock();
  arrivals = new ArrivalClock();
  tally = emptyTally();

  /** @param {(sample: Sample) => void} onSample @param {(line: string) => void} onText */
  constructor(onSample, onText) {
    this.onSample = onSample;
    this.onText = onText;
  }

  get isMotionCal() {
    return this.format === "Raw" || this.format === "Uni";
  }

  /** @param {Uint8Array} bytes @param {number} time s */
  read(bytes, time) {
    const text = this.decoder.decode(bytes, { stream: true });
    this.tally.characters += text.length;
    this.tally.unprintable += text.match(unprintable)?.length ?? 0;
    const lines = (this.unfinished + text).split(/[\r\n]+/);
    this.unfinished = String(lines.pop()).slice(0, longestLine + 1);
    for (const line of lines.filter(Boolean)) this.readLine(line);
    this.arrivals.mark(time);
  }

  /** @param {string} line */
  readLine(line) {
    const parsed = line.length <= longestLine ? parseLine(line) : null;
    if (!parsed) {
      const text = line.slice(0, longestLine).replace(unprintable, "\ufffd");
      if (/\ufffd|^(Raw:|Uni:|[-\d.,]{4}.*,)/.test(text)) ++this.tally.damaged;
      this.onText(text);
    } else if (this.isOwnFormat(parsed.format)) {
      const step = this.isMotionCal ? this.arrivals.step() : this.stamps.step(parsed.stamp);
      ++this.tally.samples;
      if (step !== null) this.onSample({ step, rate: parsed.rate, force: parsed.force, field: parsed.field });
    }
  }

  /** A cut line can pass for another format, and a board may print each sample both as Raw: and as Uni:. @param {Format} format */
  isOwnFormat(format) {
    const mostStrangers = 4;
    if (format === this.format || !this.format || (format === "Uni" && this.format === "Raw") || ++this.strangers > mostStrangers) {
      [this.format, this.strangers] = [format, 0];
    }
    return format === this.format;
  }

  /** What is wrong with the line since the last call, or nothing. */
  takeTrouble() {
    const { characters, unprintable: strange, samples, damaged } = this.tally;
    this.tally = emptyTally();
    if (samples > 0) {
      const share = damaged / (samples + damaged);
      return damaged > 2 && share > 0.02
        ? `There is noise on the line: ${Math.round(100 * share)} % of the lines are damaged, and are left out. Try a shorter cable.` : "";
    }
    if (strange > 0.1 * characters || (characters === 0 && damaged > 0)) {
      return "What comes from the board is garbled. The baud rate is probably wrong: choose the one in the sketch's Serial.begin().";
    }
    return characters > 0
      ? "The board prints, but no samples. Read what it says below, or upload the sketch Logger, AdafruitSensors or ArduinoImu."
      : "The board is silent. Check that this is its port, and that its sketch prints samples.";
  }
}
