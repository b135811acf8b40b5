import { InputError } from '../errors.ts';
import type { Formula } from '../kernel/formula.ts';
import type { Equations, Place, State, Vector } from './equations.ts';
import { Euler } from './euler.ts';
import { NavierStokes } from './navier-stokes.ts';
import { ShallowWater } from './shallow-water.ts';

export const BOUNDARY_TYPES = [
  'wall',
  'outflow',
  'state',
  'farfield',
  'subsonic-inflow',
  'subsonic-outflow',
  'no-slip',
] as const;

/** A Gauss point of a boundary face. `mean` is the inner cell's first-order state; the normal points outwards. */
export interface BoundaryPoint {
  readonly inside: State;
  readonly mean: State;
  readonly normal: Vector;
  readonly at: Place;
}

/** A boundary acts through the flux alone: it gives the outer state of the Riemann problem. */
export interface BoundaryCondition {
  outside(point: BoundaryPoint): State;
  /** The state on the boundary, towards which diffusion pulls. The default is `outside`. */
  surface?(point: BoundaryPoint): State;
  /** Takes out the parts of the diffusive flux that the boundary does not let through. */
  diffusion?(flux: State, surface: State, normal: Vector): State;
}

type Values = Readonly<Record<string, Formula>>;

/** A slip wall, which is also a plane of symmetry. */
class Wall<E extends Equations = Equations> implements BoundaryCondition {
  readonly equations: E;

  constructor(equations: E) {
    this.equations = equations;
  }

  /** Takes `times` the normal part off every vector. */
  turned(state: State, [nx, ny]: Vector, times: number): State {
    const result = [...state];
    for (const [i, j] of this.equations.vectors ?? []) {
      const along = times * (state[i] * nx + state[j] * ny);
      result[i] = state[i] - along * nx;
      result[j] = state[j] - along * ny;
    }
    return result;
  }

  outside({ inside, normal }: BoundaryPoint): State {
    return this.turned(inside, normal, 2);
  }

  surface({ inside, normal }: BoundaryPoint): State {
    return this.turned(inside, normal, 1);
  }

  /** Only the normal stress is left. */
  diffusion(flux: State, _: State, normal: Vector): State {
    return this.turned(flux, normal, 1).map((tangential, k) => flux[k] - tangential);
  }
}

/** A wall that holds the gas to its own sliding velocity, and to its temperature if it has one. */
class NoSlip extends Wall<NavierStokes> {
  readonly values: Values;

  constructor(equations: NavierStokes, values: Values) {
    super(equations);
    this.values = values;
  }

  override surface({ inside, normal, at: { x, y, t } }: BoundaryPoint): State {
    const { u, v, temperature } = this.values;
    const p = this.equations.pressure(inside);
    const rho = temperature ? p / (this.equations.transport.gasConstant * temperature(x, y, t)) : inside[0];
    const [, ...sliding] = this.turned([0, u ? u(x, y, t) : 0, v ? v(x, y, t) : 0], normal, 1);
    return this.equations.toConserved([rho, ...sliding, p]);
  }

  override diffusion(flux: State, surface: State): State {
    if (this.values.temperature) return flux;
    const [u, v] = this.equations.velocity(surface);
    return [0, flux[1], flux[2], flux[1] * u + flux[2] * v];
  }
}

/** Waves that come in see no gradient. Extrapolating the polynomial to them instead would be unstable. */
class Outflow implements BoundaryCondition {
  outside({ mean }: BoundaryPoint): State {
    return mean;
  }

  surface({ inside }: BoundaryPoint): State {
    return inside;
  }
}

/** The given primitive variables. The others are the inner cell's means: its polynomial would amplify sound in a duct. */
class Given<E extends Equations = Equations> implements BoundaryCondition {
  readonly equations: E;
  readonly values: Values;

  constructor(equations: E, values: Values) {
    this.equations = equations;
    this.values = values;
  }

