// The fields of new cells: conservative, admissible, and of the scheme's order. The kernels run on the old cells, and
// write to each field's `next`.
import type { Slot } from '../compiler/builder.ts';
import type { Value } from '../compiler/ir.ts';
import { boundedByMean } from '../physics/equations.ts';
import type { Field } from '../runtime/fields.ts';
import { ARRAY } from '../runtime/jobs.ts';
import { arrayAt, type KernelColumn } from '../runtime/kernel-records.ts';
import { int, real } from '../runtime/records.ts';
import type { Context, Values } from '../space/context.ts';
import { momentsOf, monomialsAt, stateOfModes, towardsParent } from '../space/dg/modes.ts';
import { byChunks, kernel, LIGHT_GRAIN } from '../space/kernel.ts';
import { encode, isAdmissible, stateFrom } from '../space/point.ts';
import { coefficientsOf } from '../space/polynomial.ts';
import type { Row } from '../space/rows.ts';
import { tracersAstray } from '../space/tracers.ts';

/** See `EditLists`. */
export const PLACES = { places: ARRAY } as const;
export const VETTED = { listed: ARRAY } as const;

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
    this.count = c.forest.nodes.children.get(parent);
  }

  static ofFirstChild(c: Context, cell: Value): Family {
    const first = c.nodeOf(cell);
    return new Family(c, first, c.forest.nodes.parent.get(first));
  }

  forEach(write: (child: Value) => void): void {
    this.c.k.loop(0, this.count, 1, write);
  }

  /** By volume, of values of so many lanes. It starts from the first child, so that equal values give the very same bits. */
  mean(valuesOf: (child: Value) => Values, lanes = this.c.rows.lanes): Values {
    const { k, forest } = this.c;
    const first = valuesOf(0);
    const [changes, total] = [first.map(() => k.variable(0, lanes)), k.variable(0)];
    this.forEach((child) => {
      const volume = forest.measures.volume.get(k.add(this.first, child));
      valuesOf(child).forEach((value, entry) => changes[entry].add(k.mul(k.sub(value, first[entry]), volume)));
      total.add(volume);
    });
    return first.map((value, entry) => k.add(value, k.mul(changes[entry].get(), k.div(1, total.get()))));
  }
}

/**
 * Keeps, of a list of first children, those whose family may merge, as edits. Not so where only some must be first
 * order: merging water with dry land would raise its surface.
 */
export const vetMerges = kernel(VETTED, LIGHT_GRAIN, (c, { listed }) => {
  const { k, rows, equations } = c;
  k.listing(listed, (cell, list) => {
    const family = Family.ofFirstChild(c, cell);
    const flat = k.variable(0, 1, 'int');
    if (equations.needsFirstOrder) {
      family.forEach((child) => {
        const state = rows.stateOf(c.input, k.add(cell, child));
        const values = equations.toReconstructed?.(state) ?? state;
        const flag = equations.needsFirstOrder!(values, values);
        if (!Array.isArray(flag)) flat.add(k.as(flag as Value, 'int', 1));
      });
    }
    const agrees = k.apply('or', [k.apply('eq', [flat.get(), 0]), k.apply('eq', [flat.get(), family.count])]);
    const merged = rows.scalars(family.mean((child) => rows.get(c.input, k.add(cell, child))));
    k.when(k.apply('and', [agrees, isAdmissible(c, merged)]), () => list(k.mul(cell, 2)));
  });
});

/** Turns the counts in `places` into each cell's first new number. It must get all cells as one chunk. */
export const numberPlaces = byChunks(
  kernel(PLACES, LIGHT_GRAIN, ({ k }, args) => {
    const [places, total] = [arrayAt(k, int(), args.places), k.variable(0, 1, 'int')];
    k.loop(0, k.end, 1, (cell) => {
      const count = places.get(cell);
      places.set(cell, total.get());
      total.add(count);
    });
  }),
);

function carryField(c: Context, { values, next, transfer }: Field, cell: Value, target: Value, isMerged: Value): void {
  const { k } = c;
  const [from, to] = c.bind([values, next]);
  const copy = (): void => to.write(target, from.read(cell));
  const average = (): void =>
    to.write(
      target,
      Family.ofFirstChild(c, cell).mean((child) => from.read(k.add(cell, child)), 1),
    );
  k.when(transfer === 'mean' ? isMerged : 0, average, copy);
}

/** Gives each new cell the fields of the one that it comes from, or of its children. */
export const carryFields = kernel(PLACES, LIGHT_GRAIN, (c, { places }) => {
  const { k } = c;
  k.forEachItem((cell) => {
    const [place, next, afterNext] = arrayAt(k, int(), places).read(cell, 3);
    k.loop(place, next, 1, (target) => {
      for (const field of c.data.shared.fields.carried)
        carryField(c, field, cell, target, k.apply('eq', [next, afterNext]));
    });
  });
});

