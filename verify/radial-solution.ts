// Cylindrical gas flow in the radius alone, by a scheme that shares nothing with the solver: MUSCL-Hancock on the
// primitive variables with the monotonised central limiter, and the HLL flux.

const GAMMA = 1.4;

/** Density, radial velocity and pressure. */
type Primitives = readonly [number, number, number];

function limitedSlope(behind: number, ahead: number): number {
  if (behind * ahead <= 0) return 0;
  return Math.sign(ahead) * Math.min(2 * Math.abs(behind), 2 * Math.abs(ahead), Math.abs(behind + ahead) / 2);
}

const soundSpeed = ([rho, , p]: Primitives): number => Math.sqrt((GAMMA * p) / rho);

const conserved = ([rho, u, p]: Primitives): number[] => [rho, rho * u, p / (GAMMA - 1) + 0.5 * rho * u * u];

function faceFlux(left: Primitives, right: Primitives): number[] {
  const [cL, cR, a, b] = [soundSpeed(left), soundSpeed(right), conserved(left), conserved(right)];
  const [slow, fast] = [Math.min(0, left[1] - cL, right[1] - cR), Math.max(0, left[1] + cL, right[1] + cR)];
  const flux = ([, u, p]: Primitives, k: number, density: number): number => u * density + p * (k === 2 ? u : k);
  return a.map(
    (_, k) => (fast * flux(left, k, a[k]) - slow * flux(right, k, b[k]) + slow * fast * (b[k] - a[k])) / (fast - slow),
  );
}

/** The density in equal rings from r = 0 to 1 at the time `end`. No wave may have reached r = 1 by then. */
export function radialDensity(initial: (r: number) => Primitives, end: number, rings: number): Float64Array {
  const h = 1 / rings;
  let states = Array.from({ length: rings }, (_, i) => initial((i + 0.5) * h));
  for (let time = 0; time < end;) {
    const speed = states.reduce((most, state) => Math.max(most, Math.abs(state[1]) + soundSpeed(state)), 0);
    const dt = Math.min((0.8 * h) / speed, end - time);
    states = advance(states, dt, h);
    time += dt;
  }
  return Float64Array.from(states, ([rho]) => rho);
}

function advance(states: readonly Primitives[], dt: number, h: number): Primitives[] {
  const halfway = states.map((state, i) => {
    const [rho, u, p] = state;
    const [inner, outer] = [states[i - 1] ?? [rho, -u, p], states[i + 1] ?? state];
    const [dRho, dU, dP] = state.map((value, k) => limitedSlope(value - inner[k], outer[k] - value));
    const [spread, half] = [dU + u / (i + 0.5), dt / (2 * h)];
    const middle = [
      rho - half * (u * dRho + rho * spread),
      u - half * (u * dU + dP / rho),
      p - half * (u * dP + GAMMA * p * spread),
    ];
    const at = (s: number): Primitives => [middle[0] + s * dRho, middle[1] + s * dU, middle[2] + s * dP];
    return { inner: at(-0.5), outer: at(0.5), pressure: middle[2] };
  });
  const fluxes = halfway.map(({ outer }, i) => faceFlux(outer, halfway[i + 1]?.inner ?? outer));
  return states.map((state, i) => {
    // Ring i has faces of radius i and i + 1, in units of h, and the pressure on its flanks pushes it outwards.
    const [mass, momentum, energy] = conserved(state).map((value, k) => {
      const gain = (i > 0 ? i * fluxes[i - 1][k] : 0) - (i + 1) * fluxes[i][k] + (k === 1 ? halfway[i].pressure : 0);
      return value + (dt * gain) / (h * (i + 0.5));
    });
    return [mass, momentum / mass, (GAMMA - 1) * (energy - (0.5 * momentum ** 2) / mass)];
  });
}
