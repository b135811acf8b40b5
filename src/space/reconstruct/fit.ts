// The linear part of a reconstruction: an operator's weights times the differences to its members.
import type { Value } from '../../compiler/ir.ts';
import { arrayAt, KernelColumn, recordsAt } from '../../runtime/kernel-records.ts';
import { int, real, short } from '../../runtime/records.ts';
import type { Context, KernelOperator } from '../context.ts';
import { fitsWalls, levelFit } from '../kernel-config.ts';
import { turnOf, turnState } from '../rotation.ts';
import type { Row } from '../rows.ts';
import { applyWeights, registersFor, type Stencil } from './stencil.ts';
import { withWalls } from './walls.ts';

/** Each range is a least and a greatest difference to the cell's mean, or is empty if the scheme does not need it. */
export interface Fits extends Record<string, Row[]> {
  /** The cell's own. */
  means: [Row];
  central: Row[];
  /** The range among the near members, and among all. */
  near: Row[];
  widest: Row[];
  /** The range of the central fit among the cell's corners. */
  atCorners: Row[];
}

/** The start of a sector in an operator's list. */
const SECTOR = { size: short(), isDeficient: short(), members: short(0) };

/**
 * Stores the differences and finds their range among the near members. A small central fit over just the near
 * members is summed in the same loop.
 */
function gather(c: Context, stencil: Stencil): Pick<Fits, 'near' | 'widest' | 'central'> {
  const { k, rows, config } = c;
  const { cells, operator, mean, level, differences } = stencil;
  const columns = config.terms[level] - 1;
  const [low, high] = [rows.variable(), rows.variable()];
  // The range of all members, for a system that keeps some cells out of every fit.
  const widest = config.equations.needsFirstOrder ? [rows.variable(), rows.variable()] : [];
  const rangeParts =
    config.cascade[level].reconstruction === 'muscl' ? Infinity : rows.partsFor(config.boundedVariables);
  const isFused = columns * rows.zero.length <= registersFor(c) - 4;
  const sums = Array.from({ length: isFused ? columns : 0 }, () => rows.variable());
  const weights = operator.part(operator.central, real(columns), level);
  const firsts = cells.map((cell) => c.connectivity.cells.firstMember.get(cell));
  const listOf = (all: KernelColumn, first: Value): KernelColumn => arrayAt(k, int(), all.address(first));
  const members = firsts.map((first) => listOf(c.connectivity.members, first));
  const arrays = [
    weights,
    differences,
    ...members,
    ...(config.isRotating ? [listOf(c.connectivity.memberShifts, firsts[0])] : []),
  ];
  const keepsDifferences = !isFused || levelFit(config.cascade[level]).sectors !== 'none';

  const sweep = (from: Value, to: Value, isNear: boolean, isCentral: boolean): void =>
    KernelColumn.walk(
      columns > 0 ? arrays : arrays.slice(1),
      from,
      k.sub(to, from),
      isNear ? config.usualNear : undefined,
      (rests) => {
        const [own, target, ...lists] = columns > 0 ? rests : [weights, ...rests];
        let neighbour = rows.ofEach(
          c.reconstructed,
          cells.map((_, lane) => lists[lane].get(0)),
        );
        if (config.isRotating) {
          const [turned, shift] = [rows.variable(neighbour), lists[1].get(0)];
          k.when(shift, () => turned.set(rows.fromScalars(turnState(c, rows.scalars(neighbour), turnOf(c, shift)))));
          neighbour = turned.get();
        }
        const difference = rows.sub(neighbour, mean);
        if (keepsDifferences) rows.set(target, 0, difference);
        widest[0]?.set(rows.min(widest[0].get(), difference));
        widest[1]?.set(rows.max(widest[1].get(), difference));
        if (isNear) {
          const tracked = difference.map((value, part) => (part < rangeParts ? value : undefined));
          low.set(low.get().map((value, part) => (tracked[part] ? k.min(value, tracked[part]) : 0)));
          high.set(high.get().map((value, part) => (tracked[part] ? k.max(value, tracked[part]) : 0)));
        }
        if (isCentral && isFused && stencil.ahead) k.prefetch(k.add(own.address(0), stencil.ahead), own.bytes);
        if (isCentral) sums.forEach((sum, column) => sum.addProduct(difference, own.get(0, column)));
      },
    );

  const [near, count] = [operator.near.get(0), operator.centralCount.get(0, level)];
  sweep(0, near, true, true);
  if (columns > 0) k.when(k.apply('lt', [near, count]), () => sweep(near, count, false, true));
  if (levelFit(config.cascade[level]).sectors === 'directional') sweep(count, operator.members.get(0), false, false);
  return {
    near: [low.get(), high.get()],
    widest: widest.map((end) => end.get()),
    central: isFused ? sums.map((sum) => sum.get()) : applyWeights(c, stencil, weights, { count }),
  };
}

