import type { CellPoint, Equations, Place, Sample, Source, SourcePoint, State, Vector } from '../equations.ts';

/** What it has only if the flow does. */
// prettier-ignore
const OPTIONAL = [
  'admissible', 'hyperbolic', 'density', 'pressure', 'velocity', 'soundSpeed', 'withVelocity', 'acousticFlux', 'entropy', 'entropyFlux',
  'toReconstructed', 'fromReconstructed', 'eigenvectors', 'boundedByMean', 'needsFirstOrder', 'relativeJump', 'scaled',
  'source', 'bodyForce', 'diffusiveFlux', 'diffusivity', 'hoopStress', 'cellState', 'refinedStates', 'carriedState',
] as const;

/** What it takes over as it is. */
// prettier-ignore
const SHARED = [
  'dimension', 'vectors', 'wallVectors', 'auxiliary', 'impliedZero', 'massCarriesEntropy', 'testsExtrema',
] as const;

/**
 * A flow that carries passive tracers. Each is conserved as its value times the mass, and follows the flow's conserved
 * variables in a state, before any auxiliary ones. At faces they go with the flow's own numerical flux of mass.
 */
export class Tracers implements Equations {
  readonly flow: Equations;
  readonly names: readonly string[];
  /** The place of the first in a state. */
  readonly first: number;
  readonly name: string;
  readonly conserved: readonly string[];
  readonly primitives: readonly string[];

  constructor(flow: Equations, names: readonly string[]) {
    this.flow = flow;
    this.names = names;
    this.first = flow.conserved.length;
    this.name = flow.name;
    this.conserved = [...flow.conserved, ...names];
    this.primitives = [...flow.primitives, ...names];
    for (const member of SHARED) Object.assign(this, { [member]: flow[member] });
    for (const method of OPTIONAL) if (!flow[method]) Object.assign(this, { [method]: undefined });
  }

  flowPart<T>(state: readonly T[]): T[] {
    return [...state.slice(0, this.first), ...state.slice(this.first + this.names.length)];
  }

  tracerPart<T>(state: readonly T[]): T[] {
    return state.slice(this.first, this.first + this.names.length);
  }

  joined<T>(flow: readonly T[], tracers: readonly T[]): T[] {
    return [...flow.slice(0, this.first), ...tracers, ...flow.slice(this.first)];
  }

  /** Of a state; of a flux or a source, that of the mass. */
  mass(state: State): number {
    return (this.flow.massEntries ?? [0]).reduce((sum, k) => sum + state[k], 0);
  }

  /** The tracers per unit of mass; 0 where there is none. */
  concentrations(state: State): State {
    const mass = this.mass(state);
    return this.tracerPart(state).map((amount) => (mass > 0 ? amount / mass : 0));
  }

  /** A state or a flux of the flow, with these concentrations in its mass. */
  carrying(flow: State, concentrations: State): State {
    return this.joined(
      flow,
      concentrations.map((value) => value * this.mass(flow)),
    );
  }

  /** A term of the flow's equations that leaves the tracers alone. */
  padded(term: State): State {
    return this.joined(
      term,
      this.names.map(() => 0),
    );
  }

  toConserved(primitive: State): State {
    const own = this.flowPart(primitive);
    return this.carrying(this.flow.toConserved?.(own) ?? own, this.tracerPart(primitive));
  }

  toPrimitive(state: State): State {
    const own = this.flowPart(state);
    return [...(this.flow.toPrimitive?.(own) ?? own.slice(0, this.first)), ...this.concentrations(state)];
  }

  flux(state: State, normal: Vector, at: Place): State {
    return this.carrying(this.flow.flux(this.flowPart(state), normal, at), this.concentrations(state));
  }

  waveSpeeds(state: State, normal: Vector, at: Place): readonly [number, number] {
    return this.flow.waveSpeeds(this.flowPart(state), normal, at);
  }

  admissible(state: State): boolean {
    return this.flow.admissible!(this.flowPart(state));
  }

  hyperbolic(state: State): boolean {
    return this.flow.hyperbolic!(this.flowPart(state));
  }

  density(state: State): number {
    return this.flow.density!(this.flowPart(state));
  }

  pressure(state: State): number {
    return this.flow.pressure!(this.flowPart(state));
  }

  velocity(state: State): Vector {
    return this.flow.velocity!(this.flowPart(state));
  }

  soundSpeed(state: State): number {
    return this.flow.soundSpeed!(this.flowPart(state));
  }

  withVelocity(state: State, velocity: Vector): State {
    return this.joined(this.flow.withVelocity!(this.flowPart(state), velocity), this.tracerPart(state));
  }

  acousticFlux(speed: number, pressure: number, normal: Vector): State {
    return this.padded(this.flow.acousticFlux!(speed, pressure, normal));
  }

  entropy(state: State): number {
    return this.flow.entropy!(this.flowPart(state));
  }

  entropyFlux(state: State, normal: Vector, at: Place): number {
    return this.flow.entropyFlux!(this.flowPart(state), normal, at);
  }

  magnitudes(state: State): State {
    const own = this.flowPart(state);
    const sizes = this.flow.magnitudes?.(own) ?? this.flow.toReconstructed?.(own) ?? own;
    return this.joined(sizes, this.tracerPart(state).map(Math.abs));
  }

  scaled(scales: State): Equations {
    return new Tracers(this.flow.scaled!(this.flowPart(scales)), this.names);
  }

