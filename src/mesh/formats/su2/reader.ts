import { Sides } from '../../inspect/sides.ts';
import type { MeshData } from '../../mesh-data.ts';
import { MeshBuilder, NOT_3D } from '../builder.ts';
import type { Scanner } from '../scanner.ts';

/** Corners by element type; SU2 uses VTK's codes. */
const CORNERS = new Map([
  [1, 1],
  [3, 2],
  [5, 3],
  [9, 4],
]);

/** Reads SU2's native ASCII format. Its blocks may come in any order; those on other matters are passed over. */
export function readSu2(scanner: Scanner): MeshData {
  scanner.commentMark = 0x25;
  return new Su2File(scanner).read();
}

class Su2File {
  private readonly scanner: Scanner;
  private readonly builder: MeshBuilder;
  private readonly markers: string[] = [];
  private readonly corners = new Int32Array(4);
  private dimension = 2;
  /** The highest point that an element refers to, and where. */
  private highest = { point: -1, position: 0 };

  constructor(scanner: Scanner) {
    this.scanner = scanner;
    this.builder = new MeshBuilder(scanner.name);
  }

  read(): MeshData {
    const { scanner, builder } = this;
    const missing = new Set(['NELEM', 'NPOIN', 'NMARK']);
    while (scanner.peek() >= 0) {
      const block = [...missing].find((keyword) => this.acceptKeyword(keyword));
      if (block) missing.delete(block);
      if (block === 'NELEM') this.readElements('elements', 2);
      else if (block === 'NPOIN') this.readPoints();
      else if (block === 'NMARK') this.readMarkers();
      else this.readOtherLine(missing.size > 0);
    }
    for (const keyword of missing) throw scanner.truncated(`"${keyword}="`);
    const { point, position } = this.highest;
    if (point >= builder.pointCount) {
      throw scanner.error(
        `an element refers to point ${point}, but the points run from 0 to ${builder.pointCount - 1}.`,
        position,
      );
    }
    const mesh = builder.build((marker) => [this.markers[marker]]);
    this.checkLastEdge(mesh);
    return mesh;
  }

  private acceptKeyword(keyword: string): boolean {
    const start = this.scanner.position;
    if (this.scanner.accept(keyword) && this.scanner.accept('=')) return true;
    this.scanner.position = start;
    return false;
  }

  private expectKeyword(keyword: string): void {
    if (!this.acceptKeyword(keyword)) throw this.scanner.unexpected(`"${keyword}="`);
  }

  private readOtherLine(withinMesh: boolean): void {
    const { scanner } = this;
    if (this.acceptKeyword('NDIME')) {
      this.dimension = scanner.integer('the dimension');
      if (this.dimension !== 2 && this.dimension !== 3)
        throw scanner.error(`NDIME is ${this.dimension}; it must be 2.`);
    } else if (this.acceptKeyword('NZONE')) {
      const zones = scanner.integer('the number of zones');
      if (zones > 1) throw scanner.error(`the file has ${zones} zones. Save each zone as a mesh of its own.`);
    } else if (this.acceptKeyword('MARKER_TAG')) {
      throw scanner.error('there are more markers than NMARK says. Correct the count.');
    } else if (withinMesh && /[\d.+-]/.test(String.fromCharCode(scanner.peek()))) {
      throw scanner.error('the block above has more lines than its count says. Correct the count.');
    }
    scanner.skipLine();
  }

  /** Lines may end in an index and other columns, which SU2 ignores too. */
  private readPoints(): void {
    const { scanner } = this;
    const count = scanner.count('points');
    scanner.skipLine();
    for (let k = 0; k < count; k++) {
      const x = scanner.number('a coordinate');
      const y = this.onLine('a y coordinate').number('a coordinate');
      this.builder.addPoint(x, y, this.dimension === 3 ? this.onLine('a z coordinate').number('a coordinate') : 0);
      scanner.skipLine();
    }
  }

  private readMarkers(): void {
    const { scanner } = this;
    for (let left = scanner.count('markers'); left > 0; left--) {
      this.expectKeyword('MARKER_TAG');
      const name = scanner.line().replace(/\s+%.*/, '');
      this.markers.push(name || String(this.markers.length + 1));
      this.expectKeyword('MARKER_ELEMS');
      this.readElements('marker elements', 1);
    }
    if (/[\d]/.test(String.fromCharCode(scanner.peek()))) {
      throw scanner.error('the last marker has more lines than its count says. Correct the count.');
    }
  }

  private readElements(things: string, dimension: number): void {
    const { scanner, corners } = this;
    const count = scanner.count(things);
    scanner.skipLine();
    // The markers that join the halves of an old periodic mesh have one more line.
    if (this.acceptKeyword('SEND_TO')) scanner.skipLine();
    for (let e = 0; e < count; e++) {
      const code = scanner.integer('an element type');
      const size = CORNERS.get(code) ?? 0;
      if (code >= 10 && code <= 14)
        throw scanner.error(`this is a 3D mesh: it has elements of type ${code}. ${NOT_3D}`);
      if (size === 0 || size > 2 !== (dimension === 2)) {
        const allowed = dimension === 2 ? '5 (triangle) or 9 (quadrilateral)' : '3 (line)';
        throw scanner.error(`the ${things} of a 2D mesh have the type ${allowed}, but this one has ${code}.`);
      }
      for (let k = 0; k < size; k++) {
        const point = this.onLine('a point number').integer('a point number');
        if (point < 0) throw scanner.error(`an element refers to point ${point}, but the points start at 0.`);
        if (point > this.highest.point) this.highest = { point, position: scanner.position };
        corners[k] = point;
      }
      if (size > 1) this.builder.addElement(dimension, corners, size, this.markers.length - 1);
      scanner.skipLine();
    }
  }

  private onLine(what: string): Scanner {
    const { scanner } = this;
    if (!scanner.atLineEnd()) return scanner;
    const position = scanner.position;
    throw scanner.peek() < 0 ? scanner.truncated(what) : scanner.error(`this line lacks ${what}.`, position);
  }

  /** The format has no end mark, so a file cut within its last number shows only by an edge that no cell has. */
  private checkLastEdge(mesh: MeshData): void {
    const edge = mesh.groups.at(-1)?.edges.slice(-2);
    if (!edge || this.scanner.bytes.at(-1)! <= 0x20) return;
    if (new Sides(mesh).between(edge[0], edge[1]) < 0) throw this.scanner.truncated('the rest of a point number');
  }
}
