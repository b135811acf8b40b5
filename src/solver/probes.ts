import { BOUNDARY, EDGE } from '../mesh/forest.ts';
import { FRAME, intoFrame } from '../mesh/frame.ts';
import { Locator } from '../mesh/locator.ts';
import { boundedByMean, type State } from '../physics/equations.ts';
import { InputError } from '../errors.ts';
import { monomials } from '../scheme/fit/basis.ts';
import { suggest } from '../text/suggest.ts';
import type { Assembly } from './assemble.ts';
import type { BoundarySample } from './results.ts';
import { isSound } from './state-faults.ts';

/** Reads the reconstruction at points and on boundaries. It changes nothing that a step depends on. */
export class Probes {
  private readonly parts: Assembly;
  private locator?: Locator;
  private readonly terms: Float64Array;
  private readonly point = new Float64Array(2);

  constructor(parts: Assembly) {
    this.parts = parts;
    this.terms = new Float64Array(parts.engine.model.terms[0]);
  }

  primitives(state: State): number[] {
    const { equations } = this.parts.engine.model;
    return (equations.toPrimitive?.(state) ?? state).slice(0, equations.primitives.length);
  }

  /** The state that a cell's top polynomial gives at a place, which is relative to the forest's origin. */
  private stateIn(cell: number, x: number, y: number): State {
    const { engine, given } = this.parts;
    const { forest } = engine.workspace;
    const { origin } = forest.numbers.values;
    const { point, terms } = this;
    engine.reconstruct();
    point[0] = x;
    point[1] = y;
    intoFrame(forest.views.frames, FRAME * forest.views.leaves[cell], point, 0, 1);
    monomials(forest.dimension, engine.model.scheme.order - 1, point[0], point[1], 1, terms);
    const { equations } = engine.model;
    const values = engine.polynomialAt(cell, terms);
    const bounded = equations.boundedByMean ? boundedByMean(equations, values, engine.rowOf('state', cell)) : values;
    return engine.decode(bounded, given.equilibriumAt?.(x + origin[0], y + origin[1]));
  }

  /** Where MOOD has lowered the cell, or its polynomial is not admissible, the mean stands in. */
  private trusted(cell: number, x: number, y: number): number[] {
    const { engine } = this.parts;
    const state = this.stateIn(cell, x, y);
    const isTrusted = engine.workspace.views.rungs[cell] === 0 && isSound(engine.model.equations, state);
    return this.primitives(isTrusted ? state : engine.rowOf('state', cell));
  }

  sample(x: number, y: number): number[] | undefined {
    const { forest } = this.parts.engine.workspace;
    const { origin } = forest.numbers.values;
    const local = [x - origin[0], forest.dimension === 1 ? 0 : y - origin[1]] as const;
    const node = (this.locator ??= new Locator(forest)).find(...local);
    return node === undefined ? undefined : this.trusted(forest.views.leafOf[node], ...local);
  }

  facesOf(name: string): number[] {
    const { engine, boundaryNames } = this.parts;
    const { forest, views } = engine.workspace;
    const holds = boundaryNames.map((names) => names.includes(name));
    if (!holds.includes(true))
      throw new InputError(
        `The mesh has no boundary "${name}" that is not periodic.${suggest(name, boundaryNames.flat())}`,
      );
    const special = views.specialFaces.subarray(0, engine.specialFaceCount);
    const { edges } = forest.views;
    return [...special].filter((face) => holds[edges[EDGE * views.faceEdges[face] + BOUNDARY]]);
  }

  alongBoundary(name: string): BoundarySample[] {
    const { workspace } = this.parts.engine;
    const { origin } = workspace.forest.numbers.values;
    return this.facesOf(name).map((face) => {
      const { facePlaces, faceNormals, faceCells } = workspace.views;
      const [x, y] = facePlaces.subarray(2 * face, 2 * face + 2);
      const [nx, ny, length] = faceNormals.subarray(4 * face, 4 * face + 3);
      return {
        x,
        y,
        length,
        normal: [nx, ny],
        primitives: this.trusted(faceCells[2 * face], x - origin[0], y - origin[1]),
      };
    });
  }

  /** The flux of momentum out through a boundary; on a wall that is the force of pressure and friction. */
  forces(name: string, time: number): [number, number] {
    const { engine } = this.parts;
    const { workspace, model } = engine;
    const momentum = model.equations.vectors?.[0];
    if (!momentum)
      throw new InputError(`There are no forces, as ${model.equations.name} has no momentum. Leave them out.`);
    const faces = this.facesOf(name);
    engine.reconstruct();
    const { rungs, faceCells, shocks } = workspace.views;
    const cells = faces.map((face) => faceCells[2 * face]);
    const lowered = cells.map((cell) => rungs[cell]);
    // These are found anew in each step, and a resumed run must not see other values here.
    for (const cell of cells) shocks[cell] = 0;
    for (let rung = 1; rung < model.rungs.length; rung++)
      engine.runOnList(`reconstruct${rung}`, [...new Set(cells.filter((cell) => rungs[cell] === rung))]);
    workspace.reals.set('time', time);
    workspace.ints.set('measuresForces', 1);
    engine.runOnList('anyFaces', faces);
    const unfit = faces.filter((face) => !engine.rowOf('fluxes', 2 * face).every(Number.isFinite));
    for (const face of unfit) rungs[faceCells[2 * face]] = model.constantRung + 1;
    engine.runOnList('anyFaces', unfit);
    workspace.ints.set('measuresForces', 0);
    cells.forEach((cell, k) => (rungs[cell] = lowered[k]));
    const [fx, fy] = momentum.map((entry) =>
      faces.reduce((sum, face) => sum - engine.rowOf('fluxes', 2 * face)[entry], 0),
    );
    // Round an axis the radial forces cancel.
    return [fx, model.axisymmetric ? 0 : fy];
  }
}
