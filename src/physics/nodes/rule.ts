import type { BoundaryCondition, BoundaryPoint } from '../boundaries/conditions.ts';
import type { Equations, State } from '../equations.ts';

/** An edge of a network, where it meets a node. */
export interface EdgeEnd {
  readonly edge: string;
  readonly state: State;
  /** Points into the node: [1, 0] where the edge arrives, and [-1, 0] where it leaves. */
  readonly normal: readonly [number, number];
}

export interface Junction {
  readonly ends: readonly EdgeEnd[];
  readonly t: number;
}

/** Joins the edges at a node. It is not compiled, so it may be any code. */
export interface NodeRule {
  /** Per end: the flux of each conserved variable along its normal, into the node. */
  fluxes(junction: Junction, equations: Equations<2>): readonly State[];
}

/** What the rest of the scheme sees at a node with a rule, whose fluxes then take the place of this one's. */
export const AT_JUNCTION: BoundaryCondition = { outside: ({ inside }: BoundaryPoint) => inside };
