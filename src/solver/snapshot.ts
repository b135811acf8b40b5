import { leafMesh } from '../mesh/forest/leaf-mesh.ts';
import type { State } from '../physics/equations.ts';
import { Mhd } from '../physics/systems/mhd.ts';
import { exactSums } from '../runtime/comm/exact-sums.ts';
import type { Assembly } from './assemble.ts';
import { drawnFrame } from './network-frame.ts';
import type { Probes } from './probes.ts';
import type { AnyFrame, Frame, Norms } from './results.ts';

type Fields = Record<string, Float64Array>;

/** Reads whole fields off the solver. */
export class Snapshot {
  private readonly parts: Assembly;
  private readonly probes: Probes;
  /** The exact fields are dear, and are asked for several times at the end of a run. */
  private exact?: { steps: number; fields: Fields };

  constructor(parts: Assembly, probes: Probes) {
    this.parts = parts;
    this.probes = probes;
  }

  private column(valueOf: (cell: number) => number): Float64Array {
    const values = new Float64Array(this.parts.space.cellCount);
    for (let cell = 0; cell < values.length; cell++) values[cell] = valueOf(cell);
    return values;
  }

  private fields(names: readonly string[], valuesOf: (cell: number, node: number) => readonly number[]): Fields {
    const { forest, cellCount } = this.parts.space;
    const fields = names.map(() => new Float64Array(cellCount));
    for (let cell = 0; cell < cellCount; cell++) {
      const values = valuesOf(cell, forest.leaves.get(cell));
      for (let k = 0; k < fields.length; k++) fields[k][cell] = values[k];
    }
    return Object.fromEntries(names.map((name, k) => [name, fields[k]]));
  }

  private primitiveFields(stateOf: (cell: number, node: number) => State): Fields {
    return this.fields(this.parts.space.config.equations.primitives, (cell, node) =>
      this.probes.primitives(stateOf(cell, node)),
    );
  }

  primitives(): Fields {
    return this.primitiveFields((cell) => this.parts.space.stateOf(cell));
  }

  private exactFields(time: number, steps: number): Fields | undefined {
    const { given } = this.parts;
    if (given.exact && this.exact?.steps !== steps)
      this.exact = { steps, fields: this.primitiveFields(given.exactOfLeaves(time)) };
    return this.exact?.fields;
  }

  sizes(): Float64Array {
    const { measures, leaves } = this.parts.space.forest;
    return this.column((cell) => measures.size.get(leaves.get(cell)));
  }

  private normsOf(gaps: Float64Array): Norms {
    const [sizes, { comm }] = [this.sizes(), this.parts.space];
    const weighted = (power: number): Float64Array => gaps.map((gap, cell) => sizes[cell] * gap ** power);
    const [total, first, second] = exactSums(comm, [sizes, weighted(1), weighted(2)]);
    const linf = comm.max(gaps.reduce((most, gap) => Math.max(most, gap), 0));
    return { l1: first / total, l2: Math.sqrt(second / total), linf };
  }

  errors(time: number, steps: number): Record<string, Norms> | undefined {
    const exact = this.exactFields(time, steps);
    if (!exact) return undefined;
    const norms = (name: string, values: Float64Array): Norms =>
      this.normsOf(values.map((value, cell) => Math.abs(value - exact[name][cell])));
    return Object.fromEntries(Object.entries(this.primitives()).map(([name, values]) => [name, norms(name, values)]));
  }

  /** In MHD: of h |div B| over the root mean square of B. */
  divergence(time: number): Norms | undefined {
    const { space, derived } = this.parts;
    if (!(space.config.flow instanceof Mhd)) return undefined;
    const { divB, magneticPressure } = derived.at(time);
    const strength = Math.sqrt(2 * this.normsOf(magneticPressure).l1) || 1;
    return this.normsOf(divB.map((value, cell) => (Math.abs(value) * space.connectivity.sizes.h.get(cell)) / strength));
  }

  frame(time: number, steps: number): AnyFrame {
    const { space, boundaryNames, network } = this.parts;
    const { config, cellCount, forest, connectivity } = space;
    const { equations } = config;
    const [derived, primitives] = [this.parts.derived.at(time), this.primitives()];
    const { cascadeLevel, entropyProduction } = space.fields;
    const auxiliary = (equations.auxiliary ?? []).map(({ name }) => name);
    const exact = Object.entries(this.exactFields(time, steps) ?? {}).map(([name, values]) => [
      `exact_${name}`,
      values.slice(),
    ]);
    const fields: Fields = {
      ...primitives,
      ...(equations.density &&
        !equations.primitives.includes('rho') && {
          rho: this.column((cell) => equations.density!(space.stateOf(cell))),
        }),
      ...(auxiliary.length > 0 &&
        this.fields(auxiliary, (cell) => space.stateOf(cell).slice(equations.conserved.length))),
      level: this.column((cell) => forest.levelOfLeaf(cell)),
      degree: this.column((cell) => (config.cascade[cascadeLevel.get(cell)]?.order ?? 1) - 1),
      ...derived,
      ...(config.measuresEntropy && { entropyProduction: entropyProduction.values.slice(0, cellCount) }),
      ...(config.scheme.dissipation === 'adaptive' && {
        dissipation: this.column((cell) => 1 - space.fields.spared.get(cell)),
      }),
      ...this.parts.history.fieldsAt(time, primitives),
      ...Object.fromEntries(exact),
    };
    const centroids = new Float64Array(forest.axes * cellCount);
    for (let cell = 0; cell < cellCount; cell++) centroids.set(space.centroidOf(cell), forest.axes * cell);
    const groups = new Map(
      boundaryNames
        .flat()
        .map((name) => [name, this.probes.facesOf(name).map((face) => connectivity.forestFaces.get(face))]),
    );
    const frame = {
      time,
      step: steps,
      mesh: leafMesh(space.shared.editor.geometry, groups),
      primitives: [...equations.primitives],
      fields,
      centroids,
      sizes: this.sizes(),
    };
    return network ? drawnFrame(network, frame as Frame) : frame;
  }
}
