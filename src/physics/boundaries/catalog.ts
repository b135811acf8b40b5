import { InputError } from '../../errors.ts';
import { type Equations, VELOCITIES } from '../equations.ts';
import { Euler } from '../systems/euler.ts';
import { MAGNETIC_FIELD, Mhd } from '../systems/mhd.ts';
import { NavierStokes } from '../systems/navier-stokes.ts';
import { ShallowWater } from '../systems/shallow-water.ts';
import { tracersOf } from '../systems/tracers.ts';
import { Traffic } from '../systems/traffic.ts';
import { Carrying } from './carrying.ts';
import { ClosedRoad } from './closed-road.ts';
import type { BoundaryCondition, Values } from './conditions.ts';
import { ConductingWall } from './conducting-wall.ts';
import { Discharge, Farfield, Reservoir } from './inlets.ts';
import { NonReflecting } from './non-reflecting.ts';
import { Given, Outflow } from './open.ts';
import { GasOutlet, SubsonicOutflow, WaterOutlet } from './outlets.ts';
import { OnRoughSlope } from './rough-slope.ts';
import { NoSlip, Wall } from './walls.ts';

export const BOUNDARY_TYPES = [
  'wall',
  'outflow',
  'state',
  'farfield',
  'subsonic-inflow',
  'subsonic-outflow',
  'non-reflecting',
  'no-slip',
] as const;

function checkKeys(type: string, values: Values, required: readonly string[], optional: readonly string[] = []): void {
  const allowed = [...required, ...optional];
  const extra = Object.keys(values).find((key) => !allowed.includes(key));
  const takes = allowed.length > 0 ? allowed.join(', ') : 'no values';
  if (extra) throw new InputError(`A boundary of type ${type} has no value "${extra}". It takes ${takes}.`);
  const missing = required.filter((key) => !Object.hasOwn(values, key));
  if (missing.length > 0)
    throw new InputError(`A boundary of type ${type} needs ${missing.join(', ')}. Add a value for each.`);
}

/** The types that give a whole state, and so its tracers too. */
export const INLETS = ['state', 'farfield', 'subsonic-inflow'];

export function createBoundary(equations: Equations, type: string, values: Values): BoundaryCondition {
  const tracers = tracersOf(equations);
  if (!tracers) return createFlowBoundary(equations, type, values);
  const [own, ofFlow] = [true, false].map((isTracer) =>
    Object.fromEntries(Object.entries(values).filter(([name]) => tracers.names.includes(name) === isTracer)),
  );
  const condition = createFlowBoundary(tracers.flow, type, ofFlow);
  checkKeys(type, own, INLETS.includes(type) ? tracers.names : [], condition.isImpermeable ? [] : tracers.names);
  return new Carrying(tracers, condition, own);
}

function createFlowBoundary(equations: Equations, type: string, values: Values): BoundaryCondition {
  const condition = createPlainBoundary(equations, type, values);
  const isRough = equations instanceof ShallowWater && equations.waterSources.manning;
  return isRough && !condition.isImpermeable ? new OnRoughSlope(equations, condition) : condition;
}

function createPlainBoundary(equations: Equations, type: string, values: Values): BoundaryCondition {
  const { primitives } = equations;
  // The pressure, or the depth of water, is what the one wave that runs upstream carries.
  const upstream = primitives.includes('p') ? 'p' : primitives[0];
  if ((type.startsWith('subsonic') || type === 'non-reflecting') && primitives.length === 1) {
    throw new InputError(`${equations.name} has one wave, so nothing is subsonic. Use state or outflow.`);
  }
  switch (type) {
    case 'wall':
      checkKeys(type, values, equations instanceof Mhd ? MAGNETIC_FIELD : []);
      if (equations instanceof Traffic) return new ClosedRoad(equations);
      return equations instanceof Mhd ? new ConductingWall(equations, values) : new Wall(equations);
    case 'outflow':
      checkKeys(type, values, []);
      return new Outflow();
    case 'state':
    case 'farfield':
      checkKeys(type, values, primitives);
      return type === 'farfield' && equations instanceof Euler
        ? new Farfield(equations, values)
        : new Given(equations, values);
    case 'subsonic-inflow':
      if (equations instanceof Euler && values.p) {
        checkKeys(type, values, primitives);
        return new Reservoir(equations, values);
      }
      if (equations instanceof ShallowWater && values.h) {
        checkKeys(type, values, primitives);
        return new Discharge(equations, values);
      }
      checkKeys(
        type,
        values,
        primitives.filter((name) => name !== upstream),
      );
      return new Given(equations, values);
    case 'subsonic-outflow':
      checkKeys(type, values, [upstream]);
      if (equations instanceof Euler) return new GasOutlet(equations, values);
      if (equations instanceof ShallowWater) return new WaterOutlet(equations, values);
      return new SubsonicOutflow(equations, values);
    case 'non-reflecting': {
      checkKeys(type, values, [upstream]);
      const velocity = VELOCITIES.slice(0, equations.dimension ?? 2).map((name) => primitives.indexOf(name));
      if (!velocity.includes(-1)) return new NonReflecting(equations, values, velocity);
      throw new InputError(`${equations.name} has no primitive variables u and v. Use state, outflow or a sponge.`);
    }
    case 'no-slip':
      if (!(equations instanceof NavierStokes)) {
        throw new InputError(
          `A no-slip wall needs viscosity, which ${equations.name} lacks. Use wall, or navier-stokes.`,
        );
      }
      checkKeys(type, values, [], [...VELOCITIES.slice(0, equations.dimension ?? 2), 'temperature']);
      return new NoSlip(equations, values);
    default:
      throw new InputError(`There is no boundary type "${type}". Use one of: ${BOUNDARY_TYPES.join(', ')}.`);
  }
}
