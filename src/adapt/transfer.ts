import type { Slot } from '../kernel/builder.ts';
import type { Value } from '../kernel/ir.ts';
import { CHILDREN, FIRST_CHILD, PARENT } from '../mesh/forest.ts';
import { FRAME, VOLUME } from '../mesh/frame.ts';
import { boundedByMean } from '../physics/equations.ts';
import type { Context, KernelWriter, Values } from '../scheme/kernels/context.ts';
import { isAdmissible, stateFrom } from '../scheme/kernels/point.ts';
import type { Row } from '../scheme/kernels/rows.ts';
import { CELL_NODE } from '../scheme/workspace.ts';

// The states of new cells: conservative, admissible, and of the scheme's order. The kernels run on the old cells, and
// write the new state to `stageA`, the new equilibrium to `stageB` and the new entropy production to `shocks`.

/** A child stays this share of the way from inadmissible states, seen from its parent. */
const CLEARANCE = 0.1;
const SHRINKINGS = [1, 0.5, 0.25, 0.1];

/** The children of a node. */
class Family {
  readonly count: Value;
  private readonly c: Context;
  private readonly first: Value;

  constructor(c: Context, first: Value, parent: Value) {
    this.c = c;
    this.first = first;
    this.count = c.nodeInt(parent, CHILDREN);
  }

  static ofFirstChild(c: Context, cell: Value): Family {
    const first = c.cellInt(cell, CELL_NODE);
    return new Family(c, first, c.nodeInt(first, PARENT));
  }

  forEach(write: (child: Value) => void): void {
    this.c.k.loop(0, this.count, 1, write);
  }

  /** Of a row per child, from an address on. It starts from the first, so that equal rows give the very same bits. */
  mean(address: Value): Row {
    const { k, rows, array } = this.c;
    const first = rows.load(address);
    const [change, total] = [rows.variable(), k.variable(0)];
    this.forEach((child) => {
      const volume = k.load(k.at(array.frames, k.add(this.first, child), 8 * FRAME), VOLUME);
      change.add(rows.mul(rows.sub(rows.load(rows.at(address, child)), first), volume));
      total.add(volume);
    });
    return rows.add(first, rows.mul(change.get(), k.div(1, total.get())));
  }
}

/**
 * Keeps, of a list of first children, those whose family may merge, as wishes. Not so where only some must be first
 * order: merging water with dry land would raise its surface.
 */
const vetMerges: KernelWriter = (c) => {
  const { k, rows, equations } = c;
  k.listing(c.array.failures, (cell, list) => {
    const family = Family.ofFirstChild(c, cell);
    const states = rows.at(c.array.state, cell);
    const flat = k.variable(0, 1, 'int');
    if (equations.needsFirstOrder) {
      family.forEach((child) => {
        const state = rows.loadScalars(rows.at(states, child));
        const values = equations.toReconstructed?.(state) ?? state;
        const flag = equations.needsFirstOrder!(values, values);
        if (!Array.isArray(flag)) flat.add(k.as(flag as Value, 'int', 1));
      });
    }
    const agrees = k.apply('or', [k.apply('eq', [flat.get(), 0]), k.apply('eq', [flat.get(), family.count])]);
    k.when(k.apply('and', [agrees, isAdmissible(c, rows.scalars(family.mean(states)))]), () => list(k.mul(cell, 2)));
  });
};

/** Turns the counts in `places` into each cell's first new number. It takes all cells as one chunk. */
const numberPlaces: KernelWriter = ({ k, array }) => {
  const total = k.variable(0, 1, 'int');
  k.loop(array.places, k.at(array.places, k.end, 4), 4, (address) => {
    const count = k.loadInt(address);
    k.storeInt(address, 0, total.get());
    total.add(count);
  });
};

