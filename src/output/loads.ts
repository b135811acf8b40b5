// The figures that engineers report: coefficients of the forces on a boundary, and their spread along it.
import type { Reference } from '../case/loaded.ts';
import { across, cross, dot, minus, norm, plus, type Point, times, unit } from '../mesh/geometry/vectors.ts';
import { Comm } from '../runtime/comm/comm.ts';
import { exactSumOfVectors } from '../runtime/comm/exact-sums.ts';
import type { BoundaryFlux } from '../solver/results.ts';

/** On one boundary. */
export interface Loads {
  /** Coefficients of lift, drag and pitching moment, nose up, from the pressure above the stream's. */
  cl: number;
  cd: number;
  cm: number;
  /** The two parts of its force. Through an open boundary the first includes the momentum that leaves. */
  pressure: number[];
  friction: number[];
  /** Out of the domain. */
  massFlow: number;
}

const dynamicPressure = ({ rho, velocity }: Reference): number => (rho * dot(velocity, velocity)) / 2;

/** What a solver tells of a boundary. One that is spread over ranks adds up the loads where the faces are. */
export interface LoadReadings {
  fluxesThrough(boundary: string): BoundaryFlux[];
  loads?(boundary: string, reference: Reference): Loads;
}

export function readLoads(solver: LoadReadings, boundary: string, reference: Reference): Loads {
  return solver.loads?.(boundary, reference) ?? loadsOf(solver.fluxesThrough(boundary), reference);
}

export function loadsOf(faces: readonly BoundaryFlux[], reference: Reference, comm = new Comm()): Loads {
  const { velocity, p, length, area, center, up, isAxisymmetric } = reference;
  const total = (part: (face: BoundaryFlux) => Point, length = velocity.length): number[] =>
    exactSumOfVectors(comm, faces.map(part), length);
  // Round an axis the radial forces cancel.
  const force = (part: (face: BoundaryFlux) => Point): number[] =>
    total(part).map((value, axis) => (isAxisymmetric && axis === 1 ? 0 : value));
  const gauge = (face: BoundaryFlux): Point => minus(plus(face.pressure, face.friction), times(face.areaVector, p));
  const drag = unit(velocity);
  const lift = unit(across(up, drag));
  const moment = total((face) => cross(minus(face.middle, center), gauge(face)), 3);
  const [net, scale] = [force(gauge), dynamicPressure(reference) * area];
  return {
    cl: dot(net, lift) / scale,
    cd: dot(net, drag) / scale,
    cm: isAxisymmetric ? 0 : dot(moment, cross(lift, drag)) / (scale * length),
    pressure: force((face) => face.pressure),
    friction: force((face) => face.friction),
    massFlow: total(({ massFlow }) => [massFlow], 1)[0],
  };
}

export const WALL_COLUMNS = ['cp', 'cf', 'heatFlux'];

/** The `WALL_COLUMNS` of a face. `cf` is the size of the shear stress, and is negative where that points upstream. */
export function wallValues(face: BoundaryFlux, reference: Reference): number[] {
  const { area, normal, friction, staticPressure, heatFlow } = face;
  // The axis of symmetry has no area.
  const perArea = area > 0 ? 1 / area : 0;
  const [shear, q] = [times(across(friction, normal), perArea), dynamicPressure(reference)];
  return [
    (staticPressure - reference.p) / q,
    ((dot(shear, reference.velocity) < 0 ? -1 : 1) * norm(shear)) / q,
    heatFlow * perArea,
  ];
}
