// A board to try the page with. Its sensors have other axes and units than the library's, and iron near them.

import { degree, inverseOf, lengthOf, matrixOf, minus, plus, product, quaternionOf, scaled, turned, turnOf } from "../../web/rotation.js";
import { gravity, transposed } from "./sensors.js";

/** @import { Quaternion, Vector } from "../../web/rotation.js" */

const simulated = {
  period: 0.01, // s
  earthField: [20, 0, 44], // µT north, east and down
  gyroBias: [1.2, -0.7, 0.4], // °/s
  forceOffset: [0.02, -0.015, 0.03], // g
  hardIron: [38, -41, 22], // µT
  softIron: [[1.08, 0.04, -0.03], [0.04, 0.94, 0.05], [-0.03, 0.05, 0.98]],
};

/** @param {Vector} v @param {number} deviation */
const noisy = (v, deviation) => v.map((value) => value + 2 * deviation * (Math.random() + Math.random() + Math.random() - 1.5));

export class SimulatedBoard {
  time = 0;
  attitude = quaternionOf([0, 0, 0]);
  /** Where the hand wants it. */
  target = this.attitude;
  rate = [0, 0, 0];

  /** @param {Vector} turn a rotation vector in the earth's axes */
  nudge(turn) {
    this.target = product(quaternionOf(turn), this.target);
  }

  /** A way through all attitudes. @returns {Quaternion} */
  tumbling() {
    return [[0, 0, 0.23], [0, 0.41, 0], [1.5, 0, 0]].map((rate) => quaternionOf(scaled(rate, this.time))).reduce(product);
  }

  /** The lines that it prints in some seconds. @param {number} seconds */
  print(seconds) {
    return Array.from({ length: Math.round(seconds / simulated.period) }, () => this.nextLine()).join("");
  }

  nextLine() {
    const [stiffness, fastest, agility] = [5, 3, 0.2]; // 1/s, rad/s, share of a change in each period
    const wanted = scaled(turnOf(product(inverseOf(this.attitude), this.target)), stiffness);
    this.rate = plus(this.rate, scaled(minus(scaled(wanted, Math.min(1, fastest / lengthOf(wanted))), this.rate), agility));
    this.attitude = product(this.attitude, quaternionOf(scaled(this.rate, simulated.period)));
    this.time += simulated.period;

    const toBody = transposed(matrixOf(this.attitude));
    const inImuAxes = (/** @type {Vector} */ [forward, right, down]) => [right, forward, -down];
    const inCompassAxes = (/** @type {Vector} */ [forward, right, down]) => [-forward, right, -down];
    const cells = [
      ...noisy(plus(inImuAxes(scaled(this.rate, 1 / degree)), simulated.gyroBias), 0.08),
      ...noisy(plus(inImuAxes(turned(toBody, [0, 0, -1])), simulated.forceOffset), 0.03 / gravity),
      ...noisy(plus(turned(simulated.softIron, inCompassAxes(turned(toBody, simulated.earthField))), simulated.hardIron), 0.3),
    ];
    return `${Math.round(this.time * 1e6) % 2 ** 32},${cells.map((cell) => cell.toFixed(4))}\r\n`;
  }
}