/** Gives each new cell the data of the one that it comes from, or its children's mean state. */
const carryCells: KernelWriter = (c) => {
  const { k, rows, array, model } = c;
  k.forEachItem((cell) => {
    const [place, next, afterNext] = [0, 1, 2].map((ahead) => k.loadInt(k.at(array.places, cell, 4), ahead));
    k.loop(place, next, 1, (target) => {
      const state = rows.variable(rows.load(rows.at(array.state, cell)));
      k.when(k.apply('eq', [next, afterNext]), () =>
        state.set(Family.ofFirstChild(c, cell).mean(rows.at(array.state, cell))),
      );
      rows.store(rows.at(array.stageA, target), 0, state.get());
      if (model.gravity?.equilibrium)
        rows.store(rows.at(array.stageB, target), 0, rows.load(rows.at(array.background, cell)));
      if (model.measuresEntropy) k.store(k.at(array.shocks, target, 8), 0, k.load(k.at(array.production, cell, 8)));
    });
  });
};

/**
 * The children of the cell `begin` get the means of its polynomial, given each one's means of the monomials in scratch
 * memory. They shrink towards the parent's mean until all are admissible and, in a cell that MOOD has just lowered,
 * within the range of its neighbours. If that fails they keep the parent's state.
 */
const interpolate: KernelWriter = (c) => {
  const { k, rows, array, model } = c;
  const { limiter } = model.scheme;
  const [cell, terms] = [k.begin, model.terms[0]];
  const node = c.cellInt(cell, CELL_NODE);
  const family = new Family(c, c.nodeInt(node, FIRST_CHILD), node);
  const values = k.at(k.scratch, family.count, 8 * terms);
  const trials = rows.at(values, family.count);
  const place = k.loadInt(k.at(array.places, cell, 4));
  const parent = rows.load(rows.at(array.state, cell));
  const demand = (holds: Slot, condition: Value): void => holds.set(k.apply('and', [holds.get(), condition]));

  family.forEach((child) => {
    const monomials = Array.from({ length: terms }, (_, term) => k.load(k.at(k.scratch, child, 8 * terms), term));
    const means = c
      .coefficientsAt(c.polynomialOf(cell, 0), terms)
      .map((coefficients) => k.dot(coefficients, monomials));
    const bounded: Values = k.run(boundedByMean, model.equations as never, means, rows.scalars(parent));
    rows.store(rows.at(values, child), 0, rows.fromScalars(bounded));
  });
  const centre = family.mean(values);
  const isBounded = limiter !== 'none' && limiter.detector === 'dmp' ? 1 : c.rungOf(cell);
  const [least, greatest] = [0, 1].map((end) => k.load(c.boundsOf(cell), end));

  const holds = k.variable(0, 1, 'int');
  k.loop(0, SHRINKINGS.length, 1, (attempt) =>
    k.when(k.apply('not', [holds.get()]), () => {
      const kept = SHRINKINGS.reduce<Value>(
        (rest, share, at) => k.select(k.apply('eq', [attempt, at]), share, rest),
        0,
      );
      holds.set(1);
      family.forEach((child) => {
        const own = rows.load(rows.at(values, child));
        const shrunk = rows.scalars(rows.add(own, rows.mul(rows.sub(centre, own), k.sub(1, kept))));
        const leaves = k.apply('or', [k.apply('lt', [shrunk[0], least]), k.apply('gt', [shrunk[0], greatest])]);
        demand(holds, k.apply('not', [k.apply('and', [isBounded, leaves])]));
        const rest = model.gravity?.equilibrium && rows.loadScalars(rows.at(array.stageB, k.add(place, child)));
        rows.store(rows.at(trials, child), 0, rows.fromScalars(stateFrom(c, shrunk, rest)));
      });
      const excess = rows.sub(family.mean(trials), parent);
      const stateOf = (child: Value): Row => rows.sub(rows.load(rows.at(trials, child)), excess);
      family.forEach((child) => {
        const state = stateOf(child);
        demand(holds, isAdmissible(c, rows.scalars(rows.add(state, rows.mul(rows.sub(state, parent), CLEARANCE)))));
      });
      k.when(holds.get(), () =>
        family.forEach((child) => rows.store(rows.at(array.stageA, k.add(place, child)), 0, stateOf(child))),
      );
    }),
  );
};

export const TRANSFER_KERNELS: Record<string, KernelWriter> = { vetMerges, numberPlaces, carryCells, interpolate };