function rangeAtCorners(c: Context, { operator }: Stencil, slopes: Row[]): Row[] {
  const { k, rows } = c;
  const [fall, rise] = [rows.variable(), rows.variable()];
  const [outline, means] = [
    operator.part(operator.outline, real(c.config.axes)),
    operator.part(operator.means, real()),
  ];
  k.loop(0, operator.outlineCorners.get(0), 1, (corner) => {
    const change = rows.combine(
      slopes,
      slopes.map((_, axis) => k.sub(outline.get(corner, axis), means.get(axis))),
    );
    fall.set(rows.min(fall.get(), change));
    rise.set(rows.max(rise.get(), change));
  });
  return [fall.get(), rise.get()];
}

/** Cells that share an operator have no rows for walls. */
export function fitCentral(c: Context, stencil: Stencil): Fits {
  const scheme = c.config.cascade[stencil.level];
  const { central: free, ...ranges } = gather(c, stencil);
  const central = stencil.cells.length === 1 && fitsWalls(c.config, scheme) ? withWalls(c, stencil, free) : free;
  return {
    ...ranges,
    means: [stencil.mean],
    central,
    atCorners: scheme.reconstruction === 'muscl' ? rangeAtCorners(c, stencil, central) : [],
  };
}

export const sectorCount = (operator: KernelOperator, level: number): Value =>
  operator.part(operator.sectors, short(), level).get(0);

/** Whether a cell has the usual count of planes, none of them deficient, or the scheme has no sectors. */
export function isUsual({ k, config }: Context, operator: KernelOperator, level: number): Value {
  const { sectors } = levelFit(config.cascade[level]);
  if (sectors !== 'planes') return Number(sectors === 'none');
  const isCounted = k.apply('eq', [sectorCount(operator, level), config.usualCorners]);
  return k.apply('and', [isCounted, k.apply('not', [operator.hasDeficient.get(0)])]);
}

/** Gives a function that fits the next sector, after `fitCentral`. */
export function sectorFitter(c: Context, stencil: Stencil): () => { coefficients: Row[]; isDeficient: Value } {
  const { k, config } = c;
  const { operator, level } = stencil;
  const arePlanes = levelFit(config.cascade[level]).sectors === 'planes';
  const columns = arePlanes ? config.dimension : config.terms[level] - 1;
  const [nextSector, nextWeights] = [
    operator.part(operator.sectors, short(), level).address(1),
    operator.part(operator.sectorWeights, real(), level).address(0),
  ].map((address) => k.variable(address, 1, 'int'));
  return () => {
    const [sector, weights] = [recordsAt(k, SECTOR, nextSector.get()), arrayAt(k, real(columns), nextWeights.get())];
    const [size, list] = [sector.size.get(0), arrayAt(k, short(), sector.members.address(0))];
    const coefficients = applyWeights(c, stencil, weights, {
      count: size,
      list,
      usual: arePlanes ? config.usualFan : undefined,
    });
    nextSector.set(list.address(size));
    nextWeights.set(weights.address(size));
    return { coefficients, isDeficient: sector.isDeficient.get(0) };
  };
}

/** The slopes of each plane in turn, of a cell that `isUsual`. */
export function fitPlanes(c: Context, stencil: Stencil): Row[] {
  if (levelFit(c.config.cascade[stencil.level]).sectors === 'none') return [];
  return Array.from({ length: c.config.usualCorners }, sectorFitter(c, stencil)).flatMap(
    ({ coefficients }) => coefficients,
  );
}