  imposed(inner: State, { x, y, t }: Place): State {
    const { equations, values } = this;
    const own = equations.toPrimitive ? equations.toPrimitive(inner) : inner;
    const primitives = equations.primitives.map((name, k) => (values[name] ? values[name](x, y, t) : own[k]));
    const conserved = equations.toConserved ? equations.toConserved(primitives) : primitives;
    // A given depth stands on the given bed, and the inner depth on the inner one.
    const auxiliary = values[equations.primitives[0]]
      ? (equations.auxiliary ?? []).map(({ value }) => value(x, y, t))
      : inner.slice(conserved.length);
    return [...conserved, ...auxiliary];
  }

  outside({ mean, at }: BoundaryPoint): State {
    return this.imposed(mean, at);
  }

  surface({ inside, at }: BoundaryPoint): State {
    return this.imposed(inside, at);
  }
}

/** The given pressure where the gas leaves more slowly than sound. */
class SubsonicOutflow<E extends Equations = Equations> extends Given<E> {
  /** A given value above this multiple of the inner one comes in as a shock. */
  readonly shockRatio = 1.1;

  override outside(point: BoundaryPoint): State {
    return this.withoutShock(point);
  }

  withoutShock(point: BoundaryPoint): State {
    const [slowest] = this.equations.waveSpeeds(point.inside, point.normal, point.at);
    return slowest > 0 ? point.inside : this.imposed(point.mean, point.at);
  }

  override surface(point: BoundaryPoint): State {
    return point.inside;
  }
}

/** A back pressure above that behind a standing normal shock sends a shock up even a supersonic stream. */
class GasOutlet extends SubsonicOutflow<Euler> {
  override outside(point: BoundaryPoint): State {
    const { inside, normal, at } = point;
    const { gamma } = this.equations;
    const [rho, u, v, p] = this.equations.toPrimitive(inside);
    const back = this.values.p(at.x, at.y, at.t);
    const speed = Math.max(0, this.equations.normalSpeed(inside, normal));
    const standing = (2 * rho * speed * speed - (gamma - 1) * p) / (gamma + 1);
    // Rankine and Hugoniot.
    const density = (rho * ((gamma + 1) * back + (gamma - 1) * p)) / ((gamma - 1) * back + (gamma + 1) * p);
    const loss = (back - p) * Math.sqrt(2 / (rho * ((gamma + 1) * back + (gamma - 1) * p)));
    const shocked = this.equations.toConserved([density, u - loss * normal[0], v - loss * normal[1], back]);
    return back > Math.max(standing, this.shockRatio * p) ? shocked : this.withoutShock(point);
  }
}

/** A depth above the conjugate one sends a bore up even a supercritical stream, and floods a drained outlet. */
class WaterOutlet extends SubsonicOutflow<ShallowWater> {
  override outside(point: BoundaryPoint): State {
    const { inside, normal, at } = point;
    const { g } = this.equations;
    const [back, , , bed] = this.imposed(inside, at);
    const [h, u, v] = this.equations.toPrimitive(inside);
    const speed = u * normal[0] + v * normal[1];
    const conjugate = 0.5 * (Math.sqrt(h * h + (8 * h * Math.max(0, speed) ** 2) / g) - h);
    // Rankine and Hugoniot, but a depth alone cannot drive water in faster than its waves.
    const loss = Math.min((back - h) * Math.sqrt(0.5 * g * (1 / h + 1 / back)), speed + Math.sqrt(g * back));
    const shocked = [...this.equations.toConserved([back, u - loss * normal[0], v - loss * normal[1]]), bed];
    const aboveInnerBed = back + Math.min(0, bed - inside[3]);
    return aboveInnerBed > Math.max(conjugate, this.shockRatio * h) ? shocked : this.withoutShock(point);
  }
}

/** Each Riemann invariant u_n +- 2 c / (gamma - 1), the entropy and the shear come from their upwind side. */
class Farfield extends Given<Euler> {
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
    const upwind = speed > 0 ? inside : far;
    const rho = upwind[0] * (sound / equations.soundSpeed(upwind)) ** factor;
    const change = speed - equations.normalSpeed(upwind, normal);
    const [u, v] = equations.velocity(upwind).map((value, axis) => value + change * normal[axis]);
    const subsonic = equations.toConserved([rho, u, v, (rho * sound * sound) / equations.gamma]);
    // Where the invariants leave a vacuum, the Riemann problem with the far state decides.
    return farFast < 0 ? far : innerSlow > 0 ? inside : sound > 0 ? subsonic : far;
  }

  override surface(point: BoundaryPoint): State {
    return this.outside(point);
  }
}

