import { expect, it } from 'vitest';
import { solveRiemann } from '../../src/index.ts';
import { radialDensity } from '../../verify/radial-solution.ts';

it('starts as the planar Riemann problem does, and keeps its mass', () => {
  const [rings, time] = [4000, 0.008];
  const density = radialDensity((r) => (r < 0.9 ? [1, 0, 1] : [0.125, 0, 0.1]), time, rings);
  const planar = solveRiemann({ rho: 1, u: 0, p: 1 }, { rho: 0.125, u: 0, p: 0.1 });
  for (const ray of [-2, -0.6, 0.45, 1.35, 2.2])
    expect(density[Math.floor((0.9 + ray * time) * rings)] / planar.at(ray).rho).toBeCloseTo(1, 1);
  const mass = density.reduce((sum, rho, ring) => sum + (rho * (2 * ring + 1)) / rings ** 2, 0);
  expect(mass).toBeCloseTo(0.81 + 0.125 * 0.19, 12);
});

it('holds a gas at rest', () => {
  for (const rho of radialDensity(() => [2, 0, 3], 0.1, 50)) expect(rho).toBeCloseTo(2, 12);
});
