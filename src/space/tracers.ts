// What keeps tracers within their bounds: a limit on their values at faces, and a test for MOOD.
import type { Value } from '../compiler/ir.ts';
import type { Context, Values } from './context.ts';

/** Round-off may take a tracer this share of its size beyond its bounds. */
export const TRACER_SLACK = 1e-12;

/**
 * A concentration at a face stays within the bounds, and within twice the mean's distance from each. So a cell that
 * loses half of its mass or less in a step stays within them too.
 */
export function limitedConcentration(value: number, mean: number, [least, greatest]: readonly number[]): number {
  const [low, high] = [Math.min(least, mean), Math.max(greatest, mean)];
  return Math.min(Math.max(low, 2 * mean - high, value), high, 2 * mean - low);
}

/** The least and the greatest value that a tracer has had. */
export function tracerRange(c: Context, tracer: number): Values {
  const { least, greatest } = c.data.work.tracerRanges;
  return [least, greatest].map((ends) => c.number(ends, tracer));
}

/** 1 / the width of that range, or 0 for a tracer that is uniform. */
export function perTracerRange(c: Context, tracer: number): Value {
  const [least, greatest] = tracerRange(c, tracer);
  const invert = (low: number, high: number): number => (high - low > 1e-9 * Math.abs(high) ? 1 / (high - low) : 0);
  return c.k.run(invert, least, greatest);
}

const boundsOf = (c: Context, tracer: number): Values =>
  c.config.boundedTracers[tracer] ? tracerRange(c, tracer) : [-Infinity, Infinity];

/** The concentrations of a state at a face, for a cell with this mean state. */
export function concentrationsAtFace(c: Context, state: Values, mean: Values): Values {
  const tracers = c.k.traced(c.config.tracers!);
  const [values, means] = [state, mean].map((own) => tracers.concentrations(own));
  return values.map((value, tracer) => c.k.run(limitedConcentration, value, means[tracer], boundsOf(c, tracer)));
}

/** The same as a whole state, of a flow with or without tracers. */
export function withBoundedTracers(c: Context, state: Values, mean: Values): Values {
  const { tracers } = c.config;
  return tracers ? c.k.traced(tracers).carrying(tracers.flowPart(state), concentrationsAtFace(c, state, mean)) : state;
}

/** For each tracer, whether a state has it beyond its bounds. */
export function tracersAstray(c: Context, state: Values): Values {
  const { k, config } = c;
  if (!config.tracers) return [];
  const mass = k.traced(config.tracers).mass(state);
  const isAstray = (amount: number, own: number, [least, greatest]: readonly number[], share: number): boolean => {
    const slack = share * Math.max(-least, greatest);
    return amount < own * (least - slack) || amount > own * (greatest + slack);
  };
  return config.tracers
    .tracerPart(state)
    .map((amount, tracer) =>
      config.boundedTracers[tracer] ? k.run(isAstray, amount, mass, tracerRange(c, tracer), TRACER_SLACK) : 0,
    );
}

export const isAnyTracerAstray = (c: Context, state: Values): Value =>
  tracersAstray(c, state).reduce((a, b) => c.k.apply('or', [a, b]), 0);
