import { type AdaptOptions, deepestLevel } from '../adapt/options.ts';
import { minus, norm } from '../mesh/geometry/vectors.ts';
import { exactSums } from '../runtime/comm/exact-sums.ts';
import type { Assembly } from './assemble.ts';

/** The mesh adapts when the residual is this small, and the scaled state has this little way left to go. */
const [ROUND_RESIDUAL, ROUND_WAY] = [1e-3, 3e-3];
/** Forces have settled when a round changes them by less than this share. */
const SETTLED = 5e-3;
/** The most rounds beyond those that it takes to reach the finest level. */
const FURTHER_ROUNDS = 3;

/** Refinement in an implicit steady run: converge, adapt and go on, until the mesh or the forces on its walls stay. */
export class SteadyRounds {
  /** Checkpoints hold these three. */
  rounds = 0;
  isMeshFinal = 0;
  wallForces: number[] = [];
  readonly #parts: Assembly;
  readonly #levels: number;

  constructor(parts: Assembly, adapt: AdaptOptions) {
    this.#parts = parts;
    this.#levels = deepestLevel(adapt);
  }

  /** Whether the mesh may still change. */
  get arePending(): boolean {
    return Boolean(this.#parts.refinement) && !this.isMeshFinal;
  }

  isDue(residual: number, way: number, tolerance: number): boolean {
    return this.arePending && (residual < tolerance || (residual < ROUND_RESIDUAL && way < ROUND_WAY));
  }

  /** Tells whether the mesh changed. The fluxes must be those of the state. Cells merge in the first rounds only, or they might for ever. */
  adapt(measureIndicator: () => void): boolean {
    const { marker, adapter } = this.#parts.refinement!;
    const [forces, further] = [this.measureForces(), this.rounds - this.#levels];
    const haveSettled = further > 0 && norm(minus(forces, this.wallForces)) < SETTLED * norm(forces);
    this.wallForces = forces;
    this.isMeshFinal = Number(haveSettled || further >= FURTHER_ROUNDS);
    if (this.isMeshFinal) return false;
    measureIndicator();
    this.rounds++;
    this.isMeshFinal = Number(
      !adapter.apply(marker.edits({ time: 0 }), { time: 0, splits: true, merges: further <= 0 }),
    );
    return !this.isMeshFinal;
  }

  /** Of the pressure less its mean, and of friction: an open wall bears the ambient pressure, which would hide any change. */
  private measureForces(): number[] {
    const { connectivity, config, work, comm } = this.#parts.space;
    const [momentum = []] = config.equations.vectors ?? [];
    const walls = connectivity.boundaryFaces.filter(
      (face) => config.conditions[connectivity.conditionOf(face)].isImpermeable,
    );
    const total = (term: (face: number) => number): number => exactSums(comm, [walls.map(term)])[0];
    const push = (face: number, axis: number): number => -work.fluxes.at(face, momentum[axis]);
    const { normal, size } = connectivity.faces;
    const pressure =
      total((face) => momentum.reduce((sum, _, axis) => sum + push(face, axis) * normal.at(face, axis), 0)) /
      (total((face) => size.get(face)) || 1);
    return momentum.map((_, axis) =>
      total((face) => push(face, axis) - pressure * size.get(face) * normal.at(face, axis)),
    );
  }
}
