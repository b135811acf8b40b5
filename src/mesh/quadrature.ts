import type { CellType } from './cells/cell-type.ts';

export type QuadratureFamily = NonNullable<CellType['quadrature']>;

/** Nodes on [-1/2, 1/2], and weights that add up to 1. */
export interface LineRule {
  nodes: readonly number[];
  weights: readonly number[];
}

const lineRules: LineRule[] = [];

/** The Gauss-Legendre rule that is exact up to `degree`. */
export function gauss(degree: number): LineRule {
  const n = (degree >> 1) + 1;
  return (lineRules[n] ??= legendreRule(n));
}

function legendreRule(n: number): LineRule {
  const [nodes, weights] = [Array<number>(n), Array<number>(n)];
  for (let k = 0; 2 * k < n; k++) {
    let [x, slope] = [2 * k + 1 === n ? 0 : Math.cos((Math.PI * (k + 0.75)) / (n + 0.5)), 1];
    for (let newton = 0; newton < 8; newton++) {
      let [before, value] = [1, x];
      for (let m = 2; m <= n; m++) [before, value] = [value, ((2 * m - 1) * x * value - (m - 1) * before) / m];
      slope = (n * (x * value - before)) / (x * x - 1);
      x -= value / slope;
    }
    [nodes[k], nodes[n - 1 - k]] = [-x / 2, x / 2];
    weights[k] = weights[n - 1 - k] = 1 / ((1 - x * x) * slope * slope);
  }
  return { nodes, weights };
}

const ROOT_15 = Math.sqrt(15);

/** The distinct points of a triangle whose barycentric coordinates are a, b and 1 - a - b in any order: two of them, and the weight. */
function orbit(weight: number, a: number, b = a): [number, number, number][] {
  const c = 1 - a - b;
  const turns =
    a === 1 / 3
      ? [[a, a]]
      : [
          [a, b],
          [c, a],
          [b, c],
        ];
  return turns.flatMap(([s, t]) =>
    a === b
      ? [[s, t, weight]]
      : [
          [s, t, weight],
          [t, s, weight],
        ],
  );
}

/** Symmetric rules on a triangle, each with its degree. */
const TRIANGLE_RULES = [
  [2, orbit(1 / 3, 1 / 6)],
  // Radon (1948).
  [5, [...orbit(9 / 40, 1 / 3), ...[-ROOT_15, ROOT_15].flatMap((root) => orbit((155 + root) / 1200, (6 + root) / 21))]],
  // Dunavant (1985).
  [
    6,
    [
      ...orbit(0.11678627572637937, 0.24928674517091043),
      ...orbit(0.05084490637020682, 0.06308901449150223),
      ...orbit(0.08285107561837357, 0.053145049844816945, 0.3103524510337844),
    ],
  ],
] as const;

/**
 * Points and weights, as x, y, weight in turn, that integrate polynomials up to `degree` over a cell with these
 * corners. The weights add up to its size. No rule favours a corner, so mirror images get mirror-image points.
 */
export function cellRule(family: QuadratureFamily, xy: ArrayLike<number>, degree: number): number[] {
  const rule: number[] = [];
  const n = xy.length / 2;
  const symmetric = family === 'simplex' && TRIANGLE_RULES.find(([exact]) => exact >= degree)?.[1];
  if (family === 'line') {
    const { nodes, weights } = gauss(degree);
    nodes.forEach((s, k) => rule.push(xy[0] + (s + 0.5) * (xy[2] - xy[0]), 0, weights[k] * (xy[2] - xy[0])));
  } else if (symmetric) {
    const [ax, ay, bx, by] = [xy[2] - xy[0], xy[3] - xy[1], xy[4] - xy[0], xy[5] - xy[1]];
    const area = (ax * by - ay * bx) / 2;
    for (const [s, t, weight] of symmetric) rule.push(xy[0] + s * ax + t * bx, xy[1] + s * ay + t * by, weight * area);
  } else if (family === 'tensor') {
    addBilinear(rule, xy, degree);
  } else {
    let [cx, cy] = [0, 0];
    for (let k = 0; k < n; k++) [cx, cy] = [cx + xy[2 * k] / n, cy + xy[2 * k + 1] / n];
    for (let k = 0; k < n; k++) {
      const next = (k + 1) % n;
      addBilinear(rule, [xy[2 * k], xy[2 * k + 1], xy[2 * next], xy[2 * next + 1], cx, cy, cx, cy], degree);
    }
  }
  return rule;
}

/** The Jacobian of the bilinear map raises the degree along each axis by one. */
function addBilinear(rule: number[], xy: ArrayLike<number>, degree: number): void {
  const { nodes, weights } = gauss(degree + 1);
  const sx = xy[2] - xy[0],
    sy = xy[3] - xy[1];
  const tx = xy[6] - xy[0],
    ty = xy[7] - xy[1];
  const twistX = xy[4] - xy[6] - sx,
    twistY = xy[5] - xy[7] - sy;
  for (let i = 0; i < nodes.length; i++) {
    for (let j = 0; j < nodes.length; j++) {
      const s = nodes[i] + 0.5,
        t = nodes[j] + 0.5;
      const jacobian = (sx + t * twistX) * (ty + s * twistY) - (sy + t * twistY) * (tx + s * twistX);
      const x = xy[0] + s * sx + t * (tx + s * twistX);
      rule.push(x, xy[1] + s * sy + t * (ty + s * twistY), weights[i] * weights[j] * jacobian);
    }
  }
}
