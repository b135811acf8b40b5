import { dot, minus, plus, times } from '../../mesh/geometry/vectors.ts';
import type { BoundaryCondition, BoundaryPoint } from '../../physics/boundaries/conditions.ts';
import type { Equations, State } from '../../physics/equations.ts';

/**
 * What a boundary face holds: its `pressure`, its speed, both or neither. A speed that is held is `speed` at that
 * pressure, and grows with the pressure by the `admittance`.
 */
export interface AcousticBoundary {
  holdsPressure: boolean;
  holdsSpeed: boolean;
  /** The pressure that it holds is its cell's, and the weight of the gas in between adds to it. */
  isCopied: boolean;
  pressure: number;
  speed: number;
  admittance: number;
}

/** Of the speed of sound. */
const NUDGE = 1e-5;

/**
 * A condition gives the wave that comes in, J = u - p / (rho c) of its outer state. How that answers to the inner
 * velocity and pressure tells whether it is a wall, a given velocity, a given pressure or a far field.
 */
export function acousticBoundary(
  equations: Equations,
  condition: BoundaryCondition,
  point: BoundaryPoint,
  dimension: number,
): AcousticBoundary {
  const { inside, normal, at } = point;
  const speedOf = (state: State): number => dot(equations.velocity!(state), normal);
  const [speed, pressure, c] = [speedOf(inside), equations.pressure!(inside), equations.soundSpeed!(inside)];
  const held = { holdsPressure: false, holdsSpeed: true, isCopied: false, pressure, speed: 0, admittance: 0 };
  if (condition.isImpermeable) return held;
  const [slow, fast] = equations.waveSpeeds(inside, normal, at);
  if (slow > 0) return { ...held, holdsSpeed: false };
  const [outer, impedance] = [condition.outside(point), equations.density!(inside) * c];
  if (fast < 0) return { ...held, holdsPressure: true, pressure: equations.pressure!(outer), speed: speedOf(outer) };
  if (condition.copiesInterior && dimension === 1) return { ...held, speed, admittance: 1 / impedance };
  // Elsewhere a cell's speed is too rough to stand for the incoming wave: it would drive the level of the pressure.
  if (condition.copiesInterior) return { ...held, holdsPressure: true, holdsSpeed: false, isCopied: true };

  const incoming = (state: State): number => speedOf(state) - (equations.pressure!(state) - pressure) / impedance;
  const answerTo = (state: State): number =>
    incoming(condition.outside({ ...point, inside: state, mean: state })) - incoming(outer);
  const velocity = equations.velocity!(inside);
  const carried = minus(equations.acousticFlux!(NUDGE, pressure, normal), equations.acousticFlux!(0, pressure, normal));
  const squeezed = equations.withVelocity!(
    inside.map((value, k) => value + (carried[k] ?? 0)),
    velocity,
  );
  const toSpeed = answerTo(equations.withVelocity!(inside, plus(velocity, times(normal, NUDGE * c)))) / (NUDGE * c);
  const toPressure = (answerTo(squeezed) * impedance) / (equations.pressure!(squeezed) - pressure);
  if (toSpeed > 0.5) {
    const rise = (impedance * (speed - incoming(outer))) / (1 + toPressure);
    return { ...held, holdsPressure: true, holdsSpeed: false, pressure: pressure + rise };
  }
  const admittance = Math.max(0, 1 + toPressure) / (impedance * (1 - toSpeed));
  return { ...held, speed: (incoming(outer) - toSpeed * speed) / (1 - toSpeed), admittance };
}
