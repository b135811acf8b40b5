import { describePlace, dot } from '../mesh/geometry/vectors.ts';
import type { BoundaryCondition } from '../physics/boundaries/conditions.ts';
import { placeAt } from '../physics/equations.ts';
import type { Discretization } from '../space/discretization.ts';
import type { Problem } from './problem.ts';
import { keyOf } from './state-faults.ts';

/** In degrees. The chords of a coarse arc leave a right angle a few degrees short. */
const LEAST_ANGLE = 80;

/**
 * A line for each `outflow` that meets a wall at an acute angle, where sound comes in. The wall compresses what enters,
 * the boundary copies the higher pressure, and more enters.
 */
export function slantedOutflows(problem: Problem, space: Discretization): string[] {
  const { connectivity, forest } = space;
  const { equations, conditions, dimension } = space.config;
  if (dimension === 1 || !equations.velocity) return [];
  const conditionOf = (face: number): BoundaryCondition => conditions[connectivity.conditionOf(face)];
  const normalOf = (face: number): number[] => connectivity.faces.normal.read(face);
  const cornersOf = (face: number): string[] => forest.pointsOfSide(2 * connectivity.forestFaces.get(face)).map(String);

  const { boundaryFaces, faceCount, measuredCount } = connectivity;
  const outflows = boundaryFaces.filter((face) => conditionOf(face).copiesInterior);
  const ofGhosts = Array.from({ length: measuredCount - faceCount }, (_, k) => faceCount + k);
  const faces = outflows.length > 0 ? [...boundaryFaces, ...ofGhosts] : [];
  const wallsAt = new Map<string, number[]>();
  for (const wall of faces.filter((face) => conditionOf(face).isImpermeable))
    for (const corner of cornersOf(wall)) wallsAt.set(corner, [...(wallsAt.get(corner) ?? []), wall]);

  const lines = new Map<string, string>();
  for (const face of outflows) {
    const [middle, normal] = [connectivity.middles.read(face), normalOf(face)];
    const walls = cornersOf(face).flatMap((corner) => wallsAt.get(corner) ?? []);
    const cosine = Math.max(0, ...walls.map((wall) => -dot(normal, normalOf(wall))));
    const angle = (Math.acos(Math.min(1, cosine)) * 180) / Math.PI;
    if (angle >= LEAST_ANGLE) continue;
    const [slowest] = equations.waveSpeeds(space.stateOf(connectivity.leftOf(face)), normal, placeAt(middle, 0));
    if (slowest >= 0) continue;
    const key = keyOf(problem, conditionOf(face)).join('.');
    lines.set(
      key,
      `${key}: this outflow meets a wall at ${Math.round(angle)} degrees near ${describePlace(dimension, middle)}. ` +
        'Unless the flow comes to leave faster than sound there, a stream through it can grow by itself. ' +
        'Use farfield, non-reflecting or subsonic-outflow.',
    );
  }
  return [...new Map(space.comm.gather([...lines]).flat()).values()];
}
