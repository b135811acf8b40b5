import type { Value } from '../../compiler/ir.ts';
import { type KernelRecords, recordsAt } from '../../runtime/kernel-records.ts';
import { type Member, real } from '../../runtime/records.ts';
import type { Context, Values } from '../context.ts';
import { alongMeshAxes, evaluateAt } from '../polynomial.ts';
import type { Row } from '../rows.ts';
import { faceRule, type GaussPoint, type GaussPoints, pointsInFrame } from './geometry.ts';

const MOST_UNROLLED = 4;

/** The values of both cells' polynomials at the Gauss points of a face or a batch of faces, passed through scratch memory. */
export class Traces {
  private readonly c: Context;
  private readonly places: number[][];
  /** Rows per side: the value, and where the system diffuses its derivative along each axis. */
  private readonly depth: number;
  /** The faces that are written one by one, with the lanes over the variables, and read together. */
  private readonly slots: number;
  /** Per Gauss point: its place, then the rows by side, depth and slot. */
  private readonly points: KernelRecords<Record<'place' | 'values', Member>>;

  constructor(c: Context, slots = 1) {
    const { k, config } = c;
    this.c = c;
    this.slots = slots;
    this.places = faceRule(config).places;
    this.depth = config.equations.diffusiveFlux ? 1 + config.axes : 1;
    // Eight numbers, so that the rows stay aligned.
    this.points = recordsAt(k, { place: real(8), values: real(2 * this.depth * slots * c.rows.length) }, k.scratch);
    this.places.forEach((place, g) => this.points.place.write(g, place));
  }

  /** Visits all points at once, or one by one in a loop. Many are never unrolled, as the code would take too long to compile. */
  private forPlaces(unrolled: boolean, visit: (points: (readonly [g: Value, place: Values])[]) => void): void {
    const { places } = this;
    if (unrolled && places.length <= MOST_UNROLLED) return visit([...places.entries()]);
    const placeOf = (g: Value): Values => (this.c.config.isCurved ? [g] : this.points.place.read(g, places[0].length));
    this.c.k.loop(0, places.length, 1, (g) => visit([[g, placeOf(g)]]));
  }

  /** The cascade `level` picks the polynomial; without one the cells are constant. */
  write(faces: Values, side: number, cells: Values, level?: number, slot: Value = 0): void {
    const { c, depth, slots } = this;
    const { k, rows } = c;
    const [array, terms] =
      level === undefined ? [c.reconstructed, 1] : [c.work.polynomials[level], c.config.terms[level]];
    const fetched: Row[] = [];
    const rowOf = (term: number): Row => (fetched[term] ??= rows.ofEach(array, cells, term));
    for (let term = 0; this.places.length > MOST_UNROLLED && term < terms; term++) rowOf(term);
    // A batch takes each term to all points before it fetches the next, as registers are few.
    const settle = faces.length > 1 ? (row: Row): Row => rows.variable(row).get() : undefined;
    const [pointAt, matrix] = [pointsInFrame(c, faces, side), depth > 1 ? c.frameOf(...cells).matrix : []];
    this.forPlaces(true, (places) => {
      const points = places.map(([, place]) => pointAt(place));
      const [values, ...slopes] = [undefined, 0, 1, 2]
        .slice(0, depth)
        .map((along) => evaluateAt(c, { terms, rowOf }, points, along, settle));
      places.forEach(([g], point) => {
        const gradients = values[point].map((_, part) =>
          alongMeshAxes(
            c,
            slopes.map((slope) => slope[point][part]),
            matrix,
          ),
        );
        [values[point], ...slopes.map((_, axis) => gradients.map((gradient) => gradient[axis]))].forEach((row, d) =>
          rows.set(this.points.values, g, row, k.add(slot, (side * depth + d) * slots)),
        );
      });
    });
  }

  /** `read` gives one side's reconstructed variables and their derivatives. */
  forEachPoint(
    pointAt: GaussPoints,
    write: (point: GaussPoint, read: (side: number) => Values[], g: Value) => void,
    unrolled = false,
  ): void {
    const { depth, points, slots } = this;
    const { rows } = this.c;
    const stateAt = (g: Value, row: number): Values =>
      slots === 1
        ? rows.scalars(rows.get(points.values, g, row))
        : rows.gather(
            rows.arrayAt(points.values.address(g)),
            Array.from({ length: slots }, (_, slot) => row * slots + slot),
          );
    const read = (g: Value, side: number): Values[] =>
      Array.from({ length: depth }, (_, d) => stateAt(g, side * depth + d));
    this.forPlaces(unrolled, (some) => some.forEach(([g, place]) => write(pointAt(place), (side) => read(g, side), g)));
  }
}
