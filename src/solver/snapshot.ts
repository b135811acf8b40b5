import { LEVEL, NODE } from '../mesh/forest.ts';
import { FRAME, SIZE } from '../mesh/frame.ts';
import { leafMesh } from '../mesh/leaf-mesh.ts';
import type { State } from '../physics/equations.ts';
import { derivedFields } from '../scheme/kernels/derived.ts';
import type { Assembly } from './assemble.ts';
import type { Probes } from './probes.ts';
import type { Frame, Norms } from './results.ts';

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
    const values = new Float64Array(this.parts.engine.workspace.cellCount);
    for (let cell = 0; cell < values.length; cell++) values[cell] = valueOf(cell);
    return values;
  }

  private fields(names: readonly string[], valuesOf: (cell: number, node: number) => readonly number[]): Fields {
    const { forest, cellCount } = this.parts.engine.workspace;
    const { leaves } = forest.views;
    const fields = names.map(() => new Float64Array(cellCount));
    for (let cell = 0; cell < cellCount; cell++) {
      const values = valuesOf(cell, leaves[cell]);
      for (let k = 0; k < fields.length; k++) fields[k][cell] = values[k];
    }
    return Object.fromEntries(names.map((name, k) => [name, fields[k]]));
  }

  private primitiveFields(stateOf: (cell: number, node: number) => State): Fields {
    return this.fields(this.parts.engine.model.equations.primitives, (cell, node) =>
      this.probes.primitives(stateOf(cell, node)),
    );
  }

  primitives(): Fields {
    return this.primitiveFields((cell) => this.parts.engine.rowOf('state', cell));
  }

  private exactFields(time: number, steps: number): Fields | undefined {
    const { exact } = this.parts.given;
    if (exact && this.exact?.steps !== steps)
      this.exact = { steps, fields: this.primitiveFields((_, node) => exact(node, time)) };
    return this.exact?.fields;
  }

  private sizes(): Float64Array {
    const { frames, leaves } = this.parts.engine.workspace.forest.views;
    return this.column((cell) => frames[FRAME * leaves[cell] + SIZE]);
  }

  errors(time: number, steps: number): Record<string, Norms> | undefined {
    const exact = this.exactFields(time, steps);
    if (!exact) return undefined;
    const sizes = this.sizes();
    const total = sizes.reduce((sum, size) => sum + size);
    const norms = (name: string, values: Float64Array): Norms => {
      const gaps = values.map((value, cell) => Math.abs(value - exact[name][cell]));
      const mean = (power: number): number =>
        gaps.reduce((sum, gap, cell) => sum + sizes[cell] * gap ** power, 0) / total;
      return { l1: mean(1), l2: Math.sqrt(mean(2)), linf: gaps.reduce((most, gap) => Math.max(most, gap)) };
    };
    return Object.fromEntries(Object.entries(this.primitives()).map(([name, values]) => [name, norms(name, values)]));
  }

  private derived(): Fields {
    const { engine } = this.parts;
    const { table, cellCount } = engine.workspace;
    const names = derivedFields(engine.model);
    engine.tables.reserve({ derived: names.length * cellCount });
    engine.reconstruct();
    engine.runOnCells('deriveFields');
    const { derived } = table.views;
    return Object.fromEntries(names.map((name, k) => [name, this.column((cell) => derived[names.length * cell + k])]));
  }

  frame(time: number, steps: number): Frame {
    const { engine, editor, boundaryNames } = this.parts;
    const { workspace, model } = engine;
    const { equations } = model;
    const { cellCount, forest } = workspace;
    const derived = this.derived();
    const { nodes, leaves } = forest.views;
    const { rungs, production, faceEdges } = workspace.views;
    const auxiliary = (equations.auxiliary ?? []).map(({ name }) => name);
    const exact = Object.entries(this.exactFields(time, steps) ?? {}).map(([name, values]) => [
      `exact_${name}`,
      values.slice(),
    ]);
    const fields: Fields = {
      ...this.primitives(),
      ...(equations.density &&
        !equations.primitives.includes('rho') && {
          rho: this.column((cell) => equations.density!(engine.rowOf('state', cell))),
        }),
      ...(auxiliary.length > 0 &&
        this.fields(auxiliary, (cell) => engine.rowOf('state', cell).slice(equations.conserved.length))),
      level: this.column((cell) => nodes[NODE * leaves[cell] + LEVEL]),
      degree: this.column((cell) => (model.rungs[rungs[cell]]?.order ?? 1) - 1),
      ...derived,
      ...(model.measuresEntropy && { entropyProduction: production.slice(0, cellCount) }),
      ...Object.fromEntries(exact),
    };
    const centroids = new Float64Array(2 * cellCount);
    for (let cell = 0; cell < cellCount; cell++) {
      const centroid = engine.centroidOf(cell);
      centroids[2 * cell] = centroid[0];
      centroids[2 * cell + 1] = centroid[1];
    }
    const groups = new Map(
      boundaryNames.flat().map((name) => [name, this.probes.facesOf(name).map((face) => faceEdges[face])]),
    );
    return {
      time,
      step: steps,
      mesh: leafMesh(editor, groups),
      primitives: [...equations.primitives],
      fields,
      centroids,
      sizes: this.sizes(),
    };
  }
}
