import type { Slot } from '../../compiler/builder.ts';
import type { Value } from '../../compiler/ir.ts';
import { InputError } from '../../errors.ts';
import { inverseOf } from '../../mesh/geometry/local-frame.ts';
import { exponents } from '../stencils/basis.ts';
import { untraced } from '../../compiler/interpreter.ts';
import { byName, cellValues, oneValue, primitivesIn, widened } from '../cell-values.ts';
import { type DetectorName, DETECTORS, type MoodDetector, type MoodOptions } from '../options.ts';
import { isAnyTracerAstray } from '../tracers.ts';
import type { Context, Values } from '../context.ts';
import { conditionOf, middleInFrame, middleOf } from '../faces/geometry.ts';
import { encode } from '../point.ts';
import { coefficientsOf, evaluate } from '../polynomial.ts';
import { bendOf, ghostMean, isSlight, isSmoothExtremum, leavesRange, modesMeet } from './criteria.ts';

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

/** Loops over a cell's faces, each with its two cells. */
function forEachFace(c: Context, cell: Value, write: (face: Value, cells: Values) => void): void {
  c.forEachSide(cell, (side) => write(c.k.half(side), c.connectivity.faceCells.read(c.k.half(side))));
}

/** The values of a cell's top polynomial at the middle of a face, on whose `side` it lies. */
function valuesAtFace(c: Context, cell: Value, face: Value, side: number): Values {
  const middle = middleInFrame(c, face, side);
  return coefficientsOf(c, cell).map((terms) => evaluate(c, terms, middle));
}

/** Adds to the ranges the boundary's values beside a cell, or with `hasGhosts` the neighbours that it lacks there. */
function withBoundaries(c: Context, cell: Value, ranges: readonly Values[], hasGhosts: boolean): Values[] {
  const { k, rows, config } = c;
  return widened(c, ranges, (add) =>
    forEachFace(c, cell, (face, [, beyond]) =>
      k.when(k.apply('lt', [beyond, 0]), () => {
        const [inside, own] = [c.input, c.reconstructed].map((states) => rows.stateOf(states, cell));
        const { normal, at } = middleOf(c, [face]);
        const point = { inside, mean: inside, normal, at };
        const atFace = valuesAtFace(c, cell, face, 0);
        k.choose(conditionOf(c, face), config.conditions, (rule) => {
          const outside = encode(c, k.traced(rule).outside(point), cell);
          add(hasGhosts ? own.map((mean, entry) => k.run(ghostMean, mean, atFace[entry], outside[entry])) : outside);
        });
      }),
    ),
  );
}

/** The second derivatives along the axes of a cell's first variable, at its centroid. */
function curvatures(c: Context, cell: Value): Values {
  const { k, config } = c;
  const { dimension, axes } = config;
  const [{ matrix }, [coefficients]] = [c.frameOf(cell), coefficientsOf(c, cell)];
  const squares = exponents(dimension, 2).slice(1 + dimension);
  return Array.from({ length: dimension }, (_, axis) => {
    const along = squares.map((powers) =>
      powers.reduce<Value>((product, n, row) => k.mul(product, k.apply('pow', [matrix[axes * row + axis], n])), 1),
    );
    return k.mul(2, k.dot(along, coefficients.slice(1 + dimension, 1 + dimension + along.length)));
  });
}

/** The largest gap between the first variable's polynomials at the middles of a cell's inner faces. */
function largestGap(c: Context, cell: Value): Value {
  const { k } = c;
  const gap = k.variable(0);
  forEachFace(c, cell, (face, cells) =>
    k.when(k.apply('ge', [cells[1], 0]), () => {
      const [left, right] = cells.map((owner, side) => valuesAtFace(c, owner, face, side)[0]);
      gap.set(k.max(gap.get(), k.apply('abs', [k.sub(left, right)])));
    }),
  );
  return gap.get();
}

