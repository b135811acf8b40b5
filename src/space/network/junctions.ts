import { blaming, InputError, RunError } from '../../errors.ts';
import { endsOfNodes, type Network } from '../../mesh/network.ts';
import type { Equations, State } from '../../physics/equations.ts';
import { seenBetweenEqual } from '../../physics/fluxes/face-flux.ts';
import type { EdgeEnd, NodeRule } from '../../physics/nodes/rule.ts';
import { arrayOf, type Column, real, reserve } from '../../runtime/records.ts';
import type { Coupling, Discretization } from '../discretization.ts';
import { cellOn, gaussPointsOf } from '../faces/geometry.ts';
import { Traces } from '../faces/traces.ts';
import { FACE_GRAIN, INPUT, type Input, kernel, type Kernels } from '../kernel.ts';
import { faceState, isHyperbolic } from '../point.ts';
import { withBoundedTracers } from '../tracers.ts';

/** A network with a rule for each node that has no boundary condition. */
export interface RuledNetwork extends Network {
  rules: readonly (NodeRule | undefined)[];
}

/** The fluxes at the nodes of a network. Every rank solves every node, from the states at the ends of all edges. */
export class Junctions implements Coupling {
  private readonly space: Discretization;
  private readonly network: RuledNetwork;
  private readonly ends: number[][];
  /** Per listed face: the state there, or its cell's mean if that is unfit; and 1, or NaN if so. */
  private readonly traces: Column<'real'>;
  /** This rank's faces at nodes with a rule, by their ends, after so many changes of the mesh. */
  private faces = new Map<number, number>();
  private rebuilds = -1;

  private readonly traceEnds = kernel(INPUT, FACE_GRAIN, (c) => {
    const [{ k, rows, config }, traces] = [c, new Traces(c)];
    k.forEachItem((face, place) => {
      const cell = cellOn(c, face, 0);
      const mean = rows.stateOf(c.input, cell);
      k.choose(c.cascadeLevelOf(cell), [...config.cascade.keys(), undefined], (level) =>
        traces.write([face], 0, [cell], level),
      );
      traces.forEachPoint(gaussPointsOf(c, [face]), ({ at }, read) => {
        const own = faceState(c, read(0)[0], mean, at);
        const isFit = isHyperbolic(c, own);
        const values = withBoundedTracers(c, own, mean).map((value, entry) => k.select(isFit, value, mean[entry]));
        c.bind(this.traces).write(place, [...values, k.select(isFit, 1, NaN)]);
      });
    });
  });

  constructor(space: Discretization, network: RuledNetwork) {
    this.space = space;
    this.network = network;
    this.ends = endsOfNodes(network.edges);
    this.traces = arrayOf(space.shared.heap, real(space.config.variables + 1));
  }

  get kernels(): Kernels {
    return { traceEnds: this.traceEnds };
  }

  writeFluxes(input: Input): void {
    const { space, network, traces } = this;
    const { variables } = space.config;
    this.findFaces();
    reserve(this.faces.size, traces);
    space.jobs.run(this.traceEnds, space.jobs.list([...this.faces.values()]), input);
    const own = Array.from(this.faces.keys(), (end, place) => [end, traces.read(place)] as const);
    const traced = new Map(space.comm.allGather(own).flat());
    network.rules.forEach((rule, node) => {
      if (!rule) return;
      const ends = this.ends[node].map((end): EdgeEnd => ({
        edge: network.edges[end >> 1].name,
        state: traced.get(end)!.slice(0, variables),
        normal: [end % 2 === 0 ? -1 : 1, 0],
      }));
      this.solve(node, ends, Number(input.time)).forEach((flux, k) => {
        const end = this.ends[node][k];
        if (this.faces.has(end)) this.store(this.faces.get(end)!, ends[k], flux, traced.get(end)![variables], input);
      });
    });
  }

  private findFaces(): void {
    const { connectivity, rebuilds } = this.space;
    if (this.rebuilds === rebuilds) return;
    const { edges, rules } = this.network;
    const endOf = (face: number): number =>
      2 * Math.round(connectivity.middles.at(face, 1)) + Number(connectivity.faces.normal.get(face) > 0);
    const hasRule = (end: number): unknown => rules[end % 2 === 0 ? edges[end >> 1].from : edges[end >> 1].to];
    const all = connectivity.boundaryFaces.map((face) => [endOf(face), face] as const);
    [this.faces, this.rebuilds] = [new Map(all.filter(([end]) => hasRule(end))), rebuilds];
  }

  private solve(node: number, ends: readonly EdgeEnd[], t: number): readonly State[] {
    const { equations } = this.space.config;
    const { conserved } = equations;
    const fluxes = this.network.rules[node]!.fluxes({ ends, t }, equations as Equations<2>);
    const isFlux = (flux: State): boolean => conserved.every((_, entry) => Number.isFinite(flux?.[entry]));
    if (fluxes?.length === ends.length && fluxes.every(isFlux)) return fluxes;
    const fault =
      `At t = ${t} its rule gives ${JSON.stringify(fluxes)}. ` +
      `Return a list for each of the ${ends.length} ends, with a number for each of ${conserved.join(', ')}.`;
    throw blaming(['mesh', 'network', 'nodes', this.network.nodes[node].name], new (t ? RunError : InputError)(fault));
  }

  /** With what the system adds to a flux to balance its sources, such as the slope of a bed. */
  private store(face: number, { state, normal }: EdgeEnd, flux: State, validity: number, input: Input): void {
    const { config, connectivity, work } = this.space;
    const { flow, tracers } = config;
    const [own, mean] = [state, this.space.stateOf(connectivity.leftOf(face), input.states as Column<'real'>)].map(
      (whole) => tracers?.flowPart(whole) ?? whole,
    );
    const at = { x: connectivity.middles.at(face, 0), y: connectivity.middles.at(face, 1), t: Number(input.time) };
    const physical = flow.flux(own, normal, at);
    const [seen] = seenBetweenEqual(flow, { left: own, right: own, leftMean: mean, rightMean: mean, normal, at });
    const added = (entry: number): number => (entry < flow.conserved.length ? seen[entry] - physical[entry] : 0);
    work.fluxes.write(
      face,
      state.map((_, entry) => -validity * ((flux[entry] ?? 0) + added(entry))),
    );
  }
}
