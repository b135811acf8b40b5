import { LEVEL, NODE } from '../mesh/forest.ts';
import { CENTRE_X, CENTRE_Y, FRAME, SIZE } from '../mesh/frame.ts';
import { leafMesh } from '../mesh/leaf-mesh.ts';
import type { State } from '../physics/equations.ts';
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

  private fields(names: readonly string[], valuesOf: (cell: number, node: number) => readonly number[]): Fields {
    const { forest } = this.parts.engine.workspace;
    const fields = names.map(() => new Float64Array(forest.leafCount));
    for (let cell = 0; cell < forest.leafCount; cell++) {
      const values = valuesOf(cell, forest.views.leaves[cell]);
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
    const { frames } = this.parts.engine.workspace.forest.views;
    return this.fields(['size'], (_, node) => [frames[FRAME * node + SIZE]]).size;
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

  /** The size of the first variable's gradient, and the vorticity, by differences of the polynomial near the centroid. */
  private slopes(cell: number, node: number): [number, number] {
    const { workspace, model } = this.parts.engine;
    const { equations } = model;
    const { frames } = workspace.forest.views;
    const { sizes, bounds } = workspace.views;
    const h = sizes[2 * cell + 1];
    const range = 2 * cell * model.boundedVariables;
    if (model.scheme.order === 1) return [(bounds[range + 1] - bounds[range]) / (2 * h), 0];
    const x = frames[FRAME * node + CENTRE_X],
      y = frames[FRAME * node + CENTRE_Y],
      step = 1e-4 * h;
    const [here, east, north] = [
      this.probes.stateIn(cell, x, y),
      this.probes.stateIn(cell, x + step, y),
      this.probes.stateIn(cell, x, y + step),
    ];
    const curl = equations.velocity
      ? equations.velocity(east)[1] -
        equations.velocity(north)[0] +
        equations.velocity(here)[0] -
        equations.velocity(here)[1]
      : 0;
    const [value, alongX, alongY] = [here, east, north].map((state) => equations.density?.(state) ?? state[0]);
    return [Math.hypot(alongX - value, alongY - value) / step, curl / step || 0];
  }

  frame(time: number, steps: number): Frame {
    const { engine, editor, boundaryNames } = this.parts;
    const { workspace, model } = engine;
    const { equations } = model;
    const { cellCount, forest } = workspace;
    engine.reconstruct();
    const { nodes } = forest.views;
    const { rungs, production, faceEdges } = workspace.views;
    const hasCurl = equations.velocity && model.dimension === 2 && model.scheme.order > 1;
    const mach = (state: State): number =>
      Math.hypot(...equations.velocity!(state)) / equations.soundSpeed!(state) || 0;
    const auxiliary = (equations.auxiliary ?? []).map(({ name }) => name);
    const exact = Object.entries(this.exactFields(time, steps) ?? {}).map(([name, values]) => [
      `exact_${name}`,
      values.slice(),
    ]);
    const fields: Fields = {
      ...this.primitives(),
      ...(equations.density &&
        !equations.primitives.includes('rho') &&
        this.fields(['rho'], (cell) => [equations.density!(engine.rowOf('state', cell))])),
      ...(auxiliary.length > 0 &&
        this.fields(auxiliary, (cell) => engine.rowOf('state', cell).slice(equations.conserved.length))),
      ...this.fields(['level', 'degree'], (cell, node) => [
        nodes[NODE * node + LEVEL],
        (model.rungs[rungs[cell]]?.order ?? 1) - 1,
      ]),
      ...this.fields(hasCurl ? ['gradient', 'vorticity'] : ['gradient'], (cell, node) => this.slopes(cell, node)),
      ...(equations.velocity &&
        equations.soundSpeed &&
        this.fields(['mach'], (cell) => [mach(engine.rowOf('state', cell))])),
      ...(model.measuresEntropy && { entropyProduction: production.slice(0, cellCount) }),
      ...Object.fromEntries(exact),
    };
    const centroids = new Float64Array(2 * cellCount);
    for (let cell = 0; cell < cellCount; cell++) centroids.set(engine.centroidOf(cell), 2 * cell);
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
