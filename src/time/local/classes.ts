// How many substeps each cell takes in a step. A class is the cells that take the same number, a power of two.
import type { Value } from '../../compiler/ir.ts';
import { ARRAY, recordsLike } from '../../runtime/jobs.ts';
import { arrayOf, byte, type Column, real, type Records, recordsOf, reserve } from '../../runtime/records.ts';
import type { Context } from '../../space/context.ts';
import type { Discretization } from '../../space/discretization.ts';
import { KEPT, PACE } from '../../space/fields.ts';
import { type Kernel, kernel, type Kernels, LIGHT_GRAIN } from '../../space/kernel.ts';

/** A step is at most 2 to this power times the shortest stable one. */
export const MOST_DOUBLINGS = 6;
/** A fast wave may ask for more of the small cells that it reaches. */
const MOST_SUBSTEPS = 2 ** (MOST_DOUBLINGS + 2);
/** What a step with classes costs besides its stages, in substeps of a cell. */
const OVERHEAD = 0.5;
/** A wave is followed into cells whose own are slower by this factor. */
const FASTER = 1.1;
/** The layers of stencil members that the first two stages carry to the third. */
const OVERLAP = 4;
/** The layers round a split cell that are done again. */
const REDONE_LAYERS = 2;

/** Two numbers per cell that sweeps hand on from `from` to `to`. */
const PAIR = { first: real(), second: real() };
const SWEEP = { from: recordsLike(PAIR), to: recordsLike(PAIR) } as const;
const START = { to: recordsLike(PAIR), value: real() } as const;

/** 2 volume / (the size of its faces): the way that a wave may go in a step at a CFL number of 1. */
function reachOf(c: Context, cell: Value): Value {
  const { k } = c;
  const surface = k.variable(0);
  c.forEachSide(cell, (side) => surface.add(c.connectivity.faces.size.get(k.half(side))));
  return k.div(k.mul(2, c.forest.measures.size.get(c.nodeOf(cell))), surface.get());
}

/** A cell's pair is the speed of the fastest wave that reaches it, and the time that is left of the step when it leaves. */
const startWaves = kernel(START, LIGHT_GRAIN, (c, { to, value: dt }) =>
  c.k.forEachItem((cell) => {
    to.first.set(cell, c.k.mul(c.work.rates.get(cell), reachOf(c, cell)));
    to.second.set(cell, dt);
  }),
);

/** Gives 1 if a wave has moved on. */
const spreadWaves = kernel(SWEEP, LIGHT_GRAIN, (c, { from, to }) => {
  const { k } = c;
  k.forEachItem((cell) => {
    const [speed, left] = [from.first, from.second].map((own) => k.variable(own.get(cell)));
    c.forEachNear(cell, (member) => {
      const [other, time] = [from.first.get(member), from.second.get(member)];
      k.when(k.apply('and', [k.apply('gt', [other, k.mul(FASTER, speed.get())]), k.apply('gt', [time, 0])]), () => {
        speed.set(other);
        left.set(k.sub(time, k.div(reachOf(c, cell), other)));
        k.result.set(1);
      });
    });
    to.first.set(cell, speed.get());
    to.second.set(cell, left.get());
  });
});

/** The least power of two that is no less. */
function substepsFor(courant: number, most: number): number {
  let substeps = 1;
  for (let power = 1; power < most; power *= 2) substeps = courant > power * (1 + 1e-9) ? 2 * power : substeps;
  return substeps;
}

/** Turns the waves into the substeps that each cell needs. `value` is the step over the CFL number. */
const needSubsteps = kernel(START, LIGHT_GRAIN, (c, { to, value }) => {
  const { k } = c;
  k.forEachItem((cell) => {
    const needed = k.run(substepsFor, k.div(k.mul(to.first.get(cell), value), reachOf(c, cell)), MOST_SUBSTEPS);
    to.first.set(cell, needed);
    c.fields.pace.set(cell, needed, PACE.fewest);
  });
});

/** Marks the cells that have a neighbour or a member in other classes, or of another rank. */
const findRims = kernel({ rims: ARRAY }, LIGHT_GRAIN, (c, { rims }) => {
  const {
    k,
    fields: { pace },
    connectivity: { faceCells },
  } = c;
  k.forEachItem((cell) => {
    const [isAtRim, own] = [k.variable(0, 1, 'int'), pace.read(cell, 2)];
    const compare = (other: Value): void => {
      const isAlike = k.run(
        (a: number[], b: number[], isOwn: boolean) => isOwn && a[0] === b[0] && a[1] === b[1],
        own,
        pace.read(other, 2),
        c.isOwn(other),
      );
      k.unless(isAlike, () => isAtRim.set(1));
    };
    c.forEachMember(cell, compare);
    c.forEachSide(cell, (side) => {
      const other = k.sub(k.sum(faceCells.read(k.half(side))), cell);
      compare(k.select(k.apply('lt', [other, 0]), cell, other));
    });
    k.storeAs('byte', k.add(rims, cell), isAtRim.get());
  });
});

/** Gives each cell the least or the greatest first number among it and its members. */
const spreading = (end: 'min' | 'max'): Kernel<typeof SWEEP> =>
  kernel(SWEEP, LIGHT_GRAIN, (c, { from, to }) =>
    c.k.forEachItem((cell) => {
      const value = c.k.variable(from.first.get(cell));
      c.forEachMember(cell, (member) => value.set(c.k[end](value.get(), from.first.get(member))));
      to.first.set(cell, value.get());
    }),
  );

