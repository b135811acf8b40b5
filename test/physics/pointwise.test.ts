import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formula } from '../../src/compiler/formula.ts';
import { createBoundary } from '../../src/physics/boundaries/catalog.ts';
import type { Equations, State, Vector } from '../../src/physics/equations.ts';
import { Euler } from '../../src/physics/systems/euler.ts';
import { FaceFlux } from '../../src/physics/fluxes/face-flux.ts';
import { FLUXES, numericalFlux } from '../../src/physics/fluxes/fluxes.ts';
import { slowed as slow } from '../../src/physics/fluxes/low-mach.ts';
import { NavierStokes } from '../../src/physics/systems/navier-stokes.ts';
import { Relativistic } from '../../src/physics/systems/relativistic.ts';
import { ShallowWater } from '../../src/physics/systems/shallow-water.ts';
import { TwoFluid } from '../../src/physics/systems/two-fluid.ts';

const SEEDED = { seed: 8, numRuns: 200 };
const AT = { x: 0, y: 0, t: 0 };

/** Evenly spread, unlike fc.double, which favours tiny numbers. */
const uniform = (min: number, max: number): fc.Arbitrary<number> =>
  fc.noBias(fc.integer({ min: 0, max: 1e6 })).map((k) => min + ((max - min) * k) / 1e6);
const decades = (min: number, max: number): fc.Arbitrary<number> => uniform(min, max).map((power) => 10 ** power);
const normals = uniform(0, 2 * Math.PI).map((angle): Vector => [Math.cos(angle), Math.sin(angle)]);
const solidNormals = fc
  .tuple(normals, uniform(-1, 1))
  .map(([flat, z]): Vector => [...flat.map((part) => part * Math.sqrt(1 - z * z)), z]);
const normalsOf = ({ dimension }: Equations): fc.Arbitrary<Vector> => (dimension === 3 ? solidNormals : normals);
const [positive, speed] = [decades(-1, 1), uniform(-2, 2)];

const dot = (a: State, b: State): number => a.reduce((sum, value, k) => sum + value * b[k], 0);

function expectClose(found: State, wanted: State, tolerance: number): void {
  const gap = Math.max(...wanted.map((value, k) => Math.abs(found[k] - value)));
  expect(gap).toBeLessThanOrEqual(tolerance * Math.max(1, ...wanted.map(Math.abs)));
}

/** The derivative of a function of the state along a direction. */
function slope(of: (state: State) => State, state: State, direction: State): State {
  const step = 1e-6 / Math.hypot(...direction);
  const [ahead, behind] = [step, -step].map((d) => of(state.map((value, k) => value + d * (direction[k] ?? 0))));
  return ahead.map((value, k) => (value - behind[k]) / (2 * step));
}

const euler = new Euler(1.4);
const water = new ShallowWater(9.81, formula(0));
const FLUIDS = [
  { gamma: 4.4, pInfinity: 6 },
  { gamma: 1.4, pInfinity: 0 },
];
const mixture = new TwoFluid(FLUIDS);
const gases = fc.tuple(positive, speed, speed, positive);

const SYSTEMS: [Equations, fc.Arbitrary<number[]>][] = [
  [euler, gases],
  [water, fc.tuple(positive, speed, speed)],
  [mixture, fc.tuple(positive, positive, uniform(0.01, 0.99), speed, speed, positive)],
  [new Relativistic(5 / 3), fc.tuple(positive, uniform(-0.65, 0.65), uniform(-0.65, 0.65), positive)],
  [new Euler(1.4, 3), fc.tuple(positive, speed, speed, speed, positive)],
  [new TwoFluid(FLUIDS, 3), fc.tuple(positive, positive, uniform(0.01, 0.99), speed, speed, speed, positive)],
  [new Relativistic(5 / 3, 3), fc.tuple(positive, ...[0, 1, 2].map(() => uniform(-0.55, 0.55)), positive)],
];

