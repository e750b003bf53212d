// The picture beside a step: the move to make, or the sphere that fills in.

import { clamp, colour } from "../../web/common.js";
import { ModelView } from "../../web/model.js";
import { between, matrixOf, scaled, turned } from "../../web/rotation.js";
import { circuitBoard } from "../../web/shapes.js";

/** @import { Quaternion } from "../../web/rotation.js" */
/** @import { IronStep } from "./iron_step.js" */

export class GuideView {
  /** @param {HTMLCanvasElement} canvas */
  constructor(canvas) {
    this.board = circuitBoard();
    this.smallBoard = this.board.map((face) => ({ ...face, corners: face.corners.map((corner) => scaled(corner, 0.6)) }));
    this.view = Object.assign(new ModelView(canvas, this.board), { hasRose: false, bearing: -0.25 });
  }

  /** Over and over. @param {Quaternion} from @param {Quaternion} to @param {number} time s */
  showMove(from, to, time) {
    const share = clamp((time % 3) - 0.6, 0, 1);
    this.view.shape = this.board;
    this.view.show(between(from, to, share * share * (3 - 2 * share)));
  }

  /** The sphere turns with the board, and the ring stays where the field points. @param {IronStep} step @param {Quaternion} attitude */
  showSphere({ sphere, pointer }, attitude) {
    const { view, view: { pen, canvas } } = this;
    const matrix = matrixOf(attitude);
    view.shape = this.smallBoard;
    view.show(attitude);
    /** @param {number[]} direction @param {number} radius as a share of the canvas */
    const circle = (direction, radius) => {
      const [x, y, distance] = view.project(scaled(turned(matrix, direction), 1.05));
      pen.globalAlpha = distance < ModelView.eyeDistance ? 1 : 0.35;
      pen.beginPath();
      pen.arc(x, y, radius * canvas.height, 0, 2 * Math.PI);
    };
    [pen.fillStyle, pen.strokeStyle] = [colour("green"), colour("muted")];
    for (const { direction, isCovered } of sphere) {
      circle(direction, isCovered ? 0.017 : 0.012);
      if (isCovered) pen.fill();
      else pen.stroke();
    }
    if (!pointer) return;
    circle(pointer, 0.06);
    Object.assign(pen, { globalAlpha: 1, strokeStyle: colour("orange"), lineWidth: 3 * devicePixelRatio }).stroke();
  }
}
