import { InputError } from '../../errors.ts';
import { suggest } from '../../text/suggest.ts';
import { approach, between, boundsOf, extentOf, signedArea } from '../generate/plane.ts';
import type { Point } from '../generate/spec.ts';
import type { CellType, SplitRule } from './cell-type.ts';
import { addCellType, cellTypes } from './registry.ts';

const ROUND_OFF = 1e-12;
/** How many times the children of the type under test are split in their turn. */
const GENERATIONS = 3;
/** The number of corners that each setting calls for; `undefined` is any. */
const CORNERS_NEEDED: Record<'quadrature' | 'vtk' | 'gmsh', Record<string, number | undefined>> = {
  quadrature: { fan: undefined, simplex: 3, tensor: 4 },
  vtk: { 5: 3, 7: undefined, 9: 4 },
  gmsh: { 2: 3, 3: 4 },
};

/** Makes a cell type available to meshes by its name. Throws an InputError that lists its faults, if it has any. */
export function registerCellType(type: CellType, sampleCorners?: readonly Point[]): void {
  const faults = checkCellType(type, sampleCorners);
  if (faults.length > 0) throw new InputError([`The cell type "${type.name}" cannot be used:`, ...faults].join('\n- '));
  addCellType(type);
}

/**
 * Says what is wrong with a cell type, a sentence per fault. Its split rule is tried on `sampleCorners` (a typical
 * cell, anticlockwise), or else on a regular cell and a lopsided convex one.
 */
export function checkCellType(type: CellType, sampleCorners?: readonly Point[]): string[] {
  const faults = settingFaults(type);
  if (faults.length > 0) return faults;
  if (sampleCorners && !(hasCorners(type, sampleCorners.length) && isProper(sampleCorners))) {
    return [`The sample must be a cell of this type: ${type.corners} corners, each [x, y], anticlockwise.`];
  }
  const counts = type.corners === 'any' ? [3, 4, 5, 6, 7, 8] : [type.corners];
  for (const sample of sampleCorners ? [sampleCorners] : counts.flatMap(standardSamples)) {
    const found = splitFaults(type, sample, GENERATIONS);
    if (found.length > 0) return found;
  }
  return [];
}

function hasCorners({ corners }: CellType, count: number): boolean {
  return corners === 'any' ? count >= 3 : count === corners;
}

function settingFaults(type: CellType): string[] {
  const faults: string[] = [];
  const { name, corners, dimension = 2, split } = type;
  if (typeof name !== 'string' || name.trim() === '') faults.push('name must be a word, such as "hexagon".');
  if (dimension !== 2) faults.push('dimension must be 2: the cells of a 1D mesh are always intervals.');
  if (corners !== 'any' && !(Number.isInteger(corners) && corners >= 3)) {
    faults.push(`corners is ${corners}. Give a whole number from 3 up, or "any".`);
  }
  for (const key of ['quadrature', 'vtk', 'gmsh'] as const) {
    const fitting = Object.entries(CORNERS_NEEDED[key]).filter(([, needed = corners]) => needed === corners);
    if (type[key] === undefined || fitting.some(([value]) => value === String(type[key]))) continue;
    const others = fitting.map(([value]) => ` or use ${value}`).join('');
    faults.push(`${key} ${type[key]} does not suit a cell with ${corners} corners. Leave it out${others}.`);
  }
  if (!split) faults.push('split is missing. Give { interior, children }, or a function that returns that.');
  return faults;
}

function standardSamples(n: number): Point[][] {
  const onEllipse = (wobble: number, height: number): Point[] =>
    Array.from({ length: n }, (_, k) => {
      const angle = (2 * Math.PI * (k + wobble * Math.sin(1 + 2 * k))) / n;
      return [Math.cos(angle), height * Math.sin(angle)];
    });
  return [onEllipse(0, 1), onEllipse(0.15, 0.7)];
}

function splitFaults(type: CellType, cell: readonly Point[], generations: number): string[] {
  let rule: SplitRule;
  try {
    rule = typeof type.split === 'function' ? type.split(cell.flat()) : type.split;
  } catch (error) {
    return [`split fails for the cell ${show(cell)}: ${error}`];
  }
  const faults = numberingFaults(type, rule, cell.length);
  if (faults.length > 0) return faults;

  const weighted = (weights: readonly number[], axis: number): number =>
    weights.reduce((sum, weight, k) => sum + weight * cell[k][axis], 0);
  const points: Point[] = [
    ...cell,
    ...cell.map((corner, k) => between(corner, cell[(k + 1) % cell.length], 0.5)),
    ...(rule.interior ?? []).map((weights): Point => [weighted(weights, 0), weighted(weights, 1)]),
  ];
  const children = rule.children.map(({ corners }) => corners.map((corner) => points[corner]));
  // A child that is turned round also fails to match all its neighbours, which would only distract.
  const shapes = shapeFaults(children, cell);
  if (shapes.length > 0) return shapes;
  faults.push(...coverFaults(children, cell), ...sideFaults(rule, cell.length));
  for (const [k, child] of rule.children.entries()) {
    if (faults.length > 0 || generations === 0 || child.type !== type.name) continue;
    faults.push(...splitFaults(type, children[k], generations - 1).map((fault) => `When child ${k} splits: ${fault}`));
  }
  return faults;
}

