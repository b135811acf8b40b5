import type { Formula } from '../../compiler/formula.ts';
import type { Equations, Place, State, Vector } from '../equations.ts';

/** An angle has no bounds, and its `range` is one turn. */
export interface Control {
  range: readonly [number, number];
  isAngle: boolean;
}

/** `dynamics` and `cost` take the controls after x, y, t and z. */
export interface ControlProblem {
  controls: readonly Control[];
  dynamics: readonly Formula[];
  cost: Formula;
  /** phi is kept below the first, and then above the second. */
  target?: Formula;
  obstacle?: Formula;
  /** Makes phi the distance to its zero contour: at the start, and after each interval of time. */
  reinitialize?: { every?: number; iterations: number };
}

/** Values per control, at which speeds are measured. */
const SAMPLES = 9;

/** phi_t + max over the controls of (-dynamics . grad phi - cost) = 0. It is no conservation law, and has no flux. */
export class HamiltonJacobi implements Equations {
  readonly name: string = 'hamilton-jacobi';
  readonly conserved = ['phi'];
  readonly primitives = ['phi'];
  readonly problem: ControlProblem;
  private readonly samples: readonly number[][];

  constructor(problem: ControlProblem) {
    const count = problem.controls.length > 2 ? 5 : SAMPLES;
    this.problem = problem;
    this.samples = problem.controls.reduce<number[][]>(
      (lists, { range: [low, high] }) =>
        lists.flatMap((list) =>
          Array.from({ length: count }, (_, k) => [...list, low + ((high - low) * k) / (count - 1)]),
        ),
      [[]],
    );
  }

  /** All its formulas, which steps must follow in time. */
  data({ x, y, t }: Place, controls: readonly number[]): number[] {
    const { dynamics, cost, target = cost, obstacle = cost } = this.problem;
    return [...dynamics, cost, target, obstacle].map((part) => part(x, y, t, 0, ...controls));
  }

  flux(): State {
    return [0];
  }

  waveSpeeds(_: State, normal: Vector, { x, y, t }: Place): [number, number] {
    const speeds = this.samples.map((controls) =>
      this.problem.dynamics.reduce((sum, part, axis) => sum - part(x, y, t, 0, ...controls) * normal[axis], 0),
    );
    return [Math.min(...speeds), Math.max(...speeds)];
  }
}
