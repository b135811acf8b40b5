import type { Equations, FacePoint, State } from '../equations.ts';
import { type NumericalFlux, RUSANOV, waveBounds } from './fluxes.ts';
import { type LowMach, slowed } from './low-mach.ts';

/** A system with a numerical flux. What its methods call is a member, as they are compiled. */
export class FaceFlux {
  private readonly equations: Equations;
  private readonly solver: NumericalFlux;
  private readonly lowMach: LowMach;
  private readonly isCentral: boolean;
  private readonly waveBounds = waveBounds;
  private readonly slowed = slowed;

  constructor(equations: Equations, solver: NumericalFlux, lowMach: LowMach = 'none') {
    this.equations = equations;
    this.solver = solver;
    this.lowMach = lowMach;
    this.isCentral = solver === RUSANOV;
  }

  /** It has only a share of the solver's `dissipation`, which is all that it adds to the central flux. */
  riemann(from: State, to: State, { normal, at }: Pick<FacePoint, 'normal' | 'at'>, shock = 0, dissipation = 1): State {
    const { equations } = this;
    const [left, right] = this.slowed(equations, this.lowMach, from, to, normal);
    const [slow, fast] = this.waveBounds(equations, left, right, normal, at);
    const upwind = this.solver.flux({ left, right, normal, at, slow, fast, shock }, equations);
    if (dissipation === 1) return upwind;
    const [leftFlux, rightFlux] = [left, right].map((state) => equations.flux(state, normal, at));
    return upwind.map((flux, k) => flux + (1 - dissipation) * (0.5 * (leftFlux[k] + rightFlux[k]) - flux));
  }

  /** As the left and as the right cell see it, and with nothing added for non-conservative terms. */
  sided(face: FacePoint, shock: number, dissipation = 1): State[] {
    const riemann = (left: State, right: State): State => this.riemann(left, right, face, shock, dissipation);
    const plain = riemann(face.left, face.right);
    return [...(this.equations.sidedFluxes ? this.equations.sidedFluxes(face, riemann) : [plain, plain]), plain];
  }

  /**
   * The entropy flux that goes with a numerical flux. Both forms are blind to the arbitrary constant in a gas's
   * entropy, so the indicator does not depend on the units.
   */
  entropyFlux({ left, right, normal, at }: FacePoint, flux: State): number {
    const { equations } = this;
    if (equations.massCarriesEntropy && !this.isCentral) {
      const upwind = flux[0] >= 0 ? left : right;
      return flux[0] * equations.entropy!(upwind) * (1 / upwind[0]);
    }
    const [slow, fast] = this.waveBounds(equations, left, right, normal, at);
    const damping = Math.max(-slow, fast) * (equations.entropy!(right) - equations.entropy!(left));
    return 0.5 * (equations.entropyFlux!(left, normal, at) + equations.entropyFlux!(right, normal, at) - damping);
  }
}

/** The flux as each cell sees it where both have the same state: the physical one, with what balances the system's sources. */
export function seenBetweenEqual(equations: Equations, face: FacePoint): readonly State[] {
  const physical = (state: State): State => equations.flux(state, face.normal, face.at);
  return equations.sidedFluxes ? equations.sidedFluxes(face, physical) : [physical(face.left), physical(face.left)];
}
