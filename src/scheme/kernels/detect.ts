import type { Slot } from '../../kernel/builder.ts';
import type { Value } from '../../kernel/ir.ts';
import { NEAR } from '../fit/operator.ts';
import type { MoodOptions } from '../options.ts';
import type { Context, Values } from './context.ts';
import { pointsInFrame } from './face-data.ts';
import { encode } from './point.ts';

/** The margin as a share of the neighbours' range, at the top of the cascade and below it (Farmakis et al. 2020). */
const [TOP_SHARE, LOWER_SHARE] = [1e-3, 1e-1];
/**
 * Data are resolved where their second differences vary, and the polynomials part at the faces, by less than these
 * shares of the range of the neighbours and the candidate.
 * Twice either lets ripples grow beside jumps; less clips smooth peaks on coarse meshes.
 */
const [BEND_SHARE, GAP_SHARE] = [0.5, 0.05];

/** Sound and shocks change the density by about the share that they change the Mach number; vortices, by far less. */
const COMPRESSION_SHARE = 0.1;

/** A least and a greatest value. */
type Range = readonly number[];

function leavesRange(value: number, [least, greatest]: Range, margin: number, share: number): boolean {
  const slack = Math.max(margin, share * (greatest - least));
  return value < least - slack || value > greatest + slack;
}

/**
 * The u2 test of Diot, Loubère and Clain (2013): along each axis the curvatures round the cell have one sign and
 * differ by a factor of 2 at most, or are negligible.
 */
function isSmoothExtremum(ranges: readonly Range[], flat: number): boolean {
  return ranges.reduce((holds, [least, greatest]) => {
    const size = Math.max(-least, greatest);
    return holds && (size < flat || Math.max(least, -greatest) >= 0.5 * size);
  }, true);
}

/** How much the second differences vary round a cell, from the ranges of the curvatures and the matrix of its frame. */
function bendOf(ranges: readonly Range[], [m00, m01, m10, m11]: readonly number[]): number {
  const squaredWidths = [m01 * m01 + m11 * m11, m00 * m00 + m10 * m10];
  const bends = ranges.map(([least, greatest], axis) => (greatest - least) * squaredWidths[axis]);
  return Math.max(...bends) / (m00 * m11 - m01 * m10) ** 2;
}

/** Ranges that start as given, and take in the values that `write` adds. */
function widened({ k }: Context, start: readonly Values[], write: (add: (values: Values) => void) => void): Values[] {
  const ranges = start.map((range) => range.map((end) => k.variable(end)));
  write((values) =>
    ranges.forEach(([least, greatest], entry) => {
      least.set(k.min(least.get(), values[entry]));
      greatest.set(k.max(greatest.get(), values[entry]));
    }),
  );
  return ranges.map((range) => range.map((end) => end.get()));
}

/** Loops over a cell's faces. Each comes as twice its number, with its two entries in `faceCells`. */
function forEachFace(c: Context, cell: Value, write: (twice: Value, cells: Values) => void): void {
  const { k } = c;
  c.forEachSide(cell, (side) => {
    const twice = k.mul(k.half(side), 2);
    const entries = k.at(c.array.faceCells, twice, 4);
    write(twice, [k.loadInt(entries, 0), k.loadInt(entries, 1)]);
  });
}

/** The values of a cell's top polynomial at the middle of a face, on whose `side` it lies. */
function valuesAtFace(c: Context, cell: Value, twice: Value, side: number): Values {
  const [middle] = pointsInFrame(c, c.k.half(twice), side, [0]);
  return c.coefficientsAt(c.polynomialOf(cell, 0), c.model.terms[0]).map((terms) => c.evaluate(terms, middle));
}

/** The mean of a cell beyond the boundary: past the boundary's value, as far as the cell's own slope bears that out. */
function ghostMean(mean: number, atFace: number, outside: number): number {
  const [own, given] = [atFace - mean, outside - mean];
  return outside + Math.max(Math.min(own, given), Math.min(Math.max(own, given), 0));
}

/** Adds to the ranges the boundary's values beside a cell, or with `hasGhosts` the neighbours that it lacks there. */
function withBoundaries(c: Context, cell: Value, ranges: readonly Values[], hasGhosts: boolean): Values[] {
  const { k, rows, model } = c;
  return widened(c, ranges, (add) =>
    forEachFace(c, cell, (twice, [, beyond]) =>
      k.when(k.apply('lt', [beyond, 0]), () => {
        const [inside, own] = [c.int.input, c.int.reconstructed].map((base) => rows.loadScalars(rows.at(base, cell)));
        const [nx, ny] = [0, 1].map((axis) => k.load(k.at(c.array.faceNormals, twice, 16), axis));
        const [x, y] = [0, 1].map((axis) => k.load(k.at(c.array.facePlaces, twice, 8), axis));
        const point = { inside, mean: inside, normal: [nx, ny] as const, at: { x, y, t: c.real.time } };
        const atFace = valuesAtFace(c, cell, twice, 0);
        k.choose(k.sub(-1, beyond), model.conditions, (rule) => {
          const outside = encode(c, k.traced(rule).outside(point), cell);
          add(hasGhosts ? own.map((mean, entry) => k.run(ghostMean, mean, atFace[entry], outside[entry])) : outside);
        });
      }),
    ),
  );
}

