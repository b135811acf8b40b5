import RBush from 'rbush';
import { blaming, InputError } from '../errors.ts';
import { ANGLE, applyShift, packShift, PERIODS, PIVOT } from './motion.ts';

type Point = readonly [number, number];

/** A boundary side: its slot among the cells' corners, and its two points in the order that its cell runs. */
export interface Side {
  slot: number;
  from: number;
  to: number;
}

export interface SidePair {
  names: readonly [string, string];
  sides: readonly [Side[], Side[]];
}

/** The cell at `second` lies next to the one at `first` once it is moved by `shift`. */
export interface Join {
  first: Side;
  second: Side;
  shift: number;
}

/** Points match if they are nearer than this share of their side's length. */
const TOLERANCE = 1e-3;

/** Finds the motion between each pair of boundaries, pairs their sides, and moves the points to match exactly. */
export class PeriodicMatcher {
  readonly periods = new Float64Array(PERIODS);
  private translations = 0;
  private readonly points: Float64Array;
  private readonly origin: Point;

  constructor(points: Float64Array, origin: Point) {
    this.points = points;
    this.origin = origin;
  }

  join(pairs: readonly SidePair[]): Join[] {
    const joins = pairs.flatMap((pair) => this.joinPair(pair));
    // A corner of the domain lies on two pairs, so it takes a second round to settle.
    for (const { first, second, shift } of [...joins, ...joins]) {
      for (const [source, target] of [
        [first.from, second.to],
        [first.to, second.from],
      ]) {
        this.points.set(this.moved(this.periods, -shift, this.point(source)), 2 * target);
      }
    }
    return joins;
  }

  private point(index: number): Point {
    return [this.points[2 * index], this.points[2 * index + 1]];
  }

  private middle({ from, to }: Side): Point {
    const [a, b] = [this.point(from), this.point(to)];
    return [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
  }

  private moved(periods: Float64Array, shift: number, point: Point): Point {
    const xy = Float64Array.from(point);
    applyShift(periods, shift, xy, 0, 1);
    return [xy[0], xy[1]];
  }

  private centre(sides: readonly Side[]): Point {
    const [x0, y0] = this.middle(sides[0]);
    const offsets = sides.map((side) => this.middle(side)).reduce(([x, y], [a, b]) => [x + a - x0, y + b - y0], [0, 0]);
    return [x0 + offsets[0] / sides.length, y0 + offsets[1] / sides.length];
  }

  /** The sum of the sides as vectors. */
  private span(sides: readonly Side[]): Point {
    const along = (axis: number): number =>
      sides.reduce((sum, { from, to }) => sum + this.points[2 * to + axis] - this.points[2 * from + axis], 0);
    return [along(0), along(1)];
  }

  private joinPair({ names, sides: [first, second] }: SidePair): Join[] {
    const refuse = (cause: string): never => {
      const fault = `The periodic boundaries "${names[0]}" and "${names[1]}" do not match: ${cause}`;
      throw blaming(['mesh', 'periodic'], new InputError(fault));
    };
    if (first.length !== second.length || first.length === 0) {
      refuse(`they have ${first.length} and ${second.length} edges. Mesh both with the same points.`);
    }
    const [to, from] = [this.centre(first), this.centre(second)];
    const translation = Float64Array.of(to[0] - from[0], to[1] - from[1], 0, 0, 0, 0, 0);
    const rotation = this.rotation(this.span(first), this.span(second), to, from);
    const [straight, turned] = [translation, rotation].map((motion) => motion && this.partners(first, second, motion));
    const partners = Array.isArray(straight) ? straight : Array.isArray(turned) ? turned : undefined;
    if (!partners) {
      const [x, y] = this.middle(straight as Side).map((value, axis) =>
        Number((value + this.origin[axis]).toPrecision(7)),
      );
      return refuse(
        `no shift or turn takes the edge at (${x}, ${y}) to one of "${names[0]}". Mesh both with the same points.`,
      );
    }
    // Boundaries that lie on each other are the two banks of a cut, and need no period.
    const isCut = distance(to, from) < TOLERANCE * distance(this.point(first[0].from), this.point(first[0].to));
    const straightShift = (): number | undefined => (isCut ? 0 : this.translationShift(translation[0], translation[1]));
    const shift =
      (partners === straight ? straightShift() : this.rotationShift(rotation!)) ??
      refuse('a mesh can repeat along two directions or by one rotation, and this pair needs more. Leave it out.');
    return second.map((side, k) => ({ first: partners[k], second: side, shift }));
  }

  /** The rotation that takes `from` to `to` and the second span to minus the first. */
  private rotation([ax, ay]: Point, [bx, by]: Point, to: Point, from: Point): Float64Array | undefined {
    const angle = Math.atan2(-(bx * ay - by * ax), -(ax * bx + ay * by));
    if (!(Math.abs(angle) > 1e-6) || Math.hypot(ax, ay) === 0) return undefined;
    const lever = 0.5 / Math.tan(angle / 2);
    const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
    return Float64Array.of(0, 0, 0, 0, angle, from[0] + dx / 2 - lever * dy, from[1] + dy / 2 + lever * dx);
  }

  /** For each side of `second` the side of `first` that the motion takes it to, or else the one that has none. */
  private partners(first: Side[], second: Side[], motion: Float64Array): Side[] | Side {
    const box = ([x, y]: Point, reach: number): Record<'minX' | 'minY' | 'maxX' | 'maxY', number> => ({
      minX: x - reach,
      minY: y - reach,
      maxX: x + reach,
      maxY: y + reach,
    });
    const tree = new RBush<{ side: Side }>().load(first.map((side) => ({ ...box(this.point(side.from), 0), side })));
    const found: Side[] = [];
    for (const side of second) {
      const [start, end] = [side.to, side.from].map((index) => this.moved(motion, 1, this.point(index)));
      const reach = TOLERANCE * (distance(start, end) || Math.abs(motion[0]));
      const match = tree.search(box(start, reach)).find((item) => distance(this.point(item.side.to), end) <= reach);
      if (!match) return side;
      found.push(match.side);
    }
    return found;
  }

  private translationShift(x: number, y: number): number | undefined {
    const { periods } = this;
    if (periods[ANGLE] !== 0) return undefined;
    for (const i of [-1, 0, 1]) {
      for (const j of [-1, 0, 1]) {
        const gap = distance(this.moved(periods, packShift(i, j), [0, 0]), [x, y]);
        if (gap < 1e-6 * Math.hypot(x, y) && (j === 0 || this.translations === 2)) return packShift(i, j);
      }
    }
    if (this.translations === 2) return undefined;
    periods.set([x, y], 2 * this.translations++);
    return this.translations === 1 ? packShift(1, 0) : packShift(0, 1);
  }

  private rotationShift(rotation: Float64Array): number | undefined {
    const { periods } = this;
    if (this.translations > 0) return undefined;
    if (periods[ANGLE] === 0) periods.set(rotation);
    const gap = Math.hypot(periods[PIVOT] - rotation[PIVOT], periods[PIVOT + 1] - rotation[PIVOT + 1]);
    const isSamePivot = gap <= 1e-6 * distance(this.point(0), [periods[PIVOT], periods[PIVOT + 1]]) + 1e-12;
    return [1, -1].find((sign) => isSamePivot && Math.abs(rotation[ANGLE] - sign * periods[ANGLE]) < 1e-6);
  }
}

function distance(a: Point, b: Point): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}
