// A setup as C++, as a calibration file, and as MotionCal's packet.

import { scaled, turned } from "../../web/rotation.js";
import { rawUnits } from "./sample_reader.js";
import { axisNames, identity, isMirrored, matrixProduct, transposed, unitText } from "./sensors.js";

/** @import { Format } from "./sample_reader.js" */
/** @import { Sensor } from "./sensors.js" */
/** @import { Setup } from "./setup.js" */

const sensorNames = ["gyro", "accelerometer", "magnetometer"];

/** @param {number} value */
const shortened = (value) => String(Number(value.toPrecision(6)));

/** The offset and then any rows of gain in the body's axes, as a dcm::Correction has them. @param {Sensor} sensor */
function correctionOf({ axes, offset, gain }) {
  const rows = gain === identity ? [] : matrixProduct(matrixProduct(axes, gain), transposed(axes));
  return [turned(axes, offset), ...rows].map((row) => row.map(shortened));
}

/** @param {Setup} setup @param {Format | null} format */
export function cppOf(setup, format) {
  const types = ["Gyroscope", "Accelerometer", "Magnetometer"];
  const declarations = setup.sensors().map((sensor, i) => {
    const factor = sensor.unit.factor * (format === "Raw" ? rawUnits[i] : 1);
    const unit = `${factor === 1 ? "" : `${shortened(factor)} * `}${sensor.unit.base.code}`;
    const axes = axisNames(sensor.axes).map((name) => name.replace(/[xyz]/, "dcm::Axis::$&")).join(", ");
    const correction = correctionOf(sensor).map((row) => `{${row.join(", ")}}`).join(`,\n${" ".repeat(20)}`);
    return `constexpr dcm::${types[i]}<float> ${sensorNames[i]}(\n    ${unit},\n` +
      `    dcm::${isMirrored(sensor.axes) ? "mirroredMounting" : "mounting"}<${axes}>(),\n    dcm::Correction(${correction}));`;
  });
  const warning = setup.hasField ? "// The magnetometer is NOT calibrated, and its axes may be wrong." : "// The board has no magnetometer.";
  return [
    "// From dcm's live page. Each takes the numbers that the board prints.",
    ...declarations.slice(0, 2),
    ...(setup.iron ? [] : [warning]),
    declarations[2],
    "",
    "// Call it once, before the first sample.",
    `void prepare(dcm::Filter<float, dcm::HardIron>& ${setup.iron
      ? "filter) {\n  filter.setHardIron({0, 0, 0});  // the correction leaves none\n}" : "/*filter*/) {}"}`,
    "",
  ].join("\n");
}

/** Version 3. MotionCal's lines state their own units. @param {Setup} setup @param {boolean} isMotionCal */
export function calibrationFileOf(setup, isMotionCal) {
  const entries = setup.sensors().slice(0, setup.findings.axes?.field || setup.iron ? 3 : 2).flatMap((sensor, i) => {
    const [offset, ...gain] = correctionOf(sensor).map((row) => row.join(" "));
    return [
      ...(isMotionCal && sensor.unit.size === 1 ? [] : [`unit ${unitText(sensor.unit)}`]),
      `axes ${axisNames(sensor.axes).join(",")}`,
      ...(sensor.offset.some(Boolean) ? [`offset ${offset}  # ${["rad/s", "m/s2", "uT"][i]}`] : []),
      ...(gain.length > 0 ? [`gain ${gain.join("  ")}`] : []),
    ].map((entry) => `${sensorNames[i]}_${entry}`);
  });
  return ["dcm calibration 3", "# From the live page. corrected = gain * (axes(unit * reading) - offset)", ...entries, ""].join("\n");
}

/** The packet's sixteen numbers, in the sensors' own axes and in the units of a Uni: line. @param {Setup} setup */
export function motionCalNumbersOf(setup) {
  const sensors = setup.sensors();
  const [gyro, accelerometer, hardIron] = sensors.map(({ offset, unit }) => scaled(offset, 1 / unit.size));
  const [[xx, xy, xz], [, yy, yz], [, , zz]] = sensors[2].gain;
  return [...accelerometer, ...gyro, ...hardIron, setup.iron?.fit.strength ?? 0, xx, yy, zz, xy, xz, yz];
}

/** @param {number[]} numbers */
export function motionCalPacketOf(numbers) {
  const bytes = new Uint8Array(68);
  const view = new DataView(bytes.buffer);
  bytes.set([117, 84]);
  numbers.forEach((number, i) => view.setFloat32(2 + 4 * i, number, true));
  let crc = 0xffff;
  for (const byte of bytes.subarray(0, 66)) {
    crc ^= byte;
    for (let bit = 0; bit < 8; ++bit) crc = (crc >> 1) ^ (crc & 1 ? 0xa001 : 0);
  }
  view.setUint16(66, crc, true);
  return bytes;
}

/** Whether a line is a board's echo of the first ten numbers. @param {string} line @param {number[]} numbers */
export function isEchoOf(line, numbers) {
  const cells = line.startsWith("Cal1:") ? line.slice(5).split(",") : [];
  return cells.length === 10 && cells.every((cell, i) => Math.abs(Number(cell) - numbers[i]) < 0.002);
}
