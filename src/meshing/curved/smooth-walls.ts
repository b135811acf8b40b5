// A smooth wall through the points of a straight-sided one. It keeps corners, sharp edges and flat parts.
import { blendInside } from '../../mesh/geometry/blending.ts';
import { across, cross, dot, minus, plus, type Point, times, unit } from '../../mesh/geometry/vectors.ts';
import type { AnyMeshData } from '../../mesh/mesh-data.ts';
import { latticeOf } from '../../mesh/shapes/lattice.ts';
import { angleBetween, type Edge, hermiteOffset, lineTangents, STRAIGHT, type Tangents } from './smooth-lines.ts';
import { bulges, type CurvedWall, type Face, FaceIndex, normalOf, pointIn, shapeOfFace } from './walls.ts';

const DEGREE = 3;

/** In degrees: a wall that turns by more has a corner. */
export const DEFAULT_ANGLE = 40;

interface Facet {
  face: Face;
  normal: Point;
}

const edgesOf = (face: Face): Edge[] =>
  face.length === 2 ? [[face[0], face[1]]] : face.map((point, k) => [point, face[(k + 1) % face.length]]);

const ordered = ([a, b]: Edge): Edge => (a < b ? [a, b] : [b, a]);

/** Oriented faces in 3D, and the lines along which they are not smooth. */
class Surface {
  private readonly mesh: AnyMeshData;
  private readonly facets: FaceIndex<Facet>;
  private readonly sharp: number;
  /** The points that lie inside a plane part. */
  private readonly flatPoints: Set<number>;

  constructor(mesh: AnyMeshData, faces: readonly Face[], sharp: number) {
    this.mesh = mesh;
    this.sharp = sharp;
    this.facets = new FaceIndex(faces.map((face) => ({ face, normal: normalOf(mesh, face) })));
    const isFlat = (point: number): boolean => {
      const around = this.facets.holding([point]);
      return (
        around.every(({ normal }) => angleBetween(normal, around[0].normal) < STRAIGHT) && this.isClosed(point, around)
      );
    };
    this.flatPoints = new Set(this.facets.points.filter(isFlat));
  }

  private isClosed(point: number, fan: readonly Facet[]): boolean {
    const spokes = fan.flatMap(({ face }) => edgesOf(face).filter((edge) => edge.includes(point)));
    return 2 * new Set(spokes.flat().filter((end) => end !== point)).size === spokes.length;
  }

  isSharp(edge: Edge): boolean {
    const sides = this.facets.holding(edge);
    if (sides.length !== 2) return true;
    const endsPlane = sides.some(({ face }) => face.some((point) => this.flatPoints.has(point)));
    return angleBetween(sides[0].normal, sides[1].normal) > (endsPlane ? STRAIGHT : this.sharp);
  }

  /** The faces round a point that are reached from an edge without crossing a sharp one. */
  private fanAt(point: number, edge: Edge): Facet[] {
    const fan = new Set(this.facets.holding(edge));
    for (const { face } of fan) {
      const spokes = edgesOf(face).filter((spoke) => spoke.includes(point) && !this.isSharp(spoke));
      for (const other of spokes.flatMap((spoke) => this.facets.holding(spoke))) fan.add(other);
    }
    return [...fan];
  }

  /** With the weights of Max (1999), which are exact on a sphere. */
  private normalAt(point: number, fan: readonly Facet[]): Point {
    const parts = fan.map(({ face }) => {
      const k = face.indexOf(point);
      const [a, b] = [face[(k + 1) % face.length], face.at(k - 1)!].map((end) =>
        minus(pointIn(this.mesh, end), pointIn(this.mesh, point)),
      );
      return times(cross(a, b), 1 / (dot(a, a) * dot(b, b)));
    });
    return unit(parts.reduce(plus));
  }

  /** Of an edge that is not sharp. A normal from one side is rough, so it counts only if the other end has no better. */
  tangentsOf(edge: Edge, alongLine: (point: number) => Point | undefined): Tangents {
    const chord = minus(pointIn(this.mesh, edge[1]), pointIn(this.mesh, edge[0]));
    const fans = edge.map((point) => this.fanAt(point, edge));
    const isInner = edge.map((point, end) => this.isClosed(point, fans[end]));
    const [first, last] = edge.map((point, end) => {
      if (!isInner[end] && isInner[1 - end]) return undefined;
      const [rough, line] = [this.normalAt(point, fans[end]), isInner[end] ? undefined : alongLine(point)];
      const normal = line ? unit(across(rough, line)) : rough;
      return unit(across(chord, normal));
    });
    return [first, last];
  }
}

/** For each edge, by its points in rising order. */
function tangentsOfEdges(mesh: AnyMeshData, faces: readonly Face[], sharp: number): Map<string, Tangents> {
  const edges = [...new Map(faces.flatMap(edgesOf).map((edge) => [`${ordered(edge)}`, ordered(edge)])).values()];
  const surface = mesh.dimension === 3 ? new Surface(mesh, faces, sharp) : undefined;
  const lines = edges.filter((edge) => surface?.isSharp(edge) ?? true);
  const ofLines = lineTangents(lines, (point) => pointIn(mesh, point), sharp);
  const tangents = new Map(lines.map((edge, k) => [`${edge}`, ofLines[k]]));
  const alongLines = new Map(lines.flatMap((edge, k) => edge.map((point, end) => [point, ofLines[k][end]] as const)));
  for (const edge of edges)
    if (!tangents.has(`${edge}`))
      tangents.set(
        `${edge}`,
        surface!.tangentsOf(edge, (point) => alongLines.get(point)),
      );
  return tangents;
}

/** Those of some boundary faces that a smooth wall bends. Each edge is a cubic, and a face blends its edges. */
export function smoothWalls(mesh: AnyMeshData, faces: readonly Face[], angle = DEFAULT_ANGLE): CurvedWall[] {
  const tangents = tangentsOfEdges(mesh, faces, (angle * Math.PI) / 180);
  const walls = faces.map((face): CurvedWall => {
    const lattice = latticeOf(shapeOfFace(face), DEGREE);
    const offsets = new Float64Array(mesh.dimension * lattice.count);
    for (const edge of edgesOf(face).map(ordered)) {
      const chord = minus(pointIn(mesh, edge[1]), pointIn(mesh, edge[0]));
      lattice.nodesOf(edge.map((point) => face.indexOf(point))).forEach((node, step) => {
        offsets.set(hermiteOffset(chord, tangents.get(`${edge}`)!, step / DEGREE), mesh.dimension * node);
      });
    }
    blendInside(lattice, offsets);
    return { face, map: { degree: DEGREE, offsets } };
  });
  return walls.filter((wall) => bulges(mesh, wall));
}