for (const [equations, primitives] of SYSTEMS) {
  const states = primitives.map((values) => [...equations.toConserved!(values), ...(equations.auxiliary ? [0.3] : [])]);
  const fluxOf = (name, left, right, normal, shock) =>
    new FaceFlux(equations, numericalFlux(name)).riemann(left, right, { normal, at: AT }, shock);
  const names = FLUXES.filter(
    (name) => !/^(hlld|godunov)/.test(name) && (equations.contactFlux || !name.startsWith('hllc')),
  );

  describe(`${equations.name} in ${equations.dimension ?? 2}D`, () => {
    it('gives its primitive and its reconstructed variables back', () => {
      const property = fc.property(primitives, states, (values, state) => {
        expectClose(equations.toPrimitive!(equations.toConserved!(values)), values, 1e-12);
        expect(equations.admissible!(state)).toBe(true);
        if (equations.toReconstructed)
          expectClose(equations.fromReconstructed!(equations.toReconstructed(state)), state, 1e-13);
      });
      fc.assert(property, SEEDED);
    });

    it.each(names)('has a consistent and conservative %s flux', (name) => {
      const property = fc.property(states, states, normalsOf(equations), (left, right, normal) => {
        expectClose(fluxOf(name, left, left, normal, 0.3), equations.flux(left, normal, AT), 1e-12);
        const back = fluxOf(
          name,
          right,
          left,
          normal.map((part) => -part),
          0.3,
        ).map((value) => -value);
        expectClose(fluxOf(name, left, right, normal, 0.3), back, 1e-12);
      });
      fc.assert(property, SEEDED);
    });

    it('lets no mass through a wall', () => {
      const wall = createBoundary(equations, 'wall', {});
      const property = fc.property(states, normalsOf(equations), (inside, normal) => {
        const outside = wall.outside({ inside, mean: inside, normal, at: AT });
        for (const name of names) expectClose(fluxOf(name, inside, outside, normal, 0), [0], 1e-12);
      });
      fc.assert(property, SEEDED);
    });

    if (!equations.entropy) return;
    it('has an entropy flux that goes with its entropy', () => {
      const entropy = (state: State): State => [equations.entropy!(state)];
      const property = fc.property(
        states,
        normalsOf(equations),
        fc.nat(equations.conserved.length - 1),
        (state, normal, entry) => {
          const direction = state.map((_, k) => Number(k === entry));
          const change = slope((near) => equations.flux(near, normal, AT), state, direction);
          const wanted = slope((near) => [equations.entropyFlux!(near, normal, AT)], state, direction);
          const gradient = change.map(
            (_, k) =>
              slope(
                entropy,
                state,
                state.map((_value, j) => Number(j === k)),
              )[0],
          );
          expectClose([dot(gradient, change)], wanted, 1e-4);
        },
      );
      fc.assert(property, SEEDED);
    });
  });
}