/** For DG: a cell that is being merged gets the moments of its children's polynomials, if they all have modes. */
export const mergeModes = kernel(PLACES, LIGHT_GRAIN, (c, { places }) => {
  const { k, rows, config } = c;
  const { fields } = c.data.shared;
  const [modes, merged] = c.bind([fields.of.modes, fields.nextOf(fields.of.modes)]);
  const meanOf = (cell: Value): Values =>
    config.gravity?.equilibrium ? encode(c, rows.stateOf(c.input, cell), cell) : rows.stateOf(c.input, cell);
  k.forEachItem((first) => {
    const [place, next, afterNext] = arrayAt(k, int(), places).read(first, 3);
    k.when(k.apply('and', [k.apply('lt', [place, next]), k.apply('eq', [next, afterNext])]), () => {
      const family = Family.ofFirstChild(c, first);
      const centre = family.mean((child) => meanOf(k.add(first, child)), 1);
      const moments = family.mean((child) => {
        const cell = k.add(first, child);
        const [stamp, inParent] = [modes.get(cell), towardsParent(c, cell)];
        const departure = stateOfModes(
          c,
          cell,
          meanOf(cell).map((value, entry) => k.sub(value, centre[entry])),
          modes,
        );
        const [, ...own] = momentsOf(c, cell, 0, departure, (point) => monomialsAt(c, inParent(point)));
        return [rows.fromScalars([k.select(k.apply('gt', [stamp, 0]), stamp, NaN)]), ...own].flat();
      });
      const parts = rows.zero.length;
      for (let term = 0; term < config.terms[0]; term++)
        rows.set(merged, place, moments.slice(term * parts, (term + 1) * parts), term);
    });
  });
});

/** A tracer that leaves its bounds in any child gets the parent's concentration in all. */
function withBoundedTracers(c: Context, family: Family, parent: Row, stateOf: (child: Value) => Row): typeof stateOf {
  const { k, rows } = c;
  const tracers = c.config.tracers!;
  const astray = tracers.names.map(() => k.variable(0));
  family.forEach((child) => tracersAstray(c, rows.scalars(stateOf(child))).forEach((flag, n) => astray[n].add(flag)));
  const concentrations = k.traced(tracers).concentrations(rows.scalars(parent));
  return (child) => {
    const state = rows.scalars(stateOf(child));
    const mass = k.traced(tracers).mass(state);
    const own = tracers
      .tracerPart(state)
      .map((value, n) => k.select(astray[n].get(), k.mul(mass, concentrations[n]), value));
    return rows.fromScalars(tracers.joined(tracers.flowPart(state), own));
  };
}

/**
 * The children of the cell `begin` get the means of its polynomial, given each one's means of the monomials in scratch
 * memory. They shrink towards the parent's mean until all are admissible and, in a cell that MOOD has just lowered,
 * within the range of its neighbours. If that fails they keep the parent's state.
 */
export const interpolate = kernel(PLACES, 1, (c, { places }) => {
  const { k, rows, config } = c;
  const { fields } = c.data.shared;
  const { limiter } = config.scheme;
  const [cell, node] = [k.begin, c.nodeOf(k.begin)];
  const family = new Family(c, c.forest.nodes.firstChild.get(node), node);
  const monomials = arrayAt(k, real(config.terms[0]), k.scratch);
  const values = rows.arrayAt(monomials.address(family.count));
  const trials = rows.arrayAt(values.address(family.count));
  const place = arrayAt(k, int(), places).get(cell);
  const parent = rows.get(c.input, cell);
  const meanOf = (states: KernelColumn): Row => family.mean((child) => rows.get(states, child));
  const demand = (holds: Slot, condition: Value): void => holds.set(k.apply('and', [holds.get(), condition]));

  family.forEach((child) => {
    const own = monomials.read(child);
    const means = coefficientsOf(c, cell).map((coefficients) => k.dot(coefficients, own));
    rows.set(
      values,
      child,
      rows.fromScalars(k.run(boundedByMean, config.equations as never, means, rows.scalars(parent))),
    );
  });
  const centre = meanOf(values);
  const isBounded = limiter !== 'none' && limiter.detector === 'dmp' ? 1 : c.cascadeLevelOf(cell);
  const [least, greatest] = c.boundsOf(cell);

  const holds = k.variable(0, 1, 'int');
  k.loop(0, SHRINKINGS.length, 1, (attempt) =>
    k.unless(holds.get(), () => {
      const kept = SHRINKINGS.reduce<Value>(
        (rest, share, at) => k.select(k.apply('eq', [attempt, at]), share, rest),
        0,
      );
      holds.set(1);
      family.forEach((child) => {
        const own = rows.get(values, child);
        const shrunk = rows.scalars(rows.add(own, rows.mul(rows.sub(centre, own), k.sub(1, kept))));
        const leaves = k.apply('or', [k.apply('lt', [shrunk[0], least]), k.apply('gt', [shrunk[0], greatest])]);
        demand(holds, k.apply('not', [k.apply('and', [isBounded, leaves])]));
        const rest =
          config.gravity?.equilibrium && rows.stateOf(c.bind(fields.nextOf(fields.of.background)), k.add(place, child));
        rows.set(trials, child, rows.fromScalars(stateFrom(c, shrunk, rest)));
      });
      const excess = rows.sub(meanOf(trials), parent);
      const plain = (child: Value): Row => rows.sub(rows.get(trials, child), excess);
      const stateOf = config.tracers ? withBoundedTracers(c, family, parent, plain) : plain;
      family.forEach((child) => {
        const state = stateOf(child);
        demand(holds, isAdmissible(c, rows.scalars(rows.add(state, rows.mul(rows.sub(state, parent), CLEARANCE)))));
      });
      k.when(holds.get(), () =>
        family.forEach((child) =>
          rows.set(c.bind(fields.nextOf(fields.of.state)), k.add(place, child), stateOf(child)),
        ),
      );
    }),
  );
});
