// @ts-nocheck
// Draws the model above a compass rose, on a plain canvas so that it needs no graphics driver.

import { clamp, colour } from "./common.js";
import { cross, dot, matrixOf, minus, normalized, turned } from "./rotation.js";

/** @typedef {{tint: number[], corners: number[][], outward?: number[]}} Face */

export class ModelView {
  static eyeDistance = 6;
  static groundDepth = 0.85;
  static sunlight = normalized([0.3, -0.35, 0.9]);
  hasRose = true;

  /** @param {HTMLCanvasElement} canvas @param {Face[]} shape */
  constructor(canvas, shape) {
    this.canvas = canvas;
    this.shape = shape;
    this.pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
    this.bearing = -0.45; // rad east of north, that the eye looks along
    this.dip = 0.45; // rad below the horizon
    canvas.addEventListener("pointerdown", (event) => canvas.setPointerCapture(event.pointerId));
    canvas.addEventListener("pointermove", (event) => {
      if (event.buttons !== 0) this.drag(event.movementX / 120, event.movementY / 120);
    });
  }

  /** Moves the eye. @param {number} right @param {number} down rad */
  drag(right, down) {
    this.bearing += right;
    this.dip = clamp(this.dip + down, 0.05, Math.PI / 2);
    this.draw();
  }

  /** @param {number[] | null} attitude @param {number[] | null} reference */
  show(attitude, reference = null) {
    this.attitude = attitude;
    this.reference = reference;
    this.draw();
  }

  draw() {
    const { canvas, pen } = this;
    canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
    canvas.height = Math.round(canvas.clientHeight * devicePixelRatio);
    pen.lineJoin = "round";
    pen.lineWidth = devicePixelRatio;
    if (this.hasRose) this.drawRose();
    if (!this.attitude) return;
    const faces = this.facesAt(this.attitude);
    this.drawShadow(faces);
    this.drawSolid(faces);
    if (this.reference) this.drawAxes(this.reference);
  }

  /** From north, east and down to the canvas's x and y, and the distance from the eye. @param {number[]} point */
  project([north, east, down]) {
    const { width, height } = this.canvas;
    const ahead = north * Math.cos(this.bearing) + east * Math.sin(this.bearing);
    const right = east * Math.cos(this.bearing) - north * Math.sin(this.bearing);
    const below = down * Math.cos(this.dip) - ahead * Math.sin(this.dip);
    const distance = ModelView.eyeDistance + ahead * Math.cos(this.dip) + down * Math.sin(this.dip);
    const scale = (0.37 * Math.min(width, height) * ModelView.eyeDistance) / distance;
    return [width / 2 + scale * right, height * 0.43 + scale * below, distance];
  }

  trace(points) {
    this.pen.beginPath();
    for (const point of points) this.pen.lineTo(...this.project(point).slice(0, 2));
  }

  facesAt(attitude) {
    const matrix = matrixOf(attitude);
    return this.shape.map(({ tint, corners, outward }) => (
      { tint, corners: corners.map((corner) => turned(matrix, corner)), outward: outward && turned(matrix, outward) }));
  }

  drawRose() {
    const { pen } = this;
    const at = (degrees, radius) =>
      [radius * Math.cos((degrees * Math.PI) / 180), radius * Math.sin((degrees * Math.PI) / 180), ModelView.groundDepth];
    this.trace(Array.from({ length: 73 }, (_, i) => at(5 * i, 1.1)));
    pen.fillStyle = colour("card");
    pen.fill();
    pen.strokeStyle = pen.fillStyle = colour("muted");
    for (let degrees = 0; degrees < 360; degrees += 10) {
      this.trace([at(degrees, degrees % 30 === 0 ? 1 : 1.06), at(degrees, 1.1)]);
      pen.stroke();
    }
    pen.font = `600 ${13 * devicePixelRatio}px system-ui, sans-serif`;
    pen.textAlign = "center";
    pen.textBaseline = "middle";
    [..."NESW"].forEach((letter, i) => {
      pen.fillStyle = colour(letter === "N" ? "red" : "muted");
      pen.fillText(letter, ...this.project(at(90 * i, 1.27)).slice(0, 2));
    });
  }

  drawShadow(faces) {
    this.pen.fillStyle = this.pen.strokeStyle = colour("line");
    for (const { corners } of faces) {
      this.trace(corners.map(([north, east]) => [north, east, ModelView.groundDepth]));
      this.pen.fill();
      this.pen.stroke();
    }
  }

  drawSolid(faces) {
    const distanceOf = ({ corners }) => corners.reduce((sum, c) => sum + this.project(c)[2], 0) / corners.length;
    const eye = [Math.cos(this.bearing) * Math.cos(this.dip), Math.sin(this.bearing) * Math.cos(this.dip), Math.sin(this.dip)]
      .map((part) => -ModelView.eyeDistance * part);
    const farthestFirst = faces.filter(({ corners, outward }) => !outward || dot(outward, minus(eye, corners[0])) > 0)
      .map((each) => ({ ...each, distance: each.outward ? 0 : distanceOf(each) }))
      .sort((a, b) => b.distance - a.distance);
    for (const { tint, corners } of farthestFirst) {
      const normal = normalized(cross(minus(corners[2], corners[0]), minus(corners[3], corners[1])));
      const light = 0.62 + 0.38 * Math.abs(dot(normal, ModelView.sunlight) || 0);
      this.pen.fillStyle = this.pen.strokeStyle = `rgb(${tint.map((part) => Math.round(part * light))})`;
      this.trace(corners);
      this.pen.closePath();
      this.pen.fill();
      this.pen.stroke();
    }
  }

  /** Dashed lines from nose to tail and from side to side. */
  drawAxes(attitude) {
    const matrix = matrixOf(attitude);
    this.pen.strokeStyle = colour("orange");
    this.pen.lineWidth = 1.5 * devicePixelRatio;
    this.pen.setLineDash([5 * devicePixelRatio, 4 * devicePixelRatio]);
    for (const ends of [[[-1, 0, 0], [1.15, 0, 0]], [[0.08, -1.15, 0], [0.08, 1.15, 0]]]) {
      this.trace(ends.map((end) => turned(matrix, end)));
      this.pen.stroke();
    }
  }
}
