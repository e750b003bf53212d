// Attitudes over time, as unit quaternions [w, x, y, z] from body to earth.

const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);
const normalized = (v) => v.map((value) => value / Math.hypot(...v));

class Track {
  /** `changes` holds five numbers for each pose, each added to that of the pose before: ms, then w, x, y, z. */
  constructor(changes) {
    this.times = [];
    this.attitudes = [];
    let sums = [0, 0, 0, 0, 0];
    for (let i = 0; i < changes.length; i += sums.length) {
      sums = sums.map((sum, j) => sum + changes[i + j]);
      this.times.push(sums[0] / 1000);
      this.attitudes.push(sums.slice(1));
    }
  }

  /** The attitude at a time, or null if no pose is within `reach` seconds. */
  at(time, reach = Infinity) {
    const i = indexAt(this.times, time);
    const j = Math.min(i + 1, this.times.length - 1);
    if (j < 0 || Math.min(Math.abs(time - this.times[i]), Math.abs(time - this.times[j])) > reach) return null;
    const [from, to] = [this.attitudes[i], this.attitudes[j]];
    const share = clamp((time - this.times[i]) / (this.times[j] - this.times[i]) || 0, 0, 1);
    const sign = dot(from, to) < 0 ? -1 : 1;
    return normalized(from.map((value, k) => value + share * (sign * to[k] - value)));
  }
}

function matrixOf([w, x, y, z]) {
  return [
    [1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)],
    [2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)],
    [2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)],
  ];
}

/** Roll, pitch and yaw in degrees. */
function anglesOf(attitude) {
  const [north, east, down] = matrixOf(attitude);
  const radians = [Math.atan2(down[1], down[2]), -Math.asin(clamp(down[0], -1, 1)), Math.atan2(east[0], north[0])];
  return radians.map((angle) => (angle * 180) / Math.PI);
}
