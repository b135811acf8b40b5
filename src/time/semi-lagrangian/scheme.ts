import type { Value } from '../../compiler/ir.ts';
import { RunError } from '../../errors.ts';
import { minus } from '../../mesh/geometry/vectors.ts';
import type { ControlProblem } from '../../physics/systems/hamilton-jacobi.ts';
import { ARRAY } from '../../runtime/jobs.ts';
import { int, real } from '../../runtime/records.ts';
import type { Context, Values } from '../../space/context.ts';
import type { Discretization } from '../../space/discretization.ts';
import { findShocks } from '../../space/faces/stable-step.ts';
import { kernel, type Kernels, TIME } from '../../space/kernel.ts';
import type { Residual, States } from '../../space/residual.ts';
import { SUMS } from '../../space/sums.ts';
import type { Attempt } from '../explicit.ts';
import { demandUniformGrid } from '../../space/uniform-grid.ts';
import type { TimeMethod } from '../method.ts';
import { integrator } from '../tableaux.ts';
import { minimum, MOST_SAMPLES } from './minimum.ts';
import { Nodes } from './nodes.ts';
import { constrained, constrainedAlong, type Path } from './path.ts';
import { reinitialized } from './reinitialize.ts';

/** Each node takes microseconds. */
const GRAIN = 8;
const FEWEST_SAMPLES = 9;

/**
 * The semi-Lagrangian scheme of Carlini, Ferretti, Preda and Semplice: phi at a node is the least, over the controls, of
 * the cost along a characteristic and of the old phi at its foot. A cell's value is that at its centre.
 */
export class SemiLagrangian implements TimeMethod {
  private readonly space: Discretization;
  private readonly residual: Residual;
  private readonly problem: ControlProblem;
  private readonly nodes: Nodes;
  private readonly result: States;

  private readonly followCharacteristics = kernel(
    { ...TIME, dt: real(), samples: int(), pieces: int(), output: ARRAY },
    GRAIN,
    (c, { dt, samples, pieces, output }) =>
      c.k.forEachItem((cell) => {
        const { k, config } = c;
        const [node, { length }] = [c.frameOf(cell).centre, integrator(config.scheme.integrator).stages];
        const least = minimum(k, this.problem.controls, length, samples, (controls) => {
          const path = this.pathOf(c, node, dt, controls);
          return constrainedAlong(c, this.problem, this.nodes.valueBy(c, path), path, pieces);
        });
        c.rows.arrayAt(output).set(cell, least);
      }),
  );

  private readonly constrainNodes = kernel({ ...TIME, output: ARRAY }, 32 * GRAIN, (c, { output }) =>
    c.k.forEachItem((cell) => {
      const [values, place] = [c.rows.arrayAt(output), { point: c.frameOf(cell).centre, t: c.time }];
      values.set(cell, constrained(c, this.problem, values.get(cell), place));
    }),
  );

  constructor(space: Discretization, residual: Residual, problem: ControlProblem) {
    this.space = space;
    this.residual = residual;
    this.problem = problem;
    this.nodes = new Nodes(space, demandUniformGrid(space, 'equations', 'the semi-Lagrangian scheme'));
    this.result = residual.newStates();
  }

  get kernels(): Kernels {
    const { followCharacteristics, constrainNodes, nodes } = this;
    return { followCharacteristics, constrainNodes, interpolateNodes: nodes.interpolateNodes };
  }

  /** The path runs back in time from the end of the step, by the scheme's integrator, whose weights also sum the cost. */
  private pathOf(c: Context, node: Values, dt: Value, controls: readonly Values[]): Path {
    const [{ k, config }, { dynamics, cost }] = [c, this.problem];
    const slopes: Values[] = [];
    let [place, total] = [node, 0 as Value];
    integrator(config.scheme.integrator).stages.forEach(({ dataTime, weight, row }, stage) => {
      const t = k.add(c.time, k.mul(1 - dataTime, dt));
      const [running, ...slope] = [cost, ...dynamics].map((part) =>
        k.run(part, place[0], place[1], t, 0, ...controls[stage]),
      );
      slopes.push(slope);
      total = k.add(total, k.mul(k.mul(weight, dt), running));
      place = node.map((start, axis) =>
        k.add(
          start,
          k.mul(
            dt,
            k.dot(
              row,
              slopes.map((own) => own[axis] ?? 0),
            ),
          ),
        ),
      );
    });
    return { node, foot: place, dt, cost: total };
  }

  start(): void {
    this.finish(this.space.state, 0, this.problem.reinitialize !== undefined);
    this.space.outdatePolynomials();
  }

  attempt(time: number, dt: number): Attempt {
    const { space, nodes, result } = this;
    const { controls, target, obstacle, reinitialize: { every = Infinity } = {} } = this.problem;
    // The feet in the table lie about a cell apart. In a piece of a path, neither it nor a bound moves further.
    const crossed = Math.min(Math.ceil(dt * findShocks(space, { states: space.state, time })), space.cellCount);
    const pieces = Math.max(
      crossed,
      ...[target, obstacle].map((bound) => (bound ? nodes.piecesFor(bound, time, dt) : 1)),
    );
    const most = Math.floor(MOST_SAMPLES ** (1 / controls.length));
    const samples = Math.min(Math.max(2 * crossed + 1, FEWEST_SAMPLES), most);
    this.residual.reserve(result);
    nodes.interpolate();
    space.jobs.run(this.followCharacteristics, space.cellCount, { time, dt, samples, pieces, output: result });
    const [before, after] = [time, time + dt].map((t) => Math.floor(t / every + 1e-9));
    this.finish(result, time + dt, after > before);
    const sources = minus(space.sum(SUMS.overVolumes, space.cellCount, result), space.totals());
    return { dt, result, stages: 1, lowered: 0, retries: 0, boundary: [0], sources };
  }

  private finish(output: States, time: number, isReinitialized: boolean): void {
    const { space, nodes, problem } = this;
    space.jobs.run(this.constrainNodes, space.cellCount, { time, output });
    const unsound = output.values.subarray(0, space.cellCount).findIndex((value) => !Number.isFinite(value));
    if (unsound >= 0) {
      const cure = 'Check the formulas under "equations" and "boundaries" there, for all values of the controls.';
      throw new RunError(`At t = ${time} phi is not finite at ${this.residual.placeOf(unsound)}. ${cure}`);
    }
    if (isReinitialized)
      nodes.write(output, reinitialized(nodes.read(output), nodes.lattice, problem.reinitialize!.iterations));
  }
}
