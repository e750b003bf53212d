// @ts-nocheck
// The models, as flat faces in body axes (forward, right, down), each within a sphere of radius 1.

const paint = { body: [238, 242, 247], belly: [120, 132, 150], blue: [45, 125, 225], glass: [40, 58, 84],
                left: [222, 66, 76], right: [40, 170, 112], gold: [226, 188, 96] };

const face = (tint, ...corners) => ({ tint, corners });

/** The faces on the right, and their mirror images. The left gets red where the right has green. */
function bothSides(faces) {
  const mirrored = ({ tint, corners }) =>
    face(tint === paint.right ? paint.left : tint, ...corners.map(([x, y, z]) => [x, -y, z]));
  return [...faces, ...faces.map(mirrored)];
}

/** The right half of a hull through cross-sections [x, half width, top, bottom]; `tintOf(section, side)` paints it. */
function hull(sections, tintOf) {
  const outline = ([x, half, top, bottom]) => {
    const bevel = (bottom - top) / 4;
    return [[x, 0, top], [x, half * 0.6, top], [x, half, top + bevel], [x, half, bottom - bevel],
            [x, half * 0.6, bottom], [x, 0, bottom]];
  };
  return sections.slice(1).flatMap((section, i) => {
    const [front, back] = [outline(sections[i]), outline(section)];
    return [0, 1, 2, 3, 4].map((k) => face(tintOf(i, k), front[k], front[k + 1], back[k + 1], back[k]));
  });
}

/** A flat plate from a root edge to a tip edge, in strips so that sorting by depth stays right. */
function plate([rootFront, rootBack], [tipFront, tipBack], tints) {
  const along = (from, to, i) => from.map((value, k) => value + ((to[k] - value) * i) / tints.length);
  return tints.map((tint, i) => face(tint, along(rootFront, tipFront, i), along(rootFront, tipFront, i + 1),
                                     along(rootBack, tipBack, i + 1), along(rootBack, tipBack, i)));
}

export function aeroplane() {
  const fuselage = [[0.86, 0, 0.01, 0.01], [0.72, 0.06, -0.04, 0.07], [0.52, 0.09, -0.07, 0.1],
                    [0.34, 0.1, -0.13, 0.1], [0.18, 0.1, -0.13, 0.1], [0, 0.095, -0.1, 0.09],
                    [-0.25, 0.07, -0.08, 0.06], [-0.55, 0.045, -0.06, 0.03], [-0.84, 0.01, -0.04, -0.01]];
  const tintOf = (section, side) =>
    section === 0 ? paint.blue : side >= 3 ? paint.belly : section === 2 && side < 2 ? paint.glass : paint.body;
  const { blue, right } = paint;
  return [
    ...bothSides([
      ...hull(fuselage, tintOf),
      ...plate([[0.33, 0.1, 0.03], [-0.04, 0.1, 0.03]], [[0.17, 1, -0.03], [-0.01, 1, -0.03]],
               [blue, blue, blue, blue, blue, blue, right]),
      ...plate([[-0.58, 0.04, -0.03], [-0.82, 0.015, -0.03]], [[-0.73, 0.36, -0.03], [-0.85, 0.36, -0.03]], [blue, blue]),
    ]),
    ...plate([[-0.54, 0, -0.06], [-0.82, 0, -0.04]], [[-0.76, 0, -0.36], [-0.88, 0, -0.36]], [blue, blue]),
  ];
}

export function car() {
  const body = [[0.85, 0, 0.06, 0.2], [0.85, 0.3, 0.06, 0.2], [0.76, 0.36, 0, 0.22], [0.34, 0.37, -0.05, 0.22],
                [0.1, 0.36, -0.26, 0.22], [-0.15, 0.36, -0.27, 0.22], [-0.42, 0.36, -0.25, 0.22],
                [-0.68, 0.37, -0.06, 0.22], [-0.85, 0.33, -0.03, 0.2], [-0.85, 0, -0.03, 0.2]];
  const tintOf = (section, side) => {
    const isWindow = section === 3 || section === 6 ? side < 2 : (section === 4 || section === 5) && side === 1;
    return side >= 3 ? paint.belly : isWindow ? paint.glass : section < 2 ? paint.body : paint.blue;
  };
  const wheel = (x) => face(paint.glass, ...Array.from({ length: 14 }, (_, i) =>
    [x + 0.15 * Math.cos((i * Math.PI) / 7), 0.44, 0.2 + 0.15 * Math.sin((i * Math.PI) / 7)]));
  return bothSides([...hull(body, tintOf), wheel(0.52), wheel(-0.52)]);
}

/**
 * A circuit board with an arrow to its front. Each face has the direction in which it looks, and hides the ones before it.
 * @returns {import("./model.js").Face[]}
 */
export function circuitBoard() {
  const [length, width, half] = [0.78, 0.5, 0.04];
  const flat = (tint, side, ...corners) =>
    ({ tint, outward: [0, 0, side], corners: corners.map(([x, y]) => [x, y, side * half]) });
  const patch = (tint, side, [back, front], [left, right]) =>
    flat(tint, side, [back, left], [front, left], [front, right], [back, right]);
  const edge = (tint, outward, from, to) =>
    ({ tint, outward, corners: [[...from, -half], [...to, -half], [...to, half], [...from, half]] });
  const pins = [-1, 1].flatMap((side) => Array.from({ length: 9 }, (_, i) => 0.15 * i - 0.64).flatMap((x) =>
    [[-0.39, -0.31], [0.31, 0.39]].map((across) => patch(paint.gold, side, [x, x + 0.08], across))));
  return [
    edge(paint.body, [1, 0, 0], [length, -width], [length, width]),
    edge(paint.belly, [-1, 0, 0], [-length, -width], [-length, width]),
    edge(paint.left, [0, -1, 0], [-length, -width], [length, -width]),
    edge(paint.right, [0, 1, 0], [-length, width], [length, width]),
    patch(paint.belly, 1, [-length, length], [-width, width]),
    patch(paint.blue, -1, [-length, length], [-width, width]),
    patch(paint.left, -1, [-length, length], [-width, 0.05 - width]),
    patch(paint.right, -1, [-length, length], [width - 0.05, width]),
    ...pins,
    patch(paint.glass, -1, [-0.55, -0.2], [-0.175, 0.175]),
    patch(paint.body, -1, [0, 0.4], [-0.06, 0.06]),
    flat(paint.body, -1, [0.7, 0], [0.36, 0.2], [0.36, 0], [0.36, -0.2]),
  ];
}
