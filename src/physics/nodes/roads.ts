import type { Equations, State } from '../equations.ts';
import type { Traffic } from '../systems/traffic.ts';
import type { EdgeEnd, Junction, NodeRule } from './rule.ts';

/** Divides a flow by priorities. What a road cannot use of its part goes to the others. */
export function byPriority(flow: number, demands: readonly number[], priorities: readonly number[]): number[] {
  const order = [...demands.keys()].sort((a, b) => demands[a] / priorities[a] - demands[b] / priorities[b]);
  const granted = demands.map(() => 0);
  let [left, claims] = [flow, priorities.reduce((sum, priority) => sum + priority)];
  for (const road of order) {
    granted[road] = Math.min(demands[road], left * (priorities[road] / claims));
    [left, claims] = [left - granted[road], claims - priorities[road]];
  }
  return granted;
}

/**
 * The greatest flow that the arriving roads can send, and that the leaving ones can take in fixed shares
 * (Coclite, Garavello and Piccoli 2005).
 */
export class Roads implements NodeRule {
  /** By the names of the roads that leave, and of those that arrive. The shares add up to 1. */
  private readonly shares: ReadonlyMap<string, number>;
  private readonly priorities: ReadonlyMap<string, number>;

  constructor(shares: ReadonlyMap<string, number>, priorities: ReadonlyMap<string, number>) {
    this.shares = shares;
    this.priorities = priorities;
  }

  fluxes({ ends }: Junction, equations: Equations<2>): State[] {
    const traffic = equations as unknown as Traffic;
    const [arriving, leaving] = [1, -1].map((sign) => ends.filter(({ normal }) => normal[0] === sign));
    const shareOf = ({ edge }: EdgeEnd): number => this.shares.get(edge)!;
    const demands = arriving.map(({ state }) => traffic.demand(state[0]));
    const flow = Math.min(
      demands.reduce((sum, demand) => sum + demand),
      ...leaving.filter(shareOf).map((end) => traffic.supply(end.state[0]) / shareOf(end)),
    );
    const priorities = arriving.map(({ edge }) => this.priorities.get(edge)!);
    const granted = byPriority(flow, demands, priorities);
    return ends.map((end) => [granted[arriving.indexOf(end)] ?? -flow * shareOf(end)]);
  }
}
