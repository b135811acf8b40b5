import { InputError } from '../../errors.ts';
import { MAX_CELLS, type EdgeGroup, type MeshData } from '../mesh-data.ts';
import { MAX_GROUPS } from './limits.ts';
import { List } from './lists.ts';

/** A mesh is flat if it is this much thinner than it is wide. That allows for coordinates in single precision. */
const FLATNESS = 1e-6;

export const NOT_3D = 'Only 1D and 2D meshes can be used: mesh a plane surface instead.';

/** Elements of one dimension, each with the corners `corners[start[e] .. start[e + 1])`. */
class Elements {
  readonly start = new List(Int32Array);
  readonly corners = new List(Int32Array);
  /** A number per element whose meaning is up to the reader, such as its group. */
  readonly labels = new List(Int32Array);

  constructor() {
    this.start.push(0);
  }

  get count(): number {
    return this.labels.length;
  }
}

/** Collects a file's points and elements. The elements of the highest dimension become the cells. */
export class MeshBuilder {
  /** Points, lines and surface elements. */
  readonly elements = [new Elements(), new Elements(), new Elements()];
  readonly xyz = new List(Float64Array);
  private readonly name: string;

  constructor(name: string) {
    this.name = name;
  }

  get pointCount(): number {
    return this.xyz.length / 3;
  }

  get dimension(): 1 | 2 {
    return this.elements[2].count > 0 ? 2 : 1;
  }

  addPoint(x: number, y: number, z: number): void {
    this.xyz.push(x);
    this.xyz.push(y);
    this.xyz.push(z);
  }

  addPoints(xyz: Float64Array): void {
    for (let k = 0; k < xyz.length; k++) this.xyz.push(xyz[k]);
  }

  /** Takes the first `count` of `points`. A quadrilateral that names a corner twice in a row is a triangle. */
  addElement(dimension: number, points: ArrayLike<number>, count: number, label: number): void {
    const { start, corners, labels } = this.elements[dimension];
    let repeated = -1;
    if (count === 4) for (let k = 0; k < 4; k++) if (points[k] === points[(k + 1) & 3]) repeated = k;
    for (let k = 0; k < count; k++) if (k !== repeated) corners.push(points[k]);
    start.push(corners.length);
    labels.push(label);
  }

  /** The elements one dimension below the cells, as pairs of points, by label. */
  edgesByLabel(): Map<number, number[]> {
    const { start, corners, labels, count } = this.elements[this.dimension - 1];
    const edges = new Map<number, number[]>();
    for (let e = 0; e < count; e++) {
      if (!edges.has(labels.data[e])) edges.set(labels.data[e], []);
      edges.get(labels.data[e])!.push(corners.data[start.data[e]], corners.data[start.data[e + 1] - 1]);
    }
    return edges;
  }

  /** `namesOf` gives the groups that hold the edges with a label. Groups of one name are joined. */
  build(namesOf: (label: number) => Iterable<string>, noCellsHint = ''): MeshData {
    const { dimension } = this;
    const cells = this.elements[dimension];
    if (cells.count === 0) throw new InputError(`${this.name}: the file holds no cells.${noCellsHint}`);
    if (cells.count > MAX_CELLS) {
      throw new InputError(`${this.name}: the mesh has ${cells.count} cells; the limit is ${MAX_CELLS}.`);
    }
    const corners = cells.corners.toArray();
    const [across, up] = this.chooseAxes(corners, noCellsHint);
    const points = new Float64Array(2 * this.pointCount);
    for (let p = 0; p < this.pointCount; p++) {
      points[2 * p] = this.xyz.data[3 * p + across];
      if (dimension === 2) points[2 * p + 1] = this.xyz.data[3 * p + up];
    }
    return { dimension, points, cellStart: cells.start.toArray(), corners, groups: this.groups(namesOf) };
  }

  private groups(namesOf: (label: number) => Iterable<string>): EdgeGroup[] {
    const parts = new Map<string, number[][]>();
    for (const [label, edges] of this.edgesByLabel()) {
      for (const name of namesOf(label)) {
        if (!parts.has(name)) parts.set(name, []);
        parts.get(name)!.push(edges);
      }
      if (parts.size > MAX_GROUPS) throw new InputError(`${this.name}: a mesh may have at most ${MAX_GROUPS} groups.`);
    }
    return Array.from(parts, ([name, lists]) => ({ name, edges: Int32Array.from(lists.flat()) }));
  }

  /** The axes that the cells extend along: x and y, unless the mesh lies in another coordinate plane. */
  private chooseAxes(corners: Int32Array, noCellsHint: string): number[] {
    const xyz = this.xyz.data;
    const describe = (point: number): string => `(${xyz.subarray(3 * point, 3 * point + 3).join(', ')})`;
    const ranges = [0, 1, 2].map((axis) => {
      let [lowest, highest] = [corners[0], corners[0]];
      for (let k = 0; k < corners.length; k++) {
        const value = xyz[3 * corners[k] + axis];
        if (!Number.isFinite(value)) {
          throw new InputError(`${this.name}: the point ${describe(corners[k])} is not finite. Mesh it again.`);
        }
        if (value < xyz[3 * lowest + axis]) lowest = corners[k];
        if (value > xyz[3 * highest + axis]) highest = corners[k];
      }
      return { lowest, highest, extent: xyz[3 * highest + axis] - xyz[3 * lowest + axis] };
    });
    const [x, y, z] = ranges.map(({ extent }) => extent);
    if (this.dimension === 1) {
      const along = [x, y, z].indexOf(Math.max(x, y, z));
      if (ranges.every(({ extent }, axis) => axis === along || extent <= FLATNESS * ranges[along].extent))
        return [along];
      throw new InputError(`${this.name}: the file holds lines but no 2D cells.${noCellsHint}`);
    }
    if (z <= FLATNESS * Math.max(x, y) && z <= Math.min(x, y)) return [0, 1];
    if (y <= FLATNESS * Math.max(x, z) && y <= x) return [0, 2];
    if (x <= FLATNESS * Math.max(y, z)) return [1, 2];
    const witnesses = `${describe(ranges[2].lowest)} and ${describe(ranges[2].highest)}`;
    throw new InputError(
      `${this.name}: the cells form a surface in 3D, with points at ${witnesses}. They must lie in a plane of constant z, y or x.`,
    );
  }
}