/** The second derivatives along the axes of a cell's first variable, at its centroid. */
function curvatures(c: Context, cell: Value): Values {
  const { k, model, rows } = c;
  const polynomial = c.polynomialOf(cell, 0);
  const [m00, m01, m10, m11] = c.frameOf(cell).matrix;
  const terms = (model.dimension === 1 ? [2] : [3, 4, 5]).map((term) => k.load(polynomial, (term * rows.bytes) / 8));
  const along = (a: Value, b: Value): Value => k.mul(2, k.dot(terms, [k.mul(a, a), k.mul(a, b), k.mul(b, b)]));
  return model.dimension === 1 ? [along(m00, 0)] : [along(m00, m10), along(m01, m11)];
}

/** The largest gap between the first variable's polynomials at the middles of a cell's inner faces. */
function largestGap(c: Context, cell: Value): Value {
  const { k } = c;
  const gap = k.variable(0);
  forEachFace(c, cell, (twice, cells) =>
    k.when(k.apply('ge', [cells[1], 0]), () => {
      const [left, right] = cells.map((owner, side) => valuesAtFace(c, owner, twice, side)[0]);
      gap.set(k.max(gap.get(), k.apply('abs', [k.sub(left, right)])));
    }),
  );
  return gap.get();
}

function isSlight(compression: number, share: number, [us, vs, sounds]: readonly Range[]): boolean {
  const change = Math.max(us[1] - us[0], vs[1] - vs[0]);
  return compression * (sounds[1] + change) < share * change;
}

/** Whether a gas round a cell shears or turns at a nearly constant density, whose extrema are then truncation error. */
function isIncompressible(c: Context, cell: Value, span: Value): Value {
  const { k, rows, model, equations } = c;
  if (model.dimension === 1 || !equations.withVelocity || equations.toReconstructed) return 0;
  const stateOf = (owner: Value): Values => rows.loadScalars(rows.at(c.int.input, owner));
  const motionOf = (state: Values): Values => [...equations.velocity!(state), equations.soundSpeed!(state)];
  const own = stateOf(cell);
  const start = motionOf(own).map((value) => [value, value]);
  const ranges = widened(c, start, (add) =>
    forEachFace(c, cell, (_, [left, right]) =>
      k.when(k.apply('ge', [right, 0]), () => [left, right].forEach((owner) => add(motionOf(stateOf(owner))))),
    ),
  );
  return k.run(isSlight, k.div(span, own[0]), COMPRESSION_SHARE, ranges);
}

/**
 * Runs `fail` unless the first variable, whose neighbours have the given range, is on a plateau, at a smooth extremum or
 * resolved. The last lets smooth flow leave the range along a ridge, and at an inflection as density may.
 * `span` is the width of that range with the candidate in it.
 */
function unlessSmooth(
  c: Context,
  cell: Value,
  [least, greatest]: Values,
  span: Value,
  margin: number,
  fail: () => void,
): void {
  const { k, model } = c;
  const unless = (holds: Value, write: () => void): void => k.when(k.apply('not', [holds]), write);
  const isSmall = (value: Value, share: number): Value =>
    k.apply('le', [value, k.mul(k.max(span, k.mul(margin, c.scale(0))), share)]);
  const testGaps = (): void => unless(isSmall(largestGap(c, cell), GAP_SHARE), fail);
  const h = c.scaledSize(cell);
  unless(k.apply('lt', [k.sub(greatest, least), k.mul(k.apply('pow', [h, 3]), c.scale(0))]), () => {
    if (model.scheme.order < 3) return testGaps();
    const own = curvatures(c, cell).map((value) => [value, value]);
    const ranges = widened(c, own, (add) =>
      c.forEachInt(c.membersOf(cell), k.loadInt(c.operatorOf(cell), NEAR), (member) => add(curvatures(c, member))),
    );
    const flat = k.mul(k.mul(h, c.scale(0)), k.mul(c.real.perLength, c.real.perLength));
    unless(k.run(isSmoothExtremum, ranges, flat), () =>
      k.when(isSmall(k.run(bendOf, ranges, c.frameOf(cell).matrix), BEND_SHARE), testGaps, fail),
    );
  });
}

/** Sets `fails` to 1 if a candidate, in reconstructed variables, makes a new extremum that is not a smooth one. */
export function detectOscillation(
  c: Context,
  { detector, margin }: Required<MoodOptions>,
  cell: Value,
  candidate: Values,
  fails: Slot,
): void {
  const { k, model } = c;
  const rung = c.rungOf(cell);
  const bounds = c.boundsOf(cell);
  const inner = Array.from({ length: model.boundedVariables }, (_, variable) =>
    [0, 1].map((end) => k.load(bounds, 2 * variable + end)),
  );
  const share = margin === 0 ? 0 : k.select(rung, LOWER_SHARE, TOP_SHARE);
  // With no margin at all, round-off would decide.
  const slack = (variable: number): Value => k.mul(Math.max(margin, 1e-14), c.scale(variable));
  const leaves = (ranges: readonly Values[]): Value =>
    ranges
      .map((range, variable) => k.run(leavesRange, candidate[variable], range, slack(variable), share))
      .reduce((a, b) => k.apply('or', [a, b]));
  const fail = (): void => fails.set(1);
  k.when(k.apply('and', [leaves(inner), k.apply('lt', [rung, model.constantRung])]), () => {
    const testBoundaries = (): void =>
      k.when(model.conditions.length > 0 ? leaves(withBoundaries(c, cell, inner, detector !== 'dmp')) : 1, fail);
    const span = k.sub(k.max(inner[0][1], candidate[0]), k.min(inner[0][0], candidate[0]));
    const testDensity = (): void => k.when(k.apply('not', [isIncompressible(c, cell, span)]), testBoundaries);
    if (detector === 'u2') unlessSmooth(c, cell, inner[0], span, margin, testDensity);
    else testBoundaries();
  });
}
