import { Locator } from '../mesh/forest/locator.ts';
import { curvedOf } from '../mesh/geometry/cell.ts';
import { inStraightCell } from '../mesh/geometry/curved-distance.ts';
import { dot, minus, norm, plus, type Point, times } from '../mesh/geometry/vectors.ts';
import { boundedByMean, type State } from '../physics/equations.ts';
import { InputError } from '../errors.ts';
import { exactSums } from '../runtime/comm/exact-sums.ts';
import { FORCES } from '../space/faces/integrals.ts';
import { monomials } from '../space/stencils/basis.ts';
import { suggest } from '../text/suggest.ts';
import type { Assembly } from './assemble.ts';
import type { BoundaryFlux, BoundarySample, Force } from './results.ts';
import { isSound } from './state-faults.ts';

/** Reads the reconstruction at points and on boundaries. It changes nothing that a step depends on. */
export class Probes {
  private readonly parts: Assembly;
  private locator?: Locator;
  private readonly terms: Float64Array;
  private readonly point = new Float64Array(3);

  constructor(parts: Assembly) {
    this.parts = parts;
    this.terms = new Float64Array(parts.space.config.terms[0]);
  }

  primitives(state: State): number[] {
    const { equations } = this.parts.space.config;
    return (equations.toPrimitive?.(state) ?? state).slice(0, equations.primitives.length);
  }

  /** Gives the state of a cell's top polynomial at places relative to the forest's origin. */
  polynomialOf(cell: number): (place: Point) => State {
    const { space, given } = this.parts;
    const { forest, config, work } = space;
    const { equations, row } = config;
    const { point, terms } = this;
    const { geometry } = space.shared.editor;
    space.reconstruct();
    const [node, mean, coefficients] = [forest.leaves.get(cell), space.stateOf(cell), work.polynomials[0].read(cell)];
    return (place) => {
      point.set(geometry.isBowed(node) ? inStraightCell(curvedOf(geometry.cellOf(node))!, place) : place);
      geometry.frameOf(node).take(point, 1);
      monomials(forest.dimension, config.scheme.order - 1, point, 0, 1, terms);
      const values = mean.map((_, entry) => {
        let sum = 0;
        for (let term = 0; term < terms.length; term++) sum += coefficients[term * row + entry] * terms[term];
        return sum;
      });
      const bounded = boundedByMean(equations, values, mean);
      const rest = given.equilibriumAt?.(forest.absolute(place));
      return rest ? plus(bounded, rest) : (equations.fromReconstructed?.(bounded) ?? bounded);
    };
  }

  /** Where MOOD has lowered the cell, or its polynomial is not admissible, the mean stands in. */
  private trusted(cell: number, place: Point): number[] {
    const { space } = this.parts;
    const state = this.polynomialOf(cell)(place);
    const isTrusted = space.fields.cascadeLevel.get(cell) === 0 && isSound(space.config.equations, state);
    const { tracers, boundedTracers } = space.config;
    if (!isTrusted || !tracers) return this.primitives(isTrusted ? state : space.stateOf(cell));
    const { least, greatest } = space.work.tracerRanges;
    const bounded = tracers
      .concentrations(state)
      .map((value, n) => (boundedTracers[n] ? Math.min(Math.max(value, least[n]), greatest[n]) : value));
    return tracers.joined(tracers.flowPart(this.primitives(state)), bounded);
  }

  sample(point: Point): number[] | undefined {
    const { space } = this.parts;
    const { forest } = space;
    const { origin } = forest.numbers;
    const local = point
      .slice(0, forest.axes)
      .map((value, axis) => (axis < forest.dimension || this.parts.network ? value - origin[axis] : 0));
    const node = (this.locator ??= new Locator(this.parts.space.shared.editor.geometry)).find(local);
    const cell = node === undefined ? -1 : forest.leafOf.get(node);
    space.reconstruct();
    return space.comm.first(cell >= 0 && cell < space.cellCount ? this.trusted(cell, local) : undefined);
  }

  facesOf(name: string): number[] {
    const { space, boundaryNames } = this.parts;
    const holds = boundaryNames.map((names) => names.includes(name));
    if (!holds.includes(true))
      throw new InputError(
        `The mesh has no boundary "${name}" that is not periodic.${suggest(name, boundaryNames.flat())}`,
      );
    return space.connectivity.boundaryFaces.filter((face) => holds[space.boundaryOf(face)]);
  }