const [spreadLeast, spreadGreatest] = [spreading('min'), spreading('max')];

function greatestOf(values: Float64Array): number {
  let greatest = 0;
  for (let k = 0; k < values.length; k++) if (values[k] > greatest) greatest = values[k];
  return greatest;
}

/** How many cells could take 1, 2, 4... times the step of the fastest one. */
function countByDoublings(rates: Float64Array, fastest: number, most: number): Int32Array {
  const [counts, longest] = [new Int32Array(most + 1), 1 << most];
  for (let k = 0; k < rates.length; k++)
    counts[rates[k] * longest <= fastest ? most : 31 - Math.clz32(fastest / rates[k])]++;
  return counts;
}

/** Writes the field `pace`. */
export class Classes {
  readonly kernels: Kernels = { startWaves, spreadWaves, needSubsteps, spreadLeast, spreadGreatest, findRims };
  /** See `findRims`. */
  readonly rims: Column<'byte'>;
  private readonly space: Discretization;
  private readonly pairs: Records<typeof PAIR>[];
  private seen = { rebuilds: -1, ranges: new Int32Array(0) };

  constructor(space: Discretization) {
    this.space = space;
    this.rims = arrayOf(space.shared.heap, byte());
    this.pairs = [0, 1].map(() => recordsOf(space.shared.heap, PAIR));
  }

  /** How often the shortest stable step is best doubled, by the rates of the last `stableStep`. */
  bestDoublings(most: number): number {
    const { work, cellCount, comm, partition } = this.space;
    const rates = work.rates.values.subarray(0, cellCount);
    const totals = comm.sums([...countByDoublings(rates, comm.max(greatestOf(rates)), most)]);
    const costOf = (doublings: number): number =>
      totals.reduce(
        (sum, count, own) => sum + count / 2 ** Math.min(own, doublings),
        doublings && (OVERHEAD * partition.leafCount) / 2 ** doublings,
      );
    return [...totals.keys()].reduce((best, next) => (costOf(next) < 0.95 * costOf(best) ? next : best), 0);
  }

  /**
   * Each cell takes what the fastest wave needs that can reach it. Finer classes are then widened, so that the cells at
   * their rims can take the coarser class's substeps too, and supply its stages. Gives the classes that have cells, in order.
   */
  assign(dt: number, cfl: number, keepsUnsplit: boolean): number[] {
    const { jobs, cellCount, fields, comm, halo } = this.space;
    const { pace } = fields;
    const [own] = this.pairs;
    reserve(this.space.countWithGhosts, ...this.pairs, this.rims);
    const isRedone = keepsUnsplit ? this.findRedone() : undefined;
    jobs.run(startWaves, cellCount, { to: own, value: dt });
    for (let left = 2 * MOST_SUBSTEPS; left > 0 && comm.any(this.sweep(spreadWaves).includes(1)); left--);
    jobs.run(needSubsteps, cellCount, { to: own, value: dt / cfl });
    for (let layer = 0; layer < OVERLAP; layer++) this.sweep(spreadGreatest);
    for (let cell = 0; cell < cellCount; cell++) pace.put(cell, PACE.substeps, own.first.get(cell));
    for (let layer = 0; layer < OVERLAP; layer++) this.sweep(spreadLeast);
    const isTaken = Array<number>(1 + Math.log2(MOST_SUBSTEPS)).fill(0);
    for (let cell = 0; cell < cellCount; cell++) {
      pace.put(cell, PACE.fewest, Math.max(pace.at(cell, PACE.fewest), own.first.get(cell)));
      if (isRedone && !isRedone[cell]) pace.put(cell, PACE.substeps, KEPT);
      else isTaken[31 - Math.clz32(pace.at(cell, PACE.substeps))] = 1;
    }
    halo.share([pace]);
    jobs.run(findRims, cellCount, { rims: this.rims });
    return comm.maxima(isTaken).flatMap((taken, power) => (taken ? [2 ** power] : []));
  }

  /** Whether the mesh or any cell's classes differ from those at the last call. */
  haveChanged(): boolean {
    const { countWithGhosts, fields, rebuilds } = this.space;
    let haveChanged = rebuilds !== this.seen.rebuilds;
    if (haveChanged) this.seen = { rebuilds, ranges: new Int32Array(countWithGhosts) };
    const { ranges } = this.seen;
    for (let cell = 0; cell < countWithGhosts; cell++) {
      const range = 2 * fields.pace.at(cell, PACE.substeps) + 4 * MOST_SUBSTEPS * fields.pace.at(cell, PACE.fewest);
      haveChanged ||= ranges[cell] !== range;
      ranges[cell] = range;
    }
    return haveChanged;
  }

  /** The children of splits since the last step, which have their parent's level in their `pace`, and the cells round them. */
  private findRedone(): Uint8Array {
    const { cellCount, fields, forest } = this.space;
    const [own] = this.pairs;
    for (let cell = 0; cell < cellCount; cell++)
      own.first.set(cell, forest.levelOfLeaf(cell) - fields.pace.at(cell, PACE.level));
    for (let layer = 0; layer < REDONE_LAYERS; layer++) this.sweep(spreadGreatest);
    return new Uint8Array(cellCount).map((_, cell) => own.first.get(cell));
  }

  private sweep(job: Kernel<typeof SWEEP>): Float64Array {
    const { jobs, cellCount, halo } = this.space;
    const [from, to] = this.pairs;
    halo.share([from]);
    const results = jobs.run(job, cellCount, { from, to });
    from.storage.swap(to.storage);
    return results;
  }
}
