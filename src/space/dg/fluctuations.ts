// The modes follow the strong form of discontinuous Galerkin, which needs at each Gauss point of a face how far the
// numerical flux lies from each cell's own. That holds a uniform state on any cell, and serves non-conservative systems too.
import type { Value } from '../../compiler/ir.ts';
import { seenBetweenEqual } from '../../physics/fluxes/face-flux.ts';
import type { At, Context, Pair, Values } from '../context.ts';
import type { GaussPoint } from '../faces/geometry.ts';
import type { Trace } from '../faces/point-flux.ts';
import { decode, equilibrium, isHyperbolic } from '../point.ts';
import { turnState } from '../rotation.ts';
import { withBoundedTracers } from '../tracers.ts';

/** The flux that a cell on one side would see if the same state lay on both. */
export function ownFlux(c: Context, { state, mean }: Trace, normal: Values, at: At, side = 0): Values {
  const { k, config } = c;
  const { tracers } = config;
  const [own, ownMean] = [state, mean].map((whole) => tracers?.flowPart(whole) ?? whole);
  const face = { left: own, right: own, leftMean: ownMean, rightMean: ownMean, normal, at };
  const flux = k.run(seenBetweenEqual, config.flow as never, face)[side];
  const whole = tracers ? k.traced(tracers).carrying(flux, k.traced(tracers).concentrations(state)) : flux;
  const rest = equilibrium(c, at);
  return rest ? c.equations.flux(rest, normal, at).map((value, entry) => k.sub(whole[entry], value)) : whole;
}

/** Which row of a face's `fluctuations`. */
export const fluctuationRow = ({ k }: Context, g: Value, side: Value): Value => k.add(k.mul(g, 2), side);

/** Of a variable's scale. */
const NEGLIGIBLE = 1e-7;

/**
 * Whether a trace is fit, and is that of its polynomial. Where a system's or a tracer's bounds hold it back, the flux no
 * longer answers to the modes, and these would grow unseen.
 */
function isFree(c: Context, trace: Trace, at: At): Value {
  const { k } = c;
  const [free, { sizes }] = [decode(c, trace.values!, at), c.data.work.stateScales];
  const isNear = (value: Value, entry: number): Value =>
    value === free[entry]
      ? 1
      : k.apply('le', [k.apply('abs', [k.sub(value, free[entry])]), k.mul(NEGLIGIBLE, c.number(sizes, entry))]);
  return withBoundedTracers(c, trace.state, trace.mean)
    .map(isNear)
    .reduce((a, b) => k.apply('and', [a, b]), isHyperbolic(c, trace.state));
}

/** What point `g` of some faces brings into each of their cells beyond that cell's own flux; NaN unless it `isFree`. */
export function storeFluctuations(
  c: Context,
  faces: Values,
  [g, { normal, at, weight }]: readonly [Value, GaussPoint],
  traces: readonly Trace[],
  sided: readonly Values[],
  turnBack?: Pair,
): void {
  const { k, rows, work } = c;
  traces.forEach((trace, side) => {
    const share = k.select(isFree(c, trace, at), weight, NaN);
    const inflow = ownFlux(c, trace, normal, at, side).map((own, entry) =>
      k.mul(share, side === 0 ? k.sub(own, sided[0][entry]) : k.sub(sided[1][entry], own)),
    );
    const turned = side === 1 && turnBack ? turnState(c, inflow, turnBack) : inflow;
    rows.scatter(work.fluctuations, faces, turned, fluctuationRow(c, g, side));
  });
}