describe('an ideal gas', () => {
  it.each([2, 3])('has eigenvectors in %iD that are inverse to each other, and belong to its wave speeds', (axes) => {
    const gas = new Euler(1.4, axes);
    const states = fc.tuple(positive, ...Array(axes).fill(speed), positive).map((values) => gas.toConserved(values));
    const property = fc.property(states, normalsOf(gas), (state, normal) => {
      const { left, right } = gas.eigenvectors(state, normal);
      const [slow, fast] = gas.waveSpeeds(state, normal);
      [slow, ...Array(axes).fill((slow + fast) / 2), fast].forEach((wave, k) => {
        expectClose(
          left.map((row) => dot(row, right[k])),
          left.map((_, j) => Number(j === k)),
          1e-10,
        );
        expectClose(
          slope((near) => gas.flux(near, normal), state, right[k]),
          right[k].map((value) => wave * value),
          1e-6,
        );
      });
    });
    fc.assert(property, SEEDED);
  });

  it('meets its own far field without a change', () => {
    const property = fc.property(gases, normals, (values, normal) => {
      const given = Object.fromEntries(euler.primitives.map((name, k) => [name, formula(values[k])]));
      const inside = euler.toConserved(values);
      expectClose(
        createBoundary(euler, 'farfield', given).outside({ inside, mean: inside, normal, at: AT }),
        inside,
        1e-12,
      );
    });
    fc.assert(property, SEEDED);
  });

  it('has an admissible far field whatever the state inside', () => {
    const streams = fc.tuple(positive, uniform(-20, 20), uniform(-20, 20), positive);
    const property = fc.property(streams, streams, normals, (far, near, normal) => {
      const given = Object.fromEntries(euler.primitives.map((name, k) => [name, formula(far[k])]));
      const inside = euler.toConserved(near);
      const outside = createBoundary(euler, 'farfield', given).outside({ inside, mean: inside, normal, at: AT });
      expect(outside[0]).toBeGreaterThan(0);
      expect(outside.every(Number.isFinite)).toBe(true);
    });
    fc.assert(property, SEEDED);
  });

  it('meets its own total conditions at an inlet without a change', () => {
    const property = fc.property(gases, normals, (values, normal) => {
      const given = Object.fromEntries(euler.primitives.map((name, k) => [name, formula(values[k])]));
      const inside = euler.toConserved(values);
      fc.pre(euler.normalSpeed(inside, normal) < 0);
      expectClose(
        createBoundary(euler, 'subsonic-inflow', given).outside({ inside, mean: inside, normal, at: AT }),
        inside,
        1e-11,
      );
    });
    fc.assert(property, SEEDED);
  });

  it('keeps density, pressure and the mean velocity under the low-Mach correction', () => {
    const property = fc.property(gases, gases, normals, fc.constantFrom('all', 'normal'), (a, b, normal, mode) => {
      const slowed = slow(euler, mode, euler.toConserved(a), euler.toConserved(b), normal);
      const [c, d] = slowed.map((state) => euler.toPrimitive(state));
      expectClose(
        [c[0], c[3], d[0], d[3], c[1] + d[1], c[2] + d[2]],
        [a[0], a[3], b[0], b[3], a[1] + b[1], a[2] + b[2]],
        1e-12,
      );
      if (Math.hypot(a[1], a[2]) > Math.sqrt((1.4 * a[3]) / a[0])) expectClose(c, a, 1e-12);
    });
    fc.assert(property, SEEDED);
  });
});

it('splits the reconstructed variables of water into waves, and a bed that stands still', () => {
  const property = fc.property(positive, speed, speed, normals, (h, u, v, normal) => {
    const state = [h, h * u, h * v, 0.3];
    const { left, right } = water.eigenvectors(state, normal);
    right.forEach((wave, k) =>
      expectClose(
        left.map((row) => dot(row, wave)),
        left.map((_, j) => Number(j === k)),
        1e-12,
      ),
    );
    const [slow, fast] = water.waveSpeeds(state, normal);
    [slow, (slow + fast) / 2, fast].forEach((waveSpeed, k) => {
      const change = water.fromReconstructed(right[k]);
      expectClose(
        slope((near) => water.flux(near, normal), state, change),
        change.map((value) => waveSpeed * value),
        1e-6,
      );
    });
  });
  fc.assert(property, SEEDED);
});

describe('a viscous gas', () => {
  const air = new NavierStokes(1.4, {
    prandtl: 0.72,
    gasConstant: 287,
    viscosity: 1.716e-5,
    sutherland: { temperature: 273.15, constant: 110.4 },
  });

  it("has air's tabulated viscosity at 300 and 600 K", () => {
    const at = (temperature: number): number => 1e5 * air.viscosity(air.toConserved([1, 0, 0, 287 * temperature]));
    expectClose([at(300), at(600)], [1.846, 3.017], 1e-3);
  });

  it('feels no stress in a rigid rotation at one temperature, whatever its density', () => {
    const gas = new NavierStokes(1.4, { prandtl: 0.72, gasConstant: 1, viscosity: 1 });
    const stateAt = ([x, y]: State): State => gas.toConserved([2 + x * y, -y, x, 2 + x * y]);
    const property = fc.property(uniform(-1, 1), uniform(-1, 1), normals, (x, y, normal) => {
      const gradient = [slope(stateAt, [x, y], [1, 0]), slope(stateAt, [x, y], [0, 1])] as const;
      expectClose(gas.diffusiveFlux(stateAt([x, y]), gradient, normal), [0, 0, 0, 0], 1e-7);
    });
    fc.assert(property, SEEDED);
  });
});