  toReconstructed(state: State): State {
    return this.joined(this.flow.toReconstructed!(this.flowPart(state)), this.tracerPart(state));
  }

  fromReconstructed(values: State): State {
    return this.joined(this.flow.fromReconstructed!(this.flowPart(values)), this.tracerPart(values));
  }

  eigenvectors(state: State, normal: Vector): { left: State[]; right: State[] } {
    const { left, right } = this.flow.eigenvectors!(this.flowPart(state), normal);
    const units = this.names.map((_, tracer) => state.map((__, k) => (k === this.first + tracer ? 1 : 0)));
    const widened = (rows: readonly State[]): State[] =>
      this.joined(
        rows.map((row) => this.padded(row)),
        units,
      );
    return { left: widened(left), right: widened(right) };
  }

  /** The concentrations stay as they were. */
  boundedByMean(values: State, mean: State): State {
    const stateOf = (own: State): State => this.flow.fromReconstructed?.(own) ?? own;
    const bounded = this.flow.boundedByMean!(this.flowPart(values), this.flowPart(mean));
    const [before, after] = [this.flowPart(values), bounded].map((own) => this.mass(stateOf(own)));
    return this.joined(
      bounded,
      this.tracerPart(values).map((amount) => (before > 0 ? amount * (after / before) : amount)),
    );
  }

  needsFirstOrder(least: State, greatest: State): boolean | readonly boolean[] {
    const flags = this.flow.needsFirstOrder!(this.flowPart(least), this.flowPart(greatest));
    return Array.isArray(flags)
      ? this.joined(
          flags,
          this.names.map(() => flags[0]),
        )
      : flags;
  }

  relativeJump(least: State, greatest: State): number {
    return this.flow.relativeJump!(this.flowPart(least), this.flowPart(greatest));
  }

  source({ state, mean, gradient, at }: CellPoint): State {
    const [own, ownMean, ...slopes] = [state, mean, ...gradient].map((values) => this.flowPart(values));
    return this.padded(this.flow.source!({ state: own, mean: ownMean, gradient: slopes, at }));
  }

  /** Mass that the flow's own sources add is clean, and mass that they take carries its tracers off. */
  get pointSources(): Source[] {
    return (this.flow.pointSources ?? []).map((source) => new FlowSource(this, source));
  }

  bodyForce(state: State, acceleration: Vector): State {
    return this.padded(this.flow.bodyForce!(this.flowPart(state), acceleration));
  }

  diffusiveFlux(state: State, gradient: readonly State[], normal: Vector, perRadius?: number): State {
    const slopes = gradient.map((slope) => this.flowPart(slope));
    return this.padded(this.flow.diffusiveFlux!(this.flowPart(state), slopes, normal, perRadius));
  }

  diffusivity(state: State): number {
    return this.flow.diffusivity!(this.flowPart(state));
  }

  hoopStress(state: State, gradient: readonly State[], perRadius: number): number {
    const slopes = gradient.map((slope) => this.flowPart(slope));
    return this.flow.hoopStress!(this.flowPart(state), slopes, perRadius);
  }

  private flowSamples(samples: readonly Sample[]): Sample[] {
    return samples.map(({ state, weight }) => ({ state: this.flowPart(state), weight }));
  }

  cellState(mean: State, samples: readonly Sample[]): State {
    return this.joined(this.flow.cellState!(this.flowPart(mean), this.flowSamples(samples)), this.tracerPart(mean));
  }

  carriedState(mean: State, samples: readonly Sample[], auxiliary: State): State {
    const flow = this.flow.carriedState!(this.flowPart(mean), this.flowSamples(samples), auxiliary);
    return this.carrying(flow, this.concentrations(mean));
  }

  /** The mass that the children give up is mixed, and shared among those that gain. */
  refinedStates(
    children: readonly State[],
    auxiliary: readonly (readonly Sample[])[],
    shares: readonly number[],
  ): State[] {
    const flows = this.flow.refinedStates!(
      children.map((child) => this.flowPart(child)),
      auxiliary,
      shares,
    );
    const own = children.map((child) => this.concentrations(child));
    const gains = children.map((child, k) => this.mass(flows[k]) - this.mass(child));
    const given = gains.map((gain, k) => shares[k] * Math.max(-gain, 0));
    const total = given.reduce((sum, mass) => sum + mass);
    const mixed = (tracer: number): number => given.reduce((sum, mass, k) => sum + (mass / total) * own[k][tracer], 0);
    return flows.map((flow, k) => {
      const share = gains[k] > 0 && total > 0 ? gains[k] / this.mass(flow) : 0;
      return this.carrying(
        flow,
        own[k].map((value, tracer) => (share > 0 ? value + share * (mixed(tracer) - value) : value)),
      );
    });
  }
}

class FlowSource implements Source {
  private readonly tracers: Tracers;
  private readonly source: Source;

  constructor(tracers: Tracers, source: Source) {
    this.tracers = tracers;
    this.source = source;
  }

  rates({ state, primitives, at }: SourcePoint): State {
    const { tracers } = this;
    const rates = this.source.rates({ state: tracers.flowPart(state), primitives, at });
    const loss = Math.min(tracers.mass(rates), 0);
    return tracers.joined(
      rates,
      tracers.concentrations(state).map((value) => value * loss),
    );
  }
}

export const tracersOf = (equations: Equations): Tracers | undefined =>
  equations instanceof Tracers ? equations : undefined;

/** A system without its tracers. */
export const flowOf = (equations: Equations): Equations => tracersOf(equations)?.flow ?? equations;