/** Whether a gas round a cell shears or turns at a nearly constant density, whose extrema are then truncation error. */
function isIncompressible(c: Context, cell: Value, span: Value): Value {
  const { k, rows, config, equations } = c;
  if (config.dimension === 1 || !equations.withVelocity || equations.toReconstructed) return 0;
  const stateOf = (owner: Value): Values => rows.stateOf(c.input, owner);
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
  const { k, config } = c;
  const isSmall = (value: Value, share: number): Value =>
    k.apply('le', [value, k.mul(k.max(span, k.mul(margin, c.scale(0))), share)]);
  const testGaps = (): void => k.unless(isSmall(largestGap(c, cell), GAP_SHARE), fail);
  const h = c.scaledSize(cell);
  const isPlateau = k.apply('lt', [k.sub(greatest, least), k.mul(k.apply('pow', [h, 3]), c.scale(0))]);
  const isResolvedByModes = config.isGalerkin
    ? k.run(
        modesMeet,
        k.div(largestGap(c, cell), c.scale(0)),
        k.div(span, c.scale(0)),
        GAP_SHARE,
        h,
        config.scheme.order,
      )
    : 0;
  k.unless(k.apply('or', [isPlateau, isResolvedByModes]), () => {
    if (config.scheme.order < 3) return testGaps();
    const own = curvatures(c, cell).map((value) => [value, value]);
    const ranges = widened(c, own, (add) => c.forEachNear(cell, (member) => add(curvatures(c, member))));
    const flat = k.mul(k.mul(h, c.scale(0)), k.mul(c.perLength, c.perLength));
    k.unless(k.run(isSmoothExtremum, ranges, flat), () =>
      k.when(isSmall(k.run(bendOf, ranges, k.run(inverseOf, c.frameOf(cell).matrix)), BEND_SHARE), testGaps, fail),
    );
  });
}

/** Sets `fails` to 1 if a candidate, in reconstructed variables, makes a new extremum that is not a smooth one. */
function detectOscillation(
  c: Context,
  detector: DetectorName,
  margin: number,
  cell: Value,
  candidate: Values,
  fails: Slot,
): void {
  const { k, config } = c;
  const level = c.cascadeLevelOf(cell);
  const inner = Array.from({ length: detector === 'relaxed' ? config.variables : 1 }, (_, variable) =>
    c.boundsOf(cell, variable),
  );
  const share = margin === 0 ? 0 : k.select(k.apply('gt', [level, Number(config.isGalerkin)]), LOWER_SHARE, TOP_SHARE);
  // With no margin at all, round-off would decide.
  const slack = (variable: number): Value => k.mul(Math.max(margin, 1e-14), c.scale(variable));
  const leaves = (ranges: readonly Values[]): Value =>
    ranges
      .map((range, variable) => k.run(leavesRange, candidate[variable], range, slack(variable), share))
      .reduce((a, b) => k.apply('or', [a, b]));
  const fail = (): void => fails.set(1);
  k.when(k.apply('and', [leaves(inner), k.apply('lt', [level, config.constantLevel])]), () => {
    const testBoundaries = (): void =>
      k.when(config.conditions.length > 0 ? leaves(withBoundaries(c, cell, inner, detector !== 'dmp')) : 1, fail);
    const span = k.sub(k.max(inner[0][1], candidate[0]), k.min(inner[0][0], candidate[0]));
    const testDensity = (): void => k.unless(isIncompressible(c, cell, span), testBoundaries);
    if (detector === 'u2') unlessSmooth(c, cell, inner[0], span, margin, testDensity);
    else testBoundaries();
  });
}

const builtIn = (name: DetectorName): MoodDetector & { name: DetectorName } => ({
  name,
  rejects(cell) {
    return cell.fails(this.name);
  },
});

/** Sets `fails` to 1 if the case's detector rejects an admissible candidate, or a tracer leaves its bounds. */
export function detect(c: Context, cell: Value, candidate: Values, fails: Slot): void {
  const { k, config } = c;
  const { detector, margin } = config.scheme.limiter as Required<MoodOptions>;
  const verdictOf = (name: DetectorName): Value => {
    if (!DETECTORS.includes(name))
      throw new InputError(`scheme.limiter.detector: there is no "${name}". Use one of: ${DETECTORS.join(', ')}.`);
    if (name === 'positivity') return 0;
    const verdict = k.variable(0, 1, 'int');
    detectOscillation(c, name, margin, cell, encode(c, candidate, cell), verdict);
    return verdict.get();
  };
  const view = Object.assign(cellValues(c, cell), {
    candidate: byName(c, primitivesIn(c, candidate)),
    fails: untraced(verdictOf) as never,
  });
  const verdict = k.traced(typeof detector === 'string' ? builtIn(detector) : detector).rejects(view);
  const isRejected = oneValue(c, ['scheme', 'limiter', 'detector'], verdict, 'true or false');
  const isTroubled = k.apply('or', [isRejected, isAnyTracerAstray(c, candidate)]);
  k.when(k.apply('and', [isTroubled, k.apply('lt', [c.cascadeLevelOf(cell), config.constantLevel])]), () =>
    fails.set(1),
  );
}
