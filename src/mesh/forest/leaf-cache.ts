import { MAX_CORNERS } from '../shapes/shape.ts';
import type { Corner } from './edge-trees.ts';
import type { Forest } from './forest.ts';
import { enlarged, ShiftedSet } from './shifted-set.ts';

/** Few enough to stay in the processor's cache. */
const MOST_LEAVES = 2048;

/** What lies across a face where no cell does: the outside, or `ABSENT` less a node that is. */
export const [OUTSIDE, ABSENT] = [-1, -2];

/** The faces and corners of the leaves that were last asked for, as flat lists. Each leaf is in many neighbourhoods. */
export class LeafCache {
  /**
   * Per leaf face of an entry: the node across it, the shift to there, where the next face starts, and then its points as
   * pairs of a vertex and a shift. Those are its corners, and in 3D the hanging nodes on its edges.
   */
  faces = new Int32Array(1024);
  coordinates = new Float64Array(1024);
  /** Per entry and one more. */
  faceStarts = new Int32Array(64);
  coordinateStarts = new Int32Array(64);
  private readonly forest: Forest;
  private readonly leaves = new ShiftedSet();
  private readonly sides: number[] = [];
  private edition = -1;
  private end = 0;

  constructor(forest: Forest) {
    this.forest = forest;
  }

  /** Entries hold until the next call. */
  open(): void {
    const { forest, leaves } = this;
    if (this.edition === forest.numbers.edition[0] && leaves.count < MOST_LEAVES) return;
    this.edition = forest.numbers.edition[0];
    leaves.clear(forest.nodes.storage.capacity);
  }

  entryOf(node: number): number {
    const entry = this.leaves.lastOf(node);
    return entry >= 0 ? entry : this.add(node);
  }

  private add(node: number): number {
    const { forest, sides } = this;
    const entry = this.leaves.count;
    this.leaves.add(node, 0);
    if (entry + 1 === this.faceStarts.length) {
      this.faceStarts = enlarged(this.faceStarts, entry);
      this.coordinateStarts = enlarged(this.coordinateStarts, entry);
    }
    this.end = this.faceStarts[entry];
    for (let k = 0, count = forest.leafSides(node, sides); k < count; k++) this.addFace(sides[k]);
    this.faceStarts[entry + 1] = this.end;
    const start = this.coordinateStarts[entry];
    if (start + 3 * MAX_CORNERS > this.coordinates.length)
      this.coordinates = enlarged(this.coordinates, start + 3 * MAX_CORNERS);
    this.coordinateStarts[entry + 1] = forest.writeCorners(node, 0, this.coordinates, start);
    return entry;
  }

  private push(first: number, second: number): void {
    if (this.end + 3 > this.faces.length) this.faces = enlarged(this.faces, this.end + 3);
    this.faces[this.end++] = first;
    this.faces[this.end++] = second;
  }

  private addFace(side: number): void {
    const { forest } = this;
    const { vertices, shifts } = forest.faces;
    const face = side >> 1,
      other = forest.cellOn(side ^ 1),
      across = forest.shiftAcross(side),
      back = side & 1 ? across : 0;
    this.push(other < 0 ? OUTSIDE : forest.isAbsent(other) ? ABSENT - other : other, across);
    const link = this.end++;
    for (let k = 0; k < vertices.length && vertices.at(face, k) >= 0; k++)
      this.push(vertices.at(face, k), shifts.at(face, k) + back);
    if (forest.edges && forest.numbers.leavesPerLevel[0] < forest.rootCount) this.addHangingNodes(face, back);
    this.faces[link] = this.end;
  }

  private addHangingNodes(face: number, back: number): void {
    const corners = this.forest.cornersOfFace(face);
    const visit = ([vertex, shift]: Corner): void => this.push(vertex, shift + back);
    corners.forEach((corner, k) => this.forest.edges!.forEachWithin(corners.at(k - 1)!, corner, visit));
  }
}
