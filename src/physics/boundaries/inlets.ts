import type { State } from '../equations.ts';
import type { Euler } from '../systems/euler.ts';
import type { ShallowWater } from '../systems/shallow-water.ts';
import type { BoundaryPoint } from './conditions.ts';
import { Given } from './open.ts';

/** Each Riemann invariant u_n +- 2 c / (gamma - 1), the entropy and the shear come from their upwind side. */
export class Farfield extends Given<Euler> {
  override outside(point: BoundaryPoint): State {
    const { equations } = this;
    const { inside, normal } = point;
    const far = this.imposed(inside, point.at);
    const factor = 2 / (equations.gamma - 1);
    const [innerSlow] = equations.waveSpeeds(inside, normal);
    const [, farFast] = equations.waveSpeeds(far, normal);
    const outgoing = equations.normalSpeed(inside, normal) + factor * equations.soundSpeed(inside);
    const incoming = equations.normalSpeed(far, normal) - factor * equations.soundSpeed(far);
    const speed = 0.5 * (outgoing + incoming);
    const sound = (0.5 * (outgoing - incoming)) / factor;
    // Where the stream runs along the boundary, a sudden switch would keep a steady run from settling.
    const leaving = Math.min(1, Math.max(0, 0.5 + speed / (1e-3 * sound)));
    const upwind = far.map((value, k) => (leaving < 1 ? value + leaving * (inside[k] - value) : inside[k]));
    const rho = upwind[0] * (sound / equations.soundSpeed(upwind)) ** factor;
    const change = speed - equations.normalSpeed(upwind, normal);
    const velocity = equations.velocity(upwind).map((value, axis) => value + change * normal[axis]);
    const subsonic = equations.toConserved([rho, ...velocity, (rho * sound * sound) / equations.gamma]);
    // Where the invariants leave a vacuum, the Riemann problem with the far state decides.
    return farFast < 0 ? far : innerSlow > 0 ? inside : sound > 0 ? subsonic : far;
  }

  override surface(point: BoundaryPoint): State {
    return this.outside(point);
  }
}

/** Holds the total pressure, total enthalpy and direction of the given state; one at rest flows in along the normal. */
export class Reservoir extends Given<Euler> {
  override outside({ inside, normal, at }: BoundaryPoint): State {
    const { equations } = this;
    const given = this.imposed(inside, at);
    const factor = 2 / (equations.gamma - 1);
    const velocity = equations.velocity(given);
    const [givenSpeed, givenSound] = [Math.hypot(...velocity), equations.soundSpeed(given)];
    const direction = velocity.map((value, axis) => (givenSpeed > 0 ? value / givenSpeed : -normal[axis]));
    const total = givenSound ** 2 + givenSpeed ** 2 / factor;
    // The speed q meets c^2 + q^2 / factor = total, and the outgoing invariant q cosine + factor c.
    const cosine = equations.dot(direction, normal);
    const outgoing = equations.normalSpeed(inside, normal) + factor * equations.soundSpeed(inside);
    const leading = cosine * cosine + factor;
    const root = Math.sqrt(Math.max(0, factor * (factor * total * leading - outgoing * outgoing)));
    const choked = Math.max(givenSpeed, Math.sqrt((total * factor) / (factor + 1)));
    const speed = Math.max(0, Math.min(choked, (outgoing * cosine + root) / leading));
    const sound = Math.sqrt(total - (speed * speed) / factor);
    const rho = given[0] * (sound / givenSound) ** factor;
    return equations.toConserved([
      rho,
      ...direction.map((part) => speed * part),
      (rho * sound * sound) / equations.gamma,
    ]);
  }

  override surface(point: BoundaryPoint): State {
    return this.outside(point);
  }
}

/** Holds the given state's discharge. The depth is the inner one, or the critical depth where that is too shallow to carry it. */
export class Discharge extends Given<ShallowWater> {
  override outside(point: BoundaryPoint): State {
    const { mean, normal, at } = point;
    const [depth, , , bed] = mean;
    const [, hu, hv] = this.imposed(mean, at);
    const across = this.massFlux(point);
    const asked = hu * normal[0] + hv * normal[1];
    const share = across < asked ? across / asked : 1;
    const critical = ((across * across) / this.equations.g) ** (1 / 3);
    const lack = this.mirroredLack(point, across);
    return [Math.max(depth, critical), share * hu + lack * normal[0], share * hv + lack * normal[1], bed];
  }

  /** The inner discharge is mirrored in the given one, as at a wall, or ripples would grow. A bore is not. */
  mirroredLack({ inside: [, hu, hv], mean, normal: [nx, ny] }: BoundaryPoint, across: number): number {
    const ripple = 0.01 * mean[0] * this.equations.soundSpeed(mean);
    return Math.max(-ripple, Math.min(ripple, across - hu * nx - hv * ny));
  }

  /** Water is drawn out no faster than it would fall over the edge, where it turns critical on its invariant u + 2 c. */
  massFlux({ mean, normal: [nx, ny], at }: BoundaryPoint): number {
    const [, hu, hv] = this.imposed(mean, at);
    const [u, v] = this.equations.velocity(mean);
    const [speed, sound] = [u * nx + v * ny, this.equations.soundSpeed(mean)];
    const overfall = speed > sound ? mean[0] * speed : Math.max(0, (speed + 2 * sound) / 3) ** 3 / this.equations.g;
    return Math.min(hu * nx + hv * ny, mean[0] > this.equations.film ? overfall : 0);
  }
}
