import type { Value } from '../../compiler/ir.ts';
import type { ForestGeometry } from '../../mesh/forest/geometry.ts';
import type { BoundaryCondition } from '../../physics/boundaries/conditions.ts';
import { stateWidth } from '../../physics/equations.ts';
import { Sources } from '../../physics/sources/source.ts';
import { HamiltonJacobi } from '../../physics/systems/hamilton-jacobi.ts';
import type { ConditionFinder } from '../../space/discretization.ts';
import { integrator, type StagePlan } from '../../time/tableaux.ts';
import type { ResolvedProblem } from '../defaults.ts';
import { factorSignal, type Period, SHORTEST_PULSE, type Signal } from './signal.ts';
import { boundarySites, cellSites } from './sites.ts';
import { allows, integratesWell } from './step-error.ts';
import { evaluatorOf, TimedDataFinder } from './timed-data.ts';
import { totalSignals } from './totals.ts';

/** Of the period. A step this short is taken whatever the data do, and a jump is found as closely. */
const LEAST_STEP = 1e-9;
const MOST_PEAKS = 8;
/** A table has a steep ramp for a jump; one that was read at other points than the scheme's has it at another time too. */
const MARGINS = { ramp: 0.05, otherPoints: 0.25 };

/** When a signal is least or greatest, and how long it would take at that height to deliver its volume. */
export interface Peak {
  time: number;
  duration: number;
}

/** Reads ahead along the data that depend on time, and says how far a step may go. It keeps nothing from step to step. */
export class Forecast {
  private readonly survey: (period: Period) => Signal[];
  private readonly stages: readonly StagePlan[];
  private surveyed?: { period: Period; signals: Signal[] };

  constructor(survey: (period: Period) => Signal[], stages: readonly StagePlan[]) {
    this.survey = survey;
    this.stages = stages;
  }

  /** The longest step, up to `dt`, that integrates all data well. */
  longestStep(period: Period, time: number, dt: number): number {
    const least = Math.max(LEAST_STEP * period.length, 4 * Number.EPSILON * time);
    const all = this.signalsIn(period);
    const passes = (signals: Signal[], step: number): boolean =>
      step <= least || signals.every((signal) => allows(signal, time, step, this.stages));
    if (passes(all, dt)) return dt;
    const signals = all.filter((signal) => !isUnresolved(signal, time, SHORTEST_PULSE * period.length));
    let [good, bad] = [dt, dt];
    while (!passes(signals, good)) [good, bad] = [good / 2, good];
    while (bad - good > least) {
      const middle = (good + bad) / 2;
      if (passes(signals, middle)) good = middle;
      else bad = middle;
    }
    return good;
  }

  /** Whether some data change so much in a step that the wave speeds at its start say little. */
  changesMuch(period: Period, time: number, dt: number): boolean {
    return this.signalsIn(period).some(({ at, range }) => {
      const now = at(time);
      const change = Math.max(Math.abs(at(time + dt / 2) - now), Math.abs(at(time + dt) - now));
      return change > Math.max(1e-12 * range, 0.3 * Math.min(Math.abs(now), range));
    });
  }

  /** Those of the first signals, which are enough to tell the scales. */
  peaks(period: Period): Peak[] {
    return this.signalsIn(period)
      .slice(0, MOST_PEAKS)
      .flatMap(({ times, values, size, range }) => {
        const finite = values.filter(Number.isFinite);
        const extremes = [Math.min, Math.max].map((pick) => finite.reduce((a, b) => pick(a, b)));
        return extremes.map((value) => ({
          time: times[values.indexOf(value)],
          duration: (period.length * size) / range,
        }));
      });
  }

  private signalsIn(period: Period): Signal[] {
    if (this.surveyed?.period.start !== period.start || this.surveyed.period.length !== period.length) {
      const signals = this.survey(period).filter(({ range, rest }) => range > 1e-12 * Math.abs(rest));
      this.surveyed = { period, signals };
    }
    return this.surveyed.signals;
  }
}

/** Noise, or a vibration far quicker than the shortest pulse, is rough wherever one looks. No step could follow it. */
function isUnresolved(signal: Signal, time: number, pulse: number): boolean {
  const isRoughAt = (share: number): boolean => !integratesWell(signal, time + share * pulse, pulse / 32);
  return !signal.isTable && [0.13, 0.37, 0.59, 0.83].every(isRoughAt);
}

/** What is traced of the physics inside the domain, of each boundary condition, and of the fluxes that those give. */
function tracePhysics(
  finder: TimedDataFinder,
  { equations, sources, gravity }: ResolvedProblem,
  conditions: readonly BoundaryCondition[],
): { inner: Value[]; outer: Value[][]; delivered: Value[] } {
  const { k, at } = finder;
  const axes = equations.dimension ?? 2;
  const [state, mean, ...gradient] = Array.from({ length: 2 + axes }, () => finder.unknowns(stateWidth(equations)));
  const normal = finder.unknowns(axes);
  const system = k.traced(equations);
  const inner = [
    ...k.traced(new Sources(equations, sources)).rates(state, at),
    gravity ? k.run(gravity.potential, at.x, at.y, at.t, at.z) : 0,
    ...(system.source?.({ state, mean, gradient, at }) ?? []),
    ...system.flux(state, normal, at),
    ...system.waveSpeeds(state, normal, at),
    ...(equations instanceof HamiltonJacobi
      ? k.traced(equations).data(at, finder.unknowns(equations.problem.controls.length))
      : []),
  ];
  const point = { inside: state, mean, normal, at };
  const rules = conditions.map((condition) => k.traced(condition));
  const beyond = rules.map(({ outside }) => outside(point));
  const outer = rules.map(({ surface }, rule) => [
    ...beyond[rule],
    ...((equations.diffusiveFlux && surface?.(point)) || []),
  ]);
  // A flux may be curved in time where its state is not.
  const delivered = rules.flatMap(({ massFlux }, rule) => [
    ...system.flux(beyond[rule], normal, at),
    massFlux?.(point) ?? 0,
  ]);
  return { inner, outer, delivered };
}

/** Nothing if the run keeps no time, or no data depend on it. */
export function makeForecast(
  problem: ResolvedProblem,
  geometry: ForestGeometry,
  conditions: readonly BoundaryCondition[],
  conditionAt: ConditionFinder,
): Forecast | undefined {
  if (problem.time.steady) return undefined;
  const finder = new TimedDataFinder(problem.mesh.dimension);
  const { inner, outer, delivered } = tracePhysics(finder, problem, conditions);
  const groups = [inner, ...outer].map((results) => finder.dataIn(results));
  const found = [...groups, finder.dataIn(delivered)].flatMap((group) => group.factors);
  const factors = [...new Set(found)].map((factor) => evaluatorOf(finder, [factor]));
  if (factors.length === 0 && groups.every(({ travelling }) => travelling.length === 0)) return undefined;
  const survey = (period: Period): Signal[] => [
    ...factors.map((evaluate) => factorSignal(evaluate, period)),
    ...groups.flatMap(({ travelling }, group) => {
      if (travelling.length === 0) return [];
      const evaluate = evaluatorOf(finder, travelling);
      const { levels, areAllPoints } =
        group === 0 ? cellSites(problem, geometry) : boundarySites(problem, geometry, conditionAt, group - 1);
      const margin = areAllPoints ? MARGINS.ramp : MARGINS.otherPoints;
      return levels.flatMap((sites) => totalSignals(evaluate, travelling.length, sites, period, margin));
    }),
  ];
  return new Forecast(survey, integrator(problem.scheme.integrator).stages);
}
