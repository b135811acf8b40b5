import { cellRule } from '../../mesh/geometry/quadrature.ts';
import { minus, type Point, pointsOf } from '../../mesh/geometry/vectors.ts';
import type { State } from '../../physics/equations.ts';
import type { Arguments, List } from '../../runtime/jobs.ts';
import { arrayOf, type Column, real, reserve } from '../../runtime/records.ts';
import type { Discretization } from '../discretization.ts';
import { CELL_GRAIN, type Kernels } from '../kernel.ts';
import type { STAGE } from '../update.ts';
import { advanceModes } from './advance.ts';
import { inverseMass, modesAt } from './mass-matrix.ts';
import { inheritModes, polynomialsOfModes } from './modes.ts';

export const GALERKIN_KERNELS: Kernels = { polynomialsOfModes, advanceModes, inheritModes };

/**
 * Discontinuous Galerkin as the top of the cascade (Maltsev, Tsoutsanis and Skote). The means advance as in finite volumes,
 * and this keeps the higher modes beside each array of states.
 */
export class Galerkin {
  private readonly space: Discretization;
  private readonly modes = new Map<Column, Column<'real'>>();
  /** The modes that the step began with, those of fitted polynomials too. */
  private start?: Column<'real'>;

  constructor(space: Discretization) {
    this.space = space;
    this.modes.set(space.state, space.fields.modes);
  }

  private newModes(perState: Column): Column<'real'> {
    return arrayOf(this.space.shared.heap, real(perState.length * this.space.config.terms[0]));
  }

  modesOf(states: Column): Column<'real'> {
    return this.modes.get(states) ?? this.modes.set(states, this.newModes(states)).get(states)!;
  }

  writePolynomials(cells: List, states: Column): void {
    this.space.jobs.run(polynomialsOfModes, cells, { states, modes: this.modesOf(states) }, CELL_GRAIN);
  }

  advance(stage: Arguments<typeof STAGE>): void {
    const { jobs, cellCount, state } = this.space;
    const [output, rates] = [stage.output, stage.rates].map((states) => this.modesOf(states));
    const start = (this.start ??= this.newModes(state));
    reserve(cellCount, start, output, rates);
    jobs.run(advanceModes, cellCount, { ...stage, start, output, rates, isFirst: stage.states === state });
  }

  /** After a change of the mesh. */
  inherit(): void {
    this.space.jobs.run(inheritModes, this.space.cellCount, {});
  }

  /** Gives every cell the modes of the L2 projection of some data. */
  project(stateAt: (point: Point) => State): void {
    const { forest, config, fields, cellCount, shared } = this.space;
    const { dimension, axes, row, axisymmetric } = config;
    const degree = config.scheme.order - 1;
    for (let cell = 0; cell < cellCount; cell++) {
      const node = forest.leaves.get(cell);
      const rule = cellRule(shared.editor.geometry.cellOf(node), 2 * degree);
      const places = pointsOf(rule.points, axes).map((point) => forest.absolute(point));
      const sizes = rule.weights.map((weight, g) => weight * (axisymmetric ? places[g][1] : 1));
      const total = sizes.reduce((sum, size) => sum + size);
      const weights = sizes.map((size) => size / total);
      shared.editor.geometry.frameOf(node).take(rule.points, weights.length);
      const values = modesAt(dimension, degree, { points: rule.points, weights });
      const [inverse, count] = [inverseMass(values, weights), values[0].length];
      const [first, modes] = [stateAt(places[0]), new Float64Array(row * (count + 1))];
      modes[0] = forest.levelOfLeaf(cell) + 1;
      places.forEach((place, g) => {
        const change = minus(stateAt(place), first);
        for (let mode = 0; mode < count; mode++) {
          const weight =
            weights[g] * values[g].reduce((sum, value, other) => sum + inverse[count * mode + other] * value, 0);
          for (let entry = 0; entry < change.length; entry++) modes[row * (mode + 1) + entry] += weight * change[entry];
        }
      });
      fields.modes.write(cell, modes);
    }
    this.space.outdatePolynomials();
  }
}
