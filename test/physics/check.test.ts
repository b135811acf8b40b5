import { expect, it } from 'vitest';
import { InputError } from '../../src/errors.ts';
import { formula } from '../../src/compiler/formula.ts';
import { createEquations, type SystemSpec } from '../../src/physics/systems/catalog.ts';
import { checkEquations } from '../../src/physics/check.ts';
import type { Equations } from '../../src/physics/equations.ts';

const AT = { x: 0, y: 0, t: 0 };
const gas = { gamma: 1.4, pInfinity: 0 };
const traffic: Equations = {
  name: 'traffic',
  conserved: ['rho'],
  primitives: ['rho'],
  flux: ([rho], [nx]) => [rho * (1 - rho) * nx],
  waveSpeeds: () => [-1, 1],
};

it.each<[SystemSpec, number[]]>([
  [{ type: 'euler', gamma: 1.4 }, [1, 0.5, 0, 2]],
  [{ type: 'relativistic', gamma: 1.4 }, [1, 0.5, 0, 2]],
  [{ type: 'shallow-water', g: 1, bed: formula(0) }, [1, 0.5, 0, 2]],
  [{ type: 'two-fluid', fluids: [gas, gas] }, [1, 1, 0.5, 0, 2, 0.5]],
  [{ type: 'burgers' }, [1]],
])('accepts %j', (spec, state) => {
  expect(() => checkEquations(createEquations(spec), state, AT)).not.toThrow();
});

it.each<[object, RegExp]>([
  [{ flux: () => 1 }, /flux of traffic gives 1\. Return an array of length 1/],
  [{ flux: () => [1, 2] }, /flux of traffic gives \[1, 2\]/],
  [{ waveSpeeds: () => 1 }, /Return \[slowest, fastest\]/],
  [{ waveSpeeds: (_: number[], [nx]: number[]) => [-nx, nx] }, /lower speed first/],
  [{ toConserved: (values: number[]) => values }, /only one of toConserved and toPrimitive/],
  [{ exactFlux: () => 1 }, /exactFlux of traffic gives 1/],
  [{ acousticFlux: () => [0] }, /needs pressure, density/],
  [{ vectors: [[0, 1]] }, /entries from 0 to 0/],
])('names the member at fault: %j, %s', (change, message) => {
  const check = (): void => checkEquations({ ...traffic, ...change }, [0.5], AT);
  expect(check).toThrow(InputError);
  expect(check).toThrow(message);
});