  /** This rank's faces, as in `fluxesThrough`. */
  alongBoundary(name: string): BoundarySample[] {
    const { forest, connectivity } = this.parts.space;
    this.parts.space.reconstruct();
    return this.facesOf(name).map((face) => {
      const [middle, normal] = [connectivity.middles.read(face), connectivity.faces.normal.read(face)];
      const primitives = this.trusted(connectivity.leftOf(face), minus(middle, [...forest.numbers.origin]));
      return { middle, size: connectivity.faces.size.get(face), normal, primitives };
    });
  }

  /** The flux of momentum out through a boundary; on a wall that is the force of pressure and friction. */
  forces(name: string, time: number): Force {
    const outflows = this.outflows(this.facesOf(name), time, FORCES.whole);
    const [fx, fy, ...fz] = exactSums(
      this.parts.space.comm,
      this.momentum.map((entry) => outflows.map((outflow) => outflow[entry])),
    );
    // Round an axis the radial forces cancel.
    return [fx, this.parts.space.config.axisymmetric ? 0 : fy, ...fz] as Force;
  }

  fluxesThrough(name: string, time: number): BoundaryFlux[] {
    const [{ config, connectivity }, { momentum }] = [this.parts.space, this];
    const { equations, flow, conditions } = config;
    const faces = this.facesOf(name);
    const whole = this.outflows(faces, time, FORCES.whole);
    const diffusive = equations.diffusiveFlux ? this.outflows(faces, time, FORCES.diffusive) : [];
    return this.alongBoundary(name).map((sample, k) => {
      const friction = momentum.map((entry) => diffusive[k]?.[entry] ?? 0);
      const pressure = minus(
        momentum.map((entry) => whole[k][entry]),
        friction,
      );
      const [area, areaVector] = this.areaOf(faces[k]);
      const isWall = conditions[connectivity.conditionOf(faces[k])].isImpermeable && area > 0;
      const inside = sample.primitives[equations.primitives.indexOf('p')];
      const borne = dot(pressure, areaVector) / dot(areaVector, areaVector);
      return {
        ...sample,
        area,
        areaVector,
        pressure,
        friction,
        massFlow: (flow.massEntries ?? [0]).reduce((sum, entry) => sum + whole[k][entry], 0),
        heatFlow: diffusive[k]?.[equations.conserved.indexOf('energy')] ?? 0,
        staticPressure: isWall ? borne : (inside ?? borne),
      };
    });
  }

  private get momentum(): readonly number[] {
    const { vectors, name } = this.parts.space.config.equations;
    if (vectors?.[0]) return vectors[0];
    throw new InputError(`There are no forces, as ${name} has no momentum. Leave them out.`);
  }

  /** And the integral of its normal, both by the rule of its fluxes. */
  private areaOf(face: number): [number, number[]] {
    const { config, connectivity } = this.parts.space;
    const { gaussPoints, pointsPerFace, faces, middles } = connectivity;
    const elementOf = (size: number, [, y]: Point, normal: Point): number[] =>
      times(normal, size * (config.axisymmetric ? 2 * Math.PI * y : 1));
    const elements = config.isCurved
      ? Array.from({ length: pointsPerFace - 1 }, (_, g) => pointsPerFace * face + g).map((entry) =>
          elementOf(gaussPoints.size.get(entry), gaussPoints.point.read(entry), gaussPoints.normal.read(entry)),
        )
      : [elementOf(faces.size.get(face), middles.read(face), faces.normal.read(face))];
    return [elements.reduce((sum, element) => sum + norm(element), 0), elements.reduce(plus)];
  }

  /** What leaves through each of some boundary faces. Where a polynomial gives no flux, the cell's mean stands in. */
  private outflows(faces: readonly number[], time: number, part: number): number[][] {
    const { space, residual } = this.parts;
    const { config, connectivity, work } = space;
    const { cascadeLevel } = space.fields;
    const input = { states: space.state, time };
    const cells = faces.map((face) => connectivity.leftOf(face));
    const levels = cells.map((cell) => cascadeLevel.get(cell));
    const outflowAt = (face: number): number[] => times(space.stateOf(face, work.fluxes), -1);
    space.reconstruct();
    // Explicit steps find these anew each time, and a resumed run must not see other values here.
    for (const cell of config.isImplicit ? [] : cells) work.shocks.set(cell, 0);
    residual.renewFluxes(input, faces, part);
    const unfit = faces.filter((face) => !outflowAt(face).every(Number.isFinite));
    for (const face of unfit) cascadeLevel.set(connectivity.leftOf(face), config.constantLevel + 1);
    residual.renewFluxes(input, unfit, part);
    cells.forEach((cell, k) => cascadeLevel.set(cell, levels[k]));
    return faces.map(outflowAt);
  }
}
