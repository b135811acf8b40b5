import type { Equations, State } from '../equations.ts';
import type { ShallowWater } from '../systems/shallow-water.ts';
import { flowOf, type Tracers, tracersOf } from '../systems/tracers.ts';
import type { Junction, NodeRule } from './rule.ts';

/** A depth, and a speed towards the node. */
type Water = readonly [number, number];

/**
 * The water at the end of a channel, once a wave has run up it from a node where the water has this depth.
 * Below the critical depth the channel no longer feels the node, and takes no water faster than its waves.
 */
export function behindWave(g: number, [h, v]: Water, depth: number): Water {
  const [c, atNode] = [Math.sqrt(g * h), Math.sqrt(g * depth)];
  if (depth > h) {
    const behindBore = v - (depth - h) * Math.sqrt((g * (depth + h)) / (2 * depth * h));
    return depth * behindBore > h * v ? [h, v] : [depth, Math.max(behindBore, -atNode)];
  }
  if (v >= c) return [h, v];
  const invariant = v + 2 * c;
  return 3 * atNode < invariant
    ? [(invariant / 3) ** 2 / g, invariant / 3]
    : [depth, Math.max(invariant - 2 * atNode, -atNode)];
}

/** Water that shoots out of a node with all of its `head` above the bed (Bernoulli), or at least as fast as its waves. */
const jet = (g: number, head: number, depth: number): Water => [
  depth,
  -Math.sqrt(g * Math.max(depth, 2 * (head - depth))),
];

/** Whether a channel takes all of a jet, as it would even at the depth behind a standing jump (Bélanger). */
function takesJet(g: number, inside: Water, [depth, speed]: Water): boolean {
  const [h, v] = behindWave(g, inside, (Math.sqrt(depth * depth + (8 * depth * speed * speed) / g) - depth) / 2);
  return h * v <= depth * speed;
}

/** Of a function that falls, and is not negative at `start`: by steps that double, and then by the Illinois method. */
function rootAbove(start: number, step: number, f: (x: number) => number): number {
  let [a, b, fa, fb] = [start, start + step, f(start), f(start + step)];
  while (fb > 0) [a, b, fa, fb] = [b, 2 * b - start, fb, f(2 * b - start)];
  for (let left = 100; left > 0 && fa * fb < 0; left--) {
    const x = b - (b - a) * (fb / (fb - fa));
    if (x === b) break;
    const fx = f(x);
    [a, fa] = fx * fb < 0 ? [b, fb] : [a, fa / 2];
    [b, fb] = [x, fx];
  }
  return fa === 0 ? a : b;
}

const dischargesOf = (all: readonly Water[]): number[] => all.map(([h, v]) => h * v);

/** The mean of a value per end over the water that arrives, given the discharges into the node. */
function mixture(discharges: readonly number[], values: readonly number[]): number {
  const inflows = discharges.map((discharge) => Math.max(discharge, 0));
  const total = inflows.reduce((sum, inflow) => sum + inflow);
  return values.reduce((sum, value, end) => sum + (inflows[end] / (total || 1)) * value, 0);
}

/** The water at each end, at the level at which none stays. Fast water goes on as a jet into each channel that takes one. */
function settle({ g, film }: ShallowWater, own: readonly Water[], beds: readonly number[]): Water[] {
  const [lowest, deepest] = [Math.min(...beds), Math.max(film, ...own.map(([h]) => h))];
  const heads = own.map(([h, v], end) => beds[end] - lowest + h + (v * v) / (2 * g));
  const head = lowest + mixture(dischargesOf(own), heads);
  const arrivesFast = own.some(([h, v]) => v > Math.sqrt(g * h));
  for (let isJet = own.map(([, v]) => arrivesFast && v <= 0); ;) {
    const atLevel = (level: number): Water[] =>
      own.map((inside, end) => {
        const depth = Math.max(level - beds[end], 0);
        return isJet[end] ? jet(g, head - beds[end], depth) : behindWave(g, inside, depth);
      });
    const inflowAt = (level: number): number => dischargesOf(atLevel(level)).reduce((sum, one) => sum + one);
    const settled = atLevel(rootAbove(lowest, deepest, inflowAt));
    const drowned = settled.findIndex((water, end) => isJet[end] && !takesJet(g, own[end], water));
    if (drowned < 0) return settled;
    isJet = isJet.with(drowned, false);
  }
}

/** What leaves is the mixture of what arrives. */
function withMixedTracers(tracers: Tracers, states: readonly State[], fluxes: readonly State[]): State[] {
  const [own, discharges] = [states.map((state) => tracers.concentrations(state)), fluxes.map(([mass]) => mass)];
  const mixed = tracers.names.map((_, n) =>
    mixture(
      discharges,
      own.map((values) => values[n]),
    ),
  );
  return fluxes.map((flux, end) => tracers.carrying(flux, flux[0] > 0 ? own[end] : mixed));
}

/** Channels of one width: the water has one level at the node, and none stays there (Naumann, Kolb and Semplice 2018). */
export const CHANNELS: NodeRule = {
  fluxes({ ends }: Junction, given: Equations<2>): State[] {
    const equations = given as Equations;
    const [water, tracers] = [flowOf(equations) as ShallowWater, tracersOf(equations)];
    const states = ends.map(({ state }) => tracers?.flowPart(state) ?? state);
    const beds = states.map((state) => state[3]);
    const own = states.map((state, end): Water => [state[0], water.velocity(state)[0] * ends[end].normal[0]]);
    const settled = settle(water, own, beds);
    // The velocity to the left of the stream is carried like a tracer.
    const leftward = states.map((state, end) => water.velocity(state)[1] * ends[end].normal[0]);
    const mixed = mixture(dischargesOf(settled), leftward);
    const fluxes = settled.map(([h, v], end) => {
      const [{ normal }, across] = [ends[end], v > 0 ? leftward[end] : -mixed];
      return [...water.flux([h, h * v * normal[0], h * across * normal[0], beds[end]], normal)];
    });
    // The strongest flow takes up the root's round-off.
    const strongest = fluxes.reduce((a, b) => (Math.abs(b[0]) > Math.abs(a[0]) ? b : a));
    strongest[0] = -fluxes.reduce((sum, flux) => (flux === strongest ? sum : sum + flux[0]), 0);
    return tracers
      ? withMixedTracers(
          tracers,
          ends.map(({ state }) => state),
          fluxes,
        )
      : fluxes;
  },
};