/** Holds the total pressure, total enthalpy and direction of the given state; one at rest flows in along the normal. */
class Reservoir extends Given<Euler> {
  override outside({ inside, normal, at }: BoundaryPoint): State {
    const { equations } = this;
    const given = this.imposed(inside, at);
    const factor = 2 / (equations.gamma - 1);
    const velocity = equations.velocity(given);
    const [givenSpeed, givenSound] = [Math.hypot(...velocity), equations.soundSpeed(given)];
    const [dx, dy] = velocity.map((value, axis) => (givenSpeed > 0 ? value / givenSpeed : -normal[axis]));
    const total = givenSound ** 2 + givenSpeed ** 2 / factor;
    // The speed q meets c^2 + q^2 / factor = total, and the outgoing invariant q cosine + factor c.
    const cosine = dx * normal[0] + dy * normal[1];
    const outgoing = equations.normalSpeed(inside, normal) + factor * equations.soundSpeed(inside);
    const leading = cosine * cosine + factor;
    const root = Math.sqrt(Math.max(0, factor * (factor * total * leading - outgoing * outgoing)));
    const choked = Math.max(givenSpeed, Math.sqrt((total * factor) / (factor + 1)));
    const speed = Math.max(0, Math.min(choked, (outgoing * cosine + root) / leading));
    const sound = Math.sqrt(total - (speed * speed) / factor);
    const rho = given[0] * (sound / givenSound) ** factor;
    return equations.toConserved([rho, speed * dx, speed * dy, (rho * sound * sound) / equations.gamma]);
  }

  override surface(point: BoundaryPoint): State {
    return this.outside(point);
  }
}

/** Holds the given state's discharge. The depth is the inner one, or the critical depth where that is too shallow to carry it. */
class Discharge extends Given<ShallowWater> {
  override outside({ mean: [depth, , , bed], normal, at }: BoundaryPoint): State {
    const [, hu, hv] = this.imposed([depth, 0, 0, bed], at);
    const across = hu * normal[0] + hv * normal[1];
    return [Math.max(depth, ((across * across) / this.equations.g) ** (1 / 3)), hu, hv, bed];
  }
}

function checkKeys(type: string, values: Values, required: readonly string[], optional: readonly string[] = []): void {
  const allowed = [...required, ...optional];
  const extra = Object.keys(values).find((key) => !allowed.includes(key));
  const takes = allowed.length > 0 ? allowed.join(', ') : 'no values';
  if (extra) throw new InputError(`A boundary of type ${type} has no value "${extra}". It takes ${takes}.`);
  const missing = required.filter((key) => !Object.hasOwn(values, key));
  if (missing.length > 0)
    throw new InputError(`A boundary of type ${type} needs ${missing.join(', ')}. Add a value for each.`);
}

export function createBoundary(equations: Equations, type: string, values: Values): BoundaryCondition {
  const { primitives } = equations;
  // The pressure, or the depth of water, is what the one wave that runs upstream carries.
  const upstream = primitives.includes('p') ? 'p' : primitives[0];
  if (type.startsWith('subsonic') && primitives.length === 1) {
    throw new InputError(`${equations.name} has one wave, so nothing is subsonic. Use state or outflow.`);
  }
  switch (type) {
    case 'wall':
      checkKeys(type, values, []);
      return new Wall(equations);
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
    case 'no-slip':
      if (!(equations instanceof NavierStokes)) {
        throw new InputError(
          `A no-slip wall needs viscosity, which ${equations.name} lacks. Use wall, or navier-stokes.`,
        );
      }
      checkKeys(type, values, [], ['u', 'v', 'temperature']);
      return new NoSlip(equations, values);
    default:
      throw new InputError(`There is no boundary type "${type}". Use one of: ${BOUNDARY_TYPES.join(', ')}.`);
  }
}