function numberingFaults(type: CellType, rule: SplitRule | undefined, n: number): string[] {
  const isList = (value: unknown): boolean => Array.isArray(value);
  if (!rule || !isList(rule.children) || rule.children.length < 2) return ['split must list two children or more.'];
  const { children, interior = [] } = rule;
  if (!isList(interior) || !children.every((child) => isList(child?.corners))) {
    return ['split must look like { interior: [[weights], ...], children: [{ type, corners: [numbers] }, ...] }.'];
  }
  const faults: string[] = [];
  interior.forEach((weights, k) => {
    if (weights?.length !== n || !weights.every(Number.isFinite)) {
      faults.push(`interior[${k}] must be a list of ${n} weights, one per corner.`);
      return;
    }
    const total = weights.reduce((sum, weight) => sum + weight);
    if (Math.abs(total - 1) > ROUND_OFF)
      faults.push(`The weights of interior[${k}] add up to ${total}. They must add up to 1.`);
    if (!children.some(({ corners }) => corners.includes(2 * n + k))) {
      faults.push(`No child uses interior[${k}], which is point ${2 * n + k}.`);
    }
  });
  const known = [type, ...cellTypes().filter(({ name }) => name !== type.name)];
  const pointCount = 2 * n + interior.length;
  children.forEach(({ type: name, corners }, k) => {
    const childType = known.find((candidate) => candidate.name === name);
    if (!childType) {
      const hint = suggest(
        String(name),
        known.map((candidate) => candidate.name),
      );
      faults.push(`Child ${k} has the unknown type "${name}". Register that type first.${hint}`);
    } else if (!hasCorners(childType, corners.length) || corners.length < 3) {
      faults.push(`Child ${k} has ${corners.length} corners, which a ${name} in a 2D mesh cannot have.`);
    }
    for (const corner of corners.filter((point) => !(Number.isInteger(point) && point >= 0 && point < pointCount))) {
      faults.push(
        `Child ${k} names point ${corner}, but the points end at ${pointCount - 1}: corners start at 0, ` +
          `middles of sides at ${n}, and interior points at ${2 * n}.`,
      );
    }
    if (new Set(corners).size < corners.length) faults.push(`Child ${k} names a point twice.`);
  });
  return faults;
}

/** Anticlockwise, with no side touching another except at their shared corner. */
function isProper(polygon: readonly Point[]): boolean {
  const [n, size] = [polygon.length, extentOf(boundsOf(polygon))];
  const touches = (j: number, k: number): boolean =>
    (k - j + 1) % n > 2 && approach(polygon.at(j - 1)!, polygon[j], polygon[k - 1], polygon[k]).gap < ROUND_OFF * size;
  return (
    signedArea(polygon) > ROUND_OFF * size ** 2 &&
    !polygon.some((_, k) => polygon.slice(0, k).some((__, j) => touches(j, k)))
  );
}

function shapeFaults(children: Point[][], cell: readonly Point[]): string[] {
  return children.flatMap((child, k) => {
    if (isProper(child)) return [];
    const subject = `Child ${k} of the cell ${show(cell)}`;
    if (isProper(child.toReversed()))
      return `${subject} runs clockwise. Reverse its corners, or check the interior weights.`;
    if (child.length === 3) return `${subject} has no area: its corners are in line.`;
    return `${subject} has sides that cross or touch. List its corners in order round it.`;
  });
}

function coverFaults(children: Point[][], cell: readonly Point[]): string[] {
  const share = children.reduce((sum, child) => sum + signedArea(child), 0) / signedArea(cell);
  if (Math.abs(share - 1) < 1e3 * ROUND_OFF) return [];
  return [
    `The children's areas add up to ${Number((100 * share).toPrecision(6))}% of the cell's: they ${share < 1 ? 'leave a gap' : 'overlap'}.`,
  ];
}

/** Proper children tile the cell exactly if their sides cancel in pairs and leave just the cell's own. */
function sideFaults({ children }: SplitRule, n: number): string[] {
  const faults: string[] = [];
  const side = (from: number, to: number): string => `from point ${from} to point ${to}`;
  const sides = new Map<string, { child: number; reverse: string }>();
  children.forEach(({ corners }, child) =>
    corners.forEach((to, k) => {
      const from = corners.at(k - 1)!;
      const rival = sides.get(side(from, to));
      if (rival) faults.push(`Children ${rival.child} and ${child} overlap: both have the side ${side(from, to)}.`);
      sides.set(side(from, to), { child, reverse: side(to, from) });
    }),
  );
  for (let k = 0; k < n; k++) {
    const [middle, end] = [n + k, (k + 1) % n];
    const [whole, first, second] = [side(k, end), side(k, middle), side(middle, end)].map((key) => sides.delete(key));
    if (first === second && whole !== first) continue;
    faults.push(
      `The cell's side ${side(k, end)} is neither whole nor halved. Either one child has all of it, or its halves, ` +
        `which meet at point ${middle}, are sides of children.`,
    );
  }
  for (const [key, { child, reverse }] of sides) {
    if (!sides.has(reverse))
      faults.push(`Child ${child} has an inner side ${key}, but no child has the side ${reverse}.`);
  }
  return faults;
}

function show(polygon: readonly Point[]): string {
  return JSON.stringify(polygon.map((point) => point.map((value) => Number(value.toFixed(3)))));
}