describe('relativistic flow', () => {
  it('recovers the pressure at Lorentz factors up to 1000 and p / rho from 1e-10 to 1e6', () => {
    const gammas = fc.oneof(uniform(1.01, 2), fc.constantFrom(4 / 3, 5 / 3, 1.8, 2));
    const property = fc.property(gammas, decades(-4, 3), decades(-10, 6), normals, (gamma, proper, p, [nx, ny]) => {
      const gas = new Relativistic(gamma);
      const lorentz = Math.hypot(1, proper);
      const state = gas.toConserved([1, (nx * proper) / lorentz, (ny * proper) / lorentz, p]);
      // What the last bits of the energy are worth: hot gas at gamma = 2 nearly hides its pressure.
      const noise = 1e-14 * state[3] * Math.min(lorentz ** 2, 1 / (2 - gamma));
      fc.pre(noise < 0.1 * p);
      expect(gas.admissible(state)).toBe(true);
      expect(Math.abs(gas.pressure(state) - p)).toBeLessThan(noise);
      expect(Math.max(...gas.waveSpeeds(state, [nx, ny]).map(Math.abs))).toBeLessThanOrEqual(1 + 1e-9);
    });
    fc.assert(property, { ...SEEDED, numRuns: 2000 });
  });

  it('adds the speed of sound to that of the flow as velocities add', () => {
    const gas = new Relativistic(4 / 3);
    const property = fc.property(uniform(-0.999, 0.999), decades(-3, 3), (u, p) => {
      const c = Math.sqrt(((4 / 3) * p) / (1 + 4 * p));
      expectClose(
        gas.waveSpeeds(gas.toConserved([1, u, 0, p]), [1, 0]),
        [(u - c) / (1 - u * c), (u + c) / (1 + u * c)],
        1e-9,
      );
    });
    fc.assert(property, SEEDED);
  });
});

describe('the children of a cell of water', () => {
  const shares = [0.1, 0.2, 0.3, 0.4];
  const beds = fc.array(uniform(-1, 1), { minLength: 4, maxLength: 4 });

  it('hold its water and its momentum, at no negative depth and no new speed', () => {
    const property = fc.property(
      fc.oneof(fc.constant(0), decades(-6, 1)),
      speed,
      uniform(-1, 1),
      beds,
      (h, u, bed, own) => {
        const parent = [h, h * u, 0, bed];
        const children = water.refinedStates(
          shares.map(() => parent),
          own.map((value) => [
            { state: [value], weight: 1 },
            { state: [value - 0.1], weight: 0 },
          ]),
          shares,
        );
        expectClose(
          [0, 1].map((entry) =>
            dot(
              shares,
              children.map((child) => child[entry]),
            ),
          ),
          [h, h * u],
          1e-14,
        );
        for (const [k, [depth, discharge, , ground]] of children.entries()) {
          expect(depth).toBeGreaterThanOrEqual(0);
          expectClose([discharge], [depth * u], 1e-13);
          if (depth === 0) expect(ground).toBe(own[k]);
        }
      },
    );
    fc.assert(property, SEEDED);
  });

  it('keep the level of a lake', () => {
    const property = fc.property(beds, uniform(0, 0.1), (own, puddles) => {
      const h =
        dot(
          shares,
          own.map((bed) => Math.max(0, -bed)),
        ) + puddles;
      const children = water.refinedStates(
        shares.map(() => [h, 0, 0, -h]),
        own.map((value) => [
          { state: [value], weight: 1 },
          { state: [value - 0.1], weight: 0 },
        ]),
        shares,
      );
      for (const [depth, , , bed] of children) expectClose([depth > 0 ? depth + bed : Math.min(bed, 0)], [0], 1e-14);
    });
    fc.assert(property, SEEDED);
  });
});
